//! Which strategy each run of a test uses to choose its inputs.

use super::inputs::{Draw, InputGenerator, Strategy, values};

pub const DEFAULT_RUNS: u64 = 256;

/// How many runs give every input the same edge case. A 16-bit range has this many edge cases.
const SAME_EDGES: usize = 10;

/// Tries every combination of the inputs, if there are no more combinations than runs. Otherwise it
/// tries edge cases first, and then random values.
pub struct InputSchedule {
    strategy: Strategy,
    /// How many runs have been sampled. It stays zero while the combinations are enumerated.
    done: u64,
    compared: Vec<u16>,
    /// Whether any run has polled for longer than its strategy planned.
    has_polled: bool,
}

impl InputSchedule {
    pub fn new() -> Self {
        Self {
            strategy: Strategy::Enumerated(Vec::new()),
            done: 0,
            compared: Vec::new(),
            has_polled: false,
        }
    }

    pub fn inputs(&self) -> InputGenerator {
        InputGenerator::new(self.strategy.clone(), self.done, self.compared.clone())
    }

    /// Chooses the strategy for the run after the one that drew `last`. Gives false if there is no
    /// further run.
    pub fn advance(&mut self, last: &InputGenerator, runs: u64) -> bool {
        if let Strategy::Enumerated(values) = &mut self.strategy
            && !last.has_noise()
            && last.draws.iter().fold(1, |all, it| it.choices().saturating_mul(all)) <= runs
        {
            *values = next_combination(&last.draws);
            return !values.is_empty();
        }
        self.done += 1;
        self.has_polled |= last.has_noise();
        self.compared.clone_from(&last.compared);
        let (room, near_constants) = (runs / 2, (3 * last.compared.len()).min((runs / 4) as usize));
        self.strategy = match self.strategy {
            Strategy::Enumerated(_) => Strategy::SameEdge(1),
            Strategy::SameEdge(index) if index + 1 < SAME_EDGES => Strategy::SameEdge(index + 1),
            Strategy::SameEdge(_) if self.has_polled => Strategy::Stuck(0),
            Strategy::Stuck(0) => Strategy::Stuck(1),
            Strategy::SameEdge(_) | Strategy::Stuck(_) => Strategy::Compared(0),
            Strategy::Compared(index) if index + 1 < near_constants => {
                Strategy::Compared(index + 1)
            }
            Strategy::Compared(_) if last.draws.len() > 1 => {
                Strategy::MixedEdges { combination: 0, room }
            }
            Strategy::MixedEdges { combination, room } if combination + 1 < last.combinations => {
                Strategy::MixedEdges { combination: combination + 1, room }
            }
            _ => Strategy::Random,
        };
        self.done < runs
    }
}

/// The next combination of values, counting as an odometer does. It is empty after the last.
fn next_combination(draws: &[Draw]) -> Vec<i64> {
    let Some(turning) = draws.iter().rposition(|draw| draw.value < draw.most) else {
        return Vec::new();
    };
    let mut values = values(&draws[..turning + 1]);
    values[turning] += 1;
    values
}
