//! What one call has done, on all its paths.

use std::ops::Range;

use super::guarded::Guarded;
use super::{Memory, World};
use crate::logic::{Logic, Number, Tally, Term, Wire};
use crate::machine::Depth;
use crate::processor::Registers;

/// A store outside the stack of a call.
pub struct Write<'l> {
    /// How many calls that one is within.
    pub nesting: usize,
    pub when: Wire,
    pub address: Term<'l>,
}

#[derive(Clone)]
pub struct Record<'l> {
    /// As they were before the call.
    pub registers: Registers<Term<'l>>,
    pub memory: Memory<'l>,
    pub layout_version: u64,
    /// At its start and at its end.
    pub(super) cycles: [Tally; 2],
    pub(super) depth: Guarded<Depth>,
    pub(super) nesting: usize,
    /// Among those of the world.
    pub(super) writes: Range<usize>,
}

impl<'l> Record<'l> {
    pub fn cycles(&self, logic: &Logic) -> Number {
        let [start, end] = self.cycles;
        end.lead_over(start).map(Number::known).unwrap_or_else(|| {
            Number::of_tally(logic, end).minus(logic, &Number::of_tally(logic, start)).number
        })
    }

    /// The most bytes that it has had below the caller's S.
    pub fn stack(&self, logic: &Logic) -> Number {
        let cases = self.depth.0.iter().map(|(guard, it)| (*guard, Number::known(it.bytes.into())));
        Number::of_cases(logic, cases.collect())
    }

    /// The address of each store outside its own stack, and where that takes place.
    pub fn writes(&self, world: &World<'l>) -> Vec<(Wire, Term<'l>)> {
        let own = world.writes[self.writes.clone()].iter().filter(|it| it.nesting == self.nesting);
        Vec::from_iter(own.map(|it| (it.when, it.address)))
    }
}
