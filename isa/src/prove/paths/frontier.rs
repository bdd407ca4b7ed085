//! The states of a call that wait for their next step.

use std::cmp::Ordering;

use super::order::Order;
use super::{OrHalt, State, World};

const NEAR: usize = 3;

const COMPARISON_COST: u64 = 40;

#[derive(Default)]
pub struct Frontier<'l> {
    /// The one that is furthest behind is last.
    waiting: Vec<Box<State<'l>>>,
    /// They are all at one place, and are not to be merged.
    ready: Vec<Box<State<'l>>>,
}

impl<'l> Frontier<'l> {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.ready.is_empty()
    }

    pub fn extend(&mut self, world: &mut World<'l>, states: Vec<Box<State<'l>>>) -> OrHalt {
        for state in &states {
            world.order.learn(
                world.common.machine(),
                state.route.from,
                state.processor.registers.pc,
            );
        }
        if self.waiting.is_empty() && states.len() == 1 {
            self.waiting = states;
            return Ok(());
        }
        let (work, order) = (world.order.refresh(), &world.order);
        let budget = &world.inquiry.logic.circuit.budget;
        let compare = |left: &State<'l>, right: &State<'l>| {
            budget.spend(COMPARISON_COST + 10 * left.route.sites.len() as u64);
            compare(order, left, right)
        };
        if work > 0 {
            self.waiting.sort_by(|left, right| compare(right, left));
        }
        for mut state in states {
            state.route.turns +=
                order.is_turn(state.route.from, state.processor.registers.pc) as usize;
            let is_ahead = |other: &State<'l>| compare(other, &state).is_ge();
            // It is nearly always among the last few, however many wait at the end of a loop.
            let near = self.waiting.len().saturating_sub(NEAR);
            let place = match self.waiting[near..].iter().rposition(|other| is_ahead(other)) {
                Some(ahead) => near + ahead + 1,
                None => self.waiting[..near].partition_point(|other| is_ahead(other)),
            };
            self.waiting.insert(place, state);
        }
        world.inquiry.spend(work)
    }

    /// The state that is furthest behind, merged with others that are at the same place.
    pub fn take(&mut self, world: &mut World<'l>) -> OrHalt<Option<Box<State<'l>>>> {
        let (true, [ahead @ .., last]) = (self.ready.is_empty(), &self.waiting[..]) else {
            return Ok(self.ready.pop());
        };
        let first = ahead.iter().rposition(|other| !is_alike(other, last)).map_or(0, |it| it + 1);
        if first == ahead.len() {
            return Ok(self.waiting.pop());
        }
        let is_looping = |address: u16| world.order.is_in_loop(address);
        let is_in_loop = is_looping(last.processor.registers.pc)
            || last.route.sites.iter().any(|site| site.is_some_and(is_looping));
        let states = self.waiting.split_off(first);
        let groups = match is_in_loop {
            true => world.merging.groups(states, &world.inquiry.logic.circuit.budget),
            false => vec![states],
        };
        for group in groups {
            self.ready.extend(State::merged(&mut world.inquiry, group)?);
        }
        Ok(self.ready.pop())
    }
}

/// Whether two states can go on as one.
fn is_alike(one: &State<'_>, other: &State<'_>) -> bool {
    let kind = |state: &State<'_>| (state.stack(), state.processor.registers.md);
    one.processor.registers.pc == other.processor.registers.pc
        && kind(one) == kind(other)
        && one.route.sites == other.route.sites
        && one.route.calls.has_same_frames(&other.route.calls)
}

/// By each call that they are in, from the outermost, and then by where they are.
fn compare(order: &Order, left: &State<'_>, right: &State<'_>) -> Ordering {
    let rank = |state: &State<'_>, depth: usize| match state.route.sites.get(depth) {
        Some(site) => site.map_or(0, |site| order.rank(None, site)),
        None => order.rank(state.route.from, state.processor.registers.pc),
    };
    let depths = [left.route.sites.len(), right.route.sites.len()];
    let mut depth = 0;
    while depth < depths[0]
        && depth < depths[1]
        && left.route.sites[depth] == right.route.sites[depth]
    {
        depth += 1;
    }
    let by_kind = || (depths[0], left.stack()).cmp(&(depths[1], right.stack()));
    rank(left, depth).cmp(&rank(right, depth)).then_with(by_kind)
}
