//! The instruction decoder, whose lookup tables are built from [`INSTRUCTIONS`].

use std::sync::LazyLock;

use super::{
    BLOCK_STEPS, BitOperand, Code, Cpu, Cycles, DataSize, INSTRUCTIONS, Illegal, IllegalPart,
    Indexing, Instruction, Modes, Offset, Opcode, Operand, Reach, Register, Row, Set, Shape,
    stacked_bytes,
};

/// What follows an opcode, after any mask.
#[derive(Clone, Copy)]
enum Form {
    Inherent,
    Immediate(DataSize),
    Direct,
    Indexed,
    Extended,
    Branch(Reach),
    List,
    Pair,
    Block([i8; 2]),
    Bit,
}

#[derive(Clone, Copy)]
struct OpcodeEntry {
    row: &'static Row,
    form: Form,
    cycles: Cycles,
}

/// The opcodes without a prefix, then those after $10, then those after $11.
struct Opcodes([Option<OpcodeEntry>; 3 * 256]);

static MC6809: LazyLock<Opcodes> = LazyLock::new(|| Opcodes::of(Set::Undocumented));
static HD6309: LazyLock<Opcodes> = LazyLock::new(|| Opcodes::of(Set::Hd6309));

impl Opcodes {
    /// The opcodes that both processors have, and those of the set `own`.
    fn of(own: Set) -> Self {
        let mut opcodes = Self([None; 3 * 256]);
        for row in INSTRUCTIONS {
            if row.set == Set::Both || row.set == own {
                opcodes.add_row(row);
            }
        }
        opcodes
    }

    fn add_row(&mut self, row: &'static Row) {
        let mut add = |Opcode { code, cycles }: Opcode, form: Form| {
            self.0[Self::index(code)].get_or_insert(OpcodeEntry { row, form, cycles });
        };
        if let Shape::Memory { modes, .. } | Shape::Masked(modes) = row.shape {
            let Modes { direct, indexed, extended } = modes;
            add(direct, Form::Direct);
            add(indexed, Form::Indexed);
            add(extended, Form::Extended);
        }
        match row.shape {
            Shape::Memory { immediate: None, .. } | Shape::Masked(_) | Shape::Sequence(..) => {}
            Shape::Memory { immediate: Some(opcode), size, .. } => {
                add(opcode, Form::Immediate(size))
            }
            Shape::Immediate(opcode) | Shape::Flags(opcode) => {
                add(opcode, Form::Immediate(DataSize::Byte))
            }
            Shape::Inherent(opcode) => add(opcode, Form::Inherent),
            Shape::Indexed(opcode) => add(opcode, Form::Indexed),
            Shape::Branch { written, short, long } => {
                add(if written == Reach::Short { short } else { long }, Form::Branch(written))
            }
            Shape::Stack(opcode) => add(opcode, Form::List),
            Shape::Pair(opcode) => add(opcode, Form::Pair),
            Shape::Bit(opcode) => add(opcode, Form::Bit),
            // These are other names for the opcodes of TFM.
            Shape::Block { steps_given: false, .. } => {}
            Shape::Block { mut opcode, .. } => {
                for steps in BLOCK_STEPS {
                    add(opcode, Form::Block(steps));
                    opcode.code += 1;
                }
            }
        }
    }

    fn index(opcode: u16) -> usize {
        usize::from(if opcode > 0xFF { opcode - 0x0F00 } else { opcode })
    }

    fn find(cpu: Cpu, opcode: u16) -> Option<OpcodeEntry> {
        let opcodes = if cpu == Cpu::Mc6809 { &MC6809 } else { &HD6309 };
        opcodes.0[Self::index(opcode)]
    }
}

/// The row of an opcode that [`decode`] has met.
pub fn row_of(cpu: Cpu, opcode: u16) -> Option<&'static Row> {
    Some(Opcodes::find(cpu, opcode)?.row)
}

/// The instruction that `bytes` start with, if they hold all of one.
pub fn decode_bytes(cpu: Cpu, address: u16, bytes: &[u8]) -> Option<Instruction> {
    let mut rest = bytes.iter();
    let instruction = decode(cpu, address, &mut |_| *rest.next().unwrap_or(&0)).ok()?;
    (usize::from(instruction.code.length) <= bytes.len()).then_some(instruction)
}

/// Decodes the instruction at `address`. It fetches each byte once and in order, and none beyond
/// the instruction's end.
pub fn decode(
    cpu: Cpu,
    address: u16,
    fetch: &mut dyn FnMut(u16) -> u8,
) -> Result<Instruction, Illegal> {
    let mut decoder = Decoder { cpu, code: Code::at(address), fetch };
    decoder.instruction().map_err(|part| Illegal { code: decoder.code, part })
}

struct Decoder<'a> {
    cpu: Cpu,
    /// The bytes that have been fetched so far.
    code: Code,
    fetch: &'a mut dyn FnMut(u16) -> u8,
}

impl Decoder<'_> {
    fn instruction(&mut self) -> Result<Instruction, IllegalPart> {
        let opcode = match self.byte() {
            prefix @ (0x10 | 0x11) => u16::from_be_bytes([prefix, self.byte()]),
            only => only.into(),
        };
        let Some(OpcodeEntry { row, form, cycles }) = Opcodes::find(self.cpu, opcode) else {
            return Err(IllegalPart::Opcode(opcode));
        };
        let mask = if let Shape::Masked(_) = row.shape { self.byte() } else { 0 };
        let operand = self.operand(form)?;
        let cycles = match operand {
            Operand::Indexed(indexing, _) => cycles.plus(indexing.cycles()),
            Operand::List(postbyte) => cycles.plus(Cycles([stacked_bytes(postbyte) as u8; 2])),
            _ => cycles,
        };
        Ok(Instruction { row, code: self.code, operand, mask, cycles })
    }

    fn operand(&mut self, form: Form) -> Result<Operand, IllegalPart> {
        Ok(match form {
            Form::Inherent => Operand::None,
            Form::Immediate(DataSize::Byte) => Operand::Immediate(self.byte().into()),
            Form::Immediate(DataSize::Word) => Operand::Immediate(self.word()),
            Form::Immediate(DataSize::Quad) => Operand::Quad([self.word(), self.word()]),
            Form::Direct => Operand::Direct(self.byte()),
            Form::Extended => Operand::Extended(self.word()),
            Form::Indexed => self.indexed()?,
            Form::Branch(reach) => {
                let offset = if reach == Reach::Short { self.signed_byte() } else { self.word() };
                Operand::Target(self.code.end().wrapping_add(offset))
            }
            Form::List => Operand::List(self.byte()),
            Form::Pair => Operand::Pair(self.pair()?),
            Form::Block(steps) => Operand::Block(self.pair()?, steps),
            Form::Bit => Operand::Bit(self.bit()?),
        })
    }

    fn indexed(&mut self) -> Result<Operand, IllegalPart> {
        let postbyte = self.byte();
        let indexing = match Indexing::of(postbyte) {
            Some(indexing) if self.cpu == Cpu::Hd6309 || !indexing.needs_6309() => indexing,
            _ => return Err(IllegalPart::Postbyte(postbyte)),
        };
        let offset = match indexing.offset {
            Offset::Bits5 => ((postbyte << 3) as i8 >> 3) as u16,
            Offset::Bits8 => self.signed_byte(),
            Offset::Bits16 => self.word(),
            Offset::None | Offset::Accumulator(_) | Offset::Step(_) => 0,
        };
        Ok(Operand::Indexed(indexing, offset))
    }

    fn pair(&mut self) -> Result<[Register; 2], IllegalPart> {
        let postbyte = self.byte();
        let (from, to) = (Register::with_code(postbyte >> 4), Register::with_code(postbyte));
        match self.cpu == Cpu::Mc6809 && (from.needs_6309() || to.needs_6309()) {
            true => Err(IllegalPart::Postbyte(postbyte)),
            false => Ok([from, to]),
        }
    }

    fn bit(&mut self) -> Result<BitOperand, IllegalPart> {
        let postbyte = self.byte();
        let mut registers = (0..16).map(Register::with_code);
        let register = registers.find(|it| it.bit_operand_bits() == Some(postbyte & 0xC0));
        Ok(BitOperand {
            register: register.ok_or(IllegalPart::Undefined(postbyte))?,
            source_bit: postbyte >> 3 & 7,
            destination_bit: postbyte & 7,
            address: self.byte(),
        })
    }

    fn byte(&mut self) -> u8 {
        let byte = (self.fetch)(self.code.end());
        self.code.push(byte);
        byte
    }

    fn signed_byte(&mut self) -> u16 {
        self.byte() as i8 as u16
    }

    fn word(&mut self) -> u16 {
        u16::from_be_bytes([self.byte(), self.byte()])
    }
}
