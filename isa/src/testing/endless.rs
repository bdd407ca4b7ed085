//! Telling a call that never ends from one that only needs longer.

use super::evaluate::TestState;
use crate::base::bank::FarAddress;
use crate::emulate::machine::{AddressSet, Concrete, Goal, Pause, RETURN_ADDRESS, has_no_exit};

/// A call that has passed its limit is watched for this many more cycles.
const WATCHED_CYCLES: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub enum Endless {
    /// No path leads from the loop to a return.
    NoExit,
    /// The machine comes back to a state that it has been in, with no input between.
    Repeats,
}

impl Endless {
    /// Runs a call on from where it has passed its limit, and looks for a sign that it never ends.
    pub fn find(state: &mut TestState<'_>, is_stub: &dyn Fn(FarAddress) -> bool) -> Option<Self> {
        let TestState { machine, inputs, .. } = state;
        let registers = machine.registers().converted(Concrete::number);
        let (bytes, draws) = (machine.memory().bytes().to_vec(), inputs.borrow().draws.len());
        let (mut seen, mut has_met_stub) = (AddressSet::default(), false);
        let run = machine.start(Goal::Cycle(machine.cycles().saturating_add(WATCHED_CYCLES)));
        machine.observers().start_stepping();
        loop {
            match machine.resume_with_stubs(run, is_stub).ok()? {
                Pause::Done => return None,
                Pause::Noticed(_) => continue,
                // The statements of a stub are passed over, so no state counts as repeated after it.
                Pause::Stub(address) => {
                    has_met_stub = true;
                    machine.leave_stub(address);
                }
                Pause::Executed(_) => {}
            }
            let (pc, memory) = (machine.registers().pc, machine.memory());
            if pc == RETURN_ADDRESS {
                return None;
            }
            if seen.insert(pc)
                && has_no_exit(machine.cpu(), memory, pc, |at| is_stub(memory.far(at)))
            {
                return Some(Self::NoExit);
            }
            if pc == registers.pc
                && !has_met_stub
                && inputs.borrow().draws.len() == draws
                && machine.registers().converted(Concrete::number) == registers
                && memory.bytes() == bytes
            {
                return Some(Self::Repeats);
            }
        }
    }

    pub fn message(self) -> &'static str {
        match self {
            Self::NoExit => "the call never ends: it is in a loop with no way out",
            Self::Repeats => "the call never ends: its loop comes round with nothing changed",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::NoExit => {
                "call the routines that the loop calls, or run it with `asm6809::Machine` in a \
                 `#[test]`"
            }
            Self::Repeats => {
                "set what should end the loop, or if hardware does, declare that with `device`; \
                 no interrupt comes during a call"
            }
        }
    }
}
