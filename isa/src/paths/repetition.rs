//! Noticing a loop that need never end, long before the budget does.

use super::{Halt, Inquiry, Outcome, Reason, Source, State};
use crate::logic::Sample;

/// It compares each turn with one from a while ago, and the while doubles.
#[derive(Default)]
pub struct Repetition<'l> {
    /// With how many unknowns had been drawn by then.
    earlier: Option<(Box<State<'l>>, usize)>,
    turns: u64,
}

impl<'l> Repetition<'l> {
    /// For a state that has just gone backwards. Halts if for some sample all is as it was before.
    pub fn check(&mut self, inquiry: &Inquiry<'l>, state: &State<'l>) -> Outcome {
        if let Some((earlier, drawn)) = &self.earlier
            && earlier.processor.registers.pc == state.processor.registers.pc
            && earlier.processor.registers.md == state.processor.registers.md
            && let Some(sample) = Sample::each_of(state.agreement(inquiry.logic, earlier)).next()
        {
            let port = inquiry.unknowns[*drawn..].iter().find_map(|it| match it.source {
                Source::Port(at) if inquiry.logic.circuit.is_set(it.path, sample) => Some(at),
                _ => None,
            });
            return Err(Halt::undecided(Reason::EndlessLoop(port), Vec::new()));
        }
        self.turns += 1;
        if self.turns.is_power_of_two() {
            self.earlier = Some((Box::new(state.clone()), inquiry.unknowns.len()));
        }
        Ok(())
    }
}
