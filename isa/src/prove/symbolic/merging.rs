//! Which of the states at one place go on as one.

use super::{Reason, State};
use crate::cpu::Register::{U, X, Y};
use crate::prove::cost;
use crate::prove::logic::{Budget, SymbolicValue};

/// If they fall into more groups than this, they are all merged anyway.
const MOST_GROUPS: usize = 256;

/// To merge loses nothing. But within a loop it may make a hard question of a counter or a pointer
/// that each state knew. No one way is best, so a proof that gets lost in one starts again in the
/// next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MergeStrategy {
    Eager,
    /// It has merged states that `Careful` would not, and has an eighth of the budget.
    EagerOnTrial,
    /// Within a loop, states stay apart if they know a pointer to differ, or have made unequally
    /// many turns. It has half of what is left.
    Careful,
    /// It is eager again, with all the rest.
    EagerToTheEnd,
}

impl MergeStrategy {
    /// The way to try after an impasse, if another might decide it.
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

    /// At the start of a pass.
    pub(super) fn begin(self, budget: &Budget) {
        if self == Self::Careful {
            budget.reserve(budget.left() / 2);
        }
    }

    /// For states within a loop.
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

/// `None` if there would be too many.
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

/// Its turns, and each pointer that it knows.
fn group_key(state: &State<'_>) -> u128 {
    let known = |pointer| match state.processor.registers.get(pointer) {
        SymbolicValue::Known(address) => address as u128 + 1,
        _ => 0,
    };
    (state.control.iterations as u128) << 51 | known(X) << 34 | known(Y) << 17 | known(U)
}
