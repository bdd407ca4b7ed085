//! The bytes of an instruction.

use super::builder::{CodeBuilder, shown};
use crate::asm::mistake::Mistake;
use crate::asm::parse::number::defined_value;
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::size::needed_size;
use crate::asm::statement::{
    Base, Indexed, Item, Line, OperandSize, ParsedBitOperand, ParsedInstruction, ParsedOperand,
};
use crate::asm::value::LazyValue;
use crate::base::diagnostic::Lint;
use crate::cpu::{DataSize, Reach, Shape};
use crate::program::formula::{Fit, Width};

const RTS: u8 = 0x39;

pub fn encode(out: &mut CodeBuilder<'_>, instruction: &ParsedInstruction, line: &Line) {
    let item = |value: LazyValue| Item { value, span: line.operand };
    if let Some(opcode) = instruction.opcode(instruction.size) {
        if opcode.code > 0xFF {
            out.put((opcode.code >> 8) as u8);
        }
        // Opposite conditions differ in the lowest bit.
        out.put(
            opcode.code as u8 ^ u8::from(matches!(instruction.operand, ParsedOperand::Return(_))),
        );
    }
    if let Some(mask) = instruction.mask.get() {
        match out.values.number(mask) {
            None if out.is_for_linker(mask) => {
                out.explain(line.place, mask, "the mask", line.operand)
            }
            _ => out.truncating(item(mask), Width::Byte, line),
        }
    }
    match instruction.operand {
        ParsedOperand::Inherent(_) => {}
        ParsedOperand::Sequence => out.put_all(instruction.sequence()),
        ParsedOperand::Postbyte(_, postbyte) => out.put(postbyte),
        ParsedOperand::Immediate(_, DataSize::Byte, value) => {
            immediate_byte(out, item(value), line)
        }
        ParsedOperand::Immediate(_, size, value) => out.big_endian(item(value), size, line),
        ParsedOperand::Address(address) => memory_address(out, instruction, item(address), line),
        ParsedOperand::Offset(indexed) => indexed_offset(out, instruction, indexed, line),
        ParsedOperand::Branch(target) => branch(out, instruction, item(target), line),
        ParsedOperand::Return(_) => out.put_all(&[1, RTS]),
        ParsedOperand::Bit(_, ref operand) => bit(out, instruction, operand, line),
    }
}

fn immediate_byte(out: &mut CodeBuilder<'_>, item: Item, line: &Line) {
    if let Some(number @ (..-128 | 256..)) = out.field(item, Width::Byte, Fit::Byte, line) {
        let message = format!("{} does not fit in a byte", shown(number));
        let mistake = match line.pragmas.has(Pragma::Motorola) {
            true => Mistake::warning(Lint::Truncation, item.span, message),
            false => Mistake::error(item.span, message),
        };
        let help = "the range is -128 to 255; if only the low byte is meant, write \
                `(value)&$FF`, and for the high one `(value)>>8`";
        out.report(line, mistake.with_help(help).about_overflow());
    }
}

fn memory_address(
    out: &mut CodeBuilder<'_>,
    instruction: &ParsedInstruction,
    item: Item,
    line: &Line,
) {
    if instruction.size == OperandSize::Bits16 {
        return out.truncating(item, Width::Word, line);
    }
    let Some(address) = out.field(item, Width::Byte, Fit::LowBytes, line) else { return };
    if !instruction.automatic {
        return;
    }
    if needed_size(instruction, address) == OperandSize::Bits16 {
        out.note_wrong_size();
        out.report(line, Mistake::error(item.span, "this address is not in the direct page"));
    } else if address > 0xFFFF {
        let message = format!("{} does not fit in 16 bits", shown(address));
        out.report(line, Mistake::warning(Lint::Truncation, item.span, message));
    }
}

/// The distance to `target` from the end of the line.
fn relative(out: &mut CodeBuilder<'_>, target: Item, size: OperandSize, line: &Line) -> Item {
    if size == OperandSize::Bits16 {
        // Any distance wraps to fit, so it is the target that must be checked.
        out.field(target, Width::Zero, Fit::Word, line);
    }
    Item {
        value: out.values.difference(target.value, line.here().plus(line.length as i32)),
        ..target
    }
}

fn indexed_offset(
    out: &mut CodeBuilder<'_>,
    instruction: &ParsedInstruction,
    indexed: Indexed,
    line: &Line,
) {
    let size = instruction.size;
    let mut offset = Item { value: indexed.offset, span: line.operand };
    if indexed.base == Base::PcRelative {
        offset = relative(out, offset, size, line);
    }
    if instruction.automatic
        && let Some(number) = out.values.number(offset.value)
        && needed_size(instruction, number) > size
    {
        out.note_wrong_size();
        out.report(line, Mistake::error(line.operand, "the size of this line depends on itself"));
    }
    let Some(postbyte) = indexed.form(size).postbyte() else {
        let mistake = Mistake::error(line.operand, "this base takes no offset of that size");
        return out.report(line, mistake);
    };
    if size == OperandSize::Bits5 {
        return five_bits(out, postbyte, offset, line);
    }
    out.put(postbyte);
    match (size, indexed.base) {
        (OperandSize::Zero | OperandSize::Bits5, _) => {}
        (OperandSize::Bits8, _) => {
            if let Some(offset) = short_offset(out, instruction, offset, line) {
                let message = format!("the offset {offset} is outside -128 to 127");
                let mistake = Mistake::error(line.operand, message);
                out.report(line, mistake.with_help("remove the `<`, which forces 8 bits"));
            }
        }
        (OperandSize::Bits16, Base::PcRelative) => long_offset(out, offset, line),
        (OperandSize::Bits16, Base::W | Base::Absolute) => {
            out.truncating(offset, Width::Word, line)
        }
        (OperandSize::Bits16, _) => {
            out.truncating(offset, Width::Word, line);
            check_oversize(out, offset, line);
        }
    }
}

fn five_bits(out: &mut CodeBuilder<'_>, base: u8, offset: Item, line: &Line) {
    let number = out.constant(offset, "a 5-bit offset", line).unwrap_or(0);
    if !matches!(number, -16..=15 | 0xFFF0..=0xFFFF) {
        let mistake =
            Mistake::error(offset.span, format!("the offset {number} is outside -16 to 15"));
        out.report(line, mistake.with_help("remove the `<<`, which forces 5 bits"));
    }
    out.put(base | number as u8 & 0x1F);
}

/// Appends an 8-bit offset, and returns it if it is out of range.
fn short_offset(
    out: &mut CodeBuilder<'_>,
    instruction: &ParsedInstruction,
    offset: Item,
    line: &Line,
) -> Option<i32> {
    let number = out.field(offset, Width::Byte, Fit::Offset, line)?;
    if i8::try_from(number).is_ok() {
        return None;
    }
    if instruction.automatic {
        out.note_wrong_size();
    }
    Some(number)
}

fn long_offset(out: &mut CodeBuilder<'_>, offset: Item, line: &Line) {
    out.field(offset, Width::Word, Fit::LowBytes, line);
    check_oversize(out, offset, line);
}

fn check_oversize(out: &mut CodeBuilder<'_>, offset: Item, line: &Line) {
    if (line.pragmas.has(Pragma::OperandSizeWarning)
        || out.lookups.options.lints.asks_for(Lint::OperandSize))
        && let Some(number @ -128..=127) = out.values.number(offset.value)
    {
        let message = format!("the offset {number} would fit a shorter form");
        out.report(line, Mistake::warning(Lint::OperandSize, offset.span, message));
    }
}

fn branch(out: &mut CodeBuilder<'_>, instruction: &ParsedInstruction, target: Item, line: &Line) {
    let offset = relative(out, target, instruction.size, line);
    if instruction.size == OperandSize::Bits16 {
        return long_offset(out, offset, line);
    }
    let message = if out.values.number(offset.value).is_none() && out.is_for_linker(offset.value) {
        "a short branch cannot leave its section".to_owned()
    } else if let Some(offset) = short_offset(out, instruction, offset, line) {
        format!("the branch offset {offset} is outside -128 to 127")
    } else {
        return;
    };
    let help = branch_help(instruction, target.span.of(out.lookups.texts.line(line.place)), line);
    out.report(line, Mistake::error(target.span, message).with_help(help));
}

fn bit(
    out: &mut CodeBuilder<'_>,
    instruction: &ParsedInstruction,
    operand: &ParsedBitOperand,
    line: &Line,
) {
    let [first, second] = operand.bits.map(|bit| {
        let number = out.constant(bit, "a bit number", line).unwrap_or(0);
        if !(0..=7).contains(&number) {
            out.report(line, Mistake::error(bit.span, format!("a byte has no bit {number}")));
        }
        number as u8 & 7
    });
    out.put(operand.register_bits | first << 3 | second);
    if let Some(address) = out.field(operand.address, Width::Byte, Fit::LowBytes, line)
        && (address >> 8) as u8 != instruction.page
    {
        let message = format!("`{}` reaches only the direct page", instruction.row.mnemonic);
        let help = "load DP with the page of this address, and say so with `setdp`";
        out.report(line, Mistake::error(operand.address.span, message).with_help(help));
    }
}

/// Help for a short branch that cannot reach `target`. If the target looks mistaken, the help says
/// so, since a long branch would only hide the mistake.
fn branch_help(instruction: &ParsedInstruction, target: &[u8], line: &Line) -> String {
    const NO_DISTANCE: &str = "the operand is an address, and not a distance: name a label, or \
        count from the start of this line, as in `*+4`";
    let number =
        str::from_utf8(target).ok().and_then(|it| defined_value(it.trim_start_matches('#')));
    let long = match instruction.row.shape {
        Shape::Branch { written: Reach::Short, .. } => format!("l{}", instruction.row.mnemonic),
        _ => instruction.row.mnemonic.to_owned(),
    };
    match number {
        _ if porting::is_numeric_reference(target) => porting::NUMERIC_LABEL.to_owned(),
        Some(-128..=255) => format!("{NO_DISTANCE}; to go to that address, use `{long}`"),
        _ if line.pragmas.has(Pragma::AutoBranchLength) => {
            "remove the `<`, which forces the short form".to_owned()
        }
        _ => format!("use `{long}`, which reaches any address"),
    }
}
