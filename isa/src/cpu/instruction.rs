//! Decoded instructions, and the bytes that they came from.

use super::{Condition, Cpu, Cycles, DataSize, Indexing, Operation, Register, Row, decode_bytes};
use crate::base::bank::{BankId, FarAddress};

/// The bytes of one instruction, and where they were.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(8))]
pub struct Code {
    pub address: u16,
    pub bank: Option<BankId>,
    pub length: u8,
    bytes: [u8; Code::LONGEST as usize],
}

impl Code {
    pub const LONGEST: u16 = 5;

    pub fn at(address: u16) -> Self {
        Self { address, ..Self::default() }
    }

    #[inline(always)]
    pub fn far(&self) -> FarAddress {
        FarAddress { bank: self.bank, address: self.address }
    }

    pub fn push(&mut self, byte: u8) {
        self.bytes[usize::from(self.length)] = byte;
        self.length += 1;
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    pub fn last(&self) -> u8 {
        self.bytes[usize::from(self.length.saturating_sub(1))]
    }

    /// Decodes the bytes, if they are an instruction of either processor.
    pub fn decoded(&self) -> Option<Instruction> {
        decode_bytes(Cpu::Hd6309, self.address, self.bytes())
    }

    /// The address after the last byte.
    #[inline(always)]
    pub fn end(&self) -> u16 {
        self.address.wrapping_add(self.length as u16)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub row: &'static Row,
    pub code: Code,
    pub operand: Operand,
    /// The immediate byte of AIM, OIM, EIM and TIM.
    pub mask: u8,
    /// The cycles that it takes, without those that depend on the data.
    pub cycles: Cycles,
}

/// A decoded operand. `repr(u8)` gives it a tag of its own, which is quicker to match than one that
/// is packed into a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Operand {
    None,
    Immediate(u16),
    /// The high word and the low one.
    Quad([u16; 2]),
    Direct(u8),
    Extended(u16),
    /// An indexed form, with its constant offset extended to 16 bits.
    Indexed(Indexing, u16),
    /// Where a branch goes.
    Target(u16),
    /// The postbyte of a push or a pull.
    List(u8),
    /// The source and the destination.
    Pair([Register; 2]),
    /// The source and the destination of a block transfer, and the step of each.
    Block([Register; 2], [i8; 2]),
    Bit(BitOperand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitOperand {
    pub register: Register,
    /// A bit of the register for STBT, and a bit of the byte in memory for the other instructions.
    pub source_bit: u8,
    pub destination_bit: u8,
    /// The offset of the byte in the direct page.
    pub address: u8,
}

/// Bytes that are not a documented instruction. They end with the first byte that shows this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Illegal {
    pub code: Code,
    pub part: IllegalPart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IllegalPart {
    Opcode(u16),
    Postbyte(u8),
    /// A postbyte that does not trap, but whose effect is not documented.
    Undefined(u8),
}

impl Illegal {
    /// Whether `cpu` takes its illegal instruction trap for these bytes. A 6809 has no such trap.
    pub fn traps_on(&self, cpu: Cpu) -> bool {
        cpu == Cpu::Hd6309 && !matches!(self.part, IllegalPart::Undefined(_))
    }
}

impl Instruction {
    /// Whether it pulls PC from the system stack.
    pub fn is_return(&self) -> bool {
        matches!(
            (self.row.operation, self.operand),
            (Operation::Return | Operation::ReturnFromInterrupt, _)
                | (Operation::Pull(Register::S), Operand::List(0x80..))
        )
    }

    /// The address that the operand names, unless that depends on a register other than PC.
    pub fn address(&self) -> Option<u16> {
        match self.operand {
            Operand::Target(address)
            | Operand::Extended(address)
            | Operand::Indexed(Indexing { base: Register::Zero, .. }, address) => Some(address),
            Operand::Indexed(Indexing { base: Register::Pc, .. }, offset) => {
                Some(self.code.end().wrapping_add(offset))
            }
            _ => None,
        }
    }

    /// Whether the next instruction in memory may run after this one, at once or after a return.
    pub fn falls_through(&self) -> bool {
        use Operation::*;
        !matches!(
            (self.row.operation, self.operand),
            (Jump | Branch(Condition::Always) | Return | ReturnFromInterrupt, _)
                | (Pull(_), Operand::List(0x80..))
                | (Transfer, Operand::Pair([_, Register::Pc]))
        )
    }

    /// The offset of the operand in the direct page, if it is there.
    #[inline(always)]
    pub fn direct_offset(&self) -> Option<u8> {
        match self.operand {
            Operand::Direct(offset) | Operand::Bit(BitOperand { address: offset, .. }) => {
                Some(offset)
            }
            _ => None,
        }
    }

    /// For a LEAS that subtracts a constant, its base register and the bytes that it subtracts.
    pub fn stack_room(&self) -> Option<(Register, u16)> {
        match (self.row.operation, self.operand) {
            (
                Operation::LoadAddress(Register::S),
                Operand::Indexed(Indexing { base, indirect: false, .. }, offset @ 0x8000..),
            ) => Some((base, offset.wrapping_neg())),
            _ => None,
        }
    }

    /// Refuses an instruction that assembles, but whose effect is not documented for `cpu`.
    pub fn documented(self, cpu: Cpu) -> Result<Self, Illegal> {
        let last = self.code.last();
        let part = match (self.row.operation, self.operand) {
            (Operation::Unspecified, _) => IllegalPart::Opcode(last.into()),
            (_, Operand::Pair([from, to])) if cpu == Cpu::Mc6809 && from.size() != to.size() => {
                IllegalPart::Undefined(last)
            }
            // The chip is already fetching the next opcode when the result reaches PC.
            (Operation::CombinePair(it), Operand::Pair([_, Register::Pc])) if it.has_result() => {
                IllegalPart::Undefined(last)
            }
            // As a word, DP is paired with a hidden latch.
            (Operation::CombinePair(_), Operand::Pair([Register::Dp, to]))
                if to.size() == DataSize::Word =>
            {
                IllegalPart::Undefined(last)
            }
            _ => return Ok(self),
        };
        Err(Illegal { code: self.code, part })
    }
}

/// Records the bank that the decoded bytes came from.
pub fn in_bank(
    mut decoded: Result<Instruction, Illegal>,
    bank: Option<BankId>,
) -> Result<Instruction, Illegal> {
    let (Ok(Instruction { code, .. }) | Err(Illegal { code, .. })) = &mut decoded;
    code.bank = bank;
    decoded
}
