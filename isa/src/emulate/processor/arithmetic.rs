//! Decimal adjustment, sign extension, multiplication and division.

use super::value::{ones, sign_bit};
use super::{Host, Registers, Value};
use crate::cpu::DataSize::{self, Byte, Word};
use crate::cpu::Register::{A, B, D, W};

pub fn adjust_decimal<V: Value>(registers: &mut Registers<V>, host: &mut impl Host<V>) {
    let inputs = [registers.get(A), registers.flags.half_carry, registers.flags.carry];
    let [adjusted, carry] = V::computed(inputs, [0xFF, 1], |[a, half_carry, carry]| {
        let low = if half_carry == 1 || a & 0x0F > 9 { 0x06 } else { 0 };
        let high = if carry == 1 || a > 0x99 { 0x60 } else { 0 };
        [(a + low + high) & 0xFF, u16::from(high != 0)]
    });
    registers.set(A, adjusted);
    registers.flags.set_nz(adjusted, Byte);
    (registers.flags.carry, registers.flags.overflow) = (carry, host.undefined_flag(V::known(0)));
}

pub fn extend_b<V: Value>(registers: &mut Registers<V>) {
    let extended = registers.flags.set_nz(registers.get(B).sign_extended(), Word);
    registers.set(D, extended);
}

pub fn extend_w<V: Value>(registers: &mut Registers<V>) {
    let signs = registers.flags.set_nz(registers.get(W), Word).high().sign_extended().high();
    registers.set(D, V::join(signs, signs));
}

pub fn multiply<V: Value>(registers: &mut Registers<V>) {
    let product = registers.get(A).times(registers.get(B));
    registers.set(D, product);
    (registers.flags.zero, registers.flags.carry) = (product.equals(V::known(0)), product.bit(7));
}

pub fn multiply_d<V: Value>(registers: &mut Registers<V>, factor: V) {
    let product = V::computed([registers.get(D), factor], [0xFFFF; 2], |[left, right]| {
        let product = i32::from(left as i16) * i32::from(right as i16);
        [(product >> 16) as u16, product as u16]
    });
    load_q(registers, product);
}

/// The flags see only the high word, so Z is set by any number below $10000.
pub fn load_q<V: Value>(registers: &mut Registers<V>, [high, low]: [V; 2]) {
    registers.set(D, high);
    registers.set(W, low);
    registers.flags.set_nz(high, Word);
}

pub struct Division {
    /// The cycles to add to the table's figure. It is negative for a division that ends early.
    pub extra_cycles: i8,
    pub is_by_zero: bool,
}

/// DIVD if the divisor is a byte, and DIVQ if it is a word.
pub fn divide<V: Value>(
    registers: &mut Registers<V>,
    divisor: V,
    size: DataSize,
    host: &mut impl Host<V>,
) -> Division {
    let (zero, sign) = (V::known(0), sign_bit(size));
    let (high, low) = if size == Byte { (A, B) } else { (D, W) };
    // The extra cycles for each way to end.
    let (by_zero, given_up, overflowed) = if size == Byte { (-21, -13, -1) } else { (-29, -21, 0) };
    if host.holds(divisor.equals(zero)) {
        registers.flags.set_nz_clear_v(zero, size);
        return Division { extra_cycles: by_zero, is_by_zero: true };
    }

    let inputs = [registers.get(high), registers.get(low), divisor];
    let division = if size == Byte { long_division::<8> } else { long_division::<16> };
    let [remainder, quotient, overflow, gives_up] =
        V::computed(inputs, [ones(size), ones(size), 1, 1], division);
    registers.set(high, remainder);
    registers.set(low, quotient);

    let (flags, is_negative) = (&mut registers.flags, inputs[0].bit(sign));
    let negations = i8::from(host.holds(is_negative)) + i8::from(host.holds(divisor.bit(sign)));
    let ending = if host.holds(gives_up) {
        (flags.negative, flags.zero, flags.carry) = (is_negative, zero, zero);
        given_up
    } else {
        flags.set_nz(quotient, size);
        flags.carry = quotient.bit(0);
        if host.holds(overflow) { overflowed } else { 0 }
    };
    flags.overflow = overflow;
    Division { extra_cycles: negations + ending, is_by_zero: false }
}

/// The remainder, the quotient, whether that overflows, and whether the chip gives up.
///
/// The chip divides magnitudes. A quotient that needs the sign bit is left as a magnitude, and
/// one that needs more leaves the magnitude of the dividend.
fn long_division<const BITS: u32>([high, low, divisor]: [u16; 3]) -> [u16; 4] {
    let signed = |value: i64, bits: u32| value << (64 - bits) >> (64 - bits);
    let half = |value: i64| (value & ((1 << BITS) - 1)) as u16;
    let dividend = signed(i64::from(high) << BITS | i64::from(low), 2 * BITS);
    let divisor = signed(divisor.into(), BITS);
    match dividend.checked_div(divisor) {
        Some(quotient) if quotient.abs() < 1 << (BITS - 1) => {
            [half(dividend % divisor), half(quotient), 0, 0]
        }
        Some(quotient) if quotient.abs() < 1 << BITS => {
            [half(dividend % divisor), half(quotient.abs()), 1, 0]
        }
        _ => [half(dividend.abs() >> BITS), half(dividend.abs()), 1, 1],
    }
}
