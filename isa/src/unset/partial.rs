//! Arithmetic on values of which some bits are unset.
//!
//! A bit of a result is set if it would be the same whatever the unset bits of the inputs held.

use super::Origin;
use crate::cpu::{DataSize, Register};
use crate::processor::{Sum, Value, ones, sign_bit};

/// Up to this many unset bits, a function is tried on all that they could hold. It covers DAA.
const MOST_BITS_TRIED: u32 = 10;

/// Unset bits with one origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doubt {
    pub bits: u16,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub struct Partial {
    /// What it is, given that all that nothing set reads as zero.
    pub(super) number: u16,
    /// What it would be, had all that held garbage. Only this tells `nega` from `nop`.
    pub(super) twin: u16,
    /// They share no bit.
    pub(super) doubts: [Doubt; 2],
}

impl Partial {
    /// `number`, with these bits unset.
    pub fn new(number: u16, unset: u16, origin: Origin) -> Self {
        let mut value = Self::known(number);
        value.twin ^= origin.garbage() & unset;
        value.blame(unset, origin);
        value
    }

    pub fn number(self) -> u16 {
        self.number
    }

    pub fn unset(self) -> u16 {
        self.doubts[0].bits | self.doubts[1].bits
    }

    /// Of the lowest of these bits that is unset.
    pub fn origin(self, bits: u16) -> Option<Origin> {
        let unset = self.unset() & bits;
        let lowest = unset & unset.wrapping_neg();
        (lowest != 0).then(|| self.doubts[usize::from(self.doubts[0].bits & lowest == 0)].origin)
    }

    pub(super) fn is_still(self, earlier: Self) -> bool {
        let is_from = |Doubt { bits, origin }: Doubt| {
            let agrees = |it: Doubt| {
                it.bits & bits == 0
                    || it.origin == origin
                    || [it.origin, origin].contains(&Origin::Several)
            };
            bits & !self.unset() == 0 && agrees(self.doubts[0]) && agrees(self.doubts[1])
        };
        (self.number, self.twin) == (earlier.number, earlier.twin)
            && is_from(earlier.doubts[0])
            && is_from(earlier.doubts[1])
    }

    /// With every unset bit 0.
    fn least(self) -> u16 {
        self.number & !self.unset()
    }

    /// With every unset bit 1.
    fn most(self) -> u16 {
        self.number | self.unset()
    }

    fn blame(&mut self, bits: u16, origin: Origin) {
        let [first, second] = &mut self.doubts;
        match bits {
            0 => {}
            _ if second.bits != 0 && second.origin == origin => second.bits |= bits,
            _ if first.bits == 0 || first.origin == origin => {
                *first = Doubt { bits: first.bits | bits, origin }
            }
            _ if second.bits == 0 => *second = Doubt { bits, origin },
            _ => *second = Doubt { bits: second.bits | bits, origin: Origin::Several },
        }
    }

    /// An unset bit of a result has the origin of the same bit of an input, or else of any.
    fn derived(number: u16, twin: u16, mut unset: u16, inputs: &[Self]) -> Self {
        let (mut result, mut any) = (Self { twin, ..Self::known(number) }, None);
        let mut rest = inputs;
        while let ([input, more @ ..], 1..) = (rest, unset) {
            let [first, second] = input.doubts;
            result.blame(first.bits & unset, first.origin);
            result.blame(second.bits & unset, second.origin);
            (unset, rest) = (unset & !input.unset(), more);
            if unset != 0 && any.is_none() {
                any = input.origin(u16::MAX);
            }
        }
        if let Some(origin) = any {
            result.blame(unset, origin);
        }
        result
    }

    /// For a function that only moves, copies and drops bits.
    fn moved(self, function: impl Fn(u16) -> u16) -> Self {
        let [mut first, mut second] = self.doubts;
        (first.bits, second.bits) = (function(first.bits), function(second.bits));
        Self { number: function(self.number), twin: function(self.twin), doubts: [first, second] }
    }

    fn combined(self, other: Self, unset: u16, function: fn(u16, u16) -> u16) -> Self {
        let (number, twin) = (function(self.number, other.number), function(self.twin, other.twin));
        Self::derived(number, twin, unset, &[self, other])
    }

    fn renamed(mut self, from: Origin, to: Origin) -> Self {
        let [first, second] = &mut self.doubts;
        first.origin = if first.origin == from { to } else { first.origin };
        second.origin = if second.origin == from { to } else { second.origin };
        self
    }

    /// The least and the most that can be carried into each bit of a sum, and out of the last.
    fn carries(self, other: Self, carry: Self) -> [u32; 2] {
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
        Self { number, twin: number, doubts: [Doubt { bits: 0, origin: Origin::Byte(0) }; 2] }
    }

    fn and(self, other: Self) -> Self {
        let unset = (self.unset() | other.unset()) & self.most() & other.most();
        self.combined(other, unset, u16::and)
    }

    fn or(self, other: Self) -> Self {
        let unset = (self.unset() | other.unset()) & !self.least() & !other.least();
        self.combined(other, unset, u16::or)
    }

    fn xor(self, other: Self) -> Self {
        self.combined(other, self.unset() | other.unset(), u16::xor)
    }

    fn equals(self, other: Self) -> Self {
        let unset = self.unset() | other.unset();
        let is_open = unset != 0 && (self.number ^ other.number) & !unset == 0;
        self.combined(other, is_open as u16, u16::equals)
    }

    fn join(high: Self, low: Self) -> Self {
        low.or(high.moved(|byte| byte << 8))
    }

    fn high(self) -> Self {
        self.moved(u16::high)
    }

    fn low(self) -> Self {
        self.moved(u16::low)
    }

    fn bit(self, index: u8) -> Self {
        let flag = Origin::Flag(index % 8);
        self.moved(|it| it.bit(index)).renamed(Origin::Register(Register::Cc), flag)
    }

    fn with_bit(self, index: u8, bit: Self) -> Self {
        let bit = bit.renamed(Origin::Flag(index), Origin::Register(Register::Cc));
        self.moved(|it| it.with_bit(index, 0)).or(bit.moved(|it| it << index))
    }

    fn shifted_left(self, size: DataSize) -> Self {
        self.moved(|it| it.shifted_left(size))
    }

    fn shifted_right(self) -> Self {
        self.moved(u16::shifted_right)
    }

    fn sign_extended(self) -> Self {
        self.moved(u16::sign_extended)
    }

    fn plus(self, other: Self) -> Self {
        let [least, most] = self.carries(other, Self::known(0));
        self.combined(other, (least ^ most) as u16 | self.unset() | other.unset(), u16::plus)
    }

    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self> {
        let ([least, most], sign) = (self.carries(other, carry), sign_bit(size));
        let unset = least ^ most | (self.unset() | other.unset()) as u32;
        // V is set if the two signs are alike, and the carry into them is not.
        let may_overflow = self.most() & other.most() & !least as u16
            | !(self.least() | other.least()) & most as u16;
        let must_overflow = self.least() & other.least() & !most as u16
            | !(self.most() | other.most()) & least as u16;
        let unset_overflow = (may_overflow ^ must_overflow).bit(sign);

        let number = self.number.sum(other.number, carry.number, size);
        let (twin, inputs) = (self.twin.sum(other.twin, carry.twin, size), &[self, other, carry]);
        Sum {
            value: Self::derived(number.value, twin.value, unset as u16 & ones(size), inputs),
            carry: Self::derived(number.carry, twin.carry, (unset >> sign >> 1) as u16, inputs),
            overflow: Self::derived(number.overflow, twin.overflow, unset_overflow, inputs),
        }
    }

    /// Long multiplication, by whichever factor is better known.
    fn times(self, other: Self) -> Self {
        let (mut addend, factor) = match self.unset() < other.unset() {
            true => (other, self),
            false => (self, other),
        };
        let mut product = Self::known(0);
        for index in 0..8 {
            let mask = factor.moved(|it| it.bit(index).wrapping_neg());
            product = product.plus(addend.and(mask));
            addend = addend.shifted_left(DataSize::Word);
        }
        product
    }

    fn computed<const N: usize, const M: usize>(
        inputs: [Self; N],
        widths: [u16; M],
        function: fn([u16; N]) -> [u16; M],
    ) -> [Self; M] {
        let (numbers, twins) =
            (function(inputs.map(|it| it.number)), function(inputs.map(|it| it.twin)));
        let count: u32 = inputs.iter().map(|it| it.unset().count_ones()).sum();
        let (mut unset, mut trial) = ([0; M], inputs.map(Self::least));
        let mut has_more = count <= MOST_BITS_TRIED;
        while has_more {
            let results = function(trial);
            (0..M).for_each(|index| unset[index] |= results[index] ^ numbers[index]);
            has_more = count_up(&mut trial, &inputs);
        }
        let unset = if count > MOST_BITS_TRIED { widths } else { unset };
        std::array::from_fn(|index| {
            Self::derived(numbers[index], twins[index], unset[index], &inputs)
        })
    }

    fn doubtful(self) -> Self {
        Self::new(self.number, 1, Origin::Undefined)
    }
}

/// Adds one to the number that the unset bits make together. False if it wraps round.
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
