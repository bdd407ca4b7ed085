//! The assembler's binary operators. rustc applies them too, to fill in Rust constants.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// The same as `Divide`, but objects tell the two apart.
    IntegerDivide,
    And,
    Or,
    Xor,
    LogicalAnd,
    LogicalOr,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
}

impl Operator {
    /// Signed, wrapping, 32-bit arithmetic. `None` is a division by zero.
    pub const fn apply(self, left: i32, right: i32) -> Option<i32> {
        Some(match self {
            Self::Divide | Self::IntegerDivide | Self::Remainder if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::IntegerDivide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::LogicalAnd => (left != 0 && right != 0) as i32,
            Self::LogicalOr => (left != 0 || right != 0) as i32,
            Self::Equal => (left == right) as i32,
            Self::NotEqual => (left != right) as i32,
            Self::Less => (left < right) as i32,
            Self::LessOrEqual => (left <= right) as i32,
            Self::Greater => (left > right) as i32,
            Self::GreaterOrEqual => (left >= right) as i32,
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => left.wrapping_shr(right as u32),
        })
    }

    pub const fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::IntegerDivide | Self::Remainder)
    }
}
