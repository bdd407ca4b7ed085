//! The symbolic inputs of a proof, and the queries that its paths raise about them.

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

/// The most work for a query with [`Effort::Quick`].
const QUICK_WORK: u64 = 1_500_000;

#[derive(Clone, Copy)]
pub enum InputKind<'l> {
    /// The `any` with this index.
    Any(usize),
    /// One read of the port at this address.
    Port(u16),
    /// A register or a flag that nothing has set.
    Register(RegisterOrFlag),
    /// A byte that nothing has set.
    Byte(u16),
    /// A new local at this address, where something else had been written.
    Leftover(u16),
    /// The byte at a symbolic address whose values are too many to follow. It over-approximates
    /// that byte.
    HavocByte(SymbolicValue<'l>),
}

pub struct SymbolicInput<'l> {
    pub kind: InputKind<'l>,
    /// The path condition under which a run draws this input.
    pub path: Wire,
    pub bits: Vec<Wire>,
    pub value: SymbolicInt,
}

/// How much of the budget a query is worth.
#[derive(Clone, Copy)]
pub enum Effort {
    /// A small fixed amount, since the answer would only save work.
    Quick,
    /// Half of what is left, since other queries may do instead.
    Half,
    /// This much, but no more than three quarters of what is left.
    AtMost(u64),
    /// All that is left, since the proof needs the answer.
    All,
}

/// Makes the inputs, keeps the path conditions, and gives each query its share of the budget.
pub struct Solver<'l> {
    circuit: &'l Circuit,
    budget: &'l Budget,
    /// The inputs, in the order in which any one run draws them. The [`Tag`] of an input is its
    /// index here.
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

    /// The index of each input that some wires depend on, in order. [`HAVOC`] inputs have none.
    pub fn inputs_behind(&self, wires: &[Wire]) -> Vec<usize> {
        let mut tags = support(self.circuit, wires);
        tags.dedup();
        tags.retain(|&tag| tag != HAVOC);
        tags.iter().map(|&tag| tag as usize).collect()
    }

    /// Whether some wires depend on an over-approximation, so that their values may be spurious.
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

    /// Halts if the query shows that no input takes a path.
    pub fn check_feasible(&self, path: PathCondition, effort: Effort) -> OrHalt {
        match self.ask(path.wire, self.paths.last_condition(path), effort) {
            Answer::Unsat => Err(Halt::Infeasible),
            Answer::Sat(_) | Answer::Unknown => Ok(()),
        }
    }

    /// Checks that some input takes a loop round again. It asks only if no sample does, and if the
    /// throttle allows.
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

    /// Checks that some input takes one side of a branch, if the throttle allows. To follow an
    /// infeasible side is sound, but makes the states that are merged with it harder to reason
    /// about.
    pub(super) fn check_branch_feasible(&mut self, path: PathCondition, branch: u16) -> OrHalt {
        if self.circuit.samples(path.wire) == 0 && self.throttle.may_ask_at(branch) {
            self.check_feasible(path, Effort::Quick)?;
            self.throttle.note_wasted_query(branch);
        }
        Ok(())
    }

    /// Goes on only if no input on the path makes `failure` 1. `what` describes the failure.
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

    /// The halt for a path on which every run fails: a violation, unless the path is infeasible or
    /// the query too hard.
    pub fn fail(&self, path: PathCondition, what: &'static str) -> Halt {
        self.rule_out(path, Wire::ONE, what).err().unwrap_or(Halt::Infeasible)
    }

    /// The halt for a path that cannot be followed: undecided, unless the path is infeasible.
    pub fn give_up(&self, path: PathCondition, reason: Reason, split_on: Vec<Wire>) -> Halt {
        self.check_feasible(path, Effort::Half).err().unwrap_or(Halt::undecided(reason, split_on))
    }

    /// Splits a path by the values that `value` can have on it. If there are too many, it halts
    /// with `reason`.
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
