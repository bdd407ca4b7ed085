//! What each `any` gives in one pass of a proof.

use crate::prove::logic::{Sample, SymbolicInt, Wire};
use crate::prove::paths::{Halt, InputKind, Inquiry, OrHalt, Path, Reason};

/// A proof is split into at most this many cases by one input.
const MOST_CASES: u64 = 1 << 16;

/// The value of an `any` in this pass, the first time that it is drawn.
#[derive(Clone, Copy)]
pub struct Pin {
    /// An index into [`Mentions::inputs`](crate::testing::Mentions::inputs).
    pub input: usize,
    pub value: i64,
    /// The value of the first pass. The others count on from it, and wrap round.
    first: i64,
    /// The least and the greatest. With another range, the draw would be another one.
    range: [i64; 2],
}

impl Pin {
    /// Goes on to the next case, as an odometer does. False after the last.
    pub fn advance(pins: &mut Vec<Self>) -> bool {
        while let Some(pin) = pins.pop() {
            let value = if pin.value < pin.range[1] { pin.value + 1 } else { pin.range[0] };
            if value != pin.first {
                pins.push(Self { value, ..pin });
                return true;
            }
        }
        false
    }

    fn cases(&self) -> u64 {
        self.range[1].abs_diff(self.range[0]).saturating_add(1)
    }
}

pub struct Draws<'a> {
    pub pins: &'a [Pin],
    has_drawn: Vec<bool>,
    /// Those that a later pass could pin, each with the index of its unknown.
    free: Vec<(usize, Pin)>,
}

impl<'a> Draws<'a> {
    pub fn new(pins: &'a [Pin], inputs: usize) -> Self {
        Self { pins, has_drawn: vec![false; inputs], free: Vec::new() }
    }

    /// Any number from `least` to `most`, which is no less.
    pub fn draw(
        &mut self,
        inquiry: &mut Inquiry<'_>,
        path: Path,
        input: usize,
        [least, most]: [SymbolicInt; 2],
    ) -> OrHalt<SymbolicInt> {
        let (logic, kind) = (inquiry.logic, InputKind::Any(input));
        let is_first = !std::mem::replace(&mut self.has_drawn[input], true);
        if let (true, Some(least), Some(most)) = (is_first, least.value(), most.value()) {
            match self.pins.iter().find(|pin| pin.input == input) {
                Some(pin) if pin.range == [least, most] => {
                    inquiry.draw(kind, path.wire, 0).value = SymbolicInt::known(pin.value);
                    return Ok(SymbolicInt::known(pin.value));
                }
                None if least < most => {
                    let pin = Pin { input, value: least, first: least, range: [least, most] };
                    self.free.push((inquiry.unknowns.len(), pin));
                }
                _ => {}
            }
        }
        let span = most.minus(logic, &least);
        if span.fails != Wire::ZERO {
            return Err(Halt::undecided(Reason::TooHard(64), Vec::new()));
        }
        let width = i64::BITS - span.number.most.max(0).leading_zeros();
        let unknown = inquiry.draw(kind, path.wire, width as usize);
        // Bits that would make too much make the most, so that every input is a valid one.
        let offset = unknown.value.lesser(logic, &span.number).within(logic, 0, i64::MAX);
        unknown.value = least.plus(logic, &offset).number.within(logic, least.least, most.most);
        Ok(unknown.value.clone())
    }

    /// The input with the fewest values, of those that some wires depend on. It starts at one that
    /// makes the first of them 1, if such is at hand.
    pub fn pin_for(&self, inquiry: &Inquiry<'_>, wires: &[Wire]) -> Option<Pin> {
        let behind = inquiry.unknowns_behind(wires);
        let (unknown, pin) = self.narrowest(&|unknown| behind.contains(&unknown))?;
        let sample = Sample::each_of(inquiry.logic.circuit.samples(wires[0])).next();
        let first =
            inquiry.unknowns[unknown].value.sampled(inquiry.logic, sample.unwrap_or_default());
        Some(Pin { value: first, first, ..pin })
    }

    /// The input with the fewest values, if all of them together have few enough to try.
    pub fn pin_if_few(&self) -> Option<Pin> {
        let mut cases = 1u64;
        for (_, pin) in &self.free {
            cases = cases.saturating_mul(pin.cases());
        }
        for pin in self.pins {
            cases = cases.saturating_mul(pin.cases());
        }
        Some(self.narrowest(&|_| cases <= MOST_CASES)?.1)
    }

    /// The first of the free inputs that have the fewest values, unless that is still too many.
    fn narrowest(&self, is_wanted: &dyn Fn(usize) -> bool) -> Option<(usize, Pin)> {
        let (mut narrowest, mut fewest) = (None, MOST_CASES + 1);
        for &(unknown, pin) in &self.free {
            if pin.cases() < fewest && is_wanted(unknown) {
                (narrowest, fewest) = (Some((unknown, pin)), pin.cases());
            }
        }
        narrowest
    }
}
