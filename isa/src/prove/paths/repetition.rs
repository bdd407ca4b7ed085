//! Which loop a call is in, and whether that need ever end.

use super::{Halt, InputKind, Inquiry, OrHalt, Reason, State};
use crate::cpu::Code;
use crate::prove::logic::Sample;

/// A way back within a routine.
#[derive(Clone, Copy)]
struct Turn {
    code: Code,
    /// How many calls it is within, and where it goes. That is least for the outermost loop.
    nesting: (usize, u16),
}

/// It compares each turn with one from a while ago, and the while doubles.
#[derive(Default)]
pub struct Repetition<'l> {
    earlier: Option<Box<State<'l>>>,
    turns: u64,
    /// In the while before this one, and in this one.
    outermost: [Option<Turn>; 2],
    /// How many unknowns had been drawn when each began.
    drawn: [usize; 2],
}

impl<'l> Repetition<'l> {
    /// For a state that `code` has just sent backwards. Halts if for some sample all is as it was.
    pub fn check(&mut self, inquiry: &Inquiry<'l>, state: &State<'l>, code: Code) -> OrHalt {
        let registers = &state.processor.registers;
        let nesting = (state.route.sites.len(), registers.pc);
        let is_within_routine = state.route.from == Some(code.address);
        if is_within_routine && self.outermost[1].is_none_or(|it| nesting < it.nesting) {
            self.outermost[1] = Some(Turn { code, nesting });
        }
        if let Some(earlier) = &self.earlier
            && (earlier.processor.registers.pc, earlier.processor.registers.md)
                == (registers.pc, registers.md)
            && let Some(sample) =
                Sample::each_of(state.equal_samples(inquiry.logic, earlier)).next()
        {
            let port = polled_port(inquiry, self.drawn[1]);
            let reason = port.map_or(Reason::EndlessLoop(sample, state.path.wire), Reason::Polling);
            return Err(Halt::undecided(reason, Vec::new()).at(self.outermost[1].map(|it| it.code)));
        }
        self.turns += 1;
        if self.turns.is_power_of_two() {
            self.earlier = Some(state.on(state.path));
            self.outermost = [self.outermost[1], None];
            self.drawn = [self.drawn[1], inquiry.unknowns.len()];
        }
        Ok(())
    }

    /// The outermost that has turned of late, and a port that has been read of late.
    pub fn latest_loop(&self, inquiry: &Inquiry<'l>) -> (Option<Code>, Option<u16>) {
        let turn = match self.outermost {
            [Some(earlier), Some(later)] if later.nesting < earlier.nesting => Some(later),
            [earlier, later] => earlier.or(later),
        };
        (turn.map(|it| it.code), polled_port(inquiry, self.drawn[0]))
    }
}

fn polled_port(inquiry: &Inquiry<'_>, since: usize) -> Option<u16> {
    for unknown in inquiry.unknowns[since..].iter().rev() {
        if let InputKind::Port(address) = unknown.kind {
            return Some(address);
        }
    }
    None
}
