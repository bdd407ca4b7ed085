//! The bytes of a directive.

use super::Encoder;
use crate::array::{Array, Elements};
use crate::asm::mistake::Mistake;
use crate::asm::size::count_bytes;
use crate::asm::statement::{Binary, Count, Item, Layout, Line, Statement};
use crate::asm::value::Value;
use crate::cpu::DataSize;
use crate::diagnostic::Diagnostic;
use crate::formula::{Fit, Formula, Reference, Relocation, Width};
use crate::{limits, os9};

const SWI2: [u8; 2] = [0x10, 0x3F];

impl Encoder<'_> {
    pub(super) fn directive(&mut self, line: &Line) {
        let (pool, item) = (self.pool, |value: Value| Item { value, span: line.operand });
        match &line.statement {
            Statement::Instruction(_) | Statement::Origin => {}
            Statement::Data(Layout::BigEndian(size), items) => {
                let mut items = pool.items(items);
                while let [item, rest @ ..] = items {
                    self.big_endian(*item, *size, line);
                    items = rest;
                }
            }
            Statement::Data(Layout::Swapped, items) => {
                for &item in pool.items(items) {
                    self.field(item, Width::Byte, Fit::Word, line);
                    self.further_bytes(item, 8, Width::Byte, line);
                }
            }
            Statement::Arrays(size, items, _) => {
                for &item in pool.items(items) {
                    match self.values.array(item.value) {
                        Some(id) => self.array(self.lookups.options.array(id), item, line),
                        None => self.big_endian(item, *size, line),
                    }
                }
            }
            Statement::Text(text) => self.code.bytes.extend_from_slice(pool.text(text)),
            Statement::Fill { byte, count } => {
                self.check_count(*count, line);
                self.fill(item(*byte), line);
            }
            Statement::Reserve(count) => self.check_count(*count, line),
            Statement::Binary(binary) => self.binary(binary, line),
            Statement::SystemCall(code) => {
                self.code.bytes.extend(SWI2);
                self.truncating(item(*code), Width::Byte, line);
            }
            Statement::ModuleHeader(items) => self.module_header(pool.items(items), line),
            Statement::ModuleCrc => {
                let module = self.module.take().unwrap_or_default();
                self.code.bytes.extend(os9::crc(&module));
            }
        }
    }

    pub(super) fn big_endian(&mut self, item: Item, size: DataSize, line: &Line) {
        match size {
            DataSize::Byte => self.truncating(item, Width::Byte, line),
            DataSize::Word => self.truncating(item, Width::Word, line),
            DataSize::Quad => {
                self.further_bytes(item, 16, Width::Word, line);
                self.field(item, Width::Word, Fit::LowBytes, line);
            }
        }
    }

    fn array(&mut self, array: &Array, item: Item, line: &Line) {
        let (offset, length) = (self.code.bytes.len(), array.size());
        let constant = match &array.elements {
            Elements::Known(bytes) => return self.code.bytes.extend_from_slice(bytes),
            Elements::Deferred { .. } if length == 0 => return,
            Elements::Deferred { constant, .. } => Reference::Constant(*constant),
        };
        if self.module.is_some() {
            let error = Diagnostic::needs_bytes(&array.name, "an OS-9 module's CRC");
            return self.report(line, Mistake::new(item.span, error));
        }
        self.code.bytes.extend_from_slice(&vec![0; length]);
        let width = Width::Slice { start: 0, length: length as u32 };
        let relocation = Relocation::new(offset, width, Formula::reference(constant));
        self.relocate(relocation, item, line);
    }

    /// The other half of a value that takes two fields. Any error is left to the low half.
    fn further_bytes(&mut self, item: Item, shift: i32, width: Width, line: &Line) {
        let is_sound =
            super::resolve(item.value, self.values, self.lookups.symbols, self.lookups.sections);
        let value = if is_sound.is_some() { item.value } else { Value::ZERO };
        let half = self.shifted(Item { value, ..item }, shift);
        self.field(half, width, Fit::LowBytes, line);
    }

    fn fill(&mut self, byte: Item, line: &Line) {
        const MOST_RELOCATIONS: u32 = 0x1_0000;
        if line.length == 0 {
            return;
        }
        let relocations = self.code.relocations.len();
        let number = self.field(byte, Width::Byte, Fit::Byte, line);
        if self.code.relocations.len() == relocations {
            let rest = vec![number.unwrap_or(0) as u8; line.length as usize - 1];
            self.code.bytes.extend_from_slice(&rest);
        } else if relocations as u32 + line.length > MOST_RELOCATIONS {
            self.explain(line.place, byte.value, "a fill of more than 64 KiB", byte.span);
        } else {
            (1..line.length).for_each(|_| _ = self.field(byte, Width::Byte, Fit::LowBytes, line));
        }
    }

    /// Checks that the length which the sizer settled on is the one that the line asks for.
    fn check_count(&mut self, count: Count, line: &Line) {
        let (Count::Units(value, _) | Count::Align(value)) = count;
        let Some(number) = self.constant(Item { value, span: line.operand }, "a count", line)
        else {
            return;
        };
        let message = match (count_bytes(line, self.values), count) {
            (Some(bytes), _) if bytes == i64::from(line.length) => return,
            (None, _) => {
                return self.explain(line.place, line.address, "an alignment", line.operand);
            }
            (_, Count::Align(_)) if number <= 0 => {
                format!("cannot align to a multiple of {number}")
            }
            (Some(..0), _) => format!("the count is negative: {number}"),
            (Some(bytes), _) if bytes > limits::OUTPUT_BYTES as i64 => {
                limits::OUTPUT_EXCEEDED.into()
            }
            (Some(_), _) => return self.report_circular(line),
        };
        self.report(line, Mistake::error(line.operand, message));
    }

    fn report_circular(&mut self, line: &Line) {
        let next = self.lines.get(self.code.starts.len() + 1).map(|next| next.place);
        let mistake = Mistake::error(line.operand, "the size of this line depends on itself");
        self.report(line, mistake.with_related("so there is no address for the line", next));
    }

    fn binary(&mut self, binary: &Binary, line: &Line) {
        let mut constant =
            |value, purpose| self.constant(Item { value, span: line.operand }, purpose, line);
        let Some(start) = constant(binary.start, "the start") else { return };
        if binary.length.is_some_and(|length| constant(length, "the length").is_none()) {
            return;
        }
        let length = count_bytes(line, self.values).and_then(|bytes| usize::try_from(bytes).ok());
        let rest = binary.offset(start).map(|offset| &binary.bytes[offset..]);
        match rest.zip(length).and_then(|(rest, length)| rest.get(..length)) {
            Some(part) if part.len() == line.length as usize => {
                self.code.bytes.extend_from_slice(part)
            }
            Some(part) if part.len() > limits::OUTPUT_BYTES => {
                self.report(line, Mistake::error(line.operand, limits::OUTPUT_EXCEEDED));
            }
            Some(_) => self.report_circular(line),
            None => {
                let size = crate::image::bytes(binary.bytes.len());
                let message = format!("this part lies outside the file, which has {size}");
                self.report(line, Mistake::error(line.operand, message));
            }
        }
    }

    fn module_header(&mut self, items: &[Item], line: &Line) {
        self.module = Some(Vec::new());
        let mut numbers =
            items.iter().map(|&item| self.constant(item, "an OS-9 module's CRC", line));
        let [size, name_offset, kind, attributes, entry, data_size] =
            [(); 6].map(|()| numbers.next().map(|number| number.unwrap_or(0) as u16));
        let header = os9::Header {
            size: size.unwrap_or(0),
            name_offset: name_offset.unwrap_or(0),
            type_and_language: kind.unwrap_or(0) as u8,
            attributes_and_revision: attributes.unwrap_or(0) as u8,
            execution: entry.zip(data_size),
        };
        self.code.bytes.extend(header.to_bytes());
    }
}
