//! What instructions do, apart from where they find their operands.

use super::{DataSize, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Load(Register),
    Store(Register),
    LoadAddress(Register),
    /// Combines a register with the operand.
    Combine(BinaryAluOp, Register),
    /// Combines a byte in memory with the instruction's immediate mask.
    CombineMemory(BinaryAluOp),
    /// Combines the second register of a pair with the first.
    CombinePair(BinaryAluOp),
    Modify(UnaryAluOp, Register),
    ModifyMemory(UnaryAluOp),
    Transfer,
    Exchange,
    /// A push of a list. In all four stack operations, the register is the stack pointer.
    Push(Register),
    Pull(Register),
    PushW(Register),
    PullW(Register),

    Branch(Condition),
    Jump,
    Call,
    Return,
    SoftwareInterrupt(Vector),
    ReturnFromInterrupt,
    ClearFlags,
    SetFlags,
    ClearFlagsAndWait,
    Synchronise,
    Nothing,

    AddBToX,
    DecimalAdjust,
    ExtendB,
    ExtendW,
    Multiply,
    MultiplyD,
    /// Divides D by a byte, or Q by a word.
    Divide(DataSize),
    LoadQ,
    StoreQ,
    LoadMd,
    TestMd,
    MoveBlock,
    /// Combines a bit of a register with a bit in memory.
    CombineBit(BinaryAluOp, Sense),
    LoadBit,
    StoreBit,

    /// An undocumented instruction that has a mnemonic.
    Unspecified,
    /// A mnemonic that stands for other instructions.
    Shorthand,
}

/// An operation of the ALU on two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryAluOp {
    Add,
    AddWithCarry,
    Subtract,
    SubtractWithCarry,
    /// A subtraction for its flags alone.
    Compare,
    And,
    /// An AND for its flags alone.
    TestBits,
    Or,
    Xor,
}

impl BinaryAluOp {
    /// Whether it changes more than the flags.
    #[inline(always)]
    pub fn has_result(self) -> bool {
        !matches!(self, Self::Compare | Self::TestBits)
    }

    #[inline(always)]
    pub fn takes_carry(self) -> bool {
        matches!(self, Self::AddWithCarry | Self::SubtractWithCarry)
    }
}

/// An operation of the ALU on one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryAluOp {
    Negate,
    Complement,
    Increment,
    Decrement,
    ShiftLeft,
    ShiftRight,
    ShiftSigned,
    RotateLeft,
    RotateRight,
    Clear,
    Test,
}

impl UnaryAluOp {
    /// Whether it changes more than the flags.
    #[inline(always)]
    pub fn has_result(self) -> bool {
        !matches!(self, Self::Test)
    }

    #[inline(always)]
    pub fn takes_carry(self) -> bool {
        matches!(self, Self::RotateLeft | Self::RotateRight)
    }
}

/// Whether a bit operation inverts the bit that it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Plain,
    Inverted,
}

/// When a branch is taken. `Higher` and `Lower` are unsigned, `Greater` and `Less` signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Always,
    Never,
    Higher,
    LowerOrSame,
    CarryClear,
    CarrySet,
    NotEqual,
    Equal,
    OverflowClear,
    OverflowSet,
    Plus,
    Minus,
    GreaterOrEqual,
    Less,
    Greater,
    LessOrEqual,
}

/// An interrupt vector. The variants are in the order of their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vector {
    /// The vector of the 6309's traps.
    Trap,
    Swi3,
    Swi2,
    Firq,
    Irq,
    Swi,
    Nmi,
    Reset,
}

impl Vector {
    pub fn address(self) -> u16 {
        0xFFF0 + 2 * self as u16
    }
}
