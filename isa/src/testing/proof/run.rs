//! One pass of a proof: carrying out its statements.

#![expect(clippy::vec_box, reason = "a state is large")]

use std::rc::Rc;

use super::draws::{Draws, Pin};
use super::evaluate::{Evaluator, Measure};
use super::places::Places;
use super::{arrange, budget_for, reach};
use crate::bank::FarAddress;
use crate::limits;
use crate::list::PushAll;
use crate::logic::{Logic, Number, Term, Wire};
use crate::machine::{FarMap, Legend};
use crate::paths::{Call, Effort, Halt, Merging, OrHalt, Pause, State, World, if_reached};
use crate::processor::Interrupt;
use crate::testing::constants::Constants;
use crate::testing::labels::Labels;
use crate::testing::notes::Notes;
use crate::testing::subject::ReadyTest;
use crate::testing::{Action, Site, Statement, Values};

const STATEMENT_COST: u64 = 25;
const FORK_COST: u64 = 500;

pub struct Prover<'a, 'l> {
    pub ready: ReadyTest<'a>,
    pub world: World<'l>,
    pub draws: Draws<'a>,
    pub constants: Constants,
    /// Of the statement in progress, like `measures`.
    pub site: Site,
    pub measures: Vec<Measure>,
    labels: Labels<'a>,
    stubs: FarMap<&'a [Statement]>,
    /// The addresses of those that are running.
    open_stubs: Vec<FarAddress>,
    /// Of blocks within blocks, and within the calls that they make.
    depth: usize,
}

impl<'a, 'l> Prover<'a, 'l> {
    pub fn new(ready: ReadyTest<'a>, logic: &'l Logic, pins: &'a [Pin], merging: Merging) -> Self {
        let mentions = &ready.test.mentions;
        Self {
            ready,
            world: World::new(logic, ready.subject.machine(), mentions.has_claims, merging),
            draws: Draws::new(pins, mentions.inputs.len()),
            constants: Constants::default(),
            site: ready.test.site,
            measures: Vec::new(),
            labels: ready.labels(),
            stubs: FarMap::default(),
            open_stubs: Vec::new(),
            depth: 0,
        }
    }

    pub fn run(&mut self, notes: &mut Notes) -> OrHalt {
        let test = self.ready.test;
        let mut state = State::new(
            &mut self.world,
            &test.mentions.kept_registers,
            test.mentions.variables.len(),
        );
        self.block(&mut state, &test.body, notes)?;
        reach::note_reached(&self.world, notes);
        notes.note_binding(&self.constants);
        Ok(())
    }

    pub fn legend(&self) -> Legend {
        self.ready.subject.legend(&self.constants)
    }

    fn block(
        &mut self,
        state: &mut Box<State<'l>>,
        block: &'a [Statement],
        notes: &mut Notes,
    ) -> OrHalt {
        let (site, depth) = (self.site, self.depth);
        self.depth += 1;
        let outcome = block.iter().try_for_each(|Statement { site, action }| {
            self.site = *site;
            self.measures.clear();
            self.world.inquiry.spend(STATEMENT_COST)?;
            self.act(state, action, notes)
        });
        if let Ok(()) | Err(Halt::Unreached) = outcome {
            (self.site, self.depth) = (site, depth);
        }
        outcome
    }

    fn act(&mut self, state: &mut Box<State<'l>>, action: &'a Action, notes: &mut Notes) -> OrHalt {
        let (subject, logic) = (self.ready.subject, self.world.inquiry.logic);
        if let Some(finding) = self.labels.check(action, self.world.common.memory()) {
            reach::warn(self.ready, finding, None, &self.constants, self.site, notes);
        }
        let mut evaluator = self.evaluator(state);
        match action {
            Action::Assign(place, value) => evaluator.assign(place, value)?,
            Action::AssignBytes(span, bytes) => evaluator.assign_bytes(span, bytes)?,
            Action::Let(index, value) | Action::Reassign(index, value) => {
                let number = evaluator.number(value)?;
                Rc::make_mut(&mut state.variables)[*index] = number;
            }
            Action::Call(address, interrupt) => {
                let address = evaluator.address(address)?.field(logic, 0, 16);
                self.call(state, address, *interrupt, notes)?
            }
            Action::Assert(assertion) => evaluator.assert(&assertion.condition)?,
            Action::Print(statement, values) => {
                for (index, value) in values.iter().enumerate() {
                    let number = evaluator.number(value)?;
                    notes.print(*statement, index, evaluator.places.spread_to_print(&number)?);
                }
            }
            Action::For(index, values, body) => self.repeat(state, *index, values, body, notes)?,
            Action::If(condition, then, otherwise) => {
                let condition = evaluator.condition(condition)?;
                self.choose(state, [(condition, then), (!condition, otherwise)], notes)?
            }
            Action::Stub(address, body) => {
                let value = evaluator.address(address)?;
                let value = arrange::setting(&evaluator.places, &value, "`stub`")?;
                let far = self.labels.far(address, value as u16);
                self.world.common.add_stub(far);
                *self.stubs.slot(far) = Some(body);
            }
            Action::Rom(span) => {
                let range = evaluator.range(span, &Number::known(1))?;
                arrange::protect(&mut evaluator.places, &range)?
            }
            Action::Device(span) => {
                let range = evaluator.range(span, &Number::known(1))?;
                arrange::add_ports(&mut evaluator.places, &range)?
            }
            Action::Bank(number) => {
                let number = evaluator.number(number)?;
                let places = &mut Places { world: &mut self.world, state };
                arrange::map_bank(places, subject, &self.constants, &number)?
            }
            Action::Const(ids, value) => {
                let value = evaluator.number(value)?;
                let places = &mut Places { world: &mut self.world, state };
                arrange::bind(places, subject, &mut self.constants, ids, &value)?
            }
            Action::Limit(cycles) => {
                let cycles = evaluator.number(cycles)?;
                self.world.cycle_limit =
                    arrange::setting(&evaluator.places, &cycles, "`limit`")?.max(0) as u64;
                logic.circuit.budget.raise_to(budget_for(self.world.cycle_limit));
            }
            // It may stand in a `setup` that tests share.
            Action::Runs(_) => {}
        }
        Ok(())
    }

    fn evaluator<'e>(&'e mut self, state: &'e mut State<'l>) -> Evaluator<'e, 'a, 'l> {
        Evaluator {
            places: Places { world: &mut self.world, state },
            symbols: self.ready.symbols,
            constants: &self.constants,
            draws: &mut self.draws,
            measures: &mut self.measures,
        }
    }

    fn choose(
        &mut self,
        state: &mut Box<State<'l>>,
        arms: [(Wire, &'a [Statement]); 2],
        notes: &mut Notes,
    ) -> OrHalt {
        if let Some((_, block)) = arms.iter().find(|arm| arm.0 == Wire::ONE) {
            return self.block(state, block, notes);
        }
        let mut ends = Vec::new();
        for (condition, block) in arms {
            if let Some(mut arm) = self.part(state, condition)? {
                ends.push_all(if_reached(self.block(&mut arm, block, notes))?.map(|()| arm));
            }
        }
        self.join(state, ends)
    }

    fn repeat(
        &mut self,
        state: &mut Box<State<'l>>,
        index: usize,
        values: &Values,
        body: &'a [Statement],
        notes: &mut Notes,
    ) -> OrHalt {
        let mut evaluator = self.evaluator(state);
        match values {
            Values::Range { start, end, step } => {
                let range = [evaluator.number(start)?, evaluator.number(end)?];
                let step = evaluator.number(step)?;
                let step =
                    evaluator.places.confined(&step, [1, i64::MAX], "a step is less than 1")?;
                self.count(state, index, range, &step, body, notes)
            }
            Values::List(list) => {
                let numbers =
                    Result::<Vec<_>, _>::from_iter(list.iter().map(|it| evaluator.number(it)))?;
                list.iter().zip(numbers).try_for_each(|(item, number)| {
                    self.labels.assign(index, item);
                    self.turn(state, index, number, body, notes)
                })
            }
        }
    }

    fn count(
        &mut self,
        state: &mut Box<State<'l>>,
        index: usize,
        [mut value, end]: [Number; 2],
        step: &Number,
        body: &'a [Statement],
        notes: &mut Notes,
    ) -> OrHalt {
        let (logic, mut ends) = (self.world.inquiry.logic, Vec::new());
        let (mut looping, mut goes_on) = (state.clone(), value.less(logic, &end));
        loop {
            if goes_on != Wire::ONE {
                let path = self.world.inquiry.narrowed(looping.path, !goes_on);
                ends.push(looping.on(path));
                let Some(rest) = self.part(&looping, goes_on)? else { break };
                looping = rest;
            }
            if if_reached(self.turn(&mut looping, index, value.clone(), body, notes))?.is_none() {
                break;
            }
            let next = value.plus(logic, step);
            value = next.number;
            goes_on = logic.circuit.and(!next.fails, value.less(logic, &end));
        }
        self.join(state, ends)
    }

    fn turn(
        &mut self,
        state: &mut Box<State<'l>>,
        index: usize,
        value: Number,
        body: &'a [Statement],
        notes: &mut Notes,
    ) -> OrHalt {
        self.world.inquiry.spend(STATEMENT_COST)?;
        Rc::make_mut(&mut state.variables)[index] = value;
        self.block(state, body, notes)
    }

    /// The state for the inputs that make a wire 1, unless there are none.
    fn part(&mut self, state: &State<'l>, condition: Wire) -> OrHalt<Option<Box<State<'l>>>> {
        let inquiry = &mut self.world.inquiry;
        inquiry.spend(FORK_COST)?;
        let path = inquiry.narrowed(state.path, condition);
        let reached = if_reached(inquiry.check_reached(path, Effort::Share))?;
        Ok(reached.map(|()| state.on(path)))
    }

    /// Replaces a state with all that has come of it.
    fn join(&mut self, state: &mut Box<State<'l>>, ends: Vec<Box<State<'l>>>) -> OrHalt {
        let path = state.path;
        *state = State::merged(&mut self.world.inquiry, ends)?.ok_or(Halt::Unreached)?;
        state.path = path;
        Ok(())
    }

    fn call(
        &mut self,
        state: &mut Box<State<'l>>,
        address: Term<'l>,
        interrupt: Option<Interrupt>,
        notes: &mut Notes,
    ) -> OrHalt {
        let has_no_origin = Wire::known(self.ready.subject.base(&self.constants).is_err());
        self.world.inquiry.rule_out(state.path, has_no_origin, "the origin has no value")?;
        let mut ends = Vec::new();
        for call in Call::each(&mut self.world, state, address, interrupt)? {
            ends.push_all(if_reached(self.follow(call, notes))?);
        }
        for &(finding, code) in &self.world.findings {
            reach::warn(self.ready, finding, Some(code), &self.constants, self.site, notes);
        }
        self.join(state, ends)
    }

    fn follow(&mut self, mut call: Box<Call<'l>>, notes: &mut Notes) -> OrHalt<Box<State<'l>>> {
        loop {
            let mut state = match call.resume(&mut self.world)? {
                Pause::Done(state) => return Ok(state),
                Pause::Stub(state) => state,
            };
            let address = state.processor.registers.pc;
            if if_reached(self.run_stub(&mut state, address, notes))?.is_some() {
                call.leave_stub(&mut self.world, state, address)?;
            }
        }
    }

    fn run_stub(&mut self, state: &mut Box<State<'l>>, address: u16, notes: &mut Notes) -> OrHalt {
        let far = self.world.common.memory().far(address);
        if self.open_stubs.contains(&far) || self.depth > limits::EXPRESSION_DEPTH {
            return Err(self.world.inquiry.fail(state.path, "stubs are nested without end"));
        }
        let body = self.stubs.get_or_unbanked(far).unwrap_or_default();
        self.open_stubs.push(far);
        let outcome = self.block(state, body, notes);
        self.open_stubs.pop();
        outcome
    }
}
