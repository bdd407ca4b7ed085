//! The condition codes.

use super::value::{Value, sign_bit};
use crate::cpu::{Condition, DataSize};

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

    /// Sets each flag in the mask `bits` to `value`, and leaves the rest alone.
    pub fn fill(&mut self, mut bits: u8, value: V) {
        while bits != 0 {
            *self.numbered(bits.trailing_zeros() as u8) = value;
            bits &= bits - 1;
        }
    }

    /// The bit 1 if the flags satisfy a branch's condition.
    #[inline]
    pub fn satisfy(&self, condition: Condition) -> V {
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

    /// Sets N and Z from a value, and returns the value.
    #[inline(always)]
    pub fn set_nz(&mut self, value: V, size: DataSize) -> V {
        self.negative = value.bit(sign_bit(size));
        self.zero = value.equals(V::known(0));
        value
    }

    /// Sets N and Z and clears V, as a load, a store or logic does.
    #[inline(always)]
    pub fn set_nz_clear_v(&mut self, value: V, size: DataSize) -> V {
        self.overflow = V::known(0);
        self.set_nz(value, size)
    }
}

#[inline(always)]
pub(super) fn not<V: Value>(bit: V) -> V {
    bit.xor(V::known(1))
}
