//! Which of the states at one place go on as one.

use super::{Reason, State};
use crate::cpu::Register::{U, X, Y};
use crate::list::PushAll;
use crate::logic::{Budget, Term};

/// If they fall into more groups than this, they are all merged anyway.
const MOST_GROUPS: usize = 256;

const STATE_COST: u64 = 40;

/// To merge loses nothing. But within a loop it may make a hard question of a counter or a pointer
/// that each state knew. No one way is best, so a proof that gets lost in one starts again in the
/// next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merging {
    Eager,
    /// It has merged states that `Careful` would not, and has an eighth of the budget.
    EagerOnTrial,
    /// Within a loop, states stay apart if they know a pointer to differ, or have made unequally
    /// many turns. It has half of what is left.
    Careful,
    /// It is eager again, with all the rest.
    EagerToTheEnd,
}

impl Merging {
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
            groups.resize_with(groups.len().max(number + 1), Vec::new);
            groups[number].push(state);
        }
        groups
    }
}

/// `None` if there would be too many.
fn group_numbers(states: &[Box<State<'_>>], budget: &Budget) -> Option<Vec<usize>> {
    let mut keys: Vec<u128> = Vec::new();
    let number = |state: &State<'_>| {
        let key = [X, Y, U].into_iter().fold(state.route.turns as u128, |key, pointer| {
            let known = if let Term::Known(it) = state.processor.registers.get(pointer) {
                it as u128 + 1
            } else {
                0
            };
            key << 17 | known
        });
        budget.spend(STATE_COST + keys.len() as u64);
        let number = keys.iter().rposition(|&it| it == key).unwrap_or(keys.len());
        keys.push_all((number == keys.len()).then_some(key));
        (number < MOST_GROUPS).then_some(number)
    };
    states.iter().map(Box::as_ref).map(number).collect()
}
