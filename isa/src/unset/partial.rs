//! Arithmetic on values of which some bits are unset.
//!
//! A bit of a result is set if it would be the same whatever the unset bits of the inputs held. Those
//! are taken to be unrelated, unless they are copies of one bit.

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
    /// If each is still one bit of what the origin held, or its opposite: how far left they have
    /// moved. Two copies of one bit cancel, as when a test of RAM reads back what it has stored.
    pub shift: Option<i8>,
}

impl Doubt {
    const NONE: Self = Self { bits: 0, origin: Origin::Byte(0), shift: None };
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
    /// `number`, with these bits unset. They have been computed from the origin somehow.
    pub fn new(number: u16, unset: u16, origin: Origin) -> Self {
        let doubts = [Doubt { bits: unset, origin, shift: None }, Doubt::NONE];
        Self { number, twin: number ^ origin.garbage() & unset, doubts }
    }

    /// The same, where they are just what the origin holds.
    pub fn pristine(number: u16, unset: u16, origin: Origin) -> Self {
        let mut value = Self::new(number, unset, origin);
        value.doubts[0].shift = Some(0);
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
        let is_from = |Doubt { bits, origin, .. }: Doubt| {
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

    fn blame(&mut self, doubt: Doubt) {
        let [first, second] = &mut self.doubts;
        let slot = match doubt.bits {
            0 => return,
            _ if first.bits == 0 => return *first = doubt,
            _ if (first.origin, first.shift) == (doubt.origin, doubt.shift) => first,
            _ if second.bits == 0 => return *second = doubt,
            _ if first.origin == doubt.origin => first,
            _ if first.origin == second.origin => {
                (first.bits, first.shift) = (first.bits | second.bits, None);
                return *second = doubt;
            }
            _ => second,
        };
        slot.bits |= doubt.bits;
        if slot.origin != doubt.origin {
            (slot.origin, slot.shift) = (Origin::Several, None);
        } else if slot.shift != doubt.shift {
            slot.shift = None;
        }
    }

    /// An unset bit of a result has the origin of the same bit of an input, or else of any.
    /// `copied` are the bits of the result that are such a bit, or its opposite.
    fn derived([number, twin]: [u16; 2], mut unset: u16, copied: u16, inputs: &[Self]) -> Self {
        let (mut result, mut any) = (Self { twin, ..Self::known(number) }, None);
        let mut rest = inputs;
        while let ([input, more @ ..], 1..) = (rest, unset) {
            let mut inherit = |Doubt { bits, origin, shift }: Doubt| {
                let shift = if bits & unset & !copied == 0 { shift } else { None };
                result.blame(Doubt { bits: bits & unset, origin, shift });
            };
            inherit(input.doubts[0]);
            inherit(input.doubts[1]);
            (unset, rest) = (unset & !input.unset(), more);
            if unset != 0 && any.is_none() {
                any = input.origin(u16::MAX);
            }
        }
        if let Some(origin) = any {
            result.blame(Doubt { bits: unset, origin, shift: None });
        }
        result
    }

    /// For a function that only drops bits, and moves the rest this far left.
    fn moved(self, by: i8, function: impl Fn(u16) -> u16) -> Self {
        let moved = |Doubt { bits, origin, shift }: Doubt| {
            let shift = if let Some(shift) = shift { Some(shift.wrapping_add(by)) } else { None };
            Doubt { bits: function(bits), origin, shift }
        };
        let doubts = [moved(self.doubts[0]), moved(self.doubts[1])];
        Self { number: function(self.number), twin: function(self.twin), doubts }
    }

    /// For a function that copies one bit to others.
    fn spread(self, function: impl Fn(u16) -> u16) -> Self {
        let mut value = self.moved(0, function);
        (value.doubts[0].shift, value.doubts[1].shift) = (None, None);
        value
    }

    /// For a function of each bit of one and the same bit of the other.
    fn bitwise(self, other: Self, unset: u16, function: fn(u16, u16) -> u16) -> Self {
        let copied = self.unset() ^ other.unset();
        Self::derived(self.results(other, function), unset, copied, &[self, other])
    }

    fn results(self, other: Self, function: fn(u16, u16) -> u16) -> [u16; 2] {
        [function(self.number, other.number), function(self.twin, other.twin)]
    }

    /// The bits in which both have a copy of one unset bit, or its opposite.
    fn shared(self, other: Self) -> u16 {
        let shared = |one: Doubt, other: Doubt| match (one.bits & other.bits, one.shift) {
            (bits @ 1.., Some(_)) if (one.origin, one.shift) == (other.origin, other.shift) => bits,
            _ => 0,
        };
        let ([first, second], [third, fourth]) = (self.doubts, other.doubts);
        shared(first, third)
            | shared(first, fourth)
            | shared(second, third)
            | shared(second, fourth)
    }

    /// As if these bits were set.
    fn settled(mut self, bits: u16) -> Self {
        self.doubts[0].bits &= !bits;
        self.doubts[1].bits &= !bits;
        Self { twin: self.twin & !bits | self.number & bits, ..self }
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
        Self { number, twin: number, doubts: [Doubt::NONE; 2] }
    }

    fn and(self, other: Self) -> Self {
        let unset = (self.unset() | other.unset()) & self.most() & other.most();
        self.bitwise(other, unset, u16::and)
    }

    fn or(self, other: Self) -> Self {
        let unset = (self.unset() | other.unset()) & !self.least() & !other.least();
        self.bitwise(other, unset, u16::or)
    }

    fn xor(self, other: Self) -> Self {
        self.bitwise(other, (self.unset() | other.unset()) & !self.shared(other), u16::xor)
    }

    fn equals(self, other: Self) -> Self {
        let difference = self.xor(other);
        let is_open = difference.unset() != 0 && difference.least() == 0;
        Self::derived(self.results(other, u16::equals), is_open as u16, 0, &[difference])
    }

    fn join(high: Self, low: Self) -> Self {
        low.or(high.moved(8, |byte| byte << 8))
    }

    fn high(self) -> Self {
        self.moved(-8, u16::high)
    }

    fn low(self) -> Self {
        self.moved(0, u16::low)
    }

    fn bit(self, index: u8) -> Self {
        let flag = Origin::Flag(index % 8);
        self.moved(-(index as i8), |it| it.bit(index)).renamed(Origin::Register(Register::Cc), flag)
    }

    fn with_bit(self, index: u8, bit: Self) -> Self {
        let bit = bit.renamed(Origin::Flag(index), Origin::Register(Register::Cc));
        self.moved(0, |it| it.with_bit(index, 0)).or(bit.moved(index as i8, |it| it << index))
    }

    fn shifted_left(self, size: DataSize) -> Self {
        self.moved(1, |it| it.shifted_left(size))
    }

    fn shifted_right(self) -> Self {
        self.moved(-1, u16::shifted_right)
    }

    fn sign_extended(self) -> Self {
        self.spread(u16::sign_extended)
    }

    fn plus(self, other: Self) -> Self {
        let [least, most] = self.carries(other, Self::known(0));
        let unset = (least ^ most) as u16 | self.unset() | other.unset();
        Self::derived(self.results(other, u16::plus), unset, 0, &[self, other])
    }

    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self> {
        // A bit and its opposite add up to 1, so a value less a copy of itself is known.
        if let opposites @ 1.. = self.shared(other) & (self.number ^ other.number) {
            return self.settled(opposites).sum(other.settled(opposites), carry, size);
        }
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
            value: Self::derived([number.value, twin.value], unset as u16 & ones(size), 0, inputs),
            carry: Self::derived(
                [number.carry, twin.carry],
                (unset >> sign >> 1) as u16,
                0,
                inputs,
            ),
            overflow: Self::derived([number.overflow, twin.overflow], unset_overflow, 0, inputs),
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
            let mask = factor.spread(|it| it.bit(index).wrapping_neg());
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
            Self::derived([numbers[index], twins[index]], unset[index], 0, &inputs)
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
