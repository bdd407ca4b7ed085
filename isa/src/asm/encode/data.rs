//! The bytes of a directive.

use super::builder::CodeBuilder;
use crate::asm::mistake::Mistake;
use crate::asm::size::count_bytes;
use crate::asm::statement::{Count, DataFormat, IncludedBinary, Item, Line, Pool, Statement};
use crate::asm::text::SourcePlace;
use crate::asm::value::LazyValue;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::output::os9;
use crate::program::array::{Array, Elements};
use crate::program::formula::{Fit, Formula, Reference, Width};

const SWI2: [u8; 2] = [0x10, 0x3F];

/// Encodes a directive. `next` is the following line, which a message may name.
pub fn encode(out: &mut CodeBuilder<'_>, line: &Line, next: Option<SourcePlace>, pool: &Pool) {
    let item = |value: LazyValue| Item { value, span: line.operand };
    match &line.statement {
        Statement::Instruction(_) | Statement::Origin => {}
        Statement::Data(DataFormat::BigEndian(size), items) => {
            for &item in pool.items(items) {
                out.big_endian(item, *size, line);
            }
        }
        Statement::Data(DataFormat::Swapped, items) => {
            for &item in pool.items(items) {
                out.field(item, Width::Byte, Fit::Word, line);
                out.high_half(item, 8, Width::Byte, line);
            }
        }
        Statement::Arrays(size, items, _) => {
            for &item in pool.items(items) {
                match out.values.array(item.value) {
                    Some(id) => array(out, out.lookups.options.array(id), item, line),
                    None => out.big_endian(item, *size, line),
                }
            }
        }
        Statement::Text(text) => out.put_all(pool.text(text)),
        Statement::Fill { byte, count } => {
            check_count(out, *count, line, next);
            fill(out, item(*byte), line);
        }
        Statement::Reserve(count) => check_count(out, *count, line, next),
        Statement::Binary(binary) => part_of_file(out, binary, line, next),
        Statement::SystemCall(code) => {
            out.put_all(&SWI2);
            out.truncating(item(*code), Width::Byte, line);
        }
        Statement::ModuleHeader(items) => module_header(out, pool.items(items), line),
        Statement::ModuleCrc => {
            let module = out.end_module();
            out.put_all(&os9::crc(&module));
        }
    }
}

fn array(out: &mut CodeBuilder<'_>, array: &Array, item: Item, line: &Line) {
    let length = array.size();
    let constant = match &array.elements {
        Elements::Known(bytes) => return out.put_all(bytes),
        Elements::Deferred { .. } if length == 0 => return,
        Elements::Deferred { constant, .. } => Reference::Constant(*constant),
    };
    if out.in_module() {
        let error = Diagnostic::needs_bytes(&array.name, "an OS-9 module's CRC");
        return out.report(line, Mistake::new(item.span, error));
    }
    let width = Width::Slice { start: 0, length: length as u32 };
    out.relocate(Formula::reference(constant), width, Fit::LowBytes, item, line);
    out.put_all(&vec![0; length]);
}

fn fill(out: &mut CodeBuilder<'_>, byte: Item, line: &Line) {
    const MOST_RELOCATIONS: u32 = 0x1_0000;
    if line.length == 0 {
        return;
    }
    let relocations = out.relocation_count();
    let number = out.field(byte, Width::Byte, Fit::Byte, line);
    if out.relocation_count() == relocations {
        let rest = vec![number.unwrap_or(0) as u8; line.length as usize - 1];
        out.put_all(&rest);
    } else if relocations as u32 + line.length > MOST_RELOCATIONS {
        out.explain(line.place, byte.value, "a fill of more than 64 KiB", byte.span);
    } else {
        for _ in 1..line.length {
            out.field(byte, Width::Byte, Fit::LowBytes, line);
        }
    }
}

/// Checks that the length which the sizer settled on is the one that the line asks for.
fn check_count(out: &mut CodeBuilder<'_>, count: Count, line: &Line, next: Option<SourcePlace>) {
    let (Count::Units(value, _) | Count::Align(value)) = count;
    let Some(number) = out.constant(Item { value, span: line.operand }, "a count", line) else {
        return;
    };
    let message = match (count_bytes(line, out.values), count) {
        (Some(bytes), _) if bytes == i64::from(line.length) => return,
        (None, _) => {
            return out.explain(line.place, line.address, "an alignment", line.operand);
        }
        (_, Count::Align(_)) if number <= 0 => {
            format!("cannot align to a multiple of {number}")
        }
        (Some(..0), _) => format!("the count is negative: {number}"),
        (Some(bytes), _) if bytes > limits::OUTPUT_BYTES as i64 => limits::OUTPUT_EXCEEDED.into(),
        (Some(_), _) => return report_circular(out, line, next),
    };
    out.report(line, Mistake::error(line.operand, message));
}

fn report_circular(out: &mut CodeBuilder<'_>, line: &Line, next: Option<SourcePlace>) {
    let mistake = Mistake::error(line.operand, "the size of this line depends on itself");
    out.report(line, mistake.with_related("so there is no address for the line", next));
}

fn part_of_file(
    out: &mut CodeBuilder<'_>,
    binary: &IncludedBinary,
    line: &Line,
    next: Option<SourcePlace>,
) {
    let mut constant =
        |value, purpose| out.constant(Item { value, span: line.operand }, purpose, line);
    let Some(start) = constant(binary.start, "the start") else { return };
    if binary.length.is_some_and(|length| constant(length, "the length").is_none()) {
        return;
    }
    let length = count_bytes(line, out.values).and_then(|bytes| usize::try_from(bytes).ok());
    let rest = binary.offset(start).map(|offset| &binary.bytes[offset..]);
    match rest.zip(length).and_then(|(rest, length)| rest.get(..length)) {
        Some(part) if part.len() == line.length as usize => out.put_all(part),
        Some(part) if part.len() > limits::OUTPUT_BYTES => {
            out.report(line, Mistake::error(line.operand, limits::OUTPUT_EXCEEDED));
        }
        Some(_) => report_circular(out, line, next),
        None => {
            let size = crate::program::image::bytes(binary.bytes.len());
            let message = format!("this part lies outside the file, which has {size}");
            out.report(line, Mistake::error(line.operand, message));
        }
    }
}

fn module_header(out: &mut CodeBuilder<'_>, items: &[Item], line: &Line) {
    out.begin_module();
    let mut numbers = items.iter().map(|&item| out.constant(item, "an OS-9 module's CRC", line));
    let [size, name_offset, kind, attributes, entry, data_size] =
        [(); 6].map(|()| numbers.next().map(|number| number.unwrap_or(0) as u16));
    let header = os9::Header {
        size: size.unwrap_or(0),
        name_offset: name_offset.unwrap_or(0),
        type_and_language: kind.unwrap_or(0) as u8,
        attributes_and_revision: attributes.unwrap_or(0) as u8,
        execution: entry.zip(data_size),
    };
    out.put_all(&header.to_bytes());
}
