//! The state merging heuristic: which of the states at one instruction go on as one.

use super::{Reason, State};
use crate::cpu::Register::{U, X, Y};
use crate::prove::cost;
use crate::prove::logic::{Budget, SymbolicValue};

/// If the states fall into more groups than this, they are all merged anyway.
const MOST_GROUPS: usize = 256;

/// Merging loses no precision. But within a loop it can turn a counter or a pointer that each state
/// knew into a hard query. No one strategy is best, so a proof that one leaves undecided starts
/// again with the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MergeStrategy {
    /// Merges all the states that meet.
    Eager,
    /// `Eager` becomes this once it merges states that `Careful` would not. It has an eighth of the
    /// budget that is left.
    EagerOnTrial,
    /// Within a loop, keeps states apart if they have different constants in X, Y or U, or have
    /// made different numbers of iterations. It has half of the budget that is left.
    Careful,
    /// Merges eagerly again, with all the rest of the budget.
    EagerToTheEnd,
}

impl MergeStrategy {
    /// The strategy to try after a pass is undecided for `reason`, if another might decide it.
    pub fn after(self, reason: &Reason) -> Option<Self> {
        match (self, reason) {
            (
                _,
                Reason::Polling(_)
                | Reason::EndlessLoop(..)
                | Reason::Varies(_)
                | Reason::Rearranged,
            ) => None,
            (Self::EagerOnTrial, _) => Some(Self::Careful),
            (Self::Careful, _) => Some(Self::EagerToTheEnd),
            _ => None,
        }
    }

    /// Sets the strategy's share of the budget, at the start of a pass.
    pub(super) fn begin(self, budget: &Budget) {
        if self == Self::Careful {
            budget.reserve(budget.left() / 2);
        }
    }

    /// Divides states that meet within a loop into the groups that are to be merged.
    pub(super) fn groups<'l>(
        &mut self,
        states: Vec<Box<State<'l>>>,
        budget: &Budget,
    ) -> Vec<Vec<Box<State<'l>>>> {
        let numbers = match self {
            Self::Eager | Self::Careful => {
                group_numbers(&states, budget).filter(|it| it.contains(&1))
            }
            Self::EagerOnTrial | Self::EagerToTheEnd => None,
        };
        let Some(numbers) = numbers else { return vec![states] };
        if *self == Self::Eager {
            *self = Self::EagerOnTrial;
            budget.reserve(budget.left() - budget.left() / 8);
            return vec![states];
        }
        let mut groups = Vec::new();
        for (state, number) in states.into_iter().zip(numbers) {
            // The groups are numbered in the order of their first states.
            if number == groups.len() {
                groups.push(Vec::new());
            }
            groups[number].push(state);
        }
        groups
    }
}

/// The number of each state's group, or `None` if there would be too many groups.
fn group_numbers(states: &[Box<State<'_>>], budget: &Budget) -> Option<Vec<usize>> {
    let (mut keys, mut numbers) = (Vec::new(), Vec::new());
    for state in states {
        let key = group_key(state);
        budget.spend(cost::GROUPED_STATE + keys.len() as u64);
        match keys.iter().rposition(|&it| it == key) {
            Some(number) => numbers.push(number),
            None if keys.len() == MOST_GROUPS => return None,
            None => {
                numbers.push(keys.len());
                keys.push(key);
            }
        }
    }
    Some(numbers)
}

/// Packs a state's count of iterations, and each of X, Y and U that is a constant.
fn group_key(state: &State<'_>) -> u128 {
    let known = |pointer| match state.processor.registers.get(pointer) {
        SymbolicValue::Known(address) => address as u128 + 1,
        _ => 0,
    };
    (state.control.iterations as u128) << 51 | known(X) << 34 | known(Y) << 17 | known(U)
}
