//! What all the paths of a proof share.

use super::order::Order;
use super::summary::Write;
use super::{Access, Actor, CommonMemory, Inquiry, Merging, Path};
use crate::cpu::Code;
use crate::emulate::machine::{DEFAULT_CYCLE_LIMIT, Finding, Machine, Step};
use crate::emulate::unset::Tracked;
use crate::prove::logic::{Logic, Wire};

pub struct World<'l> {
    pub inquiry: Inquiry<'l>,
    pub common: CommonMemory<'l>,
    pub cycle_limit: u64,
    pub merging: Merging,
    /// Every step, with the inputs that take it. Those of any one run are in their order.
    pub trail: Vec<(Wire, Step)>,
    /// What would go wrong on hardware for some input, once for each instruction.
    pub findings: Vec<(Finding, Code)>,
    /// Whether calls keep track of their stack and their writes.
    pub(super) is_recording: bool,
    pub(super) writes: Vec<Write>,
    pub(super) order: Order,
}

impl<'l> World<'l> {
    pub fn new(
        logic: &'l Logic,
        machine: Machine<Tracked>,
        is_recording: bool,
        merging: Merging,
    ) -> Self {
        merging.begin(&logic.circuit.budget);
        Self {
            inquiry: Inquiry::new(logic),
            common: CommonMemory::new(machine),
            cycle_limit: DEFAULT_CYCLE_LIMIT,
            merging,
            trail: Vec::new(),
            findings: Vec::new(),
            is_recording,
            writes: Vec::new(),
            order: Order::default(),
        }
    }

    #[inline]
    pub(super) fn note_step(&mut self, path: Path, step: Step) {
        self.inquiry.logic.circuit.budget.hold(size_of::<(Wire, Step)>());
        self.trail.push((path.wire, step));
    }

    #[inline(always)]
    pub fn access(&mut self, path: Path, actor: Actor) -> Access<'_, 'l> {
        Access { inquiry: &mut self.inquiry, common: &mut self.common, path, actor }
    }
}
