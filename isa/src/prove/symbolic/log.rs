//! What has happened on all the paths of a proof, for its claims and its messages.

use super::PathCondition;
use crate::cpu::Code;
use crate::emulate::machine::{Finding, Step};
use crate::prove::logic::{Budget, SymbolicInt, Wire};

/// A store outside the stack of a call.
pub struct Write {
    /// How many other calls enclose that call. A stub can make a call within a call.
    pub nesting: usize,
    /// The wire that is 1 for the inputs that make this store.
    pub when: Wire,
    pub address: SymbolicInt,
}

#[derive(Default)]
pub struct ExecutionLog {
    /// Every step, with its path condition. The steps of any one run are in their order.
    pub steps: Vec<(Wire, Step)>,
    /// What would go wrong on hardware for some input, once for each instruction.
    pub findings: Vec<(Finding, Code)>,
    /// Whether calls keep track of their stack and their writes.
    pub(super) is_recording: bool,
    pub(super) writes: Vec<Write>,
}

impl ExecutionLog {
    pub(super) fn note_step(&mut self, budget: &Budget, path: PathCondition, step: Step) {
        budget.hold(size_of::<(Wire, Step)>());
        self.steps.push((path.wire, step));
    }

    pub(super) fn note_write(&mut self, budget: &Budget, write: Write) {
        budget.hold(size_of::<Write>());
        self.writes.push(write);
    }
}
