//! All the tests of one program.

use super::evaluate::State;
use super::inputs::{Inputs, Plan};
use super::notes::Notes;
use super::problem::{Failure, Outcome};
use super::report::report;
use super::run::Runner;
use super::shrink::{Verdict, shrink};
use super::trials::Trials;
use super::untested::untested;
use super::{Site, Subject, Test};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::formula::Resolved;
use crate::machine::AddressSet;

/// All the runs of a test may take this many times as long as one may.
const RUNS_AT_THE_LIMIT: u64 = 5;
/// What the making of a machine counts as, in cycles.
const MACHINE_COST: u64 = 1000;

pub struct Suite<'a> {
    subject: &'a Subject<'a>,
    notes: Notes,
    /// A statement of `setup` that fails every test is reported once.
    failed_sites: Vec<Site>,
}

impl<'a> Suite<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let mut notes = Notes::default();
        notes.reached = subject.lints.asks_for(Lint::Untested).then(AddressSet::default);
        Self { subject, notes, failed_sites: Vec::new() }
    }

    pub fn run(&mut self, test: &Test) -> Diagnostics {
        let failure = self.subject.symbols(&test.mentions.symbols).and_then(|symbols| {
            ReadyTest { test, subject: self.subject, symbols: &symbols }.run_all(&mut self.notes)
        });
        self.notes.finish_test(test, failure.is_ok());
        let mut diagnostics = std::mem::take(&mut self.notes.warnings);
        if let Err(failure) = failure {
            self.skip();
            if !self.failed_sites.iter().any(|&site| failure.tag == Some(site)) {
                self.failed_sites.extend(failure.tag);
                diagnostics.push(failure);
            }
        }
        self.at_their_levels(diagnostics)
    }

    /// Takes note of a test that has not run to its end. What is untested cannot be told then.
    pub fn skip(&mut self) {
        self.notes.reached = None;
    }

    pub fn finish(self) -> Diagnostics {
        let Notes { reached, bindings, .. } = &self.notes;
        let warnings = reached.as_ref().map(|it| untested(self.subject.image, it, bindings));
        self.at_their_levels(warnings.unwrap_or_default())
    }

    fn at_their_levels(&self, list: Vec<Diagnostic>) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        list.into_iter().for_each(|it| diagnostics.warn(self.subject.lints, it));
        diagnostics
    }
}

/// A test, with the values of its symbols.
struct ReadyTest<'a> {
    test: &'a Test,
    subject: &'a Subject<'a>,
    symbols: &'a [Resolved],
}

impl<'a> ReadyTest<'a> {
    fn run_all(&self, notes: &mut Notes) -> Result<(), Diagnostic> {
        let (mut trials, mut spent) = (Trials::new(), 0u64);
        for done in 1.. {
            let (runner, outcome) = self.run(trials.inputs(), notes);
            match outcome {
                // A routine is free to wait for as long as its hardware is stuck.
                Err(failure) if failure.is_timeout() && runner.state.inputs.borrow().is_stuck() => {
                }
                Err(failure) => return Err(self.shrunk(runner, failure)),
                Ok(()) => {}
            }
            if !trials.advance(&runner.state.inputs.borrow(), runner.runs) {
                break;
            }
            spent = spent.saturating_add(runner.spent()).saturating_add(MACHINE_COST);
            let budget = runner.budget.saturating_mul(RUNS_AT_THE_LIMIT);
            if spent > budget {
                let message = format!(
                    "test `{}` failed: {done} of its {} runs take it past its limit of {budget} cycles",
                    self.test.name, runner.runs
                );
                let help = "ask for fewer with `runs N;`, or for more time with `limit N;`";
                return Err(Diagnostic::error(message)
                    .with_help(help.to_owned())
                    .tagged(self.test.site));
            }
        }
        Ok(())
    }

    fn run(&self, inputs: Inputs, notes: &mut Notes) -> (Runner<'a>, Outcome) {
        let mut runner = Runner::new(State::new(self.test, self.subject, self.symbols, inputs));
        let outcome = runner.run(notes);
        (runner, outcome)
    }

    /// Reports the simplest run that fails in the same way. The search may take as long as one run
    /// may.
    fn shrunk(&self, mut runner: Runner<'a>, mut failure: Box<Failure>) -> Diagnostic {
        let drawn = |runner: &Runner<'_>| runner.state.inputs.borrow().draws.clone();
        let mut unheard = Notes::default();
        let mut replay =
            |draws| self.run(Inputs::new(Plan::Replayed(draws), 0, Vec::new()), &mut unheard);
        let mut spent = runner.spent();
        let simplest = shrink(drawn(&runner), &mut |draws| {
            if spent > runner.budget {
                return Verdict::Spent;
            }
            let (attempt, outcome) = replay(draws);
            spent = spent.saturating_add(attempt.spent()).saturating_add(MACHINE_COST);
            match outcome {
                Err(other) if other.is_like(&failure) => Verdict::Fails(drawn(&attempt)),
                _ => Verdict::Passes,
            }
        });
        if let Some((simpler, Err(again))) = simplest.map(replay) {
            (runner, failure) = (simpler, again);
        }
        report(failure.problem, &mut runner.state).tagged(failure.site.unwrap_or(self.test.site))
    }
}
