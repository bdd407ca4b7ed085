//! The inputs of a proof, and the questions that its paths raise about them.

use super::path_condition::PathTree;
use super::throttle::Throttle;
use super::{Halt, OrHalt, PathCondition, Reason, Violation};
use crate::emulate::machine::RegisterOrFlag;
use crate::emulate::processor::Value;
use crate::prove::logic::{
    Answer, Budget, Circuit, HAVOC, Logic, SymbolicInt, SymbolicValue, Tag, Wire, satisfy, support,
};

/// A jump, a call or S may have this many values at one place.
const MOST_CASES: usize = 256;

const QUICK_WORK: u64 = 1_500_000;

#[derive(Clone, Copy)]
pub enum InputKind<'l> {
    /// The index of an `any`.
    Any(usize),
    Port(u16),
    /// What nothing has set, like the next.
    Register(RegisterOrFlag),
    Byte(u16),
    /// What a new local holds, where something else has been.
    Leftover(u16),
    /// A guess at the byte at an address whose contents have not been followed.
    HavocByte(SymbolicValue<'l>),
}

pub struct SymbolicInput<'l> {
    pub kind: InputKind<'l>,
    /// The inputs for which it is drawn.
    pub path: Wire,
    pub bits: Vec<Wire>,
    pub value: SymbolicInt,
}

/// How much of the budget a question is worth.
#[derive(Clone, Copy)]
pub enum Effort {
    /// The answer would only save work.
    Quick,
    /// Other questions may do instead.
    Half,
    /// The same, with a cap.
    AtMost(u64),
    All,
}

pub struct Solver<'l> {
    circuit: &'l Circuit,
    budget: &'l Budget,
    /// In the order in which any one run draws them. A [`Tag`] is an index.
    pub inputs: Vec<SymbolicInput<'l>>,
    paths: PathTree,
    throttle: Throttle<'l>,
}

impl<'l> Solver<'l> {
    pub fn new(circuit: &'l Circuit, budget: &'l Budget) -> Self {
        let throttle = Throttle::new(budget);
        Self { circuit, budget, inputs: Vec::new(), paths: PathTree::default(), throttle }
    }

    pub fn new_input(
        &mut self,
        kind: InputKind<'l>,
        path: Wire,
        width: usize,
    ) -> &mut SymbolicInput<'l> {
        let at = self.inputs.len();
        let bits = self.circuit.input(width, at as Tag);
        self.inputs.push(SymbolicInput { kind, path, value: SymbolicInt::unsigned(&bits), bits });
        &mut self.inputs[at]
    }

    pub fn new_value(
        &mut self,
        logic: &'l Logic,
        kind: InputKind<'l>,
        path: Wire,
        width: usize,
    ) -> SymbolicValue<'l> {
        SymbolicValue::of(logic, &self.new_input(kind, path, width).bits)
    }

    /// The indices of those that some wires depend on, each once. [`HAVOC`] is not among them.
    pub fn inputs_behind(&self, wires: &[Wire]) -> Vec<usize> {
        let mut tags = support(self.circuit, wires);
        tags.dedup();
        tags.retain(|&tag| tag != HAVOC);
        tags.iter().map(|&tag| tag as usize).collect()
    }

    pub fn depends_on_havoc(&self, wires: &[Wire]) -> bool {
        let is_havoc = |tag: Tag| {
            tag == HAVOC || matches!(self.inputs[tag as usize].kind, InputKind::HavocByte(_))
        };
        support(self.circuit, wires).into_iter().any(is_havoc)
    }

    pub fn assume(&mut self, path: PathCondition, condition: Wire) -> PathCondition {
        self.paths.assume(self.circuit, path, condition)
    }

    pub(super) fn join(&mut self, paths: [PathCondition; 2]) -> (PathCondition, Wire) {
        self.paths.join(self.circuit, self.budget, paths)
    }

    pub fn work_for(&self, effort: Effort) -> u64 {
        let left = self.budget.left();
        match effort {
            Effort::Quick => QUICK_WORK.min(left),
            Effort::Half => left / 2,
            Effort::AtMost(work) => work.min(left - left / 4),
            Effort::All => left,
        }
    }

    pub fn ask(&self, given: Wire, question: Wire, effort: Effort) -> Answer {
        satisfy(self.circuit, given, question, self.work_for(effort))
    }

    /// Halts if it can tell that no input takes a path.
    pub fn check_feasible(&self, path: PathCondition, effort: Effort) -> OrHalt {
        match self.ask(path.wire, self.paths.last_condition(path), effort) {
            Answer::Unsat => Err(Halt::Infeasible),
            Answer::Sat(_) | Answer::Unknown => Ok(()),
        }
    }

    /// The same for a loop, which needs the answer only where it is to end.
    pub(super) fn check_iteration_feasible(&mut self, path: PathCondition) -> OrHalt {
        let (circuit, before) = (self.circuit, self.budget.spent());
        if let (0, Some(effort)) =
            (circuit.samples(path.wire), self.throttle.effort_for_iteration())
        {
            self.check_feasible(path, effort)?;
            self.throttle.note_wasted_work(self.budget.spent() - before);
        }
        Ok(())
    }

    /// The same for one way of a branch. To follow a way that no input takes does no harm, but it
    /// blurs what is merged with it.
    pub(super) fn check_branch_feasible(&mut self, path: PathCondition, branch: u16) -> OrHalt {
        if self.circuit.samples(path.wire) == 0 && self.throttle.may_ask_at(branch) {
            self.check_feasible(path, Effort::Quick)?;
            self.throttle.note_wasted_query(branch);
        }
        Ok(())
    }

    /// Goes on only if no run on the path has `failure`. `what` says what that would be.
    pub fn rule_out(&self, path: PathCondition, failure: Wire, what: &'static str) -> OrHalt {
        if failure == Wire::ZERO {
            return Ok(());
        }
        let question = if failure == Wire::ONE { self.paths.last_condition(path) } else { failure };
        match self.ask(path.wire, question, Effort::All) {
            Answer::Unsat if failure == Wire::ONE => Err(Halt::Infeasible),
            Answer::Unsat => Ok(()),
            Answer::Sat(_) => {
                Err(Halt::Violated(Box::new(Violation { path: path.wire, failure, what })))
            }
            Answer::Unknown => Err(self.too_hard(&[path.wire, failure])),
        }
    }

    /// For a path on which every run fails.
    pub fn fail(&self, path: PathCondition, what: &'static str) -> Halt {
        self.rule_out(path, Wire::ONE, what).err().unwrap_or(Halt::Infeasible)
    }

    /// For a path that cannot be followed.
    pub fn give_up(&self, path: PathCondition, reason: Reason, split_on: Vec<Wire>) -> Halt {
        self.check_feasible(path, Effort::Half).err().unwrap_or(Halt::undecided(reason, split_on))
    }

    /// Parts a path by the value of a term. If there are too many, `reason` says why that matters.
    pub fn cases(
        &mut self,
        path: PathCondition,
        value: SymbolicValue<'l>,
        reason: Reason,
    ) -> OrHalt<Vec<(PathCondition, u16)>> {
        if let SymbolicValue::Known(number) = value {
            return Ok(vec![(path, number)]);
        }
        let (mut cases, mut is_other) = (Vec::new(), Wire::ONE);
        loop {
            let sample = match self.ask(path.wire, is_other, Effort::Half) {
                Answer::Unsat => return Ok(cases),
                Answer::Sat(sample) if cases.len() < MOST_CASES => sample,
                Answer::Sat(_) => return Err(Halt::undecided(reason, Vec::new())),
                Answer::Unknown => return Err(self.too_hard(&[path.wire, is_other])),
            };
            let number = value.sampled(sample);
            let is_it = value.equals(SymbolicValue::Known(number)).wire();
            cases.push((self.assume(path, is_it), number));
            is_other = self.circuit.and(is_other, !is_it);
        }
    }

    pub fn too_hard(&self, wires: &[Wire]) -> Halt {
        Halt::undecided(Reason::TooHard(support(self.circuit, wires).len()), Vec::new())
    }
}
