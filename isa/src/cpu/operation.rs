//! What instructions do, apart from where they find their operands.

use super::{DataSize, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Load(Register),
    Store(Register),
    LoadAddress(Register),
    /// Of a register and the operand.
    Combine(BinaryOp, Register),
    /// Of a byte in memory and the mask before its address.
    CombineMemory(BinaryOp),
    /// Of the second register of a pair and the first.
    CombinePair(BinaryOp),
    Modify(UnaryOp, Register),
    ModifyMemory(UnaryOp),
    Transfer,
    Exchange,
    /// With the stack's pointer, like the next three.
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
    /// Of D by a byte, or of Q by a word.
    Divide(DataSize),
    LoadQ,
    StoreQ,
    LoadMd,
    TestMd,
    MoveBlock,
    /// Of a bit of a register and a bit in memory.
    CombineBit(BinaryOp, Sense),
    LoadBit,
    StoreBit,

    /// It has a name, but nobody promises what it does.
    Unspecified,
    /// The work of other instructions, under one name.
    Shorthand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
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

impl BinaryOp {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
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

impl UnaryOp {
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

/// Whether a bit is taken as it is.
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

/// A word at the top of memory that says where to go. They are in the order of their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vector {
    /// Only a 6309 uses it.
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
