//! The abstract value that the processor computes with, and its implementation for plain numbers.

use super::{Flags, alu};
use crate::cpu::{BinaryAluOp, DataSize, UnaryAluOp};

/// A bit, a byte or a word, of which any part may be unknown. Bits above its size are zero.
///
/// The processor never looks inside a value: where it needs a number, it asks its
/// [`Host`](super::Host). So one description of each instruction serves plain numbers, values with
/// unset bits and symbolic terms. Some methods could be built from the others, but would then lose
/// precision on a partly known value.
pub trait Value: Copy {
    fn known(number: u16) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The bit 1 if they are equal.
    fn equals(self, other: Self) -> Self;

    fn join(high: Self, low: Self) -> Self;
    fn high(self) -> Self;
    fn low(self) -> Self;
    fn bit(self, index: u8) -> Self;
    fn with_bit(self, index: u8, bit: Self) -> Self;
    fn shifted_left(self, size: DataSize) -> Self;
    fn shifted_right(self) -> Self;
    /// Sign-extends a byte to a word.
    fn sign_extended(self) -> Self;

    /// The wrapping sum of two words.
    fn plus(self, other: Self) -> Self;
    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self>;
    /// The product of two unsigned bytes.
    fn times(self, other: Self) -> Self;
    /// Applies a function in which each bit of a result may depend on every bit of the inputs.
    /// `widths` has a mask of the bits that each result can have.
    fn computed<const N: usize, const M: usize>(
        inputs: [Self; N],
        widths: [u16; M],
        function: fn([u16; N]) -> [u16; M],
    ) -> [Self; M];

    /// Applies [`alu::modify`]. An implementation may override this with a fast path for plain
    /// values.
    #[inline(always)]
    fn modified(self, operation: UnaryAluOp, size: DataSize, flags: &mut Flags<Self>) -> Self {
        alu::modify(flags, operation, self, flags.carry, size)
    }

    /// Applies [`alu::combine`]. An implementation may override this with a fast path for plain
    /// values.
    #[inline(always)]
    fn combined(
        self,
        operation: BinaryAluOp,
        right: Self,
        size: DataSize,
        flags: &mut Flags<Self>,
    ) -> Self {
        alu::combine(flags, operation, self, right, flags.carry, size)
    }
}

pub struct Sum<V> {
    pub value: V,
    pub carry: V,
    pub overflow: V,
}

/// The index of the sign bit in a byte or a word. It avoids a branch, since most instructions use
/// it.
#[inline(always)]
pub fn sign_bit(size: DataSize) -> u8 {
    ((size as u8) << 3).wrapping_sub(1)
}

/// A byte or a word of ones. It avoids a branch, since most instructions use it.
#[inline(always)]
pub fn ones(size: DataSize) -> u16 {
    (size as u16 >> 1).wrapping_neg() | 0xFF
}

impl Value for u16 {
    #[inline(always)]
    fn known(number: u16) -> Self {
        number
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self ^ other
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Self {
        (self == other) as u16
    }

    #[inline(always)]
    fn join(high: Self, low: Self) -> Self {
        high << 8 | low
    }

    #[inline(always)]
    fn high(self) -> Self {
        self >> 8
    }

    #[inline(always)]
    fn low(self) -> Self {
        self & 0xFF
    }

    #[inline(always)]
    fn bit(self, index: u8) -> Self {
        self >> (index % 16) & 1
    }

    #[inline(always)]
    fn with_bit(self, index: u8, bit: Self) -> Self {
        self & !(1 << index) | bit << index
    }

    #[inline(always)]
    fn shifted_left(self, size: DataSize) -> Self {
        self << 1 & ones(size)
    }

    #[inline(always)]
    fn shifted_right(self) -> Self {
        self >> 1
    }

    #[inline(always)]
    fn sign_extended(self) -> Self {
        self as i8 as u16
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self> {
        let (whole, sign) = (self as u32 + other as u32 + carry as u32, sign_bit(size));
        let value = whole as u16 & ones(size);
        let overflow = ((self ^ value) & (other ^ value)) >> sign;
        Sum { value, carry: (whole >> sign >> 1) as u16, overflow }
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn computed<const N: usize, const M: usize>(
        inputs: [Self; N],
        _: [u16; M],
        function: fn([u16; N]) -> [u16; M],
    ) -> [Self; M] {
        function(inputs)
    }
}
