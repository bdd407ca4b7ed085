//! The operators of a test.

use ethnum::{I256, U256};

use crate::base::limits::INTEGER_BITS;

#[derive(Clone, Copy)]
pub enum UnaryOp {
    Negate,
    Complement,
    Not,
    Abs,
    /// A negative number is counted in this many bits.
    CountOnes {
        bits: u32,
    },
    Cast {
        bits: u32,
        signed: bool,
    },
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
    /// A fast path for [`Self::apply`], which has the last word if this gives `None`.
    pub(in crate::testing) fn apply_narrow(self, value: i64) -> Option<i64> {
        match self {
            Self::Complement => Some(!value),
            Self::Not => Some((value == 0) as i64),
            Self::Cast { bits: bits @ ..64, signed: true } => {
                Some(value << (64 - bits) >> (64 - bits))
            }
            Self::Cast { bits: bits @ ..64, signed: false } => Some(value & ((1 << bits) - 1)),
            _ => None,
        }
    }

    pub(in crate::testing) fn apply(self, value: I256) -> Option<I256> {
        unless_overflowing(match self {
            Self::Negate => -value,
            Self::Complement => !value,
            Self::Not => I256::from(value == 0),
            Self::Abs => value.abs(),
            Self::CountOnes { bits } if value < 0 => {
                (value << (I256::BITS - bits)).count_ones().into()
            }
            Self::CountOnes { .. } => value.count_ones().into(),
            Self::Cast { bits, signed } => match value << (I256::BITS - bits) {
                top if signed => top >> (I256::BITS - bits),
                top => U256::as_i256(top.as_u256() >> (I256::BITS - bits)),
            },
        })
    }
}

impl BinaryOp {
    /// A fast path for [`Self::apply`], which has the last word if this gives `None`.
    pub(in crate::testing) fn apply_narrow(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::ShiftLeft if matches!(right, 0..63) => left.checked_mul(1 << right),
            Self::ShiftRight if matches!(right, 0..64) => Some(left >> right),
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            Self::And => Some((left != 0 && right != 0) as i64),
            Self::Pow => left.checked_pow(right.try_into().ok()?),
            _ => None,
        }
    }

    /// `None` is an overflow or a division by zero.
    pub(in crate::testing) fn apply(self, left: I256, right: I256) -> Option<I256> {
        let shift = || u32::try_from(right).ok().filter(|&count| count < u128::BITS);
        unless_overflowing(match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.checked_mul(right)?,
            Self::Divide => left.checked_div(right)?,
            Self::Remainder => left.checked_rem(right)?,
            Self::ShiftLeft => left << shift()?,
            Self::ShiftRight => left >> shift()?,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::And => I256::from(left != 0 && right != 0),
            Self::Or => I256::from(left != 0 || right != 0),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Pow => left.checked_pow(right.try_into().ok()?)?,
        })
    }
}

fn unless_overflowing(result: I256) -> Option<I256> {
    const _: () = assert!(INTEGER_BITS == u128::BITS + 1);
    matches!(result.high(), -1 | 0).then_some(result)
}

impl Comparison {
    pub(in crate::testing) fn holds<T: Ord>(self, left: T, right: T) -> bool {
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
