//! The states of a call that wait for their next step.

use std::cmp::Ordering;

use super::order::Order;
use super::{Outcome, State, World};
use crate::sort;

const COMPARISON_COST: u64 = 40;

/// The one that is furthest behind is last.
#[derive(Default)]
pub struct Frontier<'l>(Vec<Box<State<'l>>>);

impl<'l> Frontier<'l> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn extend(&mut self, world: &mut World<'l>, states: Vec<Box<State<'l>>>) -> Outcome {
        for state in &states {
            world.order.learn(
                world.layout.machine(),
                state.route.from,
                state.processor.registers.pc,
            );
        }
        if self.0.len() + states.len() == 1 && self.0.is_empty() {
            self.0 = states;
            return Ok(());
        }
        let (work, order) = (world.order.refresh(), &world.order);
        let budget = &world.inquiry.logic.circuit.budget;
        let compare = |left: &State<'l>, right: &State<'l>| {
            budget.spend(COMPARISON_COST + 10 * left.route.sites.len() as u64);
            compare(order, left, right)
        };
        if work > 0 {
            sort::by(&mut self.0, |left, right| compare(right, left));
        }
        for state in states {
            let is_ahead = |other: &State<'l>| compare(other, &state).is_ge();
            let place = match self.0.last() {
                Some(last) if is_ahead(last) => self.0.len(),
                _ => self.0.partition_point(|other| is_ahead(other)),
            };
            self.0.insert(place, state);
        }
        world.inquiry.spend(work)
    }

    /// The state that is furthest behind, merged with all that are at the same place.
    pub fn take(&mut self, world: &mut World<'l>) -> Outcome<Option<Box<State<'l>>>> {
        let [ahead @ .., last] = &self.0[..] else { return Ok(None) };
        let is_apart = |other: &State<'l>| {
            other.processor.registers.pc != last.processor.registers.pc || !is_alike(other, last)
        };
        let first = ahead.iter().rposition(|other| is_apart(other)).map_or(0, |it| it + 1);
        match first == ahead.len() {
            true => Ok(self.0.pop()),
            false => State::merged(&mut world.inquiry, self.0.split_off(first)),
        }
    }
}

/// Whether two states at one address can go on as one.
fn is_alike(one: &State<'_>, other: &State<'_>) -> bool {
    let kind = |state: &State<'_>| (state.stack(), state.processor.registers.md);
    kind(one) == kind(other)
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
