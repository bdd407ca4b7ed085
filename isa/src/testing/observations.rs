//! What tests and proofs observe beside their verdicts: warnings, coverage and printed values.

use super::constants::Constants;
use super::execution_path::ExecutionPath;
use super::number::shown;
use super::{Site, Test};
use crate::base::bank::FarAddress;
use crate::base::diagnostic::{Diagnostic, Lint};
use crate::emulate::machine::{FarSet, Finding, FindingReport};
use crate::prove::logic::Bound;

/// A test reports at most this many findings, since one cause often has many effects.
const FINDINGS_PER_TEST: usize = 10;

/// At most this many sets of values of the constants are kept. A constant that is an input could
/// otherwise make one for each run.
const BINDINGS: usize = 256;

/// The instruction or the statement at which a finding was made.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reporter {
    Instruction(FarAddress),
    TestStatement(Site),
}

/// The least and the greatest that a value has taken.
#[derive(Clone, Copy)]
pub struct ValueRange(pub [Bound; 2]);

impl ValueRange {
    pub fn of(value: i64) -> Self {
        Self([Bound { value, is_reached: true }; 2])
    }

    /// The end of a sentence that starts with the value's name.
    pub fn describe(self) -> String {
        let [least, greatest] = self.0;
        let end = |Bound { value, is_reached }| match is_reached {
            true => shown(value),
            false => format!("{}, which it may never reach", shown(value)),
        };
        if least.value == greatest.value {
            format!("is {}", shown(least.value))
        } else if least.is_reached && greatest.is_reached {
            format!("is from {} to {}", end(least), end(greatest))
        } else {
            format!("is at least {}, and at most {}", end(least), end(greatest))
        }
    }

    fn widen(&mut self, Self([least, greatest]): Self) {
        if (least.value, !least.is_reached) < (self.0[0].value, !self.0[0].is_reached) {
            self.0[0] = least;
        }
        if (greatest.value, greatest.is_reached) > (self.0[1].value, self.0[1].is_reached) {
            self.0[1] = greatest;
        }
    }
}

#[derive(Default)]
pub struct Observations {
    pub warnings: Vec<Diagnostic>,
    /// The addresses at which instructions have started, if coverage is wanted.
    pub reached: Option<FarSet>,
    /// The path of the run, if it is wanted for a message.
    pub execution_path: Option<ExecutionPath>,
    /// The values that the constants have had, since they can decide where the reached instructions
    /// are.
    pub bindings: Vec<Constants>,
    /// Each of these has given its kind of warning, and does not give it again in any test.
    reporters: Vec<(Reporter, Lint)>,
    /// The findings of the current test.
    findings: Vec<Finding>,
    /// For each `print` of the current test, the range of each of its values.
    pub printed: Vec<Vec<ValueRange>>,
    /// The work that the current test or proof has been charged for.
    pub work: u64,
}

impl Observations {
    /// Whether a finding is new enough to report. If so, it is remembered, and will not be new
    /// again.
    pub fn admit(
        &mut self,
        FindingReport { finding, code, .. }: FindingReport,
        site: Site,
    ) -> bool {
        let reporter =
            code.map_or(Reporter::TestStatement(site), |it| Reporter::Instruction(it.far()));
        let has_same_cause = |earlier: &Finding| match (*earlier, finding) {
            (Finding::Unset(one, _), Finding::Unset(other, _)) => one == other,
            (one, other) => one == other,
        };
        let is_new = self.findings.len() < FINDINGS_PER_TEST
            && !self.findings.iter().any(has_same_cause)
            && !self.reporters.contains(&(reporter, finding.lint()));
        if is_new {
            self.reporters.push((reporter, finding.lint()));
            self.findings.push(finding);
        }
        is_new
    }

    pub fn note_binding(&mut self, constants: &Constants) {
        let is_wanted = self.reached.is_some() && self.bindings.len() < BINDINGS;
        if is_wanted && !self.bindings.contains(constants) {
            self.bindings.push(constants.clone());
        }
    }

    pub fn print(&mut self, statement: usize, index: usize, value_range: ValueRange) {
        if self.printed.len() <= statement {
            self.printed.resize_with(statement + 1, Vec::new);
        }
        let value_ranges = &mut self.printed[statement];
        match value_ranges.get_mut(index) {
            Some(so_far) => so_far.widen(value_range),
            None => value_ranges.push(value_range),
        }
    }

    pub fn finish_test(&mut self, test: &Test, has_passed: bool) {
        for (index, (texts, site)) in test.mentions.prints.iter().enumerate() {
            let value_ranges = self.printed.get(index).map_or(&[][..], Vec::as_slice);
            let values: Vec<_> = texts
                .iter()
                .zip(value_ranges)
                .map(|(text, range)| format!("`{text}` {}", range.describe()))
                .collect();
            let message = match value_ranges {
                [] if has_passed => "this is never reached".to_owned(),
                [] => continue,
                _ => values.join("; "),
            };
            let message = format!("{}: {message}", test.title());
            self.warnings.push(Diagnostic::warning(Lint::Print, message).tagged(*site));
        }
        self.findings.clear();
        self.printed.clear();
    }
}
