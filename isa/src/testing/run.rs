//! One run of a test: carrying out its statements.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::endless::Endless;
use super::evaluate::{LastCall, TestState};
use super::number::TrackedInt;
use super::observations::{Observations, ValueRange};
use super::problem::{Failure, Outcome, Problem, fail};
use super::report::report;
use super::schedule::DEFAULT_RUNS;
use super::{Action, AddressRange, Expression, LoopValues, Site, TestKind, TestStatement};
use crate::base::bank::FarAddress;
use crate::base::diagnostic::{Diagnostic, Level};
use crate::base::limits;
use crate::emulate::machine::{
    Cause, Crash, DEFAULT_CYCLE_LIMIT, FarMap, FindingReport, Frame, Pause, Step,
};
use crate::emulate::processor::Interrupt;
use crate::emulate::unset::Use;
use crate::program::formula::ConstantId;
use crate::prove::cost::{self, nanoseconds as ns};

/// A run may take as long as this many calls at the limit, so that loops end too.
const CALLS_PER_RUN: u64 = 20;

pub struct Runner<'a> {
    pub state: TestState<'a>,
    /// The body of the stub at each address. A stub that is in no bank applies in every bank.
    stubs: FarMap<&'a [TestStatement]>,
    /// The addresses of the stubs that are running.
    open_stubs: Vec<FarAddress>,
    /// How deeply blocks are nested, counting the stubs that their calls reach.
    depth: usize,
    /// What the statements have cost so far, in cycles.
    work: u64,
    /// How often memory has been laid out anew.
    layouts: u64,
    /// The most work that this run may take, in cycles.
    pub budget: u64,
    /// How many runs the test asks for.
    pub runs: u64,
}

impl<'a> Runner<'a> {
    pub fn new(state: TestState<'a>) -> Self {
        Self {
            state,
            stubs: FarMap::default(),
            open_stubs: Vec::new(),
            depth: 0,
            work: 0,
            layouts: 0,
            budget: CALLS_PER_RUN * DEFAULT_CYCLE_LIMIT,
            runs: DEFAULT_RUNS,
        }
    }

    pub fn run(&mut self, observations: &mut Observations) -> Outcome {
        let observers = self.state.machine.observers();
        observers.reached = observations.reached.take();
        observers.compared = Some(self.state.inputs.borrow().compared.clone());
        if observations.execution_path.is_some() {
            observers.start_stepping();
        }
        let outcome = self.block(&self.state.test.body, observations);
        self.state.stopwatch.catch_up(&self.state.machine);
        let observers = self.state.machine.observers();
        observations.reached = observers.reached.take();
        self.state.inputs.borrow_mut().compared = observers.compared.take().unwrap_or_default();
        observations.note_binding(&self.state.constants);
        outcome
    }

    /// The error for the failure that has ended this run.
    pub fn report(&mut self, Failure { mut problem, site }: Failure) -> Diagnostic {
        if let Problem::Machine(Crash {
            cause: Cause::Limit { waits: false, .. },
            wrong_return: None,
        }) = problem
        {
            let is_stub = |far| self.stubs.get_or_unbanked(far).is_some();
            problem =
                Endless::find(&self.state.machine, &is_stub).map_or(problem, Problem::Endless);
        }
        report(problem, &mut self.state).tagged(site.unwrap_or(self.state.test.site))
    }

    /// The work so far, in cycles. Lists and inputs are counted apart from the rest, so that they
    /// take nothing from what the calls may have.
    pub fn spent(&self) -> u64 {
        let TestState { machine, bytes_handled, inputs, .. } = &self.state;
        let data = cost::TEST_DRAW * inputs.borrow().draws.len() as u64
            + bytes_handled / cost::TEST_BYTES_PER_CYCLE;
        data.max(machine.cycles().saturating_add(self.work))
    }

    /// Charges for work that is not done by the machine.
    #[inline(always)]
    fn charge(&mut self, cycles: u64) {
        self.work += cycles;
        self.state.stopwatch.elapsed += ns::CYCLE * cycles;
    }

    fn block(&mut self, block: &'a [TestStatement], observations: &mut Observations) -> Outcome {
        let outer = self.state.scope.len();
        self.depth += 1;
        for TestStatement { site, action } in block {
            self.charge(cost::TEST_STATEMENT);
            if let Err(mut failure) = self.act(action, *site, observations) {
                failure.site.get_or_insert(*site);
                return Err(failure);
            }
        }
        self.depth -= 1;
        self.state.scope.truncate(outer);
        Ok(())
    }

    fn act(&mut self, action: &'a Action, site: Site, observations: &mut Observations) -> Outcome {
        if let Some(finding) = self.state.labels.check(action, self.state.machine.memory()) {
            self.report_finding(FindingReport::at(finding, None), site, observations)?;
        }
        let state = &mut self.state;
        match action {
            Action::Assign(place, value) => state.assign(place, value)?,
            Action::AssignBytes(span, bytes) => state.assign_bytes(span, bytes)?,
            Action::Let(index, value) => {
                state.variables[*index] = state.number(value)?;
                state.scope.push(*index);
            }
            Action::Reassign(index, value) => state.variables[*index] = state.number(value)?,
            Action::Call(address, interrupt) => {
                self.call(address, *interrupt, site, observations)?
            }
            Action::Assert(assertion) => {
                if self.decide(&assertion.condition, Use::Assert, site, observations)? == 0 {
                    return Problem::False(Rc::clone(assertion)).fail();
                }
            }
            Action::Print(statement, values) => {
                for (index, value) in values.iter().enumerate() {
                    observations.print(
                        *statement,
                        index,
                        ValueRange::of(state.narrow(value)?.value),
                    );
                }
            }
            Action::For(index, values, body) => {
                self.repeat(*index, values, body, site, observations)?
            }
            Action::If(condition, then, otherwise) => {
                let holds = self.decide(condition, Use::Branch, site, observations)? != 0;
                self.block(if holds { then } else { otherwise }, observations)?;
            }
            Action::Stub(address, body) => {
                let value = state.address(address)?;
                let far = state.labels.far(address, value);
                state.machine.expect_stub(far.address);
                *self.stubs.slot(far) = Some(body);
            }
            Action::Rom(span) => {
                let range = self.range(span)?;
                self.state.machine.rearrange(|memory| memory.protect(range));
            }
            Action::Device(span) => {
                let range = self.range(span)?;
                self.state.machine.rearrange(|memory| memory.add_ports(range));
            }
            Action::Bank(number) => {
                let bank = state.subject.bank(state.decide(number, Use::Address)?).or_else(fail)?;
                let patches = state.subject.map_bank(bank, &state.constants, &mut state.machine)?;
                state.count_bytes(patches.work as usize);
                self.charge(cost::TEST_MEMORY_COPY);
            }
            Action::Const(ids, value) => self.bind(ids, value)?,
            Action::Limit(cycles) => {
                let limit = state.narrow(cycles)?.value.max(0) as u64;
                state.machine.cycle_limit = limit;
                if limit > DEFAULT_CYCLE_LIMIT {
                    state.stopwatch.lift_limit();
                }
                self.budget = self.budget.max(limit.saturating_mul(CALLS_PER_RUN));
            }
            Action::Runs(count) => match state.narrow(count)?.value {
                count @ 1.. => self.runs = count as u64,
                count => return fail(format!("a test runs at least once, and not {count} times")),
            },
        }
        self.report_pending_finding(site, observations)
    }

    fn decide(
        &mut self,
        value: &Expression,
        used: Use,
        site: Site,
        observations: &mut Observations,
    ) -> Outcome<i64> {
        let value = self.state.decide(value, used)?;
        self.report_pending_finding(site, observations)?;
        Ok(value)
    }

    /// Every statement calls this, so it is inlined even in an unoptimised build.
    #[inline(always)]
    fn report_pending_finding(&mut self, site: Site, observations: &mut Observations) -> Outcome {
        let Some(finding) = self.state.finding.take() else { return Ok(()) };
        self.report_finding(self.state.machine.finding_report(finding, false), site, observations)
    }

    fn report_finding(
        &mut self,
        finding_report: FindingReport,
        site: Site,
        observations: &mut Observations,
    ) -> Outcome {
        self.state.stopwatch.elapsed += ns::PAUSE;
        match self.state.subject.lints.level(finding_report.finding.lint()) {
            // This run only replays the counterexample of a proof.
            _ if self.state.test.kind == TestKind::Proof => {}
            Level::Deny => return Problem::denied(finding_report).fail(),
            Level::Warn if observations.admit(finding_report, site) => observations
                .warnings
                .push(report(Problem::Noticed(finding_report), &mut self.state).tagged(site)),
            Level::Warn | Level::Allow => {}
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        index: usize,
        values: &LoopValues,
        body: &'a [TestStatement],
        site: Site,
        observations: &mut Observations,
    ) -> Outcome {
        match values {
            LoopValues::Range { start, end, step } => {
                let mut bound = |value| self.decide(value, Use::Branch, site, observations);
                let (mut value, end, step) = (bound(start)?, bound(end)?, bound(step)?);
                if step < 1 {
                    return fail(format!("a step is at least 1, and not {step}"));
                }
                while value < end {
                    self.iterate(index, TrackedInt::known(value), body, observations)?;
                    value = value.saturating_add(step);
                }
            }
            LoopValues::List(list) => {
                let numbers: Vec<_> =
                    list.iter().map(|item| self.state.number(item)).collect::<Outcome<_>>()?;
                self.report_pending_finding(site, observations)?;
                for (item, number) in list.iter().zip(numbers) {
                    self.state.labels.assign(index, item);
                    self.iterate(index, number, body, observations)?;
                }
            }
        }
        Ok(())
    }

    fn iterate(
        &mut self,
        index: usize,
        value: TrackedInt,
        body: &'a [TestStatement],
        observations: &mut Observations,
    ) -> Outcome {
        self.state.variables[index] = value;
        self.state.scope.push(index);
        self.charge(cost::TEST_STATEMENT);
        self.check_budget()?;
        self.block(body, observations)?;
        self.state.scope.pop();
        Ok(())
    }

    fn check_budget(&self) -> Outcome {
        if self.spent() <= self.budget {
            return self.state.stopwatch.check();
        }
        fail(format!(
            "the whole test runs past its limit of {} cycles\n = help: that is {CALLS_PER_RUN} \
             times the limit of one call, which `limit N;` raises",
            self.budget
        ))
    }

    fn call(
        &mut self,
        address: &Expression,
        interrupt: Option<Interrupt>,
        site: Site,
        observations: &mut Observations,
    ) -> Outcome {
        let (address, mentions) = (self.state.address(address)?, &self.state.test.mentions);
        self.report_pending_finding(site, observations)?;
        self.state.subject.base(&self.state.constants)?;
        self.state.stopwatch.check()?;
        self.charge(cost::TEST_MEMORY_COPY * u64::from(mentions.keeps_memory));
        let machine = &mut self.state.machine;
        let memory = mentions.keeps_memory.then(|| Box::new(machine.memory().clone()));
        let run = match mentions.has_claims {
            true => machine.call_recorded(address, interrupt, &mentions.kept_registers),
            false => machine.call(address, interrupt),
        };
        if let Some(execution_path) = &mut observations.execution_path
            && self.open_stubs.is_empty()
        {
            execution_path.note(Step::Entry(Frame::of(interrupt)));
        }
        loop {
            let is_stub = |far| self.stubs.get_or_unbanked(far).is_some();
            match self.state.machine.resume_with_stubs(run, &is_stub) {
                Ok(Pause::Done) => break,
                Ok(Pause::Stub(address)) => self.run_stub(address, observations)?,
                Ok(Pause::Noticed(finding)) => self.report_finding(
                    self.state.machine.finding_report(finding, true),
                    site,
                    observations,
                )?,
                Ok(Pause::Busy) => {
                    self.state.stopwatch.catch_up(&self.state.machine);
                    self.state.stopwatch.check()?;
                }
                Ok(Pause::Executed(_)) => {
                    if let (Some(execution_path), Some(code)) =
                        (&mut observations.execution_path, self.state.machine.trace().last())
                    {
                        execution_path.note(Step::Instruction(code));
                    }
                }
                Err(crash) => return Problem::Machine(crash).fail(),
            }
        }
        let TestState { machine, stopwatch, last_call, .. } = &mut self.state;
        let record = if mentions.has_claims { machine.finish_record() } else { None };
        stopwatch.catch_up(machine);
        stopwatch.note_call(record.as_ref());
        *last_call = Some(LastCall { cycles: machine.cycles() - run.start, record, memory });
        Ok(())
    }

    fn run_stub(&mut self, address: u16, observations: &mut Observations) -> Outcome {
        let far = self.state.machine.memory().far(address);
        if self.open_stubs.contains(&far) {
            let place = self.state.subject.debug_info(&self.state.constants).address(address);
            return fail(format!("the stub at {place} calls itself"));
        }
        if self.depth > limits::EXPRESSION_DEPTH {
            return fail("stubs are nested deeper than the limit of 256".to_owned());
        }
        self.check_budget()?;
        if let Some(execution_path) = &mut observations.execution_path {
            execution_path.note(Step::Stub(address));
        }
        self.state.stopwatch.elapsed += ns::PAUSE;
        self.open_stubs.push(far);
        self.state.inputs.borrow_mut().is_in_stub = true;
        self.block(self.stubs.get_or_unbanked(far).unwrap_or_default(), observations)?;
        self.open_stubs.pop();
        self.state.inputs.borrow_mut().is_in_stub = !self.open_stubs.is_empty();
        self.state.machine.leave_stub(address);
        Ok(())
    }

    fn range(&mut self, span: &AddressRange) -> Outcome<RangeInclusive<u16>> {
        let range = self.state.extent(span, 1)?;
        self.state.count_passed_bytes(range.len());
        self.count_layout();
        match range.is_empty() {
            true => fail(format!("the range {0:#06X}..{0:#06X} is empty", range.start)),
            false => Ok(range.start as u16..=(range.end - 1) as u16),
        }
    }

    fn bind(&mut self, ids: &[ConstantId], value: &Expression) -> Outcome {
        let state = &mut self.state;
        let value = state.decide(value, Use::Code)?;
        if value < i32::MIN.into() || value > u32::MAX.into() {
            return fail(format!("{value} is too large for the assembler's 32 bits"));
        }
        ids.iter().for_each(|&id| state.constants.set(id, value as i32));
        let patches = state.subject.bind(ids, &state.constants, &mut state.machine)?;
        state.count_bytes(patches.work as usize);
        if state.subject.moves_with(ids) {
            self.count_layout();
        }
        Ok(())
    }

    fn count_layout(&mut self) {
        self.layouts += 1;
        self.charge(cost::TEST_EARLIER_LAYOUT * self.layouts);
    }
}
