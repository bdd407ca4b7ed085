//! What all the paths of a proof share.

use super::order::WeakTopologicalOrder;
use super::summary::Write;
use super::{Access, Actor, BaseMemory, MergeStrategy, PathCondition, Solver};
use crate::cpu::Code;
use crate::emulate::machine::{DEFAULT_CYCLE_LIMIT, Finding, Machine, Step};
use crate::emulate::unset::Tracked;
use crate::prove::logic::{Logic, Wire};

pub struct SharedState<'l> {
    pub solver: Solver<'l>,
    pub base: BaseMemory<'l>,
    pub cycle_limit: u64,
    pub merging: MergeStrategy,
    /// Every step, with the inputs that take it. Those of any one run are in their order.
    pub steps: Vec<(Wire, Step)>,
    /// What would go wrong on hardware for some input, once for each instruction.
    pub findings: Vec<(Finding, Code)>,
    /// Whether calls keep track of their stack and their writes.
    pub(super) is_recording: bool,
    pub(super) writes: Vec<Write>,
    pub(super) order: WeakTopologicalOrder,
}

impl<'l> SharedState<'l> {
    pub fn new(
        logic: &'l Logic,
        machine: Machine<Tracked>,
        is_recording: bool,
        merging: MergeStrategy,
    ) -> Self {
        merging.begin(&logic.circuit.budget);
        Self {
            solver: Solver::new(logic),
            base: BaseMemory::new(machine),
            cycle_limit: DEFAULT_CYCLE_LIMIT,
            merging,
            steps: Vec::new(),
            findings: Vec::new(),
            is_recording,
            writes: Vec::new(),
            order: WeakTopologicalOrder::default(),
        }
    }

    #[inline]
    pub(super) fn note_step(&mut self, path: PathCondition, step: Step) {
        self.solver.logic.circuit.budget.hold(size_of::<(Wire, Step)>());
        self.steps.push((path.wire, step));
    }

    #[inline(always)]
    pub fn access(&mut self, path: PathCondition, actor: Actor) -> Access<'_, 'l> {
        Access { solver: &mut self.solver, base: &mut self.base, path, actor }
    }
}
