//! Noticing a loop that need never end, long before the budget does.

use super::{Halt, Inquiry, Outcome, Reason, Source, State};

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
        if let Some((earlier, _)) = &self.earlier
            && earlier.processor.registers.pc == state.processor.registers.pc
            && earlier.processor.registers.md == state.processor.registers.md
            && state.agreement(inquiry.logic, earlier) != 0
        {
            return Err(Halt::undecided(
                Reason::EndlessLoop(self.polled_port(inquiry)),
                Vec::new(),
            ));
        }
        self.turns += 1;
        if self.turns.is_power_of_two() {
            self.earlier = Some((Box::new(state.clone()), inquiry.unknowns.len()));
        }
        Ok(())
    }

    /// One that has been read in the latest turns.
    pub fn polled_port(&self, inquiry: &Inquiry<'l>) -> Option<u16> {
        let drawn = &inquiry.unknowns[self.earlier.as_ref()?.1..];
        drawn
            .iter()
            .rev()
            .find_map(|it| if let Source::Port(at) = it.source { Some(at) } else { None })
    }
}
