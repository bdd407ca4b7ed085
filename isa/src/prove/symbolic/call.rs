//! The symbolic execution of one call, down all its paths.

use std::rc::Rc;

use super::loop_detector::LoopDetector;
use super::state::ControlState;
use super::step::{Stepper, known_stack};
use super::union::SymbolicUnion;
use super::worklist::Worklist;
use super::{
    CallSummary, ExecutionLog, Halt, OrHalt, PathCondition, Reason, SharedState, Solver, State,
    if_feasible,
};
use crate::base::bank::FarAddress;
use crate::cpu::Code;
use crate::emulate::machine::{DEFAULT_CYCLE_LIMIT, Depth, Frame, RETURN_ADDRESS, Step};
use crate::emulate::processor::Interrupt;
use crate::prove::logic::{Logic, SymbolicCount, SymbolicInt, SymbolicValue};

const TOO_LONG: &str = "the call does not return within its limit";

/// Why [`Call::resume`] has returned.
pub enum CallProgress<'l> {
    /// The call has returned on every path, and this is the merged state.
    Done(Box<State<'l>>),
    /// A state has reached a stub. The caller is to run the stub on it, and then call
    /// [`Call::leave_stub`].
    Stub(Box<State<'l>>),
}

/// What the state is to have again when the call returns.
struct Caller {
    path: PathCondition,
    control: ControlState,
    stack: u16,
}

pub struct Call<'l> {
    caller: Caller,
    frame: Frame,
    limit: u64,
    /// [`Self::finish`] fills in the parts that are known only at the end.
    summary: CallSummary<'l>,
    worklist: Worklist<'l>,
    returned: Vec<Box<State<'l>>>,
    loop_detector: LoopDetector<'l>,
}

impl<'l> Call<'l> {
    /// The calls that a statement makes: one for each value of its address, and of S.
    pub fn each(
        shared: &mut SharedState<'l>,
        state: &State<'l>,
        address: SymbolicValue<'l>,
        interrupt: Option<Interrupt>,
    ) -> OrHalt<Vec<Box<Self>>> {
        let mut calls = Vec::new();
        for (path, address) in shared.solver.cases(state.path, address, Reason::Jump)? {
            for state in state.with_path(path).split_by_stack(&mut shared.solver)? {
                calls.extend(
                    if_feasible(Self::new(shared, state, address, interrupt))?.map(Box::new),
                );
            }
        }
        Ok(calls)
    }

    pub fn resume(
        &mut self,
        shared: &mut SharedState<'l>,
        is_stub: impl Fn(FarAddress) -> bool,
    ) -> OrHalt<CallProgress<'l>> {
        let mut outcome = self.run(shared, is_stub);
        // The instruction at which the budget happens to run out says nothing, so blame the loop.
        if let Err(Halt::Undecided(undecided)) = &mut outcome
            && let Reason::Budget(_) | Reason::Memory = undecided.reason
        {
            let (code, polled) = self.loop_detector.latest_loop(&shared.solver.inputs);
            undecided.code = code;
            if let Reason::Budget(port) = &mut undecided.reason {
                *port = polled;
            }
        }
        outcome
    }

    pub fn leave_stub(
        &mut self,
        shared: &mut SharedState<'l>,
        state: Box<State<'l>>,
        address: u16,
    ) -> OrHalt {
        for state in state.split_by_stack(&mut shared.solver)? {
            self.step(shared, |stepper| stepper.leave_stub(state, address))?;
        }
        Ok(())
    }

    fn new(
        shared: &mut SharedState<'l>,
        mut state: Box<State<'l>>,
        address: u16,
        interrupt: Option<Interrupt>,
    ) -> OrHalt<Self> {
        let (stack, frame, nesting) =
            (known_stack(&state), Frame::of(interrupt), state.depths.len());
        if nesting == 0 {
            (state.elapsed, state.processor.cycles) = (SymbolicCount::default(), 0);
            shared.log.note_step(shared.budget, state.path, Step::Entry(frame));
        }
        let depth = SymbolicUnion::single(Depth::new(stack));
        let first_write = shared.log.writes.len();
        let summary = CallSummary {
            registers: state.processor.registers,
            memory: state.memory.clone(),
            base_version: shared.base.version,
            cycles: [state.cycles(); 2],
            depth: depth.clone(),
            nesting,
            writes: first_write..first_write,
        };
        let mut call = Self {
            caller: Caller { path: state.path, control: state.control.clone(), stack },
            frame,
            limit: shared.cycle_limit,
            summary,
            worklist: Worklist::default(),
            returned: Vec::new(),
            loop_detector: LoopDetector::default(),
        };
        state.depths.push(depth);
        let mut stepper = Stepper::new(shared, frame);
        stepper.enter(state, address, interrupt)?;
        let entered = stepper.results;
        for state in &entered {
            // An interrupt sets E before it stacks CC, and no handler could undo that.
            call.summary.registers.flags.entire = state.processor.registers.flags.entire;
        }
        call.worklist.extend(entered, &mut shared.order, shared.base.machine(), shared.budget)?;
        Ok(call)
    }

    fn run(
        &mut self,
        shared: &mut SharedState<'l>,
        is_stub: impl Fn(FarAddress) -> bool,
    ) -> OrHalt<CallProgress<'l>> {
        let logic = shared.logic;
        while let Some(mut state) =
            self.worklist.take(logic, &mut shared.solver, &shared.order, &mut shared.merging)?
        {
            // Every other path has been ruled out, so the conditions since the call began are
            // implied.
            if self.worklist.is_empty() && self.returned.is_empty() {
                state.path = self.caller.path;
            }
            let (pc, jump) = (state.processor.registers.pc, state.control.backward_jump);
            if let Some(code) = jump
                && if_feasible(self.check_iteration(logic, &mut shared.solver, &state, code))
                    .map_err(|it| it.at(jump))?
                    .is_none()
            {
                continue;
            }
            if pc == RETURN_ADDRESS {
                if_feasible(self.accept_return(&shared.solver, state))?;
            } else if is_stub(shared.base.memory().far(pc)) {
                shared.log.note_step(shared.budget, state.path, Step::Stub(pc));
                return Ok(CallProgress::Stub(state));
            } else {
                self.step(shared, |stepper| stepper.advance(state))?;
            }
        }
        self.finish(logic, &mut shared.solver, &shared.log).map(CallProgress::Done)
    }

    fn step(
        &mut self,
        shared: &mut SharedState<'l>,
        act: impl FnOnce(&mut Stepper<'_, 'l>) -> OrHalt,
    ) -> OrHalt {
        let mut stepper = Stepper::new(shared, self.frame);
        if_feasible(act(&mut stepper))?;
        let results = stepper.results;
        self.worklist.extend(results, &mut shared.order, shared.base.machine(), shared.budget)
    }

    /// Checks a state that has jumped backwards. Every loop ends here or returns: its path becomes
    /// infeasible, it passes the cycle limit, it repeats a state, or the budget runs out.
    fn check_iteration(
        &mut self,
        logic: &Logic,
        solver: &mut Solver<'l>,
        state: &State<'l>,
        code: Code,
    ) -> OrHalt {
        let counts = &logic.counts;
        solver.check_iteration_feasible(state.path)?;
        let spent = counts.bounds(state.cycles())[0] - counts.bounds(self.summary.cycles[0])[1];
        if spent.max(0) as u64 > self.limit {
            // If the loop polls a port, a counterexample would show only that a device can keep it
            // waiting.
            return Err(match self.loop_detector.latest_loop(&solver.inputs) {
                (_, port @ Some(_)) if self.limit >= DEFAULT_CYCLE_LIMIT => {
                    solver.give_up(state.path, Reason::Budget(port), Vec::new())
                }
                _ => solver.fail(state.path, TOO_LONG),
            });
        }
        self.loop_detector.check(logic, &solver.inputs, state, code)
    }

    fn accept_return(&mut self, solver: &Solver<'l>, state: Box<State<'l>>) -> OrHalt {
        if state.stack() != Some(self.caller.stack) {
            return Err(solver.fail(state.path, "the call returns with the stack unbalanced"));
        }
        self.returned.push(state);
        Ok(())
    }

    fn finish(
        &mut self,
        logic: &'l Logic,
        solver: &mut Solver<'l>,
        log: &ExecutionLog,
    ) -> OrHalt<Box<State<'l>>> {
        let returned = State::merged(logic, solver, std::mem::take(&mut self.returned))?;
        let mut state = returned.ok_or(Halt::Infeasible)?;
        (state.path, state.control) = (self.caller.path, std::mem::take(&mut self.caller.control));
        let mut summary = self.summary.clone();
        (summary.cycles[1], summary.writes.end) = (state.cycles(), log.writes.len());
        summary.depth = state.depths.pop().unwrap_or(summary.depth);

        let limit = SymbolicInt::known(self.limit as i64);
        if logic.counts.bounds(summary.cycles[1])[1] > limit.least {
            solver.rule_out(state.path, limit.less(logic, &summary.cycles(logic)), TOO_LONG)?;
        }
        state.last_call = SymbolicUnion::single(Some(Rc::new(summary)));
        Ok(state)
    }
}
