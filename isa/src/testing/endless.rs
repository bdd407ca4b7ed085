//! Telling a call that never ends from one that only needs longer.

use std::cell::Cell;
use std::rc::Rc;

use crate::base::bank::FarAddress;
use crate::base::noise;
use crate::emulate::machine::{
    AddressSet, Concrete, Goal, Machine, Pause, RETURN_ADDRESS, any_has_no_exit,
};
use crate::emulate::unset::Tracked;

/// A call that has passed its limit is watched for this many more cycles.
const WATCHED_CYCLES: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub enum Endless {
    /// The machine comes back to a state that it has been in, with no input between.
    Repeats,
    /// No branch leads from the loop to a return. That is no proof, since a routine that the loop
    /// calls may drop its return address, and code may change itself.
    NoExit,
}

impl Endless {
    /// Runs a copy of a call that has passed its limit, and looks for a sign that it never ends.
    pub fn find(late: &Machine<Tracked>, is_stub: &dyn Fn(FarAddress) -> bool) -> Option<Self> {
        let registers = late.registers().converted(Concrete::number);
        let mut machine = Machine::<u16>::new(late.cpu(), late.memory().clone());
        *machine.registers_mut() = registers;
        machine.observers().start_stepping();
        let (has_input, mut seed) = (Rc::new(Cell::new(false)), 0);
        let shared = Rc::clone(&has_input);
        machine.set_noise(Box::new(move |_| {
            shared.set(true);
            noise::next(&mut seed) as u8
        }));

        let (run, mut seen) = (machine.start(Goal::Cycle(WATCHED_CYCLES)), AddressSet::default());
        let mut visited = Vec::new();
        loop {
            match machine.resume_with_stubs(run, is_stub).ok()? {
                Pause::Done => break,
                // What the stub would do is not known, so the watch ends where it returns to.
                Pause::Stub(address) => {
                    machine.leave_stub(address);
                    visited.push(machine.registers().pc);
                    break;
                }
                _ => {}
            }
            let now = machine.registers();
            if now.pc == RETURN_ADDRESS {
                return None;
            }
            visited.extend(seen.insert(now.pc).then_some(now.pc));
            if now.pc == registers.pc
                && !has_input.get()
                && *now == registers
                && machine.memory().bytes() == late.memory().bytes()
            {
                return Some(Self::Repeats);
            }
        }
        let is_exit = |address| address == RETURN_ADDRESS || is_stub(machine.memory().far(address));
        any_has_no_exit(machine.cpu(), machine.memory(), &visited, is_exit).then_some(Self::NoExit)
    }

    pub fn message(self) -> &'static str {
        match self {
            Self::Repeats => "the call never ends: its loop comes round with nothing changed",
            Self::NoExit => "the call never ends, it seems: no branch leads out of its loop",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Repeats => {
                "if memory should end the loop, set it, or declare it with `device`; no interrupt \
                 comes during a call, so run a main loop with `asm6809::Machine` in a `#[test]`"
            }
            Self::NoExit => {
                "call the routines that the loop calls, or run it with `asm6809::Machine` in a \
                 `#[test]`; more cycles help only if it leaves by a trick, like a dropped return \
                 address"
            }
        }
    }
}
