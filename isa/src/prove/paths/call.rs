//! A call, followed down all its paths.

use std::rc::Rc;

use super::frontier::Frontier;
use super::guarded::Guarded;
use super::repetition::Repetition;
use super::state::Route;
use super::step::{Stepper, known_stack};
use super::{CallSummary, Halt, OrHalt, Path, Reason, State, World, if_reached};
use crate::base::bank::FarAddress;
use crate::cpu::Code;
use crate::emulate::machine::{DEFAULT_CYCLE_LIMIT, Depth, Frame, RETURN_ADDRESS, Step};
use crate::emulate::processor::Interrupt;
use crate::prove::logic::{SymbolicCount, SymbolicInt, SymbolicValue};

const TOO_LONG: &str = "the call does not return within its limit";

pub enum Pause<'l> {
    /// The one state after the call.
    Done(Box<State<'l>>),
    /// The caller is to do the work of the routine at PC, then call `leave_stub`.
    Stub(Box<State<'l>>),
}

/// What the state is to have again when the call returns.
struct Caller {
    path: Path,
    route: Route,
    stack: u16,
}

pub struct Call<'l> {
    caller: Caller,
    frame: Frame,
    limit: u64,
    /// It is finished at the end.
    summary: CallSummary<'l>,
    frontier: Frontier<'l>,
    returned: Vec<Box<State<'l>>>,
    repetition: Repetition<'l>,
}

impl<'l> Call<'l> {
    /// The calls that a statement makes: one for each value of its address, and of S.
    pub fn each(
        world: &mut World<'l>,
        state: &State<'l>,
        address: SymbolicValue<'l>,
        interrupt: Option<Interrupt>,
    ) -> OrHalt<Vec<Box<Self>>> {
        let mut calls = Vec::new();
        for (path, address) in world.inquiry.cases(state.path, address, Reason::Jump)? {
            for state in state.on(path).by_stack(&mut world.inquiry)? {
                calls
                    .extend(if_reached(Self::new(world, state, address, interrupt))?.map(Box::new));
            }
        }
        Ok(calls)
    }

    pub fn resume(
        &mut self,
        world: &mut World<'l>,
        is_stub: &dyn Fn(FarAddress) -> bool,
    ) -> OrHalt<Pause<'l>> {
        let mut outcome = self.run(world, is_stub);
        // The instruction at which the budget happens to run out says nothing.
        if let Err(Halt::Undecided(impasse)) = &mut outcome
            && let Reason::Budget(_) | Reason::Memory = impasse.reason
        {
            let (code, polled) = self.repetition.latest_loop(&world.inquiry);
            impasse.code = code;
            if let Reason::Budget(port) = &mut impasse.reason {
                *port = polled;
            }
        }
        outcome
    }

    pub fn leave_stub(
        &mut self,
        world: &mut World<'l>,
        state: Box<State<'l>>,
        address: u16,
    ) -> OrHalt {
        for state in state.by_stack(&mut world.inquiry)? {
            self.step(world, |stepper| stepper.leave_stub(state, address))?;
        }
        Ok(())
    }

    fn new(
        world: &mut World<'l>,
        mut state: Box<State<'l>>,
        address: u16,
        interrupt: Option<Interrupt>,
    ) -> OrHalt<Self> {
        let (stack, frame, nesting) =
            (known_stack(&state), Frame::of(interrupt), state.depths.len());
        if nesting == 0 {
            (state.elapsed, state.processor.cycles) = (SymbolicCount::default(), 0);
            world.note_step(state.path, Step::Entry(frame));
        }
        let depth = Guarded::only(Depth::new(stack));
        let summary = CallSummary {
            registers: state.processor.registers,
            memory: state.memory.clone(),
            common_version: world.common.version,
            cycles: [state.cycles(); 2],
            depth: depth.clone(),
            nesting,
            writes: world.writes.len()..world.writes.len(),
        };
        let mut call = Self {
            caller: Caller { path: state.path, route: state.route.clone(), stack },
            frame,
            limit: world.cycle_limit,
            summary,
            frontier: Frontier::default(),
            returned: Vec::new(),
            repetition: Repetition::default(),
        };
        state.depths.push(depth);
        let mut stepper = Stepper { world, frame, results: Vec::new() };
        stepper.enter(state, address, interrupt)?;
        for state in &stepper.results {
            // An interrupt sets E before it stacks CC, and no handler could undo that.
            call.summary.registers.flags.entire = state.processor.registers.flags.entire;
        }
        call.frontier.extend(stepper.world, stepper.results)?;
        Ok(call)
    }

    fn run(
        &mut self,
        world: &mut World<'l>,
        is_stub: &dyn Fn(FarAddress) -> bool,
    ) -> OrHalt<Pause<'l>> {
        while let Some(mut state) = self.frontier.take(world)? {
            // Every other path has been ruled out, so what it took to get here no longer matters.
            if self.frontier.is_empty() && self.returned.is_empty() {
                state.path = self.caller.path;
            }
            let (pc, turn) = (state.processor.registers.pc, state.route.turn);
            if let Some(code) = turn
                && if_reached(self.check_turn(world, &state, code))
                    .map_err(|it| it.at(turn))?
                    .is_none()
            {
                continue;
            }
            if pc == RETURN_ADDRESS {
                if_reached(self.take_back(world, state))?;
            } else if is_stub(world.common.memory().far(pc)) {
                world.note_step(state.path, Step::Stub(pc));
                return Ok(Pause::Stub(state));
            } else {
                self.step(world, |stepper| stepper.advance(state))?;
            }
        }
        self.finish(world).map(Pause::Done)
    }

    fn step(
        &mut self,
        world: &mut World<'l>,
        act: impl FnOnce(&mut Stepper<'_, 'l>) -> OrHalt,
    ) -> OrHalt {
        let mut stepper = Stepper { world, frame: self.frame, results: Vec::new() };
        if_reached(act(&mut stepper))?;
        self.frontier.extend(stepper.world, stepper.results)
    }

    /// Ends each loop, in one way or another.
    fn check_turn(&mut self, world: &mut World<'l>, state: &State<'l>, code: Code) -> OrHalt {
        let (counts, inquiry) = (&world.inquiry.logic.counts, &mut world.inquiry);
        inquiry.check_turn_reached(state.path)?;
        let spent = counts.bounds(state.cycles())[0] - counts.bounds(self.summary.cycles[0])[1];
        if spent.max(0) as u64 > self.limit {
            // A run would show only that a device can keep it waiting.
            return Err(match self.repetition.latest_loop(inquiry) {
                (_, port @ Some(_)) if self.limit >= DEFAULT_CYCLE_LIMIT => {
                    inquiry.give_up(state.path, Reason::Budget(port), Vec::new())
                }
                _ => inquiry.fail(state.path, TOO_LONG),
            });
        }
        self.repetition.check(inquiry, state, code)
    }

    fn take_back(&mut self, world: &mut World<'l>, state: Box<State<'l>>) -> OrHalt {
        if state.stack() != Some(self.caller.stack) {
            return Err(world
                .inquiry
                .fail(state.path, "the call returns with the stack unbalanced"));
        }
        self.returned.push(state);
        Ok(())
    }

    fn finish(&mut self, world: &mut World<'l>) -> OrHalt<Box<State<'l>>> {
        let (logic, inquiry) = (world.inquiry.logic, &mut world.inquiry);
        let returned = State::merged(inquiry, std::mem::take(&mut self.returned))?;
        let mut state = returned.ok_or(Halt::Unreached)?;
        (state.path, state.route) = (self.caller.path, std::mem::take(&mut self.caller.route));
        let mut summary = self.summary.clone();
        (summary.cycles[1], summary.writes.end) = (state.cycles(), world.writes.len());
        summary.depth = state.depths.pop().unwrap_or(summary.depth);

        let limit = SymbolicInt::known(self.limit as i64);
        if logic.counts.bounds(summary.cycles[1])[1] > limit.least {
            inquiry.rule_out(state.path, limit.less(logic, &summary.cycles(logic)), TOO_LONG)?;
        }
        state.last_call = Guarded::only(Some(Rc::new(summary)));
        Ok(state)
    }
}
