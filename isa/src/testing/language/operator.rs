//! The operators of a test.

#[derive(Clone, Copy)]
pub enum UnaryOp {
    Negate,
    Complement,
    Not,
    Abs,
    CountOnes,
    Cast { bits: u32, signed: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Min,
    Max,
    Pow,
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Arithmetic is exact, as in Rust with a type that is wide enough. `None` is an overflow.
impl UnaryOp {
    pub(in crate::testing) fn apply(self, value: i64) -> Option<i64> {
        Some(match self {
            Self::Negate => value.checked_neg()?,
            Self::Complement => !value,
            Self::Not => i64::from(value == 0),
            Self::Abs => value.checked_abs()?,
            Self::CountOnes => value.count_ones().into(),
            Self::Cast { bits: 64.., .. } => value,
            Self::Cast { bits, signed: true } => value << (64 - bits) >> (64 - bits),
            Self::Cast { bits, signed: false } => value & ((1 << bits) - 1),
        })
    }
}

impl BinaryOp {
    /// `None` is an overflow or a division by zero.
    pub(in crate::testing) fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::ShiftLeft if matches!(right, 0..63) => left.checked_mul(1 << right),
            Self::ShiftRight if matches!(right, 0..64) => Some(left >> right),
            Self::ShiftLeft | Self::ShiftRight => None,
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            Self::And => Some(i64::from(left != 0 && right != 0)),
            Self::Or => Some(i64::from(left != 0 || right != 0)),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::Pow => left.checked_pow(right.try_into().ok()?),
        }
    }
}

impl Comparison {
    pub(in crate::testing) fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}
