//! The conditions under which a state is reached.

use crate::prove::logic::{Circuit, Wire};

/// A path that has gone further than this since a fork is told by its whole wire, which is at hand.
const LONGEST_RETOLD: usize = 16;

#[derive(Clone, Copy)]
pub struct Path {
    /// It is 1 for the inputs that take the path.
    pub wire: Wire,
    last: u32,
}

impl Path {
    pub const EVERY: Self = Self { wire: Wire::ONE, last: 0 };
}

#[derive(Clone, Copy)]
struct Narrowing {
    before: Path,
    condition: Wire,
}

/// A tree, so that two paths can be told apart by what they have done since they parted.
pub struct Paths(Vec<Narrowing>);

impl Default for Paths {
    fn default() -> Self {
        Self(vec![Narrowing { before: Path::EVERY, condition: Wire::ONE }])
    }
}

impl Paths {
    pub fn narrowed(&mut self, circuit: &Circuit, path: Path, condition: Wire) -> Path {
        if condition == Wire::ONE {
            return path;
        }
        self.0.push(Narrowing { before: path, condition });
        Path { wire: circuit.and(path.wire, condition), last: self.0.len() as u32 - 1 }
    }

    pub fn last_condition(&self, path: Path) -> Wire {
        self.0[path.last as usize].condition
    }

    /// Of two that share no input: the path of either, and on that, a wire that is 1 for the first.
    pub fn joined(&mut self, circuit: &Circuit, mut paths: [Path; 2]) -> (Path, Wire) {
        let (wholes, mut since, mut lengths) = (paths.map(|it| it.wire), [Wire::ONE; 2], [0; 2]);
        while paths[0].last != paths[1].last {
            let newer = (paths[1].last > paths[0].last) as usize;
            let Narrowing { before, condition } = self.0[paths[newer].last as usize];
            (paths[newer], lengths[newer]) = (before, lengths[newer] + 1);
            since[newer] = match lengths[newer] > LONGEST_RETOLD {
                true => wholes[newer],
                false => circuit.and(since[newer], condition),
            };
        }
        circuit.budget.spend(4 * (lengths[0] + lengths[1]) as u64);
        let is_first = if lengths[0] <= lengths[1] { since[0] } else { !since[1] };
        (self.narrowed(circuit, paths[0], circuit.or(since[0], since[1])), is_first)
    }
}
