//! All the tests and proofs of one program.

use super::observations::Observations;
use super::proof::prove;
use super::sampling::run_all;
use super::subject::ReadyTest;
use super::untested::untested;
use super::{Site, Subject, Test, TestKind};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::emulate::machine::FarSet;

pub struct Suite<'a> {
    subject: &'a Subject<'a>,
    observations: Observations,
    /// A statement of `setup` that fails every test is reported once.
    failed_sites: Vec<Site>,
}

impl<'a> Suite<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let mut observations = Observations::default();
        observations.reached = subject.lints.asks_for(Lint::Untested).then(FarSet::default);
        Self { subject, observations, failed_sites: Vec::new() }
    }

    pub fn run(&mut self, test: &Test) -> Diagnostics {
        self.observations.work = 0;
        let failure = self.subject.symbols(&test.mentions.symbols).and_then(|symbols| {
            let ready = ReadyTest { test, subject: self.subject, symbols: &symbols };
            match test.kind {
                TestKind::Test => run_all(ready, &mut self.observations),
                TestKind::Proof => prove(ready, &mut self.observations),
            }
        });
        self.observations.finish_test(test, failure.is_ok());
        let mut diagnostics = std::mem::take(&mut self.observations.warnings);
        if let Err(failure) = failure {
            self.skip();
            if !self.failed_sites.iter().any(|&site| failure.tag == Some(site)) {
                self.failed_sites.extend(failure.tag);
                diagnostics.push(failure);
            }
        }
        self.at_their_levels(diagnostics)
    }

    /// The work that the last test or proof was charged for: in cycles for a test, and in units of
    /// its budget for a proof. It leaves out the shrinking of a failure, which changes no verdict.
    pub fn last_work(&self) -> u64 {
        self.observations.work
    }

    /// Takes note of a test that has not run to its end. What is untested cannot be told then.
    pub fn skip(&mut self) {
        self.observations.reached = None;
    }

    pub fn finish(self) -> Diagnostics {
        let Observations { reached, bindings, .. } = &self.observations;
        let warnings = reached.as_ref().map(|it| untested(self.subject.image, it, bindings));
        self.at_their_levels(warnings.unwrap_or_default())
    }

    fn at_their_levels(&self, list: Vec<Diagnostic>) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        list.into_iter().for_each(|it| diagnostics.warn(self.subject.lints, it));
        diagnostics
    }
}
