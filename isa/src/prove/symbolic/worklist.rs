//! The worklist: the states of a call that wait for their next step.

use std::cmp::Ordering;

use super::order::WeakTopologicalOrder;
use super::{MergeStrategy, OrHalt, Solver, State, charge};
use crate::emulate::machine::Machine;
use crate::emulate::unset::Tracked;
use crate::prove::cost;
use crate::prove::logic::{Budget, Logic};

/// How many states at the end of the list are looked at before a binary search.
const NEAR: usize = 3;

#[derive(Default)]
pub struct Worklist<'l> {
    /// Sorted so that the state that is furthest behind is last.
    waiting: Vec<Box<State<'l>>>,
    /// States at one instruction that the merge strategy has kept apart. They go next.
    ready: Vec<Box<State<'l>>>,
}

impl<'l> Worklist<'l> {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.ready.is_empty()
    }

    pub fn extend(
        &mut self,
        states: Vec<Box<State<'l>>>,
        order: &mut WeakTopologicalOrder,
        machine: &Machine<Tracked>,
        budget: &Budget,
    ) -> OrHalt {
        for state in &states {
            order.learn(machine, state.control.previous, state.processor.registers.pc);
        }
        if self.waiting.is_empty() && states.len() == 1 {
            self.waiting = states;
            return Ok(());
        }
        let work = order.refresh();
        let compare = |left: &State<'l>, right: &State<'l>| {
            budget.spend(
                cost::STATE_COMPARISON
                    + cost::COMPARED_CALL_SITE * left.control.call_sites.len() as u64,
            );
            compare(order, left, right)
        };
        if work > 0 {
            self.waiting.sort_by(|left, right| compare(right, left));
        }
        for mut state in states {
            state.control.iterations += usize::from(
                order.is_back_edge(state.control.previous, state.processor.registers.pc),
            );
            let is_ahead = |other: &State<'l>| compare(other, &state).is_ge();
            // A new state nearly always belongs among the last few, however many wait at the end of
            // a loop.
            let near = self.waiting.len().saturating_sub(NEAR);
            let place = match self.waiting[near..].iter().rposition(|other| is_ahead(other)) {
                Some(ahead) => near + ahead + 1,
                None => self.waiting[..near].partition_point(|other| is_ahead(other)),
            };
            self.waiting.insert(place, state);
        }
        charge(budget, work)
    }

    /// Takes the state that is furthest behind, merged with others that are at the same place.
    pub fn take(
        &mut self,
        logic: &'l Logic,
        solver: &mut Solver<'l>,
        order: &WeakTopologicalOrder,
        merging: &mut MergeStrategy,
    ) -> OrHalt<Option<Box<State<'l>>>> {
        let (true, [ahead @ .., last]) = (self.ready.is_empty(), &self.waiting[..]) else {
            return Ok(self.ready.pop());
        };
        let first = ahead.iter().rposition(|other| !is_alike(other, last)).map_or(0, |it| it + 1);
        if first == ahead.len() {
            return Ok(self.waiting.pop());
        }
        let is_looping = |address: u16| order.is_in_loop(address);
        let is_in_loop = is_looping(last.processor.registers.pc)
            || last.control.call_sites.iter().any(|site| site.is_some_and(is_looping));
        let states = self.waiting.split_off(first);
        let groups = match is_in_loop {
            true => merging.groups(states, &logic.budget),
            false => vec![states],
        };
        for group in groups {
            self.ready.extend(State::merged(logic, solver, group)?);
        }
        Ok(self.ready.pop())
    }
}

/// Whether two states can be merged.
fn is_alike(one: &State<'_>, other: &State<'_>) -> bool {
    let kind = |state: &State<'_>| (state.stack(), state.processor.registers.md);
    one.processor.registers.pc == other.processor.registers.pc
        && kind(one) == kind(other)
        && one.control.call_sites == other.control.call_sites
        && one.control.calls.has_same_frames(&other.control.calls)
}

/// Orders two states by the first call site in which they differ, or else by where they are.
fn compare(order: &WeakTopologicalOrder, left: &State<'_>, right: &State<'_>) -> Ordering {
    let rank = |state: &State<'_>, depth: usize| match state.control.call_sites.get(depth) {
        Some(site) => site.map_or(0, |site| order.rank(None, site)),
        None => order.rank(state.control.previous, state.processor.registers.pc),
    };
    let depths = [left.control.call_sites.len(), right.control.call_sites.len()];
    let sites = left.control.call_sites.iter().zip(&right.control.call_sites);
    let depth = sites.take_while(|(left, right)| left == right).count();
    let by_kind = || (depths[0], left.stack()).cmp(&(depths[1], right.stack()));
    rank(left, depth).cmp(&rank(right, depth)).then_with(by_kind)
}
