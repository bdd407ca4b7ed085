//! The integers of a test, which track unset bits as the values of the machine do.

use ethnum::I256;

use super::{BinaryOp, Comparison, UnaryOp};
use crate::emulate::processor::Value;
use crate::emulate::unset::{Origin, Partial, Tracked};

/// An integer with a mask of its unset bits.
///
/// Every expression of a test makes these, unoptimised, so the smallest functions of this module
/// are always inlined.
#[derive(Clone, Copy)]
pub struct TrackedInt {
    /// The integer, or the nearer end of `i64` if it is wide.
    pub value: i64,
    /// The low 128 bits of an integer that does not fit in an `i64`. As an `I256`, they would
    /// double the size of this struct, which is copied at every node of an expression.
    wide: Option<[u8; 16]>,
    /// The bits that depend on something that nothing has set. The sign stands for all higher bits.
    pub unset: i64,
    /// The value of the machine that the unset bits came from, if there are any.
    source: Tracked,
    /// Whether the integer is an unchanged copy of `source`.
    is_copy: bool,
}

impl TrackedInt {
    #[inline(always)]
    pub fn known(value: i64) -> Self {
        Self { value, wide: None, unset: 0, source: Tracked::known(0), is_copy: false }
    }

    #[inline(always)]
    pub fn of(source: Tracked) -> Self {
        let (value, unset) = (source.number() as i64, source.unset() as i64);
        Self { value, wide: None, unset, source, is_copy: true }
    }

    fn of_exact(exact: I256) -> Self {
        exact.try_into().map(Self::known).unwrap_or_else(|_| Self {
            wide: Some(exact.as_i128().to_le_bytes()),
            ..Self::known(if exact < 0 { i64::MIN } else { i64::MAX })
        })
    }

    #[inline(always)]
    pub fn is_wide(&self) -> bool {
        self.wide.is_some()
    }

    pub fn exact(&self) -> I256 {
        let low = self.wide.map_or(self.value.into(), i128::from_le_bytes);
        I256::from_words(-i128::from(self.value < 0), low)
    }

    /// Where the unset bits came from. There must be some. The high byte is asked first, since a
    /// word is known by the address of that byte.
    pub fn origin(self) -> Origin {
        let source = self.source.partial();
        source.origin(0xFF00).or(source.origin(0x00FF)).unwrap_or(Origin::Several)
    }

    /// Joins this word and the word `low` into 32 bits.
    pub fn above(self, low: Self) -> Self {
        self.with(low, self.value << 16 | low.value, self.unset << 16 | low.unset)
    }

    /// The bits under `mask`, after a shift right by `shift`.
    #[inline(always)]
    pub fn field(self, shift: u32, mask: u16) -> Tracked {
        let (number, unset) = ((self.value >> shift) as u16 & mask, (self.unset >> shift) as u16);
        match (unset & mask, self.is_copy, shift) {
            (_, true, 0) => self.source.and(Tracked::known(mask)),
            (_, true, 8) => self.source.high(),
            (0, ..) => Tracked::known(number),
            (unset, ..) => Partial::new(number, unset, self.origin()).into(),
        }
    }

    /// Applies an operator. Gives `None` for an overflow.
    pub fn unary(self, operator: UnaryOp) -> Option<Self> {
        let unset = match operator {
            _ if self.unset == 0 => 0,
            UnaryOp::Negate => upward(self.unset),
            UnaryOp::Complement => self.unset,
            UnaryOp::Not => (self.value & !self.unset == 0) as i64,
            UnaryOp::Abs | UnaryOp::CountOnes { .. } => -1,
            UnaryOp::Cast { .. } => operator.apply(self.unset.into())?.as_i64(),
        };
        let result = match (&self.wide, operator.apply_narrow(self.value)) {
            (None, Some(value)) => Self::known(value),
            _ => Self::of_exact(operator.apply(self.exact())?),
        };
        Some(Self { unset, source: self.source, ..result })
    }

    /// Applies an operator. Gives `None` for an overflow or a division by zero.
    pub fn binary(self, operator: BinaryOp, right: Self) -> Option<Self> {
        let result = match (&self.wide, &right.wide, operator.apply_narrow(self.value, right.value))
        {
            (None, None, Some(value)) => Self::known(value),
            _ => Self::of_exact(operator.apply(self.exact(), right.exact())?),
        };
        if self.unset | right.unset == 0 {
            return Some(result);
        }
        let (either, least, most) = (self.unset | right.unset, Self::least, Self::most);
        let is_power = right.unset == 0 && right.value.max(0).count_ones() == 1 && most(self) >= 0;
        let unset = match operator {
            _ if self.is_wide() || right.is_wide() || result.is_wide() => -1,
            BinaryOp::BitAnd => either & most(self) & most(right),
            BinaryOp::BitOr => either & !least(self) & !least(right),
            BinaryOp::BitXor => either,
            BinaryOp::And => {
                (self.value | self.unset != 0 && right.value | right.unset != 0) as i64
            }
            BinaryOp::Or => {
                (self.value & !self.unset == 0 && right.value & !right.unset == 0) as i64
            }
            BinaryOp::ShiftLeft if right.unset == 0 && right.value < 63 => {
                self.unset << right.value
            }
            BinaryOp::ShiftRight if right.unset == 0 => self.unset >> right.value.min(63),
            BinaryOp::Multiply if is_power => self.unset.wrapping_mul(right.value),
            BinaryOp::Divide if is_power => self.unset / right.value,
            BinaryOp::Remainder if is_power => self.unset % right.value,
            BinaryOp::Add => {
                let sum = |end: fn(Self) -> i64| end(self).wrapping_add(end(right));
                either | sum(least) ^ sum(most)
            }
            BinaryOp::Subtract | BinaryOp::Multiply => upward(either),
            _ => -1,
        };
        Some(Self { wide: result.wide, ..self.with(right, result.value, unset) })
    }

    pub fn compare(self, comparison: Comparison, right: Self) -> Self {
        let (either, is_wide) = (self.unset | right.unset, self.is_wide() || right.is_wide());
        let value = match is_wide {
            true => comparison.holds(self.exact(), right.exact()),
            false => comparison.holds(self.value, right.value),
        };
        let is_open = match comparison {
            _ if either == 0 => false,
            _ if is_wide => true,
            Comparison::Equal | Comparison::NotEqual if self.is_copy && right.is_copy => {
                self.source.equals(right.source).unset() != 0
            }
            Comparison::Equal | Comparison::NotEqual => (self.value ^ right.value) & !either == 0,
            _ => {
                let ([low, high], [right_low, right_high]) = (self.bounds(), right.bounds());
                comparison.holds(low, right_high) != comparison.holds(high, right_low)
            }
        };
        self.with(right, value as i64, is_open as i64)
    }

    /// This integer as the result of an `if`. If `condition` is unset, so are the `bits` of the
    /// result.
    pub fn chosen_by(self, condition: Self, bits: i64) -> Self {
        match condition.unset {
            0 => self,
            _ => Self { wide: self.wide, ..condition.with(self, self.value, bits) },
        }
    }

    /// The value with every unset bit 0.
    fn least(self) -> i64 {
        self.value & !self.unset
    }

    /// The value with every unset bit 1.
    fn most(self) -> i64 {
        self.value | self.unset
    }

    /// The least and the greatest value that the unset bits allow. An unset sign bit is 1 in the
    /// least.
    fn bounds(self) -> [i64; 2] {
        let sign = self.unset & i64::MIN;
        [self.least() | sign, self.most() & !sign]
    }

    /// A result that has been computed from this integer and `other`.
    #[inline(always)]
    fn with(self, other: Self, value: i64, unset: i64) -> Self {
        let source = if self.unset != 0 { self.source } else { other.source };
        Self { value, wide: None, unset, source, is_copy: false }
    }
}

/// Every bit that a carry from one of `bits` can reach.
fn upward(bits: i64) -> i64 {
    bits | bits.wrapping_neg()
}

/// The least and the greatest value that fit in `bits` bits, signed or unsigned. A flag has no
/// sign.
#[inline(always)]
pub fn fitting(bits: u32) -> [i64; 2] {
    [if bits == 1 { 0 } else { -(1 << (bits - 1)) }, (1 << bits) - 1]
}

/// Writes a value in decimal, and also in hexadecimal if it is over 9.
pub fn shown(value: impl Into<I256>) -> String {
    let value: I256 = value.into();
    if value > 9 { format!("{value} (${value:02X})") } else { value.to_string() }
}
