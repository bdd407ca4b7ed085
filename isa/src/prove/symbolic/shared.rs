//! What all the paths of a proof share.

use super::order::WeakTopologicalOrder;
use super::{BaseMemory, ExecutionLog, MergeStrategy, Solver};
use crate::emulate::machine::{DEFAULT_CYCLE_LIMIT, Machine};
use crate::emulate::unset::Tracked;
use crate::prove::logic::{Budget, Logic};

/// The owner of the parts of the executor. Other code is handed only the parts that it uses.
pub struct SharedState<'l> {
    pub logic: &'l Logic,
    pub budget: &'l Budget,
    pub solver: Solver<'l>,
    pub base: BaseMemory<'l>,
    pub log: ExecutionLog,
    /// The most cycles that a call may take.
    pub cycle_limit: u64,
    pub merging: MergeStrategy,
    pub(super) order: WeakTopologicalOrder,
}

impl<'l> SharedState<'l> {
    /// `is_recording` says whether calls are to keep track of their stack and their writes.
    pub fn new(
        logic: &'l Logic,
        machine: Machine<Tracked>,
        is_recording: bool,
        merging: MergeStrategy,
    ) -> Self {
        let budget = &*logic.budget;
        merging.begin(budget);
        Self {
            logic,
            budget,
            solver: Solver::new(&logic.circuit, budget),
            base: BaseMemory::new(machine),
            log: ExecutionLog { is_recording, ..ExecutionLog::default() },
            cycle_limit: DEFAULT_CYCLE_LIMIT,
            merging,
            order: WeakTopologicalOrder::default(),
        }
    }
}
