//! The symbolic integers that the statements of a proof compute with.

use std::rc::Rc;

use super::cone::Cone;
use super::interval::{self, width_for};
use super::{Circuit, Logic, Sample, SymbolicCount, SymbolicValue, Wire, bit_vector};
use crate::base::limits::INTEGER_BITS;
use crate::prove::cost;

/// No count comes near this, so the offset of a [`SymbolicCount`] cannot overflow.
const LARGEST_OFFSET: u64 = 1 << 48;

/// As a bound, an end of `i64` stands for all that lies beyond it too.
const UNBOUNDED: [i64; 2] = [i64::MIN, i64::MAX];

/// A symbolic integer, with an interval that contains it. The interval settles many comparisons,
/// and says how many wires the integer needs.
///
/// An integer that may not fit in an `i64` is *wide*. It has over 64 wires, and its interval says
/// only whether it may be negative.
#[derive(Clone)]
pub struct SymbolicInt {
    pub least: i64,
    pub most: i64,
    representation: Representation,
}

#[derive(Clone)]
enum Representation {
    /// A constant: `least` and `most` are equal.
    Known,
    /// A bit vector in two's complement, whose last wire is the sign.
    Bits(Rc<[Wire]>),
    Count(SymbolicCount),
}

/// The result of an operation that can overflow or divide by zero. `number` means nothing where
/// `fails` is 1.
#[derive(Clone)]
pub struct Checked {
    pub number: SymbolicInt,
    pub fails: Wire,
}

impl SymbolicInt {
    pub fn known(value: i64) -> Self {
        Self { least: value, most: value, representation: Representation::Known }
    }

    /// The unsigned integer with these bits.
    pub fn unsigned(bits: &[Wire]) -> Self {
        Self::signed([bits, &[Wire::ZERO]].concat(), [0, i64::MAX])
    }

    pub fn of_bit(wire: Wire) -> Self {
        if wire.is_known() { Self::known(wire.0.into()) } else { Self::unsigned(&[wire]) }
    }

    pub fn of_value(value: SymbolicValue<'_>) -> Self {
        match value.bounds().map(i64::from) {
            [least, most] if least == most => Self::known(least),
            bounds => Self::signed([&value.bits()[..], &[Wire::ZERO]].concat(), bounds),
        }
    }

    pub fn of_count(logic: &Logic, count: SymbolicCount) -> Self {
        let [least, most] = logic.counts.bounds(count);
        Self {
            least,
            most,
            representation: if least == most {
                Representation::Known
            } else {
                Representation::Count(count)
            },
        }
    }

    pub fn value(&self) -> Option<i64> {
        if let Representation::Known = self.representation { Some(self.least) } else { None }
    }

    pub fn is_count(&self) -> bool {
        matches!(self.representation, Representation::Count(_))
    }

    pub fn is_wide(&self) -> bool {
        self.most == i64::MAX && self.width() > 64
    }

    /// The low `width` bits of the integer.
    pub fn bits(&self, logic: &Logic, width: usize) -> Vec<Wire> {
        logic.budget.spend(cost::BLASTED_INTEGER + cost::BLASTED_BIT * width as u64);
        let mut bits = match &self.representation {
            Representation::Known => return bit_vector::known(self.least.into(), width),
            Representation::Bits(bits) => bits.to_vec(),
            Representation::Count(count) => logic.counts.bits(&logic.circuit, *count, self.width()),
        };
        bits.resize(width, if self.least < 0 { bits[bits.len() - 1] } else { Wire::ZERO });
        bits
    }

    /// `width` bits of the integer, from `shift` up. `width` is at most 16.
    pub fn field<'l>(&self, logic: &'l Logic, shift: usize, width: usize) -> SymbolicValue<'l> {
        match self.value() {
            Some(value) => SymbolicValue::Known((value >> shift & ((1 << width) - 1)) as u16),
            None => SymbolicValue::of(logic, &self.bits(logic, shift + width)[shift..]),
        }
    }

    /// Wires that together determine the integer.
    pub fn dependencies(&self, logic: &Logic) -> Vec<Wire> {
        match &self.representation {
            Representation::Known => Vec::new(),
            Representation::Bits(bits) => bits.to_vec(),
            Representation::Count(count) => logic.counts.conditions(*count),
        }
    }

    /// A lower and an upper bound on the integer. For a count, they depend only on inputs that
    /// `other` depends on. Any other integer is its own bound.
    pub fn envelope(&self, logic: &Logic, other: &Self) -> [Self; 2] {
        let Representation::Count(count) = self.representation else {
            return [self.clone(), self.clone()];
        };
        let [own, others] =
            [self, other].map(|it| Cone::of(&logic.circuit, &it.dependencies(logic)));
        let envelope = logic.counts.envelope(count, &own.are_within(&others));
        envelope.map(|count| Self::of_count(logic, count))
    }

    /// The value in a sample. The integer must not be wide.
    pub fn sampled(&self, logic: &Logic, sample: Sample) -> i64 {
        match &self.representation {
            Representation::Known => self.least,
            Representation::Bits(bits) => {
                let spare = 64 - bits.len();
                (bit_vector::sampled(&logic.circuit, bits, sample) as i64) << spare >> spare
            }
            Representation::Count(count) => {
                logic.counts.value(*count, |it| logic.circuit.is_set(it, sample))
            }
        }
    }

    /// The same integer with narrower bounds. It is valid only where those bounds hold.
    pub fn within(&self, logic: &Logic, least: i64, most: i64) -> Self {
        if self.least >= least && self.most <= most {
            return self.clone();
        }
        Self::signed(self.bits(logic, self.width()), [least.max(self.least), most.min(self.most)])
    }

    pub fn select(logic: &Logic, condition: Wire, then: &Self, otherwise: &Self) -> Self {
        if condition.is_known() || then.is_identical(otherwise) {
            return if condition == Wire::ONE { then } else { otherwise }.clone();
        }
        if (then.is_count() || otherwise.is_count())
            && let (Some(then), Some(otherwise)) = (then.count(), otherwise.count())
        {
            return Self::of_count(logic, logic.counts.select(condition, then, otherwise));
        }
        let [then_bits, mut bits] = then.bits_with(logic, otherwise, 0);
        bit_vector::replace(&logic.circuit, &mut bits, condition, &then_bits);
        Self::signed(bits, [then.least.min(otherwise.least), then.most.max(otherwise.most)])
    }

    /// Chooses among integers by their guards. Exactly one guard must be 1.
    pub fn of_cases(logic: &Logic, mut cases: Vec<(Wire, Self)>) -> Self {
        let last = cases.pop().map_or(Self::known(0), |(_, number)| number);
        cases.iter().fold(last, |rest, (is_it, number)| Self::select(logic, *is_it, number, &rest))
    }

    pub fn less(&self, logic: &Logic, other: &Self) -> Wire {
        if self.most < other.least {
            return Wire::ONE;
        }
        if self.least >= other.most && !self.is_wide() && !other.is_wide() {
            return Wire::ZERO;
        }
        let (circuit, counts) = (&logic.circuit, &logic.counts);
        let by_choices = match (&self.representation, &other.representation) {
            (Representation::Known, Representation::Count(right)) => {
                counts.exceeds(circuit, *right, self.least)
            }
            (Representation::Count(left), Representation::Known) => {
                counts.exceeds(circuit, *left, other.least - 1).map(|wire| !wire)
            }
            _ => None,
        };
        by_choices.unwrap_or_else(|| {
            let [left, right] = self.bits_with(logic, other, 0).map(|mut bits| {
                if let [.., sign] = &mut bits[..] {
                    *sign = !*sign;
                }
                bits
            });
            bit_vector::less(circuit, &left, &right)
        })
    }

    pub fn equals(&self, logic: &Logic, other: &Self) -> Wire {
        match (&self.representation, &other.representation) {
            _ if self.most < other.least || self.least > other.most => Wire::ZERO,
            _ if self.is_identical(other) => Wire::ONE,
            (Representation::Known, Representation::Count(_))
            | (Representation::Count(_), Representation::Known) => {
                !logic.circuit.or(self.less(logic, other), other.less(logic, self))
            }
            _ => {
                let [left, right] = self.bits_with(logic, other, 0);
                left.chunks(64).zip(right.chunks(64)).fold(Wire::ONE, |all, (left, right)| {
                    logic.circuit.and(all, bit_vector::equal(&logic.circuit, left, right))
                })
            }
        }
    }

    /// Whether the integer is in `start..end`.
    pub fn is_within(&self, logic: &Logic, start: &Self, end: &Self) -> Wire {
        logic.circuit.and(!self.less(logic, start), self.less(logic, end))
    }

    pub fn is_true(&self, logic: &Logic) -> Wire {
        !self.equals(logic, &Self::known(0))
    }

    pub fn lesser(&self, logic: &Logic, other: &Self) -> Self {
        let chosen = Self::select(logic, other.less(logic, self), other, self);
        chosen.within(logic, i64::MIN, self.most.min(other.most))
    }

    pub fn greater(&self, logic: &Logic, other: &Self) -> Self {
        let chosen = Self::select(logic, self.less(logic, other), other, self);
        chosen.within(logic, self.least.max(other.least), i64::MAX)
    }

    pub fn plus(&self, logic: &Logic, other: &Self) -> Checked {
        if let (Some(count), Some(step), _, _) | (_, _, Some(count), Some(step)) =
            (self.count(), other.value(), other.count(), self.value())
            && step.unsigned_abs() < LARGEST_OFFSET
        {
            return Self::of_count(logic, count.plus(step)).into();
        }
        let [mut bits, addend] = self.bits_with(logic, other, 1);
        bit_vector::add(&logic.circuit, &mut bits, &addend, Wire::ZERO);
        Self::checked(logic, bits, self.corners(other, |left, right| left + right))
    }

    pub fn minus(&self, logic: &Logic, other: &Self) -> Checked {
        if let Some(step) = other.value().and_then(i64::checked_neg) {
            return self.plus(logic, &Self::known(step));
        }
        let [mut bits, subtrahend] = self.bits_with(logic, other, 1);
        bit_vector::add(&logic.circuit, &mut bits, &bit_vector::inverted(&subtrahend), Wire::ONE);
        Self::checked(logic, bits, self.corners(other, |left, right| left - right))
    }

    pub fn times(&self, logic: &Logic, other: &Self) -> Checked {
        let bounds = self.corners(other, |left, right| left * right);
        let width = bounds.map_or(self.width() + other.width(), width_for);
        let [left, right] = [self, other].map(|it| it.bits(logic, width));
        Self::checked(logic, bit_vector::product(&logic.circuit, &left, &right), bounds)
    }

    /// The quotient and the remainder, as Rust has them.
    pub fn divided(&self, logic: &Logic, divisor: &Self) -> [Checked; 2] {
        let circuit = &logic.circuit;
        let operands = self.bits_with(logic, divisor, 1);
        let signs = [0, 1].map(|it| operands[it][operands[it].len() - 1]);
        let [top, bottom] =
            [0, 1].map(|it| bit_vector::negated_if(circuit, &operands[it], signs[it]));
        let [quotient, remainder] = bit_vector::division(circuit, &top, &bottom);

        let largest = |it: &Self| i128::from(it.least).abs().max(i128::from(it.most).abs());
        let bounds = match divisor.least > 0 || divisor.most < 0 {
            true => self.corners(divisor, |left, right| left / right),
            false => (!self.is_wide()).then(|| [-largest(self), largest(self)]),
        };
        let quotient = bit_vector::negated_if(circuit, &quotient, circuit.xor(signs[0], signs[1]));
        let Checked { number, fails } = Self::checked(logic, quotient, bounds);
        let fails = circuit.or(fails, !divisor.is_true(logic));
        let most = (largest(divisor) - 1).max(0) as i64;
        let [least, most] = if divisor.is_wide() { UNBOUNDED } else { [-most, most] };
        let bounds = [self.least.clamp(least, 0), self.most.clamp(0, most)];
        let remainder = Self::signed(bit_vector::negated_if(circuit, &remainder, signs[0]), bounds);
        [Checked { number, fails }, Checked { number: remainder, fails }]
    }

    pub fn bitwise(
        &self,
        logic: &Logic,
        other: &Self,
        gate: fn(&Circuit, Wire, Wire) -> Wire,
    ) -> Self {
        let [mut bits, right] = self.bits_with(logic, other, 0);
        for (wire, other) in bits.iter_mut().zip(right) {
            *wire = gate(&logic.circuit, *wire, other);
        }
        Self::signed(bits, UNBOUNDED)
    }

    pub fn shifted_left(&self, logic: &Logic, shift: usize) -> Checked {
        let bits = [vec![Wire::ZERO; shift], self.bits(logic, self.width())].concat();
        let bounds = (shift < 64 && !self.is_wide())
            .then(|| [self.least, self.most].map(|end| i128::from(end) << shift));
        Self::checked(logic, bits, bounds)
    }

    /// An arithmetic shift.
    pub fn shifted_right(&self, logic: &Logic, shift: usize) -> Self {
        let bits = self.bits(logic, self.width() + shift).split_off(shift);
        let shift = if self.is_wide() { 0 } else { shift.min(63) };
        Self::signed(bits, [self.least >> shift, self.most >> shift])
    }

    /// Converts as `as` does.
    pub fn cast(&self, logic: &Logic, width: usize, is_signed: bool) -> Self {
        match is_signed {
            true if self.width() <= width => self.clone(),
            false if self.least >= 0 && self.width() <= width + 1 => self.clone(),
            true => Self::signed(self.bits(logic, width), UNBOUNDED),
            false => Self::unsigned(&self.bits(logic, width)),
        }
    }

    /// An integer of these wires in two's complement. Constant wires may narrow its bounds.
    fn signed(mut bits: Vec<Wire>, [least, most]: [i64; 2]) -> Self {
        while bits.len() > 64 && bits[bits.len() - 1] == bits[bits.len() - 2] {
            bits.pop();
        }
        if bits.len() > 64 && (least == i64::MIN || most == i64::MAX) {
            let least = if least >= 0 || bits[bits.len() - 1] == Wire::ZERO { 0 } else { i64::MIN };
            let representation = Representation::Bits(bits.into());
            return Self { least, most: i64::MAX, representation };
        }
        bits.truncate(64);
        let [low, high] = interval::of_wires(&bits);
        let (least, most) = (least.max(low), most.min(high));
        if least >= most {
            return Self::known(least);
        }
        bits.truncate(width_for([least.into(), most.into()]));
        if least >= 0 {
            bits.pop();
            bits.push(Wire::ZERO);
        }
        Self { least, most, representation: Representation::Bits(bits.into()) }
    }

    /// A result that fails where `bits` do not fit in [`INTEGER_BITS`].
    fn checked(logic: &Logic, mut bits: Vec<Wire>, bounds: Option<[i128; 2]>) -> Checked {
        bits.truncate(bounds.map_or(usize::MAX, width_for));
        let excess = bits.split_off(bits.len().min(INTEGER_BITS as usize));
        let (circuit, sign) = (&logic.circuit, bits[bits.len() - 1]);
        let fails =
            excess.iter().fold(Wire::ZERO, |any, &it| circuit.or(any, circuit.xor(it, sign)));
        let clamped = |end: i128| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Checked {
            number: Self::signed(bits, bounds.map_or(UNBOUNDED, |it| it.map(clamped))),
            fails,
        }
    }

    fn is_identical(&self, other: &Self) -> bool {
        match (&self.representation, &other.representation) {
            (Representation::Known, Representation::Known) => self.least == other.least,
            // Bounds hold only on the path where they were found.
            _ if (self.least, self.most) != (other.least, other.most) => false,
            (Representation::Bits(left), Representation::Bits(right)) => {
                Rc::ptr_eq(left, right) || left == right
            }
            (Representation::Count(left), Representation::Count(right)) => {
                left.difference(*right) == Some(0)
            }
            _ => false,
        }
    }

    fn count(&self) -> Option<SymbolicCount> {
        match self.representation {
            _ if self.least.unsigned_abs() >= LARGEST_OFFSET => None,
            Representation::Known => Some(SymbolicCount::default().plus(self.least)),
            Representation::Count(count) => Some(count),
            Representation::Bits(_) => None,
        }
    }

    fn width(&self) -> usize {
        match &self.representation {
            Representation::Bits(bits) if bits.len() > 64 => bits.len(),
            _ => width_for([self.least.into(), self.most.into()]),
        }
    }

    /// Both integers as bit vectors of one width, with `spare` more bits than they need.
    fn bits_with(&self, logic: &Logic, other: &Self, spare: usize) -> [Vec<Wire>; 2] {
        let width = self.width().max(other.width()) + spare;
        [self.bits(logic, width), other.bits(logic, width)]
    }

    /// The bounds of an operation on two integers, unless either is wide.
    fn corners(&self, other: &Self, operation: fn(i128, i128) -> i128) -> Option<[i128; 2]> {
        let [own, others] = [[self.least, self.most], [other.least, other.most]];
        (!self.is_wide() && !other.is_wide()).then(|| interval::corners(own, others, operation))
    }
}

impl Checked {
    /// A constant result. `None` is a failure for all inputs.
    pub fn known(value: Option<i64>) -> Self {
        Self { number: SymbolicInt::known(value.unwrap_or(0)), fails: Wire::known(value.is_none()) }
    }
}

impl From<SymbolicInt> for Checked {
    fn from(number: SymbolicInt) -> Self {
        Self { number, fails: Wire::ZERO }
    }
}
