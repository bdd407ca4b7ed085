//! Statements: the parsed form of the lines that take up space or set the origin.

use std::ops::Range;
use std::rc::Rc;

use super::denotation::Denotation;
use super::pragma::Pragmas;
use super::text::{SourcePlace, Span};
use super::value::{LazyValue, OptionalValue, SectionId};
use crate::cpu::{DataSize, Indexing, Offset, Opcode, Register, Row, Shape};

/// One statement with its address. Most of the memory for a large program goes on these, so they
/// are kept small.
pub struct Line {
    pub place: SourcePlace,
    pub operand: Span,
    /// The address at which the bytes load. For space in an OS-9 module, it is the data address.
    pub address: LazyValue,
    /// The value of `*`, where a PHASE makes it differ from `address`.
    pub phase: OptionalValue,
    /// The length in bytes, which the sizer sets.
    pub length: u32,
    pub pragmas: Pragmas,
    pub section: Option<SectionId>,
    pub statement: Statement,
}

impl Line {
    /// The value of `*`.
    pub fn here(&self) -> LazyValue {
        self.phase.get().unwrap_or(self.address)
    }
}

pub enum Statement {
    Instruction(ParsedInstruction),
    /// A range of [`Pool::items`].
    Data(DataFormat, Range<u32>),
    /// A range of [`Pool::items`] of which some are arrays, and the total length in bytes.
    Arrays(DataSize, Range<u32>, u32),
    /// A range of [`Pool::text`].
    Text(Range<u32>),
    Fill {
        byte: LazyValue,
        count: Count,
    },
    Reserve(Count),
    Binary(Box<IncludedBinary>),
    /// The line's address is a new origin.
    Origin,
    /// An OS-9 system call.
    SystemCall(LazyValue),
    /// Four or six of [`Pool::items`].
    ModuleHeader(Range<u32>),
    ModuleCrc,
}

/// Storage that statements share, so that none needs an allocation of its own.
#[derive(Default)]
pub struct Pool {
    pub items: Vec<Item>,
    pub text: Vec<u8>,
}

impl Pool {
    pub fn items(&self, range: &Range<u32>) -> &[Item] {
        &self.items[range.start as usize..range.end as usize]
    }

    pub fn text(&self, range: &Range<u32>) -> &[u8] {
        &self.text[range.start as usize..range.end as usize]
    }
}

/// An expression and where it stands in its line.
#[derive(Clone, Copy)]
pub struct Item {
    pub value: LazyValue,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataFormat {
    BigEndian(DataSize),
    /// A word with its low byte first.
    Swapped,
}

impl DataFormat {
    pub fn bytes(self) -> u32 {
        match self {
            Self::BigEndian(size) => size as u32,
            Self::Swapped => 2,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Count {
    Units(LazyValue, DataSize),
    /// As many bytes as it takes to reach the next multiple of this value.
    Align(LazyValue),
}

/// The part of a file that INCLUDEBIN emits.
pub struct IncludedBinary {
    pub bytes: Rc<Vec<u8>>,
    pub start: LazyValue,
    pub length: Option<LazyValue>,
}

impl IncludedBinary {
    /// The offset of the first byte. A negative start counts from the end.
    pub fn offset(&self, start: i32) -> Option<usize> {
        let distance = start.unsigned_abs() as usize;
        let rest = self.bytes.len().checked_sub(distance)?;
        Some(if start < 0 { rest } else { distance })
    }
}

pub struct ParsedInstruction {
    pub row: &'static Row,
    pub operand: ParsedOperand,
    /// The size of the operand. If it is automatic, it is the widest until the sizer has chosen.
    pub size: OperandSize,
    /// Whether the size is the assembler's to choose.
    pub automatic: bool,
    /// The direct page that SETDP has declared.
    pub page: u8,
    pub denotation: Denotation,
    /// The immediate mask of AIM, OIM, EIM and TIM.
    pub mask: OptionalValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OperandSize {
    Zero,
    Bits5,
    Bits8,
    Bits16,
}

impl OperandSize {
    pub fn bytes(self) -> u32 {
        match self {
            Self::Zero | Self::Bits5 => 0,
            Self::Bits8 => 1,
            Self::Bits16 => 2,
        }
    }
}

/// An operand, with its opcode unless the instruction's row tells that.
pub enum ParsedOperand {
    Inherent(Opcode),
    /// The mnemonic stands for a fixed sequence of instructions, whose bytes are in its row.
    Sequence,
    /// Registers, flags, or indexing without an offset.
    Postbyte(Opcode, u8),
    Immediate(Opcode, DataSize, LazyValue),
    /// Direct or extended.
    Address(LazyValue),
    Offset(Indexed),
    Branch(LazyValue),
    /// A `?rts` with no RTS in reach. It becomes the opposite of this short branch, over a new RTS.
    Return(Opcode),
    Bit(Opcode, Box<ParsedBitOperand>),
}

#[derive(Clone, Copy)]
pub struct Indexed {
    pub base: Base,
    pub indirect: bool,
    /// Whether an offset of zero still takes room.
    pub keeps_zero: bool,
    pub offset: LazyValue,
}

impl Indexed {
    pub fn form(&self, size: OperandSize) -> Indexing {
        let base = match self.base {
            Base::Register(register) => register,
            Base::W => Register::W,
            Base::Pc | Base::PcRelative => Register::Pc,
            Base::Absolute => Register::Zero,
        };
        let offset = match size {
            OperandSize::Zero => Offset::None,
            OperandSize::Bits5 => Offset::Bits5,
            OperandSize::Bits8 => Offset::Bits8,
            OperandSize::Bits16 => Offset::Bits16,
        };
        Indexing { base, offset, indirect: self.indirect }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// X, Y, U or S.
    Register(Register),
    W,
    Pc,
    /// The "offset" is a target, to be reached from the end of the instruction.
    PcRelative,
    /// `[address]`
    Absolute,
}

pub struct ParsedBitOperand {
    pub register_bits: u8,
    pub bits: [Item; 2],
    pub address: Item,
}

impl ParsedInstruction {
    pub fn opcode(&self, size: OperandSize) -> Option<Opcode> {
        let narrow = matches!(size, OperandSize::Bits8);
        match (&self.operand, &self.row.shape) {
            (
                ParsedOperand::Inherent(opcode)
                | ParsedOperand::Postbyte(opcode, _)
                | ParsedOperand::Immediate(opcode, ..)
                | ParsedOperand::Return(opcode)
                | ParsedOperand::Bit(opcode, _),
                _,
            )
            | (_, Shape::Indexed(opcode)) => Some(*opcode),
            (ParsedOperand::Offset(_), Shape::Memory { modes, .. } | Shape::Masked(modes)) => {
                Some(modes.indexed)
            }
            (_, Shape::Memory { modes, .. } | Shape::Masked(modes)) => {
                Some(if narrow { modes.direct } else { modes.extended })
            }
            (_, Shape::Branch { short, long, .. }) => Some(if narrow { *short } else { *long }),
            _ => None,
        }
    }

    /// The bytes of a mnemonic that stands for several instructions.
    pub fn sequence(&self) -> &'static [u8] {
        if let Shape::Sequence(bytes, _) = self.row.shape { bytes } else { &[] }
    }

    /// The length of the instruction in bytes, if its operand has this size.
    pub fn length(&self, size: OperandSize) -> u32 {
        let operand = match self.operand {
            ParsedOperand::Inherent(_) => 0,
            ParsedOperand::Sequence => self.sequence().len() as u32,
            ParsedOperand::Postbyte(..) => 1,
            ParsedOperand::Immediate(_, data, _) => data as u32,
            ParsedOperand::Address(_) | ParsedOperand::Branch(_) => size.bytes(),
            ParsedOperand::Offset(_) => 1 + size.bytes(),
            ParsedOperand::Return(_) | ParsedOperand::Bit(..) => 2,
        };
        let opcode = if let Some(opcode) = self.opcode(size) { opcode.length() } else { 0 };
        opcode + u32::from(self.mask.get().is_some()) + operand
    }
}
