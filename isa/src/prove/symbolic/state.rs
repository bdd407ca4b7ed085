//! A symbolic state: all that differs from path to path.

use std::rc::Rc;

use super::union::SymbolicUnion;
use super::{
    BaseMemory, CallSummary, Effort, Halt, InputKind, OrHalt, PathCondition, Reason, Solver,
    SymbolicMemory, charge,
};
use crate::cpu::Register::{Dp, S};
use crate::cpu::{self, Code};
use crate::emulate::machine::{CallStack, Depth, RegisterOrFlag, UNSET_FLAGS, UNSET_REGISTERS};
use crate::emulate::processor::{Processor, Value};
use crate::prove::cost;
use crate::prove::logic::{Logic, SymbolicCount, SymbolicInt, SymbolicValue, Wire};

/// An estimate of the bytes that a state takes, with the part of its memory that no other state
/// shares.
pub const STATE_BYTES: usize = 3000;

/// Where a state is in its calls and its loops.
#[derive(Clone, Default)]
pub struct ControlState {
    pub calls: CallStack,
    /// For each frame of `calls`, the address of the instruction that made it, if one did.
    pub call_sites: Vec<Option<u16>>,
    /// The address of the previous instruction of the innermost routine.
    pub previous: Option<u16>,
    /// The instruction that has just jumped backwards, as one in each loop must.
    pub backward_jump: Option<Code>,
    /// How many back edges the state has taken while the call had other states.
    pub iterations: usize,
}

#[derive(Clone)]
pub struct State<'l> {
    pub path: PathCondition,
    pub processor: Processor<SymbolicValue<'l>>,
    /// The cycles up to the last merge. The processor counts the cycles since then.
    pub(super) elapsed: SymbolicCount,
    pub memory: SymbolicMemory<'l>,
    pub(super) control: ControlState,
    /// The depth of the stack for each call in progress. It is kept up only if calls are recorded.
    pub(super) depths: Vec<SymbolicUnion<Depth>>,
    pub(super) last_call: SymbolicUnion<Option<Rc<CallSummary<'l>>>>,
    /// The variables of the proof. A stub may change them in the course of a call.
    pub variables: Rc<Vec<SymbolicInt>>,
}

impl<'l> State<'l> {
    /// The initial state. Each register that nothing sets is an input, and so is each that is to be
    /// `kept`.
    pub fn new(
        logic: &'l Logic,
        solver: &mut Solver<'l>,
        base: &mut BaseMemory<'l>,
        kept: &[RegisterOrFlag],
        variables: usize,
    ) -> Box<Self> {
        let mut processor = Processor::<SymbolicValue<'l>>::default();
        let (registers, machine) = (&mut processor.registers, base.machine());
        registers.set(S, SymbolicValue::Known(machine.registers().get(S).number()));
        let mut draw = |register: RegisterOrFlag| {
            solver.new_value(
                logic,
                InputKind::Register(register),
                Wire::ONE,
                register.bits() as usize,
            )
        };
        let is_kept = |part: RegisterOrFlag| kept.iter().any(|it| it.parts().contains(&part));
        for register in UNSET_REGISTERS {
            registers.set(register, draw(RegisterOrFlag::Named(register)));
        }
        for bit in
            (0..8).filter(|&it| UNSET_FLAGS.bit(it) == 1 || is_kept(RegisterOrFlag::Flag(it)))
        {
            *registers.flags.numbered(bit) = draw(RegisterOrFlag::Flag(bit));
        }
        if is_kept(RegisterOrFlag::Named(Dp)) {
            registers.set(Dp, draw(RegisterOrFlag::Named(Dp)));
            base.dp_for_keeps = Some(registers.get(Dp));
        }
        Box::new(Self {
            path: PathCondition::TRUE,
            processor,
            elapsed: SymbolicCount::default(),
            memory: SymbolicMemory::default(),
            control: ControlState::default(),
            depths: Vec::new(),
            last_call: SymbolicUnion::single(None),
            variables: Rc::new(vec![SymbolicInt::known(0); variables]),
        })
    }

    /// A copy of the state with another path condition.
    pub fn with_path(&self, path: PathCondition) -> Box<Self> {
        Box::new(Self { path, ..self.clone() })
    }

    /// Each call that may have been the last, with the condition under which it was.
    pub fn last_calls(&self) -> Vec<(Wire, Option<Rc<CallSummary<'l>>>)> {
        self.last_call.cases.clone()
    }

    /// Merges states that are at one instruction. Gives `None` if there are none.
    ///
    /// They are merged in pairs, since neighbours differ least. Otherwise each exit from a loop
    /// that fills memory would be merged with all that the other exits have written.
    pub fn merged(
        logic: &'l Logic,
        solver: &mut Solver<'l>,
        mut states: Vec<Box<Self>>,
    ) -> OrHalt<Option<Box<Self>>> {
        while states.len() > 1 {
            let mut rest = std::mem::take(&mut states).into_iter();
            while let Some(mut state) = rest.next() {
                if let Some(other) = rest.next() {
                    state.merge(logic, solver, *other)?;
                }
                states.push(state);
            }
        }
        Ok(states.pop())
    }

    /// The value of S, if it is a constant. Between the instructions of a call it always is.
    pub fn stack(&self) -> Option<u16> {
        if let SymbolicValue::Known(stack) = self.processor.registers.get(S) {
            Some(stack)
        } else {
            None
        }
    }

    pub(super) fn cycles(&self) -> SymbolicCount {
        self.elapsed.plus(self.processor.cycles as i64)
    }

    /// Splits the state into one for each value of S.
    pub(super) fn split_by_stack(
        self: Box<Self>,
        solver: &mut Solver<'l>,
    ) -> OrHalt<Vec<Box<Self>>> {
        if self.stack().is_some() {
            return Ok(vec![self]);
        }
        let cases =
            solver.cases(self.path, self.processor.registers.get(S), Reason::StackPointer)?;
        let with = |(path, stack): (PathCondition, u16)| {
            let mut state = self.with_path(path);
            state.processor.registers.set(S, SymbolicValue::Known(stack));
            state
        };
        Ok(cases.into_iter().map(with).collect())
    }

    /// The samples in which the two states have the same registers, variables and memory.
    pub(super) fn equal_samples(&self, logic: &Logic, other: &Self) -> u64 {
        let mut among =
            logic.circuit.samples(self.path.wire) & logic.circuit.samples(other.path.wire);
        let (own, others) = (&self.processor.registers, &other.processor.registers);
        for register in DATA_REGISTERS.into_iter().chain([cpu::Register::Cc]) {
            among = own.get(register).equal_samples(others.get(register), among);
            if among == 0 {
                return 0;
            }
        }
        for (own, other) in self.variables.iter().zip(other.variables.iter()) {
            among &= logic.circuit.samples(own.equals(logic, other));
        }
        self.memory.equal_samples(logic, &other.memory, among)
    }

    fn merge(&mut self, logic: &'l Logic, solver: &mut Solver<'l>, mut other: Self) -> OrHalt {
        let (circuit, budget) = (&logic.circuit, &*logic.budget);
        budget.release(STATE_BYTES);
        charge(budget, cost::MERGE)?;
        if self.processor.registers.md != other.processor.registers.md {
            return self.choose_mode(solver, other);
        }
        let (path, is_own) = solver.join([self.path, other.path]);
        self.path = path;
        self.elapsed = logic.counts.select(is_own, self.cycles(), other.cycles());
        self.processor.cycles = 0;

        let (own, others) = (&mut self.processor.registers, &mut other.processor.registers);
        for register in DATA_REGISTERS {
            own.set(
                register,
                SymbolicValue::select(logic, is_own, own.get(register), others.get(register)),
            );
        }
        for bit in 0..8 {
            let flag = own.flags.numbered(bit);
            *flag = SymbolicValue::select(logic, is_own, *flag, *others.flags.numbered(bit));
        }
        self.memory.merge(logic, is_own, &other.memory);
        self.control.backward_jump = self.control.backward_jump.or(other.control.backward_jump);
        for (own, other) in self.depths.iter_mut().zip(other.depths) {
            own.merge(circuit, budget, is_own, other, Depth::is_like);
        }
        let is_same_call = |one: &Option<Rc<CallSummary<'l>>>,
                            other: &Option<Rc<CallSummary<'l>>>| {
            one.as_ref().map(Rc::as_ptr) == other.as_ref().map(Rc::as_ptr)
        };
        self.last_call.merge(circuit, budget, is_own, other.last_call, is_same_call);
        if !Rc::ptr_eq(&self.variables, &other.variables) {
            for (own, other) in
                Rc::make_mut(&mut self.variables).iter_mut().zip(other.variables.iter())
            {
                *own = SymbolicInt::select(logic, is_own, own, other);
            }
        }
        Ok(())
    }

    /// MD cannot be symbolic, so two states that differ in it cannot be merged. This keeps one of
    /// them if the other is infeasible, and halts otherwise.
    fn choose_mode(&mut self, solver: &Solver<'l>, mut other: Self) -> OrHalt {
        for _ in 0..2 {
            if solver.check_feasible(other.path, Effort::Half).is_err() {
                return Ok(());
            }
            std::mem::swap(self, &mut other);
        }
        Err(Halt::undecided(
            Reason::Varies("`md`, which `ldmd` and each trap set,"),
            vec![self.path.wire, other.path.wire],
        ))
    }
}

/// The registers that are not made of others, but for CC, PC and MD.
const DATA_REGISTERS: [cpu::Register; 10] = {
    use cpu::Register::{A, B, E, F, U, V, X, Y};
    [B, X, Y, A, U, S, Dp, E, F, V]
};
