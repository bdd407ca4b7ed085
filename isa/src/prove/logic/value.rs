//! The symbolic values that the processor computes with in a proof.

use std::array::from_fn;

use super::truth_table::tabulate;
use super::words::{Displaced, WordBits, WordId};
use super::{Circuit, Logic, Sample, Wire, bit_vector};
use crate::cpu::DataSize::{self, Word};
use crate::emulate::processor::{Sum, Value, ones, sign_bit};

/// A symbolic bit, byte or word. Values with the same wires are identical.
///
/// `of`, `bits`, `equal_samples` and `is_identical` are hot and run unoptimised, so the first three
/// use no iterators and the last is always inlined.
#[derive(Clone, Copy)]
pub enum SymbolicValue<'l> {
    Known(u16),
    /// A value that is 0 or 1.
    Bit(&'l Logic, Wire),
    Word(&'l Logic, WordId),
}

impl<'l> SymbolicValue<'l> {
    /// The value with these bits, of which there are at most 16.
    pub fn of(logic: &'l Logic, wires: &[Wire]) -> Self {
        let (mut bits, mut number, mut unknown, mut bit) = ([Wire::ZERO; 16], 0u16, 0u16, 0);
        while bit < wires.len() {
            bits[bit] = wires[bit];
            number |= (wires[bit].is_inverted() as u16) << bit;
            unknown |= (!wires[bit].is_known() as u16) << bit;
            bit += 1;
        }
        match (unknown, number) {
            (0, _) => Self::Known(number),
            (1, 0 | 1) => Self::Bit(logic, bits[0]),
            _ => {
                let bounds = [number & !unknown, number | unknown];
                Self::Word(logic, logic.words.intern(&bits, bounds, &logic.budget))
            }
        }
    }

    pub fn of_bit(logic: &'l Logic, wire: Wire) -> Self {
        if wire.is_known() { Self::Known(wire.0 as u16) } else { Self::Bit(logic, wire) }
    }

    pub fn bits(self) -> WordBits {
        let mut bits = [Wire::ZERO; 16];
        match self {
            Self::Known(mut number) => {
                let mut bit = 0;
                while number != 0 {
                    (bits[bit], number, bit) = (Wire::known(number & 1 == 1), number >> 1, bit + 1);
                }
            }
            Self::Bit(_, wire) => bits[0] = wire,
            Self::Word(logic, id) => return logic.words.bits(id),
        }
        bits
    }

    /// The lowest bit of the value.
    pub fn wire(self) -> Wire {
        match self {
            Self::Known(number) => Wire::known(number & 1 == 1),
            Self::Bit(_, wire) => wire,
            Self::Word(..) => self.bits()[0],
        }
    }

    #[inline(always)]
    pub fn is_identical(self, other: Self) -> bool {
        match (self, other) {
            (Self::Known(left), Self::Known(right)) => left == right,
            (Self::Bit(_, left), Self::Bit(_, right)) => left.0 == right.0,
            (Self::Word(_, left), Self::Word(_, right)) => left == right,
            _ => false,
        }
    }

    pub fn select(logic: &'l Logic, condition: Wire, then: Self, otherwise: Self) -> Self {
        match (condition, then, otherwise) {
            (Wire::ZERO, ..) => otherwise,
            _ if condition.is_known() || then.is_identical(otherwise) => then,
            (_, Self::Known(0 | 1) | Self::Bit(..), Self::Known(0 | 1) | Self::Bit(..)) => {
                Self::of_bit(logic, logic.circuit.select(condition, then.wire(), otherwise.wire()))
            }
            _ => {
                let mut bits = otherwise.bits();
                bit_vector::replace(&logic.circuit, &mut bits, condition, &then.bits());
                let [one, other] = [then.bounds(), otherwise.bounds()];
                Self::of(logic, &bits).within([one[0].min(other[0]), one[1].max(other[1])])
            }
        }
    }

    /// An interval that contains the value for every input. The wires alone would soon lose the
    /// bounds of a pointer that is merged.
    pub fn bounds(self) -> [u16; 2] {
        match self {
            Self::Known(number) => [number; 2],
            Self::Bit(..) => [0, 1],
            Self::Word(logic, id) => logic.words.bounds(id),
        }
    }

    /// Takes note of bounds that hold for all inputs, whatever their path.
    pub fn within(self, bounds: [u16; 2]) -> Self {
        let Self::Word(logic, id) = self else { return self };
        logic.words.narrow(id, bounds);
        match self.bounds() {
            [least, most] if least == most => Self::Known(least),
            _ => self,
        }
    }

    pub fn sampled(self, sample: Sample) -> u16 {
        match self.logic() {
            Some(logic) => bit_vector::sampled(&logic.circuit, &self.bits(), sample) as u16,
            None => self.number(),
        }
    }

    /// The samples of `among` in which the two values are equal.
    pub fn equal_samples(self, other: Self, among: u64) -> u64 {
        let Some(logic) = self.logic_with(other).filter(|_| !self.is_identical(other)) else {
            return if self.is_identical(other) { among } else { 0 };
        };
        let (left, right, mut agreeing, mut bit) = (self.bits(), other.bits(), among, 0);
        while bit < left.len() && agreeing != 0 {
            agreeing &= logic.circuit.samples(left[bit]) ^ logic.circuit.samples(!right[bit]);
            bit += 1;
        }
        agreeing
    }

    fn logic(self) -> Option<&'l Logic> {
        if let Self::Bit(logic, _) | Self::Word(logic, _) = self { Some(logic) } else { None }
    }

    /// The logic of either value, or `None` if both are constants.
    fn logic_with(self, other: Self) -> Option<&'l Logic> {
        if let Self::Known(_) = self { other.logic() } else { self.logic() }
    }

    /// The number of a constant value.
    fn number(self) -> u16 {
        if let Self::Known(number) = self { number } else { 0 }
    }

    /// Splits the value into a base and a constant offset that wraps at the size `wanted`.
    pub(super) fn displacement(self, wanted: DataSize) -> (Self, u16) {
        if let Self::Word(logic, id) = self
            && let Some(Displaced { base, offset, size }) = logic.words.displaced(id)
            && size == wanted
        {
            return (Self::Word(logic, base), offset);
        }
        (self, 0)
    }

    /// Adds a constant. The sum is built from the base of the value, so that offsets do not pile
    /// up.
    fn displaced(self, logic: &'l Logic, step: u16, size: DataSize) -> Self {
        let (base, offset) = self.displacement(size);
        let offset = offset.wrapping_add(step) & ones(size);
        if offset == 0 {
            return base;
        }
        let (bits, _) = base.added(logic, Self::Known(offset), Wire::ZERO, size);
        let sum = Self::of(logic, &bits).within(base.bounds_of_sum(Self::Known(offset), size));
        if let (Self::Word(_, id), Self::Word(_, base)) = (sum, base) {
            logic.words.note_displaced(id, Displaced { base, offset, size });
        }
        sum
    }

    fn bounds_of_sum(self, other: Self, size: DataSize) -> [u16; 2] {
        let (own, others, width) = (self.bounds(), other.bounds(), sign_bit(size) + 1);
        let [least, most] = [0, 1].map(|end| own[end] as u32 + others[end] as u32);
        match least >> width == most >> width {
            true => [least as u16 & ones(size), most as u16 & ones(size)],
            false => [0, ones(size)],
        }
    }

    fn added(
        self,
        logic: &Logic,
        other: Self,
        carry: Wire,
        size: DataSize,
    ) -> (WordBits, [Wire; 2]) {
        let (mut bits, width) = (self.bits(), sign_bit(size) as usize + 1);
        let carries = bit_vector::add(&logic.circuit, &mut bits[..width], &other.bits(), carry);
        (bits, carries)
    }

    fn pairwise(
        self,
        logic: &'l Logic,
        other: Self,
        gate: fn(&Circuit, Wire, Wire) -> Wire,
    ) -> Self {
        if let (Self::Known(0 | 1) | Self::Bit(..), Self::Known(0 | 1) | Self::Bit(..)) =
            (self, other)
        {
            return Self::of_bit(logic, gate(&logic.circuit, self.wire(), other.wire()));
        }
        let mut bits = self.bits();
        for (wire, &other) in bits.iter_mut().zip(&other.bits()) {
            *wire = gate(&logic.circuit, *wire, other);
        }
        Self::of(logic, &bits)
    }

    /// A value with the same wires, after `change` has moved or replaced some of them.
    fn rewired(self, logic: &'l Logic, change: impl FnOnce(&mut WordBits)) -> Self {
        let mut bits = self.bits();
        change(&mut bits);
        Self::of(logic, &bits)
    }
}

impl Value for SymbolicValue<'_> {
    fn known(number: u16) -> Self {
        Self::Known(number)
    }

    fn and(self, other: Self) -> Self {
        match self.logic_with(other) {
            Some(logic) => self.pairwise(logic, other, Circuit::and),
            None => Self::Known(self.number() & other.number()),
        }
    }

    fn or(self, other: Self) -> Self {
        match self.logic_with(other) {
            Some(logic) => self.pairwise(logic, other, Circuit::or),
            None => Self::Known(self.number() | other.number()),
        }
    }

    fn xor(self, other: Self) -> Self {
        match self.logic_with(other) {
            Some(logic) => self.pairwise(logic, other, Circuit::xor),
            None => Self::Known(self.number() ^ other.number()),
        }
    }

    fn equals(self, other: Self) -> Self {
        let Some(logic) = self.logic_with(other) else {
            return Self::Known(self.number().equals(other.number()));
        };
        let [own, others] = [self.bounds(), other.bounds()];
        let (left, right) = match (self, other) {
            _ if own[1] < others[0] || own[0] > others[1] => return Self::Known(0),
            (Self::Word(_, id), Self::Known(number)) => match logic.words.displaced(id) {
                Some(Displaced { base, offset, size }) if number <= ones(size) => {
                    (Self::Word(logic, base), Self::Known(number.wrapping_sub(offset) & ones(size)))
                }
                _ => (self, other),
            },
            _ => {
                let [left, right] = [self.displacement(Word), other.displacement(Word)];
                if left.0.is_identical(right.0) {
                    return Self::Known(left.1.equals(right.1));
                }
                (self, other)
            }
        };
        Self::of_bit(logic, bit_vector::equal(&logic.circuit, &left.bits(), &right.bits()))
    }

    fn join(high: Self, low: Self) -> Self {
        let Some(logic) = high.logic_with(low) else {
            return Self::Known(u16::join(high.number(), low.number()));
        };
        let bounds = [0, 1].map(|end| u16::join(high.bounds()[end], low.bounds()[end]));
        low.rewired(logic, |bits| bits[8..].copy_from_slice(&high.bits()[..8])).within(bounds)
    }

    fn high(self) -> Self {
        let Some(logic) = self.logic() else { return Self::Known(self.number().high()) };
        Self::of(logic, &self.bits()[8..]).within(self.bounds().map(u16::high))
    }

    fn low(self) -> Self {
        let Some(logic) = self.logic() else { return Self::Known(self.number().low()) };
        let (low, [least, most]) = (Self::of(logic, &self.bits()[..8]), self.bounds());
        if least.high() == most.high() { low.within([least.low(), most.low()]) } else { low }
    }

    fn bit(self, index: u8) -> Self {
        match self.logic() {
            Some(logic) => Self::of_bit(logic, self.bits()[index as usize]),
            None => Self::Known(self.number().bit(index)),
        }
    }

    fn with_bit(self, index: u8, bit: Self) -> Self {
        match self.logic_with(bit) {
            Some(logic) => self.rewired(logic, |bits| bits[index as usize] = bit.wire()),
            None => Self::Known(self.number().with_bit(index, bit.number())),
        }
    }

    fn shifted_left(self, size: DataSize) -> Self {
        let kept = sign_bit(size) as usize;
        match self.logic() {
            Some(logic) => Self::Known(0)
                .rewired(logic, |bits| bits[1..=kept].copy_from_slice(&self.bits()[..kept])),
            None => Self::Known(self.number().shifted_left(size)),
        }
    }

    fn shifted_right(self) -> Self {
        match self.logic() {
            Some(logic) => Self::of(logic, &self.bits()[1..]),
            None => Self::Known(self.number().shifted_right()),
        }
    }

    fn sign_extended(self) -> Self {
        match self.logic() {
            Some(logic) => self.rewired(logic, |bits| bits[8..].fill(self.bit(7).wire())),
            None => Self::Known(self.number().sign_extended()),
        }
    }

    fn plus(self, other: Self) -> Self {
        match (self.logic_with(other), self, other) {
            (None, ..) => Self::Known(self.number().plus(other.number())),
            (Some(logic), value, Self::Known(step)) | (Some(logic), Self::Known(step), value) => {
                value.displaced(logic, step, Word)
            }
            (Some(logic), ..) => {
                let (bits, _) = self.added(logic, other, Wire::ZERO, Word);
                Self::of(logic, &bits).within(self.bounds_of_sum(other, Word))
            }
        }
    }

    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self> {
        let Some(logic) = self.logic_with(other).or(carry.logic()) else {
            let Sum { value, carry, overflow } =
                self.number().sum(other.number(), carry.number(), size);
            return Sum {
                value: Self::Known(value),
                carry: Self::Known(carry),
                overflow: Self::Known(overflow),
            };
        };
        let (bits, [inner, outer]) = self.added(logic, other, carry.wire(), size);
        let value = match (self, other, carry) {
            (value, Self::Known(step), Self::Known(carry))
            | (Self::Known(step), value, Self::Known(carry)) => {
                value.displaced(logic, step.wrapping_add(carry), size)
            }
            _ => Self::of(logic, &bits),
        };
        let overflow = Self::of_bit(logic, logic.circuit.xor(inner, outer));
        Sum { value, carry: Self::of_bit(logic, outer), overflow }
    }

    fn times(self, other: Self) -> Self {
        match self.logic_with(other) {
            Some(logic) => {
                Self::of(logic, &bit_vector::product(&logic.circuit, &self.bits(), &other.bits()))
            }
            None => Self::Known(self.number().times(other.number())),
        }
    }

    fn computed<const N: usize, const M: usize>(
        inputs: [Self; N],
        widths: [u16; M],
        function: fn([u16; N]) -> [u16; M],
    ) -> [Self; M] {
        let Some(logic) = inputs.iter().find_map(|input| input.logic()) else {
            return function(inputs.map(Self::number)).map(Self::Known);
        };
        let width = |index: usize| widths[index].count_ones() as usize;
        let packed = |number: u64| {
            let results = function(from_fn(|index| (number >> (16 * index)) as u16));
            (0..M).rfold(0, |all, index| all << width(index) | results[index] as u64)
        };
        let bits: Vec<_> = inputs.iter().flat_map(|input| input.bits()).collect();
        let results = tabulate(&logic.circuit, &bits, (0..M).map(width).sum(), packed);
        let mut rest = &results[..];
        from_fn(|index| Self::of(logic, rest.split_off(..width(index)).unwrap_or_default()))
    }
}
