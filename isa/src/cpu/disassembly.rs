//! The disassembler, whose statements assemble to the same bytes again.

use std::fmt::{self, Display};

use crate::cpu::{
    self, BitOperand, Code, Cpu, DataSize, INSTRUCTIONS, Indexing, Instruction, Offset, Operand,
    Register, Shape,
};

/// Finds the symbol that stands for an address.
pub type NameFinder<'a> = &'a mut dyn FnMut(u16) -> Option<String>;

/// An instruction, or bytes that are not a legal one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Disassembled {
    pub code: Code,
    instruction: Option<Instruction>,
}

/// The fields of a line of source.
pub struct Spelling {
    pub mnemonic: &'static str,
    pub operand: String,
}

impl Disassembled {
    /// The instruction that `bytes` start with, or else their first byte.
    pub fn first(bytes: &[u8], address: u16, cpu: Cpu) -> Option<Self> {
        let mut lone = Code::at(address);
        lone.push(*bytes.first()?);
        let instruction = cpu::decode_bytes(cpu, address, bytes);
        Some(Self { code: instruction.map_or(lone, |it| it.code), instruction })
    }

    /// All that the processor fetched for one instruction, legal or not.
    pub fn fetched(code: Code, cpu: Cpu) -> Self {
        Self { code, instruction: cpu::decode_bytes(cpu, code.address, code.bytes()) }
    }

    /// The address that the instruction branches to, jumps to or calls, or that a PC-relative
    /// operand names.
    pub fn target(&self) -> Option<u16> {
        let Instruction { row, operand, .. } = self.instruction?;
        match operand {
            Operand::Target(target) => Some(target),
            Operand::Extended(target) if row.is_jump() => Some(target),
            Operand::Indexed(Indexing { base: Register::Pc, .. }, offset) => {
                Some(self.code.end().wrapping_add(offset))
            }
            _ => None,
        }
    }

    pub fn spelling(&self, names: NameFinder<'_>) -> Spelling {
        let data = |comment: &str| {
            let bytes = self.code.bytes().iter().map(|byte| format!("${byte:02X}"));
            Spelling { mnemonic: "fcb", operand: bytes.collect::<Vec<_>>().join(",") + comment }
        };
        let Some(instruction) = &self.instruction else { return data("") };
        let spelling = Speller { instruction, names }.spelling();
        if can_be_written(instruction) { spelling } else { data(&format!(" ; {spelling}")) }
    }
}

impl Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(format!("{} {}", self.mnemonic, self.operand).trim_end())
    }
}

/// Whether some source assembles to exactly these bytes. Where several postbytes mean the same,
/// source can ask for only one. LWASM also refuses some of the registers with which a block
/// transfer traps.
fn can_be_written(Instruction { code, operand, .. }: &Instruction) -> bool {
    use Register::{Cc, Dp, Pc, SecondZero, V, W};
    match *operand {
        Operand::Indexed(indexing @ Indexing { base: Pc, offset, .. }, _) => {
            let after = if offset == Offset::Bits8 { 1 } else { 2 };
            indexing.postbyte() == Some(code.bytes()[usize::from(code.length) - after - 1])
        }
        Operand::Pair(pair) => !pair.contains(&SecondZero),
        Operand::Block(pair, _) => {
            !pair.iter().any(|it| matches!(it, SecondZero | Pc | W | V | Cc | Dp))
        }
        _ => true,
    }
}

struct Speller<'a> {
    instruction: &'a Instruction,
    names: NameFinder<'a>,
}

impl Speller<'_> {
    fn spelling(&mut self) -> Spelling {
        let Instruction { row, mask, operand, .. } = *self.instruction;
        if let Operand::Block([from, to], _) = operand
            && !(from.is_block_pointer() && to.is_block_pointer())
            && let Some(mnemonic) = self.lenient_block_mnemonic()
        {
            return Spelling { mnemonic, operand: format!("{},{}", from.name(), to.name()) };
        }
        let operand = match row.shape {
            Shape::Masked(_) => format!("#${mask:02X},{}", self.operand()),
            _ => self.operand(),
        };
        Spelling { mnemonic: row.mnemonic, operand }
    }

    /// Another name for this block transfer. `tfm` refuses the registers that would trap, and its
    /// other names accept them.
    fn lenient_block_mnemonic(&self) -> Option<&'static str> {
        let row = INSTRUCTIONS.iter().find(|row| {
            matches!(row.shape, Shape::Block { opcode, steps_given: false }
                if self.instruction.code.bytes().starts_with(&opcode.code.to_be_bytes()))
        });
        Some(row?.mnemonic)
    }

    fn operand(&mut self) -> String {
        let shape = self.instruction.row.shape;
        match self.instruction.operand {
            Operand::None => String::new(),
            Operand::Immediate(value) => match shape {
                Shape::Memory { size: DataSize::Word, .. } => format!("#${value:04X}"),
                _ => format!("#${value:02X}"),
            },
            Operand::Quad([high, low]) => format!("#${high:04X}{low:04X}"),
            Operand::Direct(address) => self.direct(address),
            Operand::Extended(address @ ..0x100) => format!(">{}", self.address(address)),
            Operand::Extended(address) => self.address(address),
            Operand::Indexed(indexing, offset) if indexing.indirect => {
                format!("[{}]", self.indexed(indexing, offset))
            }
            Operand::Indexed(indexing, offset) => self.indexed(indexing, offset),
            Operand::Target(target) if self.instruction.code.length == 2 => self.near(target),
            Operand::Target(target) => self.address(target),
            Operand::List(0) => "#$00".to_owned(),
            Operand::List(postbyte) => {
                let pointer = self.instruction.row.stack_pointer();
                let bits = (0..8).filter(|bit| postbyte >> bit & 1 == 1);
                bits.map(|bit| pointer.stacked(bit).name()).collect::<Vec<_>>().join(",")
            }
            Operand::Pair([from, to]) => format!("{},{}", from.name(), to.name()),
            Operand::Block([from, to], [from_step, to_step]) => {
                format!("{}{},{}{}", from.name(), signs(from_step), to.name(), signs(to_step))
            }
            Operand::Bit(BitOperand { register, source_bit, destination_bit, address }) => {
                let (register, address) = (register.name(), self.direct(address));
                format!("{register},{source_bit},{destination_bit},{address}")
            }
        }
    }

    /// An indexed operand, without its brackets.
    fn indexed(
        &mut self,
        Indexing { base, offset: kind, indirect }: Indexing,
        offset: u16,
    ) -> String {
        let (name, signed) = (base.name(), offset as i16);
        let target = self.instruction.code.end().wrapping_add(offset);
        match (base, kind, signed) {
            (Register::Zero, ..) => self.address(offset),
            // Without `<` or `>`, the size would depend on whether the target is defined yet.
            (Register::Pc, Offset::Bits8, _) => format!("<{},pcr", self.near(target)),
            (Register::Pc, ..) => format!(">{},pcr", self.address(target)),
            (_, Offset::None, _) => format!(",{name}"),
            (_, Offset::Step(step @ ..0), _) => format!(",{}{name}", signs(step)),
            (_, Offset::Step(step), _) => format!(",{name}{}", signs(step)),
            (_, Offset::Accumulator(register), _) => format!("{},{name}", register.name()),
            (_, Offset::Bits5, 0) => format!("<<0,{name}"),
            (_, Offset::Bits8, -16..=15) if signed == 0 || !indirect => format!("<{signed},{name}"),
            (_, Offset::Bits16, -128..=127) if signed == 0 || base != Register::W => {
                format!(">{signed},{name}")
            }
            (.., -128..=127) => format!("{signed},{name}"),
            _ => format!("{},{name}", self.address(offset)),
        }
    }

    fn address(&mut self, address: u16) -> String {
        (self.names)(address).unwrap_or_else(|| format!("${address:04X}"))
    }

    fn direct(&mut self, address: u8) -> String {
        format!("<{}", (self.names)(address.into()).unwrap_or_else(|| format!("${address:02X}")))
    }

    /// The target of an 8-bit offset. One that wraps round memory is written relative to `*`, since
    /// the assembler would find its address out of range.
    fn near(&mut self, target: u16) -> String {
        let start = self.instruction.code.address;
        let distance = target.wrapping_sub(start) as i16;
        match start.checked_add_signed(distance) {
            Some(_) => self.address(target),
            None => format!("*{distance:+}"),
        }
    }
}

fn signs(step: i8) -> String {
    if step < 0 { "-" } else { "+" }.repeat(step.unsigned_abs().into())
}
