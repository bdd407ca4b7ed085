//! Path conditions: which inputs lead to a state.

use crate::prove::cost;
use crate::prove::logic::{Budget, Circuit, Wire};

/// When paths are joined, one that has made more assumptions than this since their fork is
/// described by its whole condition, which needs no new gates.
const LONGEST_SUFFIX: usize = 16;

#[derive(Clone, Copy)]
pub struct PathCondition {
    /// The wire that is 1 for the inputs that take the path.
    pub wire: Wire,
    /// The index of the path's last assumption in the [`PathTree`].
    last: u32,
}

impl PathCondition {
    pub const TRUE: Self = Self { wire: Wire::ONE, last: 0 };
}

#[derive(Clone, Copy)]
struct Assumption {
    before: PathCondition,
    condition: Wire,
}

/// Every assumption, with a link to the one before it. Two paths can then be told apart by what
/// they have assumed since they forked.
pub struct PathTree(Vec<Assumption>);

impl Default for PathTree {
    fn default() -> Self {
        Self(vec![Assumption { before: PathCondition::TRUE, condition: Wire::ONE }])
    }
}

impl PathTree {
    pub fn assume(
        &mut self,
        circuit: &Circuit,
        path: PathCondition,
        condition: Wire,
    ) -> PathCondition {
        if condition == Wire::ONE {
            return path;
        }
        self.0.push(Assumption { before: path, condition });
        PathCondition { wire: circuit.and(path.wire, condition), last: self.0.len() as u32 - 1 }
    }

    pub fn last_condition(&self, path: PathCondition) -> Wire {
        self.0[path.last as usize].condition
    }

    /// Joins two paths that share no input. Gives the condition for taking either, and a wire that
    /// within it is 1 just for the first.
    pub fn join(
        &mut self,
        circuit: &Circuit,
        budget: &Budget,
        mut paths: [PathCondition; 2],
    ) -> (PathCondition, Wire) {
        let (wholes, mut since, mut lengths) = (paths.map(|it| it.wire), [Wire::ONE; 2], [0; 2]);
        while paths[0].last != paths[1].last {
            let newer = (paths[1].last > paths[0].last) as usize;
            let Assumption { before, condition } = self.0[paths[newer].last as usize];
            (paths[newer], lengths[newer]) = (before, lengths[newer] + 1);
            since[newer] = match lengths[newer] > LONGEST_SUFFIX {
                true => wholes[newer],
                false => circuit.and(since[newer], condition),
            };
        }
        budget.spend(cost::JOINED_ASSUMPTION * (lengths[0] + lengths[1]) as u64);
        let is_first = if lengths[0] <= lengths[1] { since[0] } else { !since[1] };
        (self.assume(circuit, paths[0], circuit.or(since[0], since[1])), is_first)
    }
}
