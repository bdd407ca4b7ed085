//! Carrying out the statements of a proof.

use std::rc::Rc;

use super::pass::Pass;
use super::places::Places;
use super::stubs::Stubs;
use super::{arrange, budget_for, reach};
use crate::base::limits;
use crate::emulate::processor::Interrupt;
use crate::prove::cost;
use crate::prove::logic::{Budget, Logic, SymbolicInt, SymbolicValue, Wire};
use crate::prove::symbolic::{
    Call, CallProgress, Effort, Halt, OrHalt, SharedState, State, charge, if_feasible,
};
use crate::testing::labels::Labels;
use crate::testing::observations::Observations;
use crate::testing::{Action, LoopValues, TestStatement};

pub fn run(
    pass: &mut Pass<'_>,
    shared: &mut SharedState<'_>,
    observations: &mut Observations,
) -> OrHalt {
    let (test, labels) = (pass.ready.test, pass.ready.labels());
    let (kept, variables) = (&test.mentions.kept_registers, test.mentions.variables.len());
    let (logic, budget) = (shared.logic, shared.budget);
    let mut state = State::new(logic, &mut shared.solver, &mut shared.base, kept, variables);
    Prover { logic, budget, shared, pass, observations, labels, stubs: Stubs::default(), depth: 0 }
        .block(&mut state, &test.body)?;
    reach::note_reached(&logic.circuit, &shared.solver, &shared.log.steps, observations);
    observations.note_binding(&pass.constants);
    Ok(())
}

struct Prover<'p, 'a, 'l> {
    logic: &'l Logic,
    budget: &'l Budget,
    shared: &'p mut SharedState<'l>,
    pass: &'p mut Pass<'a>,
    observations: &'p mut Observations,
    labels: Labels<'a>,
    stubs: Stubs<'a>,
    /// How deeply blocks are nested, counting the stubs that their calls reach.
    depth: usize,
}

impl<'a, 'l> Prover<'_, 'a, 'l> {
    fn block(&mut self, state: &mut Box<State<'l>>, block: &'a [TestStatement]) -> OrHalt {
        let (site, depth) = (self.pass.site, self.depth);
        self.depth += 1;
        let outcome = block.iter().try_for_each(|TestStatement { site, action }| {
            self.pass.site = *site;
            self.pass.measures.clear();
            charge(self.budget, cost::STATEMENT)?;
            self.act(state, action)
        });
        if let Ok(()) | Err(Halt::Infeasible) = outcome {
            (self.pass.site, self.depth) = (site, depth);
        }
        outcome
    }

    fn act(&mut self, state: &mut Box<State<'l>>, action: &'a Action) -> OrHalt {
        let (subject, logic) = (self.pass.ready.subject, self.logic);
        if let Some(finding) = self.labels.check(action, self.shared.base.memory()) {
            reach::warn(self.pass, finding, None, self.observations);
        }
        let merging = self.shared.merging;
        let mut evaluator = self.pass.evaluator(self.shared, state);
        match action {
            Action::Assign(place, value) => evaluator.assign(place, value)?,
            Action::AssignBytes(span, bytes) => evaluator.assign_bytes(span, bytes)?,
            Action::Let(index, value) | Action::Reassign(index, value) => {
                let number = evaluator.number(value)?;
                Rc::make_mut(&mut state.variables)[*index] = number;
            }
            Action::Call(address, interrupt) => {
                let address = evaluator.address(address)?.field(logic, 0, 16);
                self.call(state, address, *interrupt)?
            }
            Action::Assert(assertion) => evaluator.assert(&assertion.condition)?,
            Action::Print(statement, values) => {
                for (index, value) in values.iter().enumerate() {
                    let number = evaluator.narrow(value)?;
                    self.observations.print(
                        *statement,
                        index,
                        evaluator.places.range_to_print(&number, merging)?,
                    );
                }
            }
            Action::For(index, values, body) => self.repeat(state, *index, values, body)?,
            Action::If(condition, then, otherwise) => {
                let condition = evaluator.condition(condition)?;
                self.choose(state, [(condition, then), (!condition, otherwise)])?
            }
            Action::Stub(address, body) => {
                let value = evaluator.address(address)?;
                let value = arrange::setting(&evaluator.places, &value, "`stub`")?;
                self.stubs.add(self.labels.far(address, value as u16), body);
            }
            Action::Rom(span) => {
                let range = evaluator.range(span, &SymbolicInt::known(1))?;
                arrange::protect(&mut evaluator.places, &range)?
            }
            Action::Device(span) => {
                let range = evaluator.range(span, &SymbolicInt::known(1))?;
                arrange::add_ports(&mut evaluator.places, &range)?
            }
            Action::Bank(number) => {
                let number = evaluator.narrow(number)?;
                let places = &mut Places::new(self.shared, state);
                arrange::map_bank(places, subject, &self.pass.constants, &number)?
            }
            Action::Const(ids, value) => {
                let value = evaluator.number(value)?;
                let places = &mut Places::new(self.shared, state);
                arrange::bind(places, subject, &mut self.pass.constants, ids, &value)?
            }
            Action::Limit(cycles) => {
                let cycles = evaluator.narrow(cycles)?;
                self.shared.cycle_limit =
                    arrange::setting(&evaluator.places, &cycles, "`limit`")?.max(0) as u64;
                self.budget.raise_to(budget_for(self.shared.cycle_limit));
            }
            // A proof ignores `runs`, which may stand in a `setup` that tests share.
            Action::Runs(_) => {}
        }
        Ok(())
    }

    fn choose(
        &mut self,
        state: &mut Box<State<'l>>,
        arms: [(Wire, &'a [TestStatement]); 2],
    ) -> OrHalt {
        if let Some((_, block)) = arms.iter().find(|arm| arm.0 == Wire::ONE) {
            return self.block(state, block);
        }
        let mut ends = Vec::new();
        for (condition, block) in arms {
            if let Some(mut arm) = self.fork(state, condition)? {
                ends.extend(if_feasible(self.block(&mut arm, block))?.map(|()| arm));
            }
        }
        self.join(state, ends)
    }

    fn repeat(
        &mut self,
        state: &mut Box<State<'l>>,
        index: usize,
        values: &LoopValues,
        body: &'a [TestStatement],
    ) -> OrHalt {
        let mut evaluator = self.pass.evaluator(self.shared, state);
        match values {
            LoopValues::Range { start, end, step } => {
                let range = [evaluator.narrow(start)?, evaluator.narrow(end)?];
                let step = evaluator.narrow(step)?;
                let step =
                    evaluator.places.confined(&step, [1, i64::MAX], "a step is less than 1")?;
                self.count(state, index, range, &step, body)
            }
            LoopValues::List(list) => {
                let numbers: Vec<_> =
                    list.iter().map(|item| evaluator.number(item)).collect::<OrHalt<_>>()?;
                for (item, number) in list.iter().zip(numbers) {
                    self.labels.assign(index, item);
                    self.iterate(state, index, number, body)?;
                }
                Ok(())
            }
        }
    }

    fn count(
        &mut self,
        state: &mut Box<State<'l>>,
        index: usize,
        [mut value, end]: [SymbolicInt; 2],
        step: &SymbolicInt,
        body: &'a [TestStatement],
    ) -> OrHalt {
        let (logic, mut ends) = (self.logic, Vec::new());
        let (mut looping, mut goes_on) = (state.clone(), value.less(logic, &end));
        loop {
            if goes_on != Wire::ONE {
                let path = self.shared.solver.assume(looping.path, !goes_on);
                ends.push(looping.with_path(path));
                let Some(rest) = self.fork(&looping, goes_on)? else {
                    break;
                };
                looping = rest;
            }
            if if_feasible(self.iterate(&mut looping, index, value.clone(), body))?.is_none() {
                break;
            }
            value = value.plus(logic, step).number;
            goes_on = value.less(logic, &end);
        }
        self.join(state, ends)
    }

    fn iterate(
        &mut self,
        state: &mut Box<State<'l>>,
        index: usize,
        value: SymbolicInt,
        body: &'a [TestStatement],
    ) -> OrHalt {
        charge(self.budget, cost::STATEMENT)?;
        Rc::make_mut(&mut state.variables)[index] = value;
        self.block(state, body)
    }

    fn call(
        &mut self,
        state: &mut Box<State<'l>>,
        address: SymbolicValue<'l>,
        interrupt: Option<Interrupt>,
    ) -> OrHalt {
        let has_no_origin =
            Wire::known(self.pass.ready.subject.base(&self.pass.constants).is_err());
        self.shared.solver.rule_out(state.path, has_no_origin, "the origin has no value")?;
        let mut ends = Vec::new();
        for call in Call::each(self.shared, state, address, interrupt)? {
            ends.extend(if_feasible(self.follow(call))?);
        }
        for &(finding, code) in &self.shared.log.findings {
            reach::warn(self.pass, finding, Some(code), self.observations);
        }
        self.join(state, ends)
    }

    fn follow(&mut self, mut call: Box<Call<'l>>) -> OrHalt<Box<State<'l>>> {
        loop {
            let is_stub = |far| self.stubs.body(far).is_some();
            let mut state = match call.resume(self.shared, is_stub)? {
                CallProgress::Done(state) => return Ok(state),
                CallProgress::Stub(state) => state,
            };
            let address = state.processor.registers.pc;
            if if_feasible(self.run_stub(&mut state, address))?.is_some() {
                call.leave_stub(self.shared, state, address)?;
            }
        }
    }

    fn run_stub(&mut self, state: &mut Box<State<'l>>, address: u16) -> OrHalt {
        let far = self.shared.base.memory().far(address);
        let body = if self.depth > limits::EXPRESSION_DEPTH { None } else { self.stubs.enter(far) };
        let Some(body) = body else {
            return Err(self.shared.solver.fail(state.path, "stubs are nested without end"));
        };
        let outcome = self.block(state, body);
        self.stubs.leave();
        outcome
    }

    /// A copy of a state for the inputs that make `condition` 1, unless there are none.
    fn fork(&mut self, state: &State<'l>, condition: Wire) -> OrHalt<Option<Box<State<'l>>>> {
        charge(self.budget, cost::STATEMENT_FORK)?;
        let solver = &mut self.shared.solver;
        let path = solver.assume(state.path, condition);
        let reached = if_feasible(solver.check_feasible(path, Effort::Half))?;
        Ok(reached.map(|()| state.with_path(path)))
    }

    /// Replaces a state with the merge of the states that it has led to.
    #[expect(clippy::vec_box, reason = "states are large, and are boxed wherever they go")]
    fn join(&mut self, state: &mut Box<State<'l>>, ends: Vec<Box<State<'l>>>) -> OrHalt {
        let path = state.path;
        *state =
            State::merged(self.logic, &mut self.shared.solver, ends)?.ok_or(Halt::Infeasible)?;
        state.path = path;
        Ok(())
    }
}
