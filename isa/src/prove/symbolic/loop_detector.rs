//! Finding which loop a call is in, and whether that loop can repeat for ever.

use super::{Halt, InputKind, OrHalt, Reason, State, SymbolicInput};
use crate::cpu::Code;
use crate::prove::logic::{Logic, Sample};

/// A jump back to an earlier address in the same routine.
#[derive(Clone, Copy)]
struct BackwardJump {
    code: Code,
    /// The depth of calls at the jump, and its target. The pair is least for the outermost loop.
    nesting: (usize, u16),
}

/// Brent's cycle detection: each iteration is compared with a checkpoint, and the interval between
/// checkpoints doubles.
#[derive(Default)]
pub struct LoopDetector<'l> {
    checkpoint: Option<Box<State<'l>>>,
    iterations: u64,
    /// The outermost jump of the previous interval, and of the current one.
    outermost: [Option<BackwardJump>; 2],
    /// How many inputs there were when each of those two intervals began.
    input_counts: [usize; 2],
}

impl<'l> LoopDetector<'l> {
    /// Checks a state that `code` has just sent backwards. Halts if it equals the checkpoint in
    /// some sample.
    pub fn check(
        &mut self,
        logic: &Logic,
        inputs: &[SymbolicInput<'l>],
        state: &State<'l>,
        code: Code,
    ) -> OrHalt {
        let registers = &state.processor.registers;
        let nesting = (state.control.call_sites.len(), registers.pc);
        let is_within_routine = state.control.previous == Some(code.address);
        if is_within_routine && self.outermost[1].is_none_or(|it| nesting < it.nesting) {
            self.outermost[1] = Some(BackwardJump { code, nesting });
        }
        if let Some(checkpoint) = &self.checkpoint
            && (checkpoint.processor.registers.pc, checkpoint.processor.registers.md)
                == (registers.pc, registers.md)
            && let Some(sample) = Sample::each_of(state.equal_samples(logic, checkpoint)).next()
        {
            let port = polled_port(inputs, self.input_counts[1]);
            let reason = port.map_or(Reason::EndlessLoop(sample, state.path.wire), Reason::Polling);
            return Err(Halt::undecided(reason, Vec::new()).at(self.outermost[1].map(|it| it.code)));
        }
        self.iterations += 1;
        if self.iterations.is_power_of_two() {
            self.checkpoint = Some(state.with_path(state.path));
            self.outermost = [self.outermost[1], None];
            self.input_counts = [self.input_counts[1], inputs.len()];
        }
        Ok(())
    }

    /// The jump of the outermost loop in the last two intervals, and the last port that was read in
    /// them.
    pub fn latest_loop(&self, inputs: &[SymbolicInput<'l>]) -> (Option<Code>, Option<u16>) {
        let jump = match self.outermost {
            [Some(checkpoint), Some(later)] if later.nesting < checkpoint.nesting => Some(later),
            [checkpoint, later] => checkpoint.or(later),
        };
        (jump.map(|it| it.code), polled_port(inputs, self.input_counts[0]))
    }
}

fn polled_port(inputs: &[SymbolicInput<'_>], since: usize) -> Option<u16> {
    inputs[since..].iter().rev().find_map(|input| match input.kind {
        InputKind::Port(address) => Some(address),
        _ => None,
    })
}
