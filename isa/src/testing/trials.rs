//! Which inputs each run of a test gets.

use super::inputs::{Draw, Inputs, Plan, values};

pub const DEFAULT_RUNS: u64 = 256;

/// As many as a word has.
const SAME_EDGES: usize = 10;

/// Every combination, if there are no more than runs. Otherwise edges first, and then noise.
pub struct Trials {
    plan: Plan,
    /// How many runs have been sampled. While they are counted, only the first is.
    done: u64,
    compared: Vec<u16>,
    /// Whether any run has polled for longer than its plan went.
    has_polled: bool,
}

impl Trials {
    pub fn new() -> Self {
        Self { plan: Plan::Counted(Vec::new()), done: 0, compared: Vec::new(), has_polled: false }
    }

    pub fn inputs(&self) -> Inputs {
        Inputs::new(self.plan.clone(), self.done, self.compared.clone())
    }

    /// Plans the run after the one that drew `last`. False if there is none.
    pub fn advance(&mut self, last: &Inputs, runs: u64) -> bool {
        if let Plan::Counted(values) = &mut self.plan
            && !last.has_noise()
            && last.draws.iter().fold(1, |all, it| it.choices().saturating_mul(all)) <= runs
        {
            *values = counted_on(&last.draws);
            return !values.is_empty();
        }
        self.done += 1;
        self.has_polled |= last.has_noise();
        self.compared.clone_from(&last.compared);
        let (room, near_constants) = (runs / 2, (3 * last.compared.len()).min((runs / 4) as usize));
        self.plan = match self.plan {
            Plan::Counted(_) => Plan::SameEdge(1),
            Plan::SameEdge(index) if index + 1 < SAME_EDGES => Plan::SameEdge(index + 1),
            Plan::SameEdge(_) if self.has_polled => Plan::Stuck(0),
            Plan::Stuck(0) => Plan::Stuck(1),
            Plan::SameEdge(_) | Plan::Stuck(_) => Plan::Compared(0),
            Plan::Compared(index) if index + 1 < near_constants => Plan::Compared(index + 1),
            Plan::Compared(_) if last.draws.len() > 1 => Plan::MixedEdges { combination: 0, room },
            Plan::MixedEdges { combination, room } if combination + 1 < last.combinations => {
                Plan::MixedEdges { combination: combination + 1, room }
            }
            _ => Plan::Scattered,
        };
        self.done < runs
    }
}

/// The next combination, as on an odometer. It is empty after the last.
fn counted_on(draws: &[Draw]) -> Vec<i64> {
    let Some(turning) = draws.iter().rposition(|draw| draw.value < draw.most) else {
        return Vec::new();
    };
    let mut values = values(&draws[..turning + 1]);
    values[turning] += 1;
    values
}
