//! The bytes of an instruction.

use super::Encoder;
use super::field::shown;
use crate::asm::mistake::Mistake;
use crate::asm::parse::number::defined_value;
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::size::needed_size;
use crate::asm::statement::{
    Base, BitOperand, Indexed, Instruction, Item, Line, Operand, OperandSize,
};
use crate::asm::value::Value;
use crate::cpu::{DataSize, Reach, Shape};
use crate::diagnostic::Lint;
use crate::formula::{Fit, Width};

const RTS: u8 = 0x39;

impl Encoder<'_> {
    pub(super) fn instruction(&mut self, instruction: &Instruction, line: &Line) {
        let item = |value: Value| Item { value, span: line.operand };
        if let Some(opcode) = instruction.opcode(instruction.size) {
            if opcode.code > 0xFF {
                self.put((opcode.code >> 8) as u8);
            }
            // Opposite conditions differ in the lowest bit.
            self.put(opcode.code as u8 ^ matches!(instruction.operand, Operand::Return(_)) as u8);
        }
        if let Some(mask) = instruction.mask.get() {
            match self.values.number(mask) {
                None if self.is_for_linker(mask) => {
                    self.explain(line.place, mask, "the mask", line.operand)
                }
                _ => self.truncating(item(mask), Width::Byte, line),
            }
        }
        match instruction.operand {
            Operand::Inherent(_) => {}
            Operand::Sequence => self.code.bytes.extend_from_slice(instruction.sequence()),
            Operand::Postbyte(_, postbyte) => self.put(postbyte),
            Operand::Immediate(_, DataSize::Byte, value) => self.immediate_byte(item(value), line),
            Operand::Immediate(_, size, value) => self.big_endian(item(value), size, line),
            Operand::Address(address) => self.memory_address(instruction, item(address), line),
            Operand::Offset(indexed) => self.indexed(instruction, indexed, line),
            Operand::Branch(target) => self.branch(instruction, item(target), line),
            Operand::Return(_) => self.code.bytes.extend([1, RTS]),
            Operand::Bit(_, ref operand) => self.bit(instruction, operand, line),
        }
    }

    fn immediate_byte(&mut self, item: Item, line: &Line) {
        if let Some(number @ (..-128 | 256..)) = self.field(item, Width::Byte, Fit::Byte, line) {
            let message = format!("{} does not fit in a byte", shown(number));
            let mistake = match line.pragmas.has(Pragma::Motorola) {
                true => Mistake::warning(Lint::Truncation, item.span, message),
                false => Mistake::error(item.span, message),
            };
            let help = "the range is -128 to 255; if only the low byte is meant, write \
                `(value)&$FF`, and for the high one `(value)>>8`";
            self.report(line, mistake.with_help(help).about_overflow());
        }
    }

    fn memory_address(&mut self, instruction: &Instruction, item: Item, line: &Line) {
        if let OperandSize::Bits16 = instruction.size {
            return self.truncating(item, Width::Word, line);
        }
        let Some(address) = self.field(item, Width::Byte, Fit::LowBytes, line) else { return };
        if !instruction.automatic {
            return;
        }
        if let OperandSize::Bits16 = needed_size(instruction, address) {
            self.code.misjudged = true;
            self.report(line, Mistake::error(item.span, "this address is not in the direct page"));
        } else if address > 0xFFFF {
            let message = format!("{} does not fit in 16 bits", shown(address));
            self.report(line, Mistake::warning(Lint::Truncation, item.span, message));
        }
    }

    /// The distance to `target` from the end of the line.
    fn relative(&mut self, target: Item, size: OperandSize, line: &Line) -> Item {
        if let OperandSize::Bits16 = size {
            // Any distance wraps to fit, so it is the target that must be checked.
            self.field(target, Width::Zero, Fit::Word, line);
        }
        Item {
            value: self.values.difference(target.value, line.here().plus(line.length as i32)),
            ..target
        }
    }

    fn indexed(&mut self, instruction: &Instruction, indexed: Indexed, line: &Line) {
        let size = instruction.size;
        let mut offset = Item { value: indexed.offset, span: line.operand };
        if let Base::PcRelative = indexed.base {
            offset = self.relative(offset, size, line);
        }
        if instruction.automatic
            && let Some(number) = self.values.number(offset.value)
            && needed_size(instruction, number) > size
        {
            self.code.misjudged = true;
            self.report(
                line,
                Mistake::error(line.operand, "the size of this line depends on itself"),
            );
        }
        let Some(postbyte) = indexed.form(size).postbyte() else {
            let mistake = Mistake::error(line.operand, "this base takes no offset of that size");
            return self.report(line, mistake);
        };
        if let OperandSize::Bits5 = size {
            return self.five_bits(postbyte, offset, line);
        }
        self.put(postbyte);
        match (size, indexed.base) {
            (OperandSize::Zero | OperandSize::Bits5, _) => {}
            (OperandSize::Bits8, _) => {
                if let Some(offset) = self.short_offset(instruction, offset, line) {
                    let message = format!("the offset {offset} is outside -128 to 127");
                    let mistake = Mistake::error(line.operand, message);
                    self.report(line, mistake.with_help("remove the `<`, which forces 8 bits"));
                }
            }
            (OperandSize::Bits16, Base::PcRelative) => self.long_offset(offset, line),
            (OperandSize::Bits16, Base::W | Base::Absolute) => {
                self.truncating(offset, Width::Word, line)
            }
            (OperandSize::Bits16, _) => {
                self.truncating(offset, Width::Word, line);
                self.check_oversize(offset, line);
            }
        }
    }

    fn five_bits(&mut self, base: u8, offset: Item, line: &Line) {
        let number = self.constant(offset, "a 5-bit offset", line).unwrap_or(0);
        if !matches!(number, -16..=15 | 0xFFF0..=0xFFFF) {
            let mistake =
                Mistake::error(offset.span, format!("the offset {number} is outside -16 to 15"));
            self.report(line, mistake.with_help("remove the `<<`, which forces 5 bits"));
        }
        self.put(base | number as u8 & 0x1F);
    }

    /// Appends an 8-bit offset, and returns it if it is out of range.
    fn short_offset(
        &mut self,
        instruction: &Instruction,
        offset: Item,
        line: &Line,
    ) -> Option<i32> {
        let number = self.field(offset, Width::Byte, Fit::Offset, line)?;
        let fits = matches!(number, -128..=127);
        self.code.misjudged |= instruction.automatic && !fits;
        if fits { None } else { Some(number) }
    }

    fn long_offset(&mut self, offset: Item, line: &Line) {
        self.field(offset, Width::Word, Fit::LowBytes, line);
        self.check_oversize(offset, line);
    }

    fn check_oversize(&mut self, offset: Item, line: &Line) {
        if (line.pragmas.has(Pragma::OperandSizeWarning)
            || self.lookups.options.lints.asks_for(Lint::OperandSize))
            && let Some(number @ -128..=127) = self.values.number(offset.value)
        {
            let message = format!("the offset {number} would fit a shorter form");
            self.report(line, Mistake::warning(Lint::OperandSize, offset.span, message));
        }
    }

    fn branch(&mut self, instruction: &Instruction, target: Item, line: &Line) {
        let offset = self.relative(target, instruction.size, line);
        if let OperandSize::Bits16 = instruction.size {
            return self.long_offset(offset, line);
        }
        let message =
            if self.values.number(offset.value).is_none() && self.is_for_linker(offset.value) {
                "a short branch cannot leave its section".to_owned()
            } else if let Some(offset) = self.short_offset(instruction, offset, line) {
                format!("the branch offset {offset} is outside -128 to 127")
            } else {
                return;
            };
        let help =
            branch_help(instruction, target.span.of(self.lookups.texts.line(line.place)), line);
        self.report(line, Mistake::error(target.span, message).with_help(help));
    }

    fn bit(&mut self, instruction: &Instruction, operand: &BitOperand, line: &Line) {
        let [first, second] = operand.bits.map(|bit| {
            let number = self.constant(bit, "a bit number", line).unwrap_or(0);
            if !(0..=7).contains(&number) {
                self.report(line, Mistake::error(bit.span, format!("a byte has no bit {number}")));
            }
            number as u8 & 7
        });
        self.put(operand.register_bits | first << 3 | second);
        if let Some(address) = self.field(operand.address, Width::Byte, Fit::LowBytes, line)
            && (address >> 8) as u8 != instruction.page
        {
            let message = format!("`{}` reaches only the direct page", instruction.row.mnemonic);
            let help = "load DP with the page of this address, and say so with `setdp`";
            self.report(line, Mistake::error(operand.address.span, message).with_help(help));
        }
    }
}

/// For a short branch that cannot reach `target`. A long one would only hide a wrong target.
fn branch_help(instruction: &Instruction, target: &[u8], line: &Line) -> String {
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
