//! Bit-blasting: arithmetic on vectors of wires, lowest bit first. The operands of one operation
//! are equally long.
//!
//! `add`, `replace` and `equal` are hot, and so use no iterators, which are slow unoptimised.

use super::{Circuit, Sample, Wire};
use crate::prove::cost;

/// The constant wires of a number in two's complement.
pub fn known(number: i128, width: usize) -> Vec<Wire> {
    (0..width).map(|bit| Wire::known(number >> bit.min(127) & 1 == 1)).collect()
}

pub fn inverted(bits: &[Wire]) -> Vec<Wire> {
    bits.iter().map(|&wire| !wire).collect()
}

/// The value that a vector of at most 64 wires has in a sample.
pub fn sampled(circuit: &Circuit, bits: &[Wire], sample: Sample) -> u64 {
    bits.iter().rfold(0, |number, &wire| number << 1 | u64::from(circuit.is_set(wire, sample)))
}

/// A ripple-carry adder. It adds to `total`, and gives the carries into and out of the top bit.
pub fn add(
    circuit: &Circuit,
    mut total: &mut [Wire],
    mut addend: &[Wire],
    carry: Wire,
) -> [Wire; 2] {
    circuit.budget.spend(cost::ADDER_BIT * total.len() as u64);
    let mut carries = [carry; 2];
    while let ([bit, higher @ ..], &[other, ref rest @ ..]) = (total, addend) {
        let (carry, differs) = (carries[1], circuit.xor(*bit, other));
        carries = [carry, circuit.select(differs, carry, other)];
        *bit = circuit.xor(differs, carry);
        (total, addend) = (higher, rest);
    }
    carries
}

/// Replaces each wire of `bits` with `then`'s where the condition is 1.
pub fn replace(circuit: &Circuit, mut bits: &mut [Wire], condition: Wire, mut then: &[Wire]) {
    while let ([bit, higher @ ..], &[other, ref rest @ ..]) = (bits, then) {
        *bit = circuit.select(condition, other, *bit);
        (bits, then) = (higher, rest);
    }
}

/// Whether two vectors of at most 64 wires are equal. The gates form a balanced tree, so that
/// comparisons with neighbouring numbers share most of them.
pub fn equal(circuit: &Circuit, left: &[Wire], right: &[Wire]) -> Wire {
    let (mut same, mut width) = ([Wire::ONE; u64::BITS as usize], 0);
    while width < left.len() {
        same[width] = !circuit.xor(left[width], right[width]);
        width += 1;
    }
    while width > 1 {
        let mut pair = 0;
        while 2 * pair < width {
            let second = if 2 * pair + 1 < width { same[2 * pair + 1] } else { Wire::ONE };
            (same[pair], pair) = (circuit.and(same[2 * pair], second), pair + 1);
        }
        width = pair;
    }
    same[0]
}

/// Whether `left` is less than `right`, as unsigned numbers.
pub fn less(circuit: &Circuit, left: &[Wire], right: &[Wire]) -> Wire {
    left.iter().zip(right).fold(Wire::ZERO, |below, (&left, &right)| {
        circuit.select(circuit.xor(left, right), right, below)
    })
}

/// A shift-and-add multiplier. The product is cut to the width of the factors.
pub fn product(circuit: &Circuit, left: &[Wire], right: &[Wire]) -> Vec<Wire> {
    let mut total = known(0, left.len());
    for (shift, &bit) in right.iter().enumerate().filter(|it| *it.1 != Wire::ZERO) {
        circuit.budget.spend(cost::ADDER_BIT * left.len() as u64);
        let addend: Vec<_> =
            left[..left.len() - shift].iter().map(|&it| circuit.and(it, bit)).collect();
        add(circuit, &mut total[shift..], &addend, Wire::ZERO);
    }
    total
}

/// The unsigned quotient and remainder, by restoring division. The top bit of the divisor must be
/// 0.
pub fn division(circuit: &Circuit, dividend: &[Wire], divisor: &[Wire]) -> [Vec<Wire>; 2] {
    // A remainder is less than the divisor, so twice that needs one more bit.
    let width = divisor.iter().rposition(|&wire| wire != Wire::ZERO).map_or(1, |top| top + 2);
    let (mut quotient, mut remainder) = (dividend.to_vec(), known(0, width));
    let negated = inverted(&divisor[..width]);
    for bit in quotient.iter_mut().rev() {
        remainder.pop();
        remainder.insert(0, *bit);
        let mut difference = remainder.clone();
        [_, *bit] = add(circuit, &mut difference, &negated, Wire::ONE);
        replace(circuit, &mut remainder, *bit, &difference);
    }
    remainder.resize(dividend.len(), Wire::ZERO);
    [quotient, remainder]
}

pub fn negated_if(circuit: &Circuit, bits: &[Wire], condition: Wire) -> Vec<Wire> {
    let mut negated: Vec<_> = bits.iter().map(|&wire| circuit.xor(wire, condition)).collect();
    add(circuit, &mut negated, &known(0, bits.len()), condition);
    negated
}
