//! The condition codes, and the arithmetic that sets them.

use super::value::{Sum, Value, ones, sign_bit};
use crate::cpu::{Binary, Condition, DataSize, Unary};

/// CC, as a value for each bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags<V> {
    pub carry: V,
    pub overflow: V,
    pub zero: V,
    pub negative: V,
    pub irq_mask: V,
    pub half_carry: V,
    pub firq_mask: V,
    /// Whether the last interrupt stacked every register.
    pub entire: V,
}

impl<V: Value> Flags<V> {
    pub fn unpacked(cc: V) -> Self {
        Self {
            carry: cc.bit(0),
            overflow: cc.bit(1),
            zero: cc.bit(2),
            negative: cc.bit(3),
            irq_mask: cc.bit(4),
            half_carry: cc.bit(5),
            firq_mask: cc.bit(6),
            entire: cc.bit(7),
        }
    }

    pub fn packed(&self) -> V {
        V::known(0)
            .with_bit(0, self.carry)
            .with_bit(1, self.overflow)
            .with_bit(2, self.zero)
            .with_bit(3, self.negative)
            .with_bit(4, self.irq_mask)
            .with_bit(5, self.half_carry)
            .with_bit(6, self.firq_mask)
            .with_bit(7, self.entire)
    }

    /// The flag in this bit of CC.
    pub fn numbered(&mut self, bit: u8) -> &mut V {
        match bit {
            0 => &mut self.carry,
            1 => &mut self.overflow,
            2 => &mut self.zero,
            3 => &mut self.negative,
            4 => &mut self.irq_mask,
            5 => &mut self.half_carry,
            6 => &mut self.firq_mask,
            _ => &mut self.entire,
        }
    }

    /// Gives each of these bits of CC one value, and leaves the rest alone.
    pub fn fill(&mut self, mut bits: u8, value: V) {
        while bits != 0 {
            *self.numbered(bits.trailing_zeros() as u8) = value;
            bits &= bits - 1;
        }
    }

    pub fn meet(&self, condition: Condition) -> V {
        match condition {
            Condition::Always => V::known(1),
            Condition::Never => V::known(0),
            Condition::Higher => not(self.carry.or(self.zero)),
            Condition::LowerOrSame => self.carry.or(self.zero),
            Condition::CarryClear => not(self.carry),
            Condition::CarrySet => self.carry,
            Condition::NotEqual => not(self.zero),
            Condition::Equal => self.zero,
            Condition::OverflowClear => not(self.overflow),
            Condition::OverflowSet => self.overflow,
            Condition::Plus => not(self.negative),
            Condition::Minus => self.negative,
            Condition::GreaterOrEqual => not(self.less()),
            Condition::Less => self.less(),
            Condition::Greater => not(self.less().or(self.zero)),
            Condition::LessOrEqual => self.less().or(self.zero),
        }
    }

    fn less(&self) -> V {
        self.negative.xor(self.overflow)
    }

    /// Sets N and Z.
    #[inline(always)]
    pub fn describe(&mut self, value: V, size: DataSize) -> V {
        self.negative = value.bit(sign_bit(size));
        self.zero = value.equals(V::known(0));
        value
    }

    /// Sets N and Z and clears V, as a load, a store or logic does.
    #[inline(always)]
    pub fn test(&mut self, value: V, size: DataSize) -> V {
        self.overflow = V::known(0);
        self.describe(value, size)
    }

    pub fn combine(&mut self, operation: Binary, left: V, right: V, size: DataSize) -> V {
        match operation {
            Binary::Add => self.add(left, right, V::known(0), size),
            Binary::AddWithCarry => self.add(left, right, self.carry, size),
            Binary::SubtractWithCarry => self.subtract(left, right, self.carry, size),
            Binary::Subtract | Binary::Compare => {
                let difference = self.subtract(left, right, V::known(0), size);
                // One known bit may tell them apart, where no bit of the difference is known.
                self.zero = left.equals(right);
                difference
            }
            Binary::And | Binary::TestBits => self.test(left.and(right), size),
            Binary::Or => self.test(left.or(right), size),
            Binary::Xor => self.test(left.xor(right), size),
        }
    }

    pub fn modify(&mut self, operation: Unary, value: V, size: DataSize) -> V {
        let (zero, one) = (V::known(0), V::known(1));
        match operation {
            Unary::Negate => self.combine(Binary::Subtract, zero, value, size),
            Unary::Complement => {
                self.carry = one;
                self.test(value.xor(V::known(ones(size))), size)
            }
            Unary::Increment => self.count(value, 1, size),
            Unary::Decrement => self.count(value, ones(size), size),
            Unary::ShiftLeft => self.shift_left(value, zero, size),
            Unary::RotateLeft => self.shift_left(value, self.carry, size),
            Unary::ShiftRight => self.shift_right(value, zero, size),
            Unary::ShiftSigned => self.shift_right(value, value.bit(sign_bit(size)), size),
            Unary::RotateRight => self.shift_right(value, self.carry, size),
            Unary::Clear => {
                self.carry = zero;
                self.test(zero, size)
            }
            Unary::Test => self.test(value, size),
        }
    }

    fn add(&mut self, left: V, right: V, carry: V, size: DataSize) -> V {
        if let DataSize::Byte = size {
            let digit = V::known(0x0F);
            self.half_carry = left.and(digit).plus(right.and(digit)).plus(carry).bit(4);
        }
        let Sum { value, carry, overflow } = left.sum(right, carry, size);
        (self.carry, self.overflow) = (carry, overflow);
        self.describe(value, size)
    }

    fn subtract(&mut self, left: V, right: V, borrow: V, size: DataSize) -> V {
        let complement = right.xor(V::known(ones(size)));
        let Sum { value, carry, overflow } = left.sum(complement, not(borrow), size);
        (self.carry, self.overflow) = (not(carry), overflow);
        self.describe(value, size)
    }

    /// An addition that leaves C alone.
    fn count(&mut self, value: V, step: u16, size: DataSize) -> V {
        let sum = value.sum(V::known(step), V::known(0), size);
        self.overflow = sum.overflow;
        self.describe(sum.value, size)
    }

    fn shift_left(&mut self, value: V, incoming: V, size: DataSize) -> V {
        let shifted = self.describe(value.shifted_left(size).or(incoming), size);
        self.carry = value.bit(sign_bit(size));
        self.overflow = self.carry.xor(self.negative);
        shifted
    }

    fn shift_right(&mut self, value: V, incoming: V, size: DataSize) -> V {
        self.carry = value.bit(0);
        self.describe(value.shifted_right().with_bit(sign_bit(size), incoming), size)
    }
}

#[inline(always)]
fn not<V: Value>(bit: V) -> V {
    bit.xor(V::known(1))
}
