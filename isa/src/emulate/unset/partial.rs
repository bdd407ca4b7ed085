//! Arithmetic on values of which some bits are unset.
//!
//! A bit of a result is set if it would be the same whatever the unset bits of the inputs held.
//! Unset bits are taken to be independent, unless they are copies of one bit.

use super::Origin;
use super::origin::Provenance;
use super::taint::{Taint, TaintGroup};
use crate::cpu::{DataSize, Register};
use crate::emulate::processor::{Sum, Value, ones, sign_bit};

/// With up to this many unset bits in its inputs, a function is tried on all their combinations.
const MOST_BITS_TRIED: u32 = 4;

/// The number that a value has in this run, and in two shadow runs that start from other garbage.
/// Between the three, each unset place has held zeros, ones and a mix, so that even `nega` or a
/// carry shows as a change.
pub(super) type Numbers = [u16; 3];

/// A value of which some bits may be unset.
#[derive(Clone, Copy, Debug)]
pub struct Partial {
    pub(super) numbers: Numbers,
    pub(super) taint: Taint,
}

impl Partial {
    /// `number`, with the bits `unset` marked as computed from `origin`.
    pub fn new(number: u16, unset: u16, origin: Origin) -> Self {
        let group = TaintGroup { bits: unset, provenance: Provenance::computed_from(origin) };
        Self { taint: Taint(group, TaintGroup::NONE), ..Self::arbitrary(number, unset, origin) }
    }

    /// Like [`Self::new`], but the unset bits are exact copies of what `origin` holds.
    pub fn copy_of(number: u16, unset: u16, origin: Origin) -> Self {
        let mut value = Self::new(number, unset, origin);
        value.taint.0.provenance = Provenance::copy_of(origin);
        value
    }

    /// A value that counts as set, but whose `bits` differ in the shadow runs, since a caller might
    /// have had any value there.
    pub fn arbitrary(number: u16, bits: u16, origin: Origin) -> Self {
        let third =
            if number & bits == 0 { number | origin.garbage() & bits } else { number & !bits };
        Self { numbers: [number, number | bits, third], taint: Taint::NONE }
    }

    #[inline(always)]
    pub fn unset(&self) -> u16 {
        self.taint.bits()
    }

    /// The origin of the lowest unset bit among `bits`.
    pub fn origin(&self, bits: u16) -> Option<Origin> {
        self.taint.provenance(bits).map(Provenance::origin)
    }

    pub(super) fn is_still(&self, earlier: &Self) -> bool {
        self.numbers == earlier.numbers && self.taint.covers(&earlier.taint)
    }

    /// The number with every unset bit 0.
    #[inline(always)]
    fn least(&self) -> u16 {
        self.numbers[0] & !self.unset()
    }

    /// The number with every unset bit 1.
    #[inline(always)]
    fn most(&self) -> u16 {
        self.numbers[0] | self.unset()
    }

    /// Applies a function that only drops bits and shifts them left `by` so many places. With
    /// `None`, it may move them anywhere.
    fn moved(&self, by: Option<i32>, function: impl Fn(u16) -> u16) -> Self {
        let (numbers, Taint(first, second)) = (&self.numbers, &self.taint);
        Self {
            numbers: [function(numbers[0]), function(numbers[1]), function(numbers[2])],
            taint: self.taint.moved([function(first.bits), function(second.bits)], by),
        }
    }

    fn results(&self, other: &Self, function: fn(u16, u16) -> u16) -> Numbers {
        let (left, right) = (&self.numbers, &other.numbers);
        [function(left[0], right[0]), function(left[1], right[1]), function(left[2], right[2])]
    }

    /// Applies a bitwise function, whose result has these `unset` bits.
    fn bitwise(&self, other: &Self, unset: u16, function: fn(u16, u16) -> u16) -> Self {
        let copied = self.unset() ^ other.unset();
        let taint = Taint::derived(unset, copied, &[self.taint, other.taint]);
        Self { numbers: self.results(other, function), taint }
    }

    /// Applies a function that mixes bits, so that none of the result's `unset` bits is a copy.
    fn mixed(&self, other: &Self, unset: u16, function: fn(u16, u16) -> u16) -> Self {
        let taint = Taint::derived(unset, 0, &[self.taint, other.taint]);
        Self { numbers: self.results(other, function), taint }
    }

    /// This value, with `bits` treated as set.
    fn with_bits_defined(&self, bits: u16) -> Self {
        self.moved(Some(0), |it| it & !bits).or(Self::known(self.numbers[0] & bits))
    }

    /// The least and the most that can be carried into each bit of a sum, and out of the last.
    fn carries(&self, other: &Self, carry: &Self) -> [u32; 2] {
        let carries = |left: u16, right: u16, carry: u16| {
            (left as u32 + right as u32 + carry as u32) ^ (left ^ right) as u32
        };
        [
            carries(self.least(), other.least(), carry.least()),
            carries(self.most(), other.most(), carry.most()),
        ]
    }
}

impl Value for Partial {
    fn known(number: u16) -> Self {
        Self { numbers: [number, number, number], taint: Taint::NONE }
    }

    fn and(self, other: Self) -> Self {
        self.bitwise(&other, (self.unset() | other.unset()) & self.most() & other.most(), u16::and)
    }

    fn or(self, other: Self) -> Self {
        self.bitwise(
            &other,
            (self.unset() | other.unset()) & !(self.least() | other.least()),
            u16::or,
        )
    }

    fn xor(self, other: Self) -> Self {
        let unset = (self.unset() | other.unset()) & !self.taint.shared(&other.taint);
        self.bitwise(&other, unset, u16::xor)
    }

    fn equals(self, other: Self) -> Self {
        let unset = (self.unset() | other.unset()) & !self.taint.shared(&other.taint);
        let is_unset = unset != 0 && (self.numbers[0] ^ other.numbers[0]) & !unset == 0;
        self.mixed(&other, is_unset as u16, u16::equals)
    }

    fn join(high: Self, low: Self) -> Self {
        low.or(high.moved(Some(8), |byte| byte << 8))
    }

    fn high(self) -> Self {
        self.moved(Some(-8), u16::high)
    }

    fn low(self) -> Self {
        self.moved(Some(0), u16::low)
    }

    fn bit(self, index: u8) -> Self {
        let mut bit = self.moved(Some(-(index as i32)), |it| it.bit(index));
        bit.taint.rename(Origin::Register(Register::Cc), Origin::Flag(index % 8));
        bit
    }

    fn with_bit(self, index: u8, mut bit: Self) -> Self {
        bit.taint.rename(Origin::Flag(index), Origin::Register(Register::Cc));
        let rest = self.moved(Some(0), |it| it.with_bit(index, 0));
        rest.or(bit.moved(Some(index as i32), |it| it << index))
    }

    fn shifted_left(self, size: DataSize) -> Self {
        self.moved(Some(1), |it| it.shifted_left(size))
    }

    fn shifted_right(self) -> Self {
        self.moved(Some(-1), u16::shifted_right)
    }

    fn sign_extended(self) -> Self {
        self.moved(None, u16::sign_extended)
    }

    fn plus(self, other: Self) -> Self {
        let [least, most] = self.carries(&other, &Self::known(0));
        self.mixed(&other, (least ^ most) as u16 | self.unset() | other.unset(), u16::plus)
    }

    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self> {
        // A bit and its opposite add up to 1, so a value less a copy of itself is known.
        let opposites = self.taint.shared(&other.taint) & (self.numbers[0] ^ other.numbers[0]);
        if opposites != 0 {
            return self.with_bits_defined(opposites).sum(
                other.with_bits_defined(opposites),
                carry,
                size,
            );
        }
        let ([least, most], sign) = (self.carries(&other, &carry), sign_bit(size));
        let unset = least ^ most | (self.unset() | other.unset()) as u32;
        // V is set if the two signs are alike, and the carry into them is not.
        let may_overflow = self.most() & other.most() & !least as u16
            | !(self.least() | other.least()) & most as u16;
        let must_overflow = self.least() & other.least() & !most as u16
            | !(self.most() | other.most()) & least as u16;

        let sum = |it: usize| self.numbers[it].sum(other.numbers[it], carry.numbers[it], size);
        let (first, second, third) = (sum(0), sum(1), sum(2));
        let inputs = &[self.taint, other.taint, carry.taint];
        let part = |numbers, unset| Self { numbers, taint: Taint::derived(unset, 0, inputs) };
        Sum {
            value: part([first.value, second.value, third.value], unset as u16 & ones(size)),
            carry: part([first.carry, second.carry, third.carry], (unset >> sign >> 1) as u16),
            overflow: part(
                [first.overflow, second.overflow, third.overflow],
                (may_overflow ^ must_overflow).bit(sign),
            ),
        }
    }

    /// The possible products differ by multiples of the lowest bit that an unset bit can reach, and
    /// none is more than the product of the greatest factors.
    fn times(self, other: Self) -> Self {
        let reach = (self.unset() * other.most()) | (other.unset() * self.most());
        let is_shift = |it: &Self| it.unset() == 0 && it.most().is_power_of_two();
        let room = (0xFFFF_u32 >> (self.most() * other.most()).leading_zeros()) as u16;
        let unset = match is_shift(&self) || is_shift(&other) {
            true => reach,
            false => (reach | reach.wrapping_neg()) & room,
        };
        self.mixed(&other, unset, u16::times)
    }

    /// DAA and the divisions come here even with set values. The loops use indices since,
    /// unoptimised, `map` on an array costs more than the arithmetic.
    fn computed<const N: usize, const M: usize>(
        inputs: [Self; N],
        widths: [u16; M],
        function: fn([u16; N]) -> [u16; M],
    ) -> [Self; M] {
        let (mut numbers, mut trial, mut taint) = ([[0; N]; 3], [0; N], [Taint::NONE; N]);
        let mut count = 0;
        for index in 0..N {
            [numbers[0][index], numbers[1][index], numbers[2][index]] = inputs[index].numbers;
            (trial[index], taint[index]) = (inputs[index].least(), inputs[index].taint);
            count += inputs[index].unset().count_ones();
        }
        let results = [function(numbers[0]), function(numbers[1]), function(numbers[2])];

        let mut unset = if count > MOST_BITS_TRIED { widths } else { [0; M] };
        let mut has_more = matches!(count, 1..=MOST_BITS_TRIED);
        while has_more {
            let tried = function(trial);
            for index in 0..M {
                unset[index] |= tried[index] ^ results[0][index];
            }
            has_more = count_up(&mut trial, &inputs);
        }

        let mut outputs = [Self::known(0); M];
        for index in 0..M {
            outputs[index].numbers = [results[0][index], results[1][index], results[2][index]];
            outputs[index].taint = Taint::derived(unset[index], 0, &taint);
        }
        outputs
    }
}

/// Steps `trial` to the next combination of the inputs' unset bits. Returns false after the last.
fn count_up(trial: &mut [u16], inputs: &[Partial]) -> bool {
    for (number, input) in trial.iter_mut().zip(inputs) {
        let counted = (*number | !input.unset()).wrapping_add(1) & input.unset();
        *number = input.least() | counted;
        if counted != 0 {
            return true;
        }
    }
    false
}
