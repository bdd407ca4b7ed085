//! The operands of instructions.

use super::cursor::{Cursor, END};
use super::example::example;
use super::expression::{ExpressionMode, expression};
use super::{Findings, branch, indexing, registers};
use crate::asm::context::LineContext;
use crate::asm::denotation::Denotation;
use crate::asm::mistake::{Fallible, Mistake, Premise};
use crate::asm::namespace::Namespace;
use crate::asm::pragma::Pragma;
use crate::asm::statement::{
    Base, Indexed, Item, OperandSize, ParsedBitOperand, ParsedInstruction, ParsedOperand,
};
use crate::asm::symbol::IsAddress;
use crate::asm::text::Span;
use crate::asm::value::{LazyValue, OptionalValue};
use crate::base::diagnostic::Lint;
use crate::cpu::{DataSize, Indexing, Opcode, Operation, Reach, Register, Row, Shape};

pub fn instruction(
    row: &'static Row,
    cursor: &mut Cursor<'_>,
    context: &LineContext,
    names: &mut Namespace,
) -> Fallible<(ParsedInstruction, Findings)> {
    let mut parser = OperandParser {
        row,
        start: cursor.at,
        cursor,
        context,
        names,
        mode: ExpressionMode::PLAIN,
        size: None,
        mask: OptionalValue::NONE,
        is_address: IsAddress::No,
        denotation: Denotation::Number,
        findings: Findings::NONE,
    };
    let operand = parser.operand()?;
    let OperandParser { mut size, mask, denotation, findings, .. } = parser;
    // as9 gives a forward reference the widest form, even if the symbol cancels out.
    if findings.has_forward_reference
        && context.pragmas.has(Pragma::Motorola)
        && !context.pragmas.has(Pragma::NoForwardRefMax)
        && matches!(operand, ParsedOperand::Address(_) | ParsedOperand::Offset(_))
    {
        size.get_or_insert(OperandSize::Bits16);
    }
    let has_choice = matches!(
        operand,
        ParsedOperand::Address(_) | ParsedOperand::Offset(_) | ParsedOperand::Branch(_)
    );
    let (automatic, size) = (has_choice && size.is_none(), size.unwrap_or(OperandSize::Bits16));
    let page = context.direct_page;
    Ok((ParsedInstruction { row, operand, size, automatic, page, denotation, mask }, findings))
}

struct OperandParser<'a, 'line> {
    row: &'static Row,
    cursor: &'a mut Cursor<'line>,
    context: &'a LineContext,
    names: &'a mut Namespace,
    start: usize,
    mode: ExpressionMode,
    /// The size that the source or the instruction forces.
    size: Option<OperandSize>,
    mask: OptionalValue,
    /// Whether the expression that was parsed last is an address.
    is_address: IsAddress,
    /// What the expression that was parsed last denotes.
    denotation: Denotation,
    findings: Findings,
}

impl OperandParser<'_, '_> {
    fn operand(&mut self) -> Fallible<ParsedOperand> {
        let (row, first) = (self.row, self.cursor.peek());
        match row.shape {
            Shape::Inherent(opcode) => Ok(ParsedOperand::Inherent(opcode)),
            Shape::Sequence(..) => Ok(ParsedOperand::Sequence),
            _ if matches!(first, END | b';') => self.missing(),
            Shape::Memory { size, immediate, ref modes } => {
                self.mode.wide_characters =
                    self.context.pragmas.has(Pragma::M80Ext) && size == DataSize::Word;
                match (first, immediate) {
                    (b'#', Some(opcode)) => self.immediate(opcode, size),
                    (b'#', None) => Err(self.unsupported("has no immediate form")),
                    _ => self.memory(modes.indexed),
                }
            }
            Shape::Masked(ref modes) => {
                self.cursor.eat(b'#');
                let mask = self.expression()?;
                self.mask = self.names.values.optional(mask);
                if !self.cursor.eat(b';') {
                    self.cursor.expect(b',', "and an address")?;
                }
                self.memory(modes.indexed)
            }
            Shape::Immediate(opcode) | Shape::Flags(opcode) | Shape::Stack(opcode)
                if first == b'#' =>
            {
                self.immediate(opcode, DataSize::Byte)
            }
            Shape::Immediate(_) => Err(self.unsupported("takes only an immediate operand")),
            Shape::Flags(opcode) => {
                let bits = registers::flags(self.cursor)?;
                Ok(ParsedOperand::Postbyte(
                    opcode,
                    if row.operation == Operation::SetFlags { bits } else { !bits },
                ))
            }
            Shape::Stack(opcode) => {
                let postbyte =
                    registers::list(self.cursor, self.context.pragmas, row.stack_pointer())?;
                Ok(ParsedOperand::Postbyte(opcode, postbyte))
            }
            Shape::Indexed(_) if first == b'#' => {
                Err(self.unsupported("takes only an indexed operand"))
            }
            Shape::Indexed(opcode) => self.memory(opcode),
            Shape::Branch { written, short, .. } => self.branch(written, short),
            Shape::Pair(opcode) | Shape::Block { opcode, steps_given: false } => self.pair(opcode),
            Shape::Block { opcode, steps_given: true } => {
                let (opcode, postbyte) =
                    registers::transfer(self.cursor, self.context.pragmas, opcode)?;
                Ok(ParsedOperand::Postbyte(opcode, postbyte))
            }
            Shape::Bit(opcode) => self.bit(opcode),
        }
    }

    fn is_motorola(&self) -> bool {
        self.context.pragmas.has(Pragma::Motorola)
    }

    fn expression(&mut self) -> Fallible<LazyValue> {
        let mut parsed = expression(self.cursor, self.mode, self.context, self.names)?;
        self.findings.add(&mut parsed.findings);
        (self.is_address, self.denotation) = (parsed.is_address, parsed.denotation);
        Ok(parsed.value)
    }

    fn item(&mut self) -> Fallible<Item> {
        self.cursor.token();
        let start = self.cursor.at;
        Ok(Item { value: self.expression()?, span: self.cursor.since(start) })
    }

    /// Handles a missing operand. It is an error, except that Motorola's as9 takes it for address
    /// 0.
    fn missing(&mut self) -> Fallible<ParsedOperand> {
        let (row, span) = (self.row, Span::new(self.start, self.start));
        let message = format!("`{}` needs an operand", row.mnemonic);
        let help = example(row);
        if !self.is_motorola() || !matches!(row.shape, Shape::Memory { .. }) {
            return Err(Mistake::error(span, message).with_help(help));
        }
        let warning =
            Mistake::warning(Lint::MissingOperand, span, message + ", and gets address 0");
        self.findings.warnings.push(warning.with_help(help));
        Ok(ParsedOperand::Address(LazyValue::ZERO))
    }

    /// An error about the operand as a whole.
    fn error(&mut self, message: impl Into<String>) -> Mistake {
        self.cursor.word();
        Mistake::error(self.cursor.since(self.start), message)
    }

    fn unsupported(&mut self, complaint: &str) -> Mistake {
        self.error(format!("`{}` {complaint}", self.row.mnemonic)).with_help(example(self.row))
    }

    fn immediate(&mut self, opcode: Opcode, size: DataSize) -> Fallible<ParsedOperand> {
        self.cursor.at += 1;
        self.mode.byte_complement = size == DataSize::Byte;
        Ok(ParsedOperand::Immediate(opcode, size, self.expression()?))
    }

    /// Parses a direct, extended or indexed operand. `indexed` is the opcode of the indexed forms.
    fn memory(&mut self, indexed: Opcode) -> Fallible<ParsedOperand> {
        let takes_address = !matches!(self.row.shape, Shape::Indexed(_));
        if self.cursor.eat(b'[') {
            let operand = self.indirect(indexed)?;
            self.cursor.expect(b']', "to close the bracket")?;
            return Ok(operand);
        }
        if let Some(form) = indexing::without_offset(self.cursor, false, self.context, self.names)?
        {
            return self.postbyte(indexed, form);
        }
        if takes_address && self.eat_star_prefix() {
            self.size = Some(OperandSize::Bits8);
            return Ok(ParsedOperand::Address(self.expression()?));
        }
        let (offset, literal_zero) = self.offset()?;
        if self.cursor.eat(b',') {
            return self.after_offset(indexed, offset, literal_zero, false);
        }
        if !takes_address {
            return Err(self.unsupported("takes only an indexed operand"));
        }
        match self.size {
            Some(OperandSize::Bits5) => return Err(self.error("`<<` needs an index register")),
            // The linker cannot know the direct page, so an object never assumes one.
            None if self.context.makes_object => self.size = Some(OperandSize::Bits16),
            _ => {}
        }
        Ok(ParsedOperand::Address(offset))
    }

    fn indirect(&mut self, opcode: Opcode) -> Fallible<ParsedOperand> {
        if let Some(form) = indexing::without_offset(self.cursor, true, self.context, self.names)? {
            return self.postbyte(opcode, form);
        }
        let (offset, literal_zero) = self.offset()?;
        if self.cursor.eat(b',') {
            return self.after_offset(opcode, offset, literal_zero, true);
        }
        if matches!(self.size, Some(OperandSize::Bits5 | OperandSize::Bits8)) && !self.is_motorola()
        {
            return Err(self.error("an address in brackets always has 16 bits"));
        }
        self.size = Some(OperandSize::Bits16);
        let indexed = Indexed { base: Base::Absolute, indirect: true, keeps_zero: true, offset };
        Ok(ParsedOperand::Offset(indexed))
    }

    /// Takes the `*` of `*address`, which forces the direct page unless an index register follows.
    fn eat_star_prefix(&mut self) -> bool {
        let next = self.cursor.peek_ahead(1);
        if self.cursor.peek() != b'*'
            || self.is_motorola()
            || !(next.is_ascii_alphanumeric() || b"_.?@*+-".contains(&next))
        {
            return false;
        }
        let mut ahead = *self.cursor;
        if expression(&mut ahead, self.mode, self.context, self.names).is_ok() && ahead.eat(b',') {
            return false;
        }
        if matches!(next, b'+' | b'-') {
            let message = "this `*` forces the direct page, and is not the current address";
            let warning = Mistake::warning(Lint::StarPrefix, ahead.since(self.cursor.at), message);
            self.findings
                .warnings
                .push(warning.with_help("for the address, start with `>*` or `(*`"));
        }
        self.cursor.at += 1;
        true
    }

    /// Parses an expression after any prefix that forces its size. The flag says whether it is
    /// written as a literal `0`.
    fn offset(&mut self) -> Fallible<(LazyValue, bool)> {
        if self.cursor.eat(b'<') {
            let twice = self.cursor.eat(b'<');
            self.size = Some(if twice { OperandSize::Bits5 } else { OperandSize::Bits8 });
        } else if self.cursor.eat(b'>') {
            self.size = Some(OperandSize::Bits16);
        }
        let mut ahead = *self.cursor;
        // Motorola's `,pc` means `0,pc`, since PC has no form without an offset.
        if self.is_motorola() && ahead.token() == b',' {
            return Ok((LazyValue::ZERO, true));
        }
        let literal_zero = ahead.eat(b'0') && ahead.token() == b',';
        Ok((self.expression()?, literal_zero))
    }

    /// Parses what follows an offset and its comma.
    fn after_offset(
        &mut self,
        opcode: Opcode,
        offset: LazyValue,
        literal_zero: bool,
        indirect: bool,
    ) -> Fallible<ParsedOperand> {
        if self.is_motorola()
            && self.names.values.number(offset) == Some(0)
            && indexing::has_step(*self.cursor)
        {
            let form = indexing::stepped(self.cursor, indirect, self.context.pragmas)?;
            return self.postbyte(opcode, form);
        }
        Ok(ParsedOperand::Offset(self.base(offset, literal_zero, indirect)?))
    }

    /// Parses the base register after an offset and its comma.
    fn base(&mut self, offset: LazyValue, literal_zero: bool, indirect: bool) -> Fallible<Indexed> {
        let pragmas = self.context.pragmas;
        self.cursor.token();
        let mut ahead = *self.cursor;
        let name = ahead.symbol();
        let base =
            if ahead.text(name).eq_ignore_ascii_case(b"pcr") {
                *self.cursor = ahead;
                Base::PcRelative
            } else {
                let wanted = "an index register (X, Y, U, S, PC or PCR)";
                registers::register(self.cursor, self.context.pragmas, wanted, |register| {
                    match register {
                        Register::Pc if pragmas.has(Pragma::PcAsPcr) => Some(Base::PcRelative),
                        Register::Pc => Some(Base::Pc),
                        Register::W => Some(Base::W),
                        _ => register.is_index().then_some(Base::Register(register)),
                    }
                })?
            };
        if let (Base::Pc, IsAddress::Yes | IsAddress::If(_)) = (base, self.is_address) {
            let message = "this address is added to PC as it is, as if it were a distance";
            let warning = Mistake::warning(Lint::PcOffset, self.cursor.since(self.start), message)
                .with_help(
                    "to reach the address, write `,pcr`; `pragma pcaspcr` reads each `,pc` so",
                );
            let premise = Premise::AreAddresses(self.is_address, IsAddress::Yes);
            self.findings.warnings.push(warning.with_premise(premise));
        }
        match (self.size, base) {
            _ if self.cursor.token() == b'+' => {
                Err(self.error("an operand cannot have both an offset and a step"))
            }
            (Some(OperandSize::Bits5), Base::W | Base::Pc | Base::PcRelative) => {
                Err(self.error("only X, Y, U and S take a 5-bit offset"))
            }
            (Some(OperandSize::Bits5), _) if indirect => {
                Err(self.error("there is no 5-bit offset in brackets"))
            }
            (Some(OperandSize::Bits8), Base::W) => Err(self.error("W takes no 8-bit offset")),
            _ => {
                let keeps_zero = pragmas.has(Pragma::NoIndex0ToNone)
                    || (literal_zero && base != Base::W && !self.is_motorola());
                Ok(Indexed { base, indirect, keeps_zero, offset })
            }
        }
    }

    fn postbyte(&mut self, opcode: Opcode, form: Indexing) -> Fallible<ParsedOperand> {
        match form.postbyte() {
            Some(postbyte) => Ok(ParsedOperand::Postbyte(opcode, postbyte)),
            None if form.indirect => Err(self.error("a step in brackets must be of two")),
            None => Err(self.error("a step of W must be of two")),
        }
    }

    fn branch(&mut self, written: Reach, short: Opcode) -> Fallible<ParsedOperand> {
        self.size = branch::forced_size(self.cursor, written, self.context.pragmas)?;
        self.cursor.eat(b'#');
        if !(self.context.pragmas.has(Pragma::QRts) && branch::eat_return(self.cursor)) {
            return Ok(ParsedOperand::Branch(self.expression()?));
        }
        if let Some((target, size)) = branch::earlier_return(self.context, &mut self.names.values) {
            self.size = size;
            return Ok(ParsedOperand::Branch(target));
        }
        if self.row.operation == Operation::Call {
            return Err(self.error("there is no RTS within reach"));
        }
        self.size = Some(OperandSize::Bits8);
        Ok(ParsedOperand::Return(short))
    }

    fn pair(&mut self, opcode: Opcode) -> Fallible<ParsedOperand> {
        let (from, to) = registers::pair(self.cursor, self.context.pragmas)?;
        if self.context.pragmas.has(Pragma::Mc6809) && from.size() != to.size() {
            let message = "one of these registers has 8 bits and the other 16";
            let warning =
                Mistake::warning(Lint::MixedWidth, self.cursor.since(self.start), message);
            self.findings.warnings.push(warning.with_help("Motorola leaves the result undefined"));
        }
        Ok(ParsedOperand::Postbyte(opcode, (from as u8) << 4 | to as u8))
    }

    fn bit(&mut self, opcode: Opcode) -> Fallible<ParsedOperand> {
        let register_bits = registers::register(
            self.cursor,
            self.context.pragmas,
            "CC, A or B",
            Register::bit_operand_bits,
        )?;
        let mut bit = || self.cursor.expect(b',', "and a bit number").and_then(|()| self.item());
        let bits = [bit()?, bit()?];
        self.cursor.expect(b',', "and an address")?;
        self.cursor.eat(b'<');
        let address = self.item()?;
        Ok(ParsedOperand::Bit(opcode, Box::new(ParsedBitOperand { register_bits, bits, address })))
    }
}
