//! What one call has done, on all its paths.

use std::ops::Range;

use super::guarded::Guarded;
use super::{Memory, World};
use crate::emulate::machine::Depth;
use crate::emulate::processor::Registers;
use crate::prove::logic::{Logic, Number, Tally, Term, Wire};

/// A store outside the stack of a call.
pub struct Write {
    /// How many calls that one is within.
    pub nesting: usize,
    pub when: Wire,
    pub address: Number,
}

#[derive(Clone)]
pub struct CallSummary<'l> {
    /// As they were before the call.
    pub registers: Registers<Term<'l>>,
    pub memory: Memory<'l>,
    pub common_version: u64,
    /// At its start and at its end.
    pub(super) cycles: [Tally; 2],
    pub(super) depth: Guarded<Depth>,
    pub(super) nesting: usize,
    /// Among those of the world.
    pub(super) writes: Range<usize>,
}

impl<'l> CallSummary<'l> {
    pub fn cycles(&self, logic: &Logic) -> Number {
        let [start, end] = self.cycles;
        end.lead_over(start).map(Number::known).unwrap_or_else(|| {
            Number::of_tally(logic, end).minus(logic, &Number::of_tally(logic, start)).number
        })
    }

    /// The most bytes that it has had below the caller's S.
    pub fn stack(&self, logic: &Logic) -> Number {
        let cases =
            self.depth.cases.iter().map(|(guard, it)| (*guard, Number::known(it.bytes.into())));
        Number::of_cases(logic, cases.collect::<Vec<_>>())
    }

    /// Those outside its own stack.
    pub fn writes<'w>(&self, world: &'w World<'l>) -> impl Iterator<Item = &'w Write> {
        world.writes[self.writes.clone()].iter().filter(|it| it.nesting == self.nesting)
    }
}

/// Whether the stack of a call has reached an address.
pub fn is_on_stack(logic: &Logic, depth: &Guarded<Depth>, address: &Number) -> Wire {
    depth.cases.iter().fold(Wire::ZERO, |is_own, (guard, depth)| {
        // It may wrap round the top of memory.
        let parts = [0, 0x1_0000].map(|turn| {
            let start = i64::from(depth.lowest()) - turn;
            address.is_within(
                logic,
                &Number::known(start),
                &Number::known(start + i64::from(depth.bytes)),
            )
        });
        logic.circuit.select(*guard, logic.circuit.or(parts[0], parts[1]), is_own)
    })
}
