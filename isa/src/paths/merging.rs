//! Which of the states at one place go on as one.

use super::{Reason, State};
use crate::logic::Budget;

/// If they fall into more groups than this, they are all merged anyway.
const MOST_GROUPS: usize = 256;

/// To merge loses nothing. But if an inner loop has sent states round unequally often, it may make a
/// hard question of a counter or a pointer that each of them knew.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merging {
    Eager,
    /// It is eager too, and has merged states that `Careful` would have kept apart.
    Blurred,
    /// Within a loop, only states that have made equally many turns are merged. It is slower.
    Careful,
}

impl Merging {
    /// Whether careful merging may decide what this has not.
    pub fn may_be_to_blame(self, reason: &Reason) -> bool {
        self == Self::Blurred && !matches!(reason, Reason::EndlessLoop(_) | Reason::Varies(_))
    }

    /// For states within a loop.
    pub(super) fn groups<'l>(
        &mut self,
        states: Vec<Box<State<'l>>>,
        budget: &Budget,
    ) -> Vec<Vec<Box<State<'l>>>> {
        let turns = || states.iter().map(|state| state.route.turns);
        let [least, most] = [turns().min(), turns().max()].map(Option::unwrap_or_default);
        if least == most || most - least >= MOST_GROUPS {
            return vec![states];
        }
        if *self == Self::Eager {
            *self = Self::Blurred;
            // For the careful attempt, should this one get lost.
            budget.reserve(budget.left() / 2);
        }
        if *self == Self::Blurred {
            return vec![states];
        }
        let mut groups = Vec::from_iter((least..=most).map(|_| Vec::new()));
        states.into_iter().for_each(|state| groups[state.route.turns - least].push(state));
        groups
    }
}
