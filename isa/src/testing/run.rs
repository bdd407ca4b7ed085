//! Carrying out the statements of a test.

use super::evaluate::{Evaluated, Problem, State};
use super::{Action, Site, Statement, Subject, Test, Values};
use crate::formula::ConstantId;
use crate::machine::{Cause, DEFAULT_CYCLE_LIMIT, Fault};

/// A whole test may take as long as this many calls at the limit, so that loops end too.
const CALLS_PER_TEST: u64 = 20;
/// What a statement or a turn of a loop counts as, in cycles. They take about as long.
const STATEMENT_COST: u64 = 4;

pub struct Failure {
    pub site: Site,
    pub message: String,
}

/// Runs a test on a fresh machine.
pub fn run(test: &Test, subject: &Subject<'_>) -> Result<(), Failure> {
    let symbols = test.symbols.iter().map(|(name, site)| {
        subject.symbol(name).map_err(|message| Failure { site: *site, message })
    });
    let (symbols, machine) = (symbols.collect::<Result<_, _>>()?, subject.load());
    let state = State { machine, symbols, variables: Vec::new(), cycles: None };
    let mut runner = Runner {
        state,
        names: Vec::new(),
        statements: 0,
        budget: CALLS_PER_TEST * DEFAULT_CYCLE_LIMIT,
    };
    let outcome = match subject.image.origin().base {
        Some(origin) => Err((test.site, Problem::Unresolved(origin))),
        None => runner.block(&test.body),
    };
    outcome.map_err(|(site, problem)| Failure {
        site,
        message: format!("test `{}` failed: {}", test.name, runner.describe(problem, subject)),
    })
}

struct Runner<'a> {
    state: State<'a>,
    /// The names of the variables.
    names: Vec<&'a str>,
    statements: u64,
    budget: u64,
}

/// After a failure the variables stay as they were, to be shown.
type Outcome = Result<(), (Site, Problem)>;

impl<'a> Runner<'a> {
    fn block(&mut self, mut block: &'a [Statement]) -> Outcome {
        let outer = self.names.len();
        while let [statement, rest @ ..] = block {
            self.statement(statement)?;
            block = rest;
        }
        if self.names.len() > outer {
            self.forget_variables(outer);
        }
        Ok(())
    }

    fn forget_variables(&mut self, kept: usize) {
        self.names.truncate(kept);
        self.state.variables.truncate(kept);
    }

    fn statement(&mut self, Statement { site, action }: &'a Statement) -> Outcome {
        self.statements += 1;
        let here = |problem| (*site, problem);
        match action {
            Action::For(name, Values::Range(start, end), body) => {
                let (start, end) =
                    (self.state.value(start).map_err(here)?, self.state.value(end).map_err(here)?);
                self.repeat(*site, name, start..end, body)
            }
            Action::For(name, Values::List(list), body) => {
                let values: Evaluated<Vec<i64>> =
                    list.iter().map(|item| self.state.value(item)).collect();
                self.repeat(*site, name, values.map_err(here)?.into_iter(), body)
            }
            Action::If(condition, then, otherwise) => {
                self.block(if self.state.value(condition).map_err(here)? != 0 {
                    then
                } else {
                    otherwise
                })
            }
            _ => self.act(action).map_err(here),
        }
    }

    fn repeat(
        &mut self,
        site: Site,
        name: &'a str,
        values: impl Iterator<Item = i64>,
        body: &'a [Statement],
    ) -> Outcome {
        let index = self.names.len();
        self.names.push(name);
        self.state.variables.push(0);
        for value in values {
            self.state.variables.as_mut_slice()[index] = value;
            self.statements += 1;
            if self.state.machine.cycles().saturating_add(STATEMENT_COST * self.statements)
                > self.budget
            {
                let message = format!(
                    "the whole test runs past its limit of {} cycles\n = help: that is {CALLS_PER_TEST} times the limit of one call, which `limit N;` raises",
                    self.budget
                );
                return Err((site, Problem::Message(message)));
            }
            self.block(body)?;
        }
        self.forget_variables(index);
        Ok(())
    }

    /// A statement that holds no others.
    fn act(&mut self, action: &'a Action) -> Evaluated<()> {
        let state = &mut self.state;
        match action {
            Action::Assign(place, value) => state.assign(place, state.value(value)?)?,
            Action::AssignBytes(span, list) => {
                let (bytes, (start, length)) =
                    (state.byte_list(list)?, state.extent(span, list.len())?);
                if length != bytes.len() {
                    return Err(Problem::Message(format!(
                        "the range has {length} bytes, and the list {}",
                        bytes.len()
                    )));
                }
                state.machine.memory_mut().store(start, &bytes);
            }
            Action::Let(name, value) => {
                state.variables.push(state.value(value)?);
                self.names.push(name);
            }
            Action::Call(address) => {
                let address = state.address(address)?;
                let run = state.machine.call(address, None);
                if let Err(fault) = state.machine.resume(run) {
                    return Err(Problem::Machine(fault));
                }
                state.cycles = Some(state.machine.cycles() - run.start);
            }
            Action::Assert(condition) if state.value(condition)? == 0 => {
                return Err(Problem::Message(format!(
                    "the assertion is false{}",
                    state.explain(condition)?
                )));
            }
            Action::Limit(cycles) => {
                state.machine.cycle_limit = state.value(cycles)?.max(0) as u64;
                self.budget =
                    self.budget.max(state.machine.cycle_limit.saturating_mul(CALLS_PER_TEST));
            }
            Action::Assert(_) | Action::For(..) | Action::If(..) => {}
        }
        Ok(())
    }

    fn describe(&self, problem: Problem, subject: &Subject<'_>) -> String {
        let (mut legend, trace) =
            (crate::machine::Legend::new(subject.cpu), self.state.machine.trace());
        legend.add_image(subject.image, 0, &|_| None);
        let unresolved = |id: ConstantId| {
            let headline = format!(
                "it needs `{}`, a Rust constant whose value only rustc knows",
                subject.constants[id.0]
            );
            (
                headline,
                "give it as a literal with `define` or `origin`, or use `asm6809::Machine` in a `#[test]`",
            )
        };
        let (mut text, help) = match problem {
            Problem::Message(message) => (message, ""),
            Problem::Unresolved(id) => unresolved(id),
            Problem::UnresolvedByte(address)
            | Problem::Machine(Fault { cause: Cause::Unresolved(address), .. }) => subject
                .unresolved_bytes()
                .find(|it| it.0 == address)
                .map_or((Cause::Unresolved(address).to_string(), ""), |(_, id)| unresolved(id)),
            Problem::Machine(fault @ Fault { cause: Cause::Limit { waits: true, .. }, .. }) => (
                fault.describe(trace, &legend),
                "to raise interrupts, use `asm6809::Machine` in a `#[test]`",
            ),
            Problem::Machine(fault @ Fault { cause: Cause::Limit { .. }, misreturn: None, .. }) => {
                (
                    fault.describe(trace, &legend),
                    "if it needs longer, put `limit 50_000_000;` before the call",
                )
            }
            Problem::Machine(fault) => (fault.describe(trace, &legend), ""),
        };
        let variables = self.names.iter().zip(&self.state.variables);
        let variables: Vec<String> =
            variables.map(|(name, value)| format!("{name} = {value}")).collect();
        if !variables.is_empty() {
            text += &format!("\nwhere {}", variables.join(", "));
        }
        text += &trace.describe(&legend);
        if help.is_empty() { text } else { format!("{text}\n = help: {help}") }
    }
}
