//! Interval arithmetic, for the bounds of symbolic integers.

use super::Wire;

/// How many bits, with the sign, hold every number within these bounds.
pub fn width_for([least, most]: [i128; 2]) -> usize {
    (i128::BITS + 1 - (!least).max(most).max(0).leading_zeros()) as usize
}

/// The bounds of an operation that has its extremes at those of its operands.
pub fn corners(left: [i64; 2], right: [i64; 2], operation: fn(i128, i128) -> i128) -> [i128; 2] {
    let mut bounds = [i128::MAX, i128::MIN];
    for left in left {
        for right in right {
            let corner = operation(left.into(), right.into());
            bounds = [bounds[0].min(corner), bounds[1].max(corner)];
        }
    }
    bounds
}

/// The bounds that follow from the constants among at most 64 wires in two's complement.
pub fn of_wires(bits: &[Wire]) -> [i64; 2] {
    let (mut low, mut high) = (0i128, 0i128);
    for (bit, &wire) in bits.iter().enumerate() {
        let weight = if bit + 1 == bits.len() { -1 << bit } else { 1 << bit };
        match wire {
            Wire::ZERO => {}
            Wire::ONE => (low, high) = (low + weight, high + weight),
            _ => (low, high) = (low + weight.min(0), high + weight.max(0)),
        }
    }
    [low as i64, high as i64]
}
