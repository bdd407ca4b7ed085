//! The arithmetic and logic unit: unary and binary operations, and the flags that they set.
//!
//! Each function computes with values of type `T`, which may be simpler than the type `V` of the
//! flags.

use super::flags::not;
use super::{Flags, Sum, Value, ones, sign_bit};
use crate::cpu::{BinaryAluOp, DataSize, UnaryAluOp};

/// `carry` matters only if the operation [takes it](UnaryAluOp::takes_carry).
#[inline]
pub fn modify<T: Value, V: Value + From<T>>(
    flags: &mut Flags<V>,
    operation: UnaryAluOp,
    value: T,
    carry: T,
    size: DataSize,
) -> T {
    use UnaryAluOp::*;
    let (zero, sign) = (T::known(0), sign_bit(size));
    let result = match operation {
        Negate => return combine(flags, BinaryAluOp::Subtract, zero, value, zero, size),
        Increment | Decrement => {
            let step = if let Increment = operation { 1 } else { ones(size) };
            let sum = value.sum(T::known(step), zero, size);
            flags.overflow = V::from(sum.overflow);
            sum.value
        }
        ShiftLeft | RotateLeft => {
            let incoming = if let RotateLeft = operation { carry } else { zero };
            let (shifted, outgoing) = (value.shifted_left(size).or(incoming), value.bit(sign));
            flags.carry = V::from(outgoing);
            flags.overflow = V::from(outgoing.xor(shifted.bit(sign)));
            shifted
        }
        ShiftRight | ShiftSigned | RotateRight => {
            let incoming = match operation {
                ShiftSigned => value.bit(sign),
                RotateRight => carry,
                _ => zero,
            };
            flags.carry = V::from(value.bit(0));
            value.shifted_right().with_bit(sign, incoming)
        }
        Complement => {
            (flags.carry, flags.overflow) = (V::known(1), V::known(0));
            value.xor(T::known(ones(size)))
        }
        Clear => {
            (flags.carry, flags.overflow) = (V::known(0), V::known(0));
            zero
        }
        Test => {
            flags.overflow = V::known(0);
            value
        }
    };
    flags.negative = V::from(result.bit(sign));
    flags.zero = V::from(result.equals(zero));
    result
}

/// `carry` matters only if the operation [takes it](BinaryAluOp::takes_carry).
#[inline]
pub fn combine<T: Value, V: Value + From<T>>(
    flags: &mut Flags<V>,
    operation: BinaryAluOp,
    left: T,
    right: T,
    carry: T,
    size: DataSize,
) -> T {
    use BinaryAluOp::*;
    let zero = T::known(0);
    let carry = if operation.takes_carry() { carry } else { zero };
    let (result, overflow) = match operation {
        Add | AddWithCarry => {
            if let DataSize::Byte = size {
                let digit = T::known(0x0F);
                let digits = left.and(digit).plus(right.and(digit)).plus(carry);
                flags.half_carry = V::from(digits.bit(4));
            }
            let Sum { value, carry, overflow } = left.sum(right, carry, size);
            flags.carry = V::from(carry);
            (value, overflow)
        }
        Subtract | SubtractWithCarry | Compare => {
            let complement = right.xor(T::known(ones(size)));
            let Sum { value, carry, overflow } = left.sum(complement, not(carry), size);
            flags.carry = V::from(not(carry));
            (value, overflow)
        }
        And | TestBits => (left.and(right), zero),
        Or => (left.or(right), zero),
        Xor => (left.xor(right), zero),
    };
    flags.overflow = V::from(overflow);
    flags.negative = V::from(result.bit(sign_bit(size)));
    flags.zero = V::from(match operation {
        // Compare the operands and not the result: one known bit may tell them apart, even if no
        // bit of their difference is known.
        Subtract | Compare => left.equals(right),
        _ => result.equals(zero),
    });
    result
}
