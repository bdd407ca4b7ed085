//! How long a test has taken, estimated from counts so that every build gives the same verdict.
//!
//! The limits in cycles do not bound the time: a cycle of arithmetic on unset values takes forty
//! times as long as one of `nop`, and an expression takes no cycles at all.

use super::problem::{Outcome, Problem};
use crate::emulate::machine::{Activity, CallRecord, Machine};
use crate::emulate::unset::{Tracked, partial_operations};
use crate::prove::cost::{self, nanoseconds as ns};

/// The seconds that all the runs of a test may take.
pub const SECONDS_ALLOWED: u64 = 12;
/// The seconds that may go on shrinking a failure.
pub const SECONDS_FOR_SHRINKING: u64 = 2;

#[derive(Clone, Copy)]
pub struct Stopwatch {
    /// In nanoseconds. Every node of an expression adds to this, so it is a field and no method.
    pub elapsed: u64,
    allowed: u64,
    /// The part of `elapsed` that is for the machine of the current run.
    machine: u64,
    /// The count of [`partial_operations`] that `elapsed` is up to date with.
    partial_operations: u64,
}

impl Stopwatch {
    pub fn allowing(seconds: u64) -> Self {
        let allowed = seconds.saturating_mul(1_000_000_000);
        Self { elapsed: 0, allowed, machine: 0, partial_operations: partial_operations() }
    }

    pub fn unlimited() -> Self {
        Self::allowing(u64::MAX)
    }

    /// The stopwatch for the next run, which has a fresh machine.
    pub fn carried_over(self) -> Self {
        Self { elapsed: self.elapsed + ns::CYCLE * cost::TEST_MACHINE, machine: 0, ..self }
    }

    pub fn lift_limit(&mut self) {
        self.allowed = u64::MAX;
    }

    /// Adds what the machine has done since it was last looked at.
    pub fn catch_up(&mut self, machine: &Machine<Tracked>) {
        let Activity { decodings, slow_accesses, local_bytes } = machine.activity();
        let slow_access = ns::SLOW_ACCESS + ns::RANGE * machine.memory().rom().len() as u64;
        let total = ns::INSTRUCTION * machine.trace().total()
            + ns::DECODING * decodings
            + slow_access * slow_accesses
            + ns::LOCAL_BYTE * local_bytes;
        self.elapsed += total.saturating_sub(self.machine);
        self.elapsed += ns::PARTIAL_OPERATION * (partial_operations() - self.partial_operations);
        (self.machine, self.partial_operations) = (total, partial_operations());
    }

    /// Adds the cost of a call beside that of its instructions.
    pub fn note_call(&mut self, record: Option<&CallRecord>) {
        let recording = |record: &CallRecord| ns::RECORD + ns::RECORDED_ITEM * record.items_noted();
        self.elapsed += ns::PAUSE + record.map_or(0, recording);
    }

    pub fn check(&self) -> Outcome {
        if self.elapsed <= self.allowed { Ok(()) } else { Problem::TooSlow.fail() }
    }
}
