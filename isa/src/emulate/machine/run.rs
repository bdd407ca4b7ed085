//! A run of the machine: its goal, and the ways in which it pauses.

use super::{Cause, Concrete, Finding, Frame, WrongReturn};
use crate::cpu::Code;
use crate::cpu::Register::S;
use crate::emulate::processor::Processor;

/// Where a call returns to: the last byte of the reset vector, at which no instruction can start.
pub const RETURN_ADDRESS: u16 = 0xFFFF;

/// The cycles that one call may take, unless a test says otherwise.
pub const DEFAULT_CYCLE_LIMIT: u64 = 2_000_000;

/// When a run is over.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// The call returns, with S as it was before the call.
    Return {
        stack: u16,
        frame: Frame,
    },
    Reach(u16),
    /// The cycle count reaches this.
    Cycle(u64),
}

/// A run in progress.
#[derive(Clone, Copy, Debug)]
pub struct ActiveRun {
    pub(super) goal: Goal,
    pub start: u64,
    /// The most cycles that the run may take. The limit does not apply to [`Goal::Cycle`].
    pub(super) limit: u64,
}

/// A quick test for the inner loop: a run can be over only from this cycle on, or when PC is this
/// address.
#[derive(Clone, Copy)]
pub(super) struct StopCondition {
    pub cycle: u64,
    pub address: u16,
}

impl ActiveRun {
    #[inline]
    pub(super) fn stop_condition(&self) -> StopCondition {
        let past_limit = self.start.saturating_add(self.limit).saturating_add(1);
        match self.goal {
            Goal::Return { .. } => StopCondition { cycle: past_limit, address: RETURN_ADDRESS },
            Goal::Reach(address) => StopCondition { cycle: past_limit, address },
            Goal::Cycle(cycle) => StopCondition { cycle, address: RETURN_ADDRESS },
        }
    }

    /// How the run was entered. A run that is not a call counts as a subroutine.
    pub(super) fn outermost_frame(&self) -> Frame {
        match self.goal {
            Goal::Return { frame, .. } => frame,
            Goal::Reach(_) | Goal::Cycle(_) => Frame::Subroutine,
        }
    }

    pub(super) fn is_over<V: Concrete>(&self, processor: &Processor<V>) -> Result<bool, Cause> {
        let Self { goal, start, limit } = *self;
        let (pc, waits) = (processor.registers.pc, processor.wait.is_some());
        let is_late = processor.cycles >= self.stop_condition().cycle;
        match goal {
            Goal::Cycle(_) => Ok(is_late),
            _ if is_late => Err(Cause::Limit { cycles: limit, goal, waits }),
            Goal::Return { stack, .. } if pc == RETURN_ADDRESS => {
                match stack.wrapping_sub(processor.registers.get(S).number()) as i16 {
                    0 => Ok(true),
                    excess => Err(Cause::WrongReturn(WrongReturn::Unbalanced(excess))),
                }
            }
            Goal::Return { .. } => Ok(false),
            Goal::Reach(address) => Ok(pc == address && !waits && processor.cycles > start),
        }
    }
}

/// Why [`Machine::resume`](super::Machine::resume) has returned. The run can go on after any pause
/// but `Done`.
#[derive(Clone, Copy, Debug)]
pub enum Pause {
    Done,
    /// The caller is to do the work of the routine here, then call `leave_stub`.
    Stub(u16),
    /// The last instruction has caused this finding.
    Noticed(Finding),
    /// The machine has marked very many locals as unset, which takes much time and few cycles.
    Busy,
    /// An instruction has run, and taken these cycles. Only a machine that is stepping pauses so.
    Executed(u32),
}

/// One step of a run, which a message can blame for a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Instruction(Code),
    /// The stacking of a return address, or of registers, that no instruction has asked for.
    Entry(Frame),
    Stub(u16),
}
