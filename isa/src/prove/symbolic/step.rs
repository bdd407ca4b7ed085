//! One step of one state, and the states that it leads to.

use super::direct_page::check_page;
use super::fetch::{Decoded, fetch};
use super::host::{Effects, ReplayLog, SymbolicHost};
use super::log::Write;
use super::state::STATE_BYTES;
use super::summary::is_on_stack;
use super::{
    Access, Actor, BaseMemory, ExecutionLog, Halt, OrHalt, PathCondition, Reason, SharedState,
    Solver, State, charge, if_feasible,
};
use crate::cpu::{Code, Instruction, Vector};
use crate::emulate::machine::{Depth, FollowUp, Frame, RETURN_ADDRESS, Step};
use crate::emulate::processor::{Flow, Interrupt, Processor, Trap};
use crate::prove::cost;
use crate::prove::logic::{Budget, Logic, SymbolicInt, SymbolicValue, Wire};

/// A state that has taken a step, and the flow that is still to be followed.
type Stepped<'l> = (Box<State<'l>>, Flow);

pub struct Stepper<'a, 'l> {
    logic: &'l Logic,
    budget: &'l Budget,
    solver: &'a mut Solver<'l>,
    base: &'a mut BaseMemory<'l>,
    log: &'a mut ExecutionLog,
    /// The kind of frame with which the current call was entered.
    frame: Frame,
    /// The states that the step has led to.
    pub results: Vec<Box<State<'l>>>,
}

impl<'a, 'l> Stepper<'a, 'l> {
    pub fn new(shared: &'a mut SharedState<'l>, frame: Frame) -> Self {
        let SharedState { logic, budget, solver, base, log, .. } = shared;
        Self { logic, budget, solver, base, log, frame, results: Vec::new() }
    }

    /// Enters a routine from outside the program.
    pub fn enter(
        &mut self,
        state: Box<State<'l>>,
        address: u16,
        interrupt: Option<Interrupt>,
    ) -> OrHalt {
        let entered = self.perform(state, Step::Entry(self.frame), |processor, host| {
            processor.call(address, interrupt, RETURN_ADDRESS, host);
            Flow::Onward
        })?;
        for (mut state, _) in entered {
            let stack = known_stack(&state);
            state.control.calls.begin(stack, self.frame);
            state.control.call_sites.push(None);
            (state.control.previous, state.control.backward_jump) = (None, None);
            self.results.push(state);
        }
        Ok(())
    }

    /// Returns from the routine that a stub stands for.
    pub fn leave_stub(&mut self, mut state: Box<State<'l>>, address: u16) -> OrHalt {
        let stack = known_stack(&state);
        let frame = state.control.calls.leave_stub(stack);
        let returned = self.perform(state, Step::Stub(address), |processor, host| {
            processor.return_from(frame == Frame::Interrupt, host);
            Flow::Onward
        })?;
        for (state, _) in returned {
            self.arrive(state, self.base.code_at(address));
        }
        Ok(())
    }

    /// Runs the instruction at PC.
    pub fn advance(&mut self, mut state: Box<State<'l>>) -> OrHalt {
        let address = state.processor.registers.pc;
        if let Some(instruction) = *self.base.code.get(address) {
            return self.run(state, Ok(instruction));
        }
        let start = self.base.code_at(address);
        let blame = |halt: Halt| halt.at(Some(start));
        charge(self.budget, cost::FETCH)?;
        let access = &mut self.access(state.path, Step::Instruction(start));
        for (path, decoded) in fetch(access, &mut state.memory, address).map_err(blame)? {
            if_feasible(self.run(state.with_path(path), decoded))?;
        }
        Ok(())
    }

    /// An access to memory by the program, in the course of `step`.
    fn access(&mut self, path: PathCondition, step: Step) -> Access<'_, 'l> {
        let Self { logic, budget, solver, base, .. } = self;
        Access { logic, budget, solver, base, path, actor: Actor::Program(step) }
    }

    fn run(&mut self, mut state: Box<State<'l>>, decoded: Decoded) -> OrHalt {
        let code = decoded.map_or_else(|illegal| illegal.code, |instruction| instruction.code);
        self.log.note_step(self.budget, state.path, Step::Instruction(code));
        let stepped = match decoded {
            Ok(instruction) => {
                let (circuit, findings) = (&self.logic.circuit, &mut self.log.findings);
                check_page(circuit, self.solver, self.base, findings, &state, &instruction);
                self.perform(state, Step::Instruction(code), |processor, host| {
                    processor.execute(&instruction, host)
                })
            }
            Err(illegal) if illegal.traps_on(self.base.machine().cpu()) => {
                state.processor.skip(code);
                Ok(vec![(state, Flow::Trap(Trap::IllegalInstruction))])
            }
            Err(_) => Err(self.solver.fail(state.path, "an instruction is illegal")),
        };
        let blame = |halt: Halt| halt.at(Some(code));
        let mut open = stepped.map_err(blame)?;
        while let Some((state, flow)) = open.pop() {
            let more = if_feasible(self.follow(state, flow, code, decoded.ok())).map_err(blame)?;
            open.append(&mut more.unwrap_or_default());
        }
        Ok(())
    }

    /// Acts on the flow of an instruction. Gives the states that have a further flow to follow, as
    /// after a trap or a byte of a block move.
    fn follow(
        &mut self,
        mut state: Box<State<'l>>,
        flow: Flow,
        code: Code,
        instruction: Option<Instruction>,
    ) -> OrHalt<Vec<Stepped<'l>>> {
        let (stack, step) = (known_stack(&state), Step::Instruction(code));
        let (solver, control) = (&mut *self.solver, &mut state.control);
        match control.calls.follow(flow, instruction.as_ref(), stack, self.frame) {
            FollowUp::Nothing => {}
            FollowUp::UnsetLocals(locals) => {
                let access = &mut self.access(state.path, step);
                state.memory.unset_locals(access, &locals)?;
            }
            FollowUp::Fail(_) => {
                return Err(solver.fail(state.path, "a handler returns without `rti`"));
            }
            FollowUp::Wait(_) => {
                return Err(solver.fail(state.path, "the call waits for an interrupt"));
            }
            FollowUp::MoveBlock(block) => {
                solver.check_iteration_feasible(state.path)?;
                return self.perform(state, step, |processor, host| {
                    if block.is_done(processor, host) {
                        return Flow::Onward;
                    }
                    block.move_byte(processor, host);
                    Flow::MoveBlock
                });
            }
            FollowUp::Trap(trap) => {
                if !self.base.memory().has_trap_handler() {
                    let is_written = state.memory.is_written(Vector::Trap.address());
                    let is_missing = !is_written.unwrap_or(Wire::ZERO);
                    solver.rule_out(state.path, is_missing, "a trap has no handler")?;
                }
                return self.perform(state, step, |processor, host| {
                    processor.trap(trap, host);
                    Flow::Interrupt
                });
            }
        }
        if let Flow::Call | Flow::Interrupt = flow {
            // The new frame may have replaced some that were left without a return.
            state.control.call_sites.truncate(state.control.calls.depth() - 1);
        }
        self.arrive(state, code);
        Ok(Vec::new())
    }

    /// Brings a state's call sites and last jump up to date after the instruction `code`, and adds
    /// the state to the results.
    fn arrive(&mut self, mut state: Box<State<'l>>, code: Code) {
        let (control, pc) = (&mut state.control, state.processor.registers.pc);
        let depth = control.calls.depth();
        control.previous = match control.call_sites.get(depth) {
            Some(&site) => site,
            None if depth == control.call_sites.len() => Some(code.address),
            None => None,
        };
        control.call_sites.resize(depth, Some(code.address));
        control.backward_jump = if pc <= code.address { Some(code) } else { None };
        self.results.push(state);
    }

    /// Runs `act` on a state. Gives a state for each way that it can go, each with a constant PC
    /// and S.
    fn perform(
        &mut self,
        state: Box<State<'l>>,
        step: Step,
        act: impl Fn(&mut Processor<SymbolicValue<'l>>, &mut SymbolicHost<'_, 'l>) -> Flow,
    ) -> OrHalt<Vec<Stepped<'l>>> {
        let (mut open, mut stepped) = (vec![(state, ReplayLog::default())], Vec::new());
        let (before, mut has_forked) = (open[0].0.processor, false);
        while let Some((mut state, replay)) = open.pop() {
            charge(self.budget, cost::STEP)?;
            let (access, stack) = (self.access(state.path, step), known_stack(&state));
            let mut host = SymbolicHost::new(access, &mut state.memory, stack, replay);
            let flow = act(&mut state.processor, &mut host);
            let (path, mut effects) = (host.access.path, host.effects);
            state.path = path;
            while let Some(fork) = effects.forks.pop() {
                charge(self.budget, cost::BRANCH_FORK + state.control.call_sites.len() as u64)?;
                self.budget.hold(STATE_BYTES);
                let other = State { path: fork.path, memory: fork.memory, ..(*state).clone() };
                open.push((Box::new(State { processor: before, ..other }), fork.replay));
                has_forked = true;
            }
            if !has_forked || self.solver.check_branch_feasible(path, before.registers.pc).is_ok() {
                for state in
                    if_feasible(self.settle(state, step, flow, effects))?.unwrap_or_default()
                {
                    stepped.push((state, flow));
                }
            } else {
                self.budget.release(STATE_BYTES);
            }
        }
        Ok(stepped)
    }

    /// Splits a state by the values of S and of a computed PC, and records its writes.
    fn settle(
        &mut self,
        state: Box<State<'l>>,
        step: Step,
        flow: Flow,
        effects: Effects<'l>,
    ) -> OrHalt<Vec<Box<State<'l>>>> {
        effects.halt.map_or(Ok(()), Err)?;
        let solver = &mut *self.solver;
        let mut states = state.split_by_stack(solver)?;
        if let Some(target) = effects.target {
            for state in std::mem::take(&mut states) {
                let cases = solver.cases(state.path, target, Reason::Jump).map_err(|halt| {
                    match (halt.reason(), flow) {
                        (_, Flow::Onward | Flow::Call) => halt,
                        // The counterexample will show what is wrong with the stack, or with the
                        // vector.
                        (Some(Reason::Jump), _) => {
                            solver.fail(state.path, "a return or a vector leads astray")
                        }
                        _ => halt,
                    }
                });
                for (path, address) in cases? {
                    let mut state = state.with_path(path);
                    state.processor.registers.pc = address;
                    states.push(state);
                }
            }
        }
        if self.log.is_recording {
            for state in &mut states {
                self.record(state, step, &effects.written);
            }
        }
        Ok(states)
    }

    fn record(&mut self, state: &mut State<'l>, step: Step, written: &[SymbolicInt]) {
        let (logic, stack) = (self.logic, known_stack(state));
        for (nesting, depth) in state.depths.iter_mut().enumerate() {
            for (_, depth) in &mut depth.cases {
                depth.note(stack, step);
            }
            if depth.cases.len() > 1 {
                depth.coalesce(&logic.circuit, self.budget, Depth::is_like);
            }
            for address in written {
                let when = logic.circuit.and(state.path.wire, !is_on_stack(logic, depth, address));
                if when != Wire::ZERO {
                    self.log
                        .note_write(self.budget, Write { nesting, when, address: address.clone() });
                }
            }
        }
    }
}

pub fn known_stack(state: &State<'_>) -> u16 {
    state.stack().expect("states are parted by S before each step")
}
