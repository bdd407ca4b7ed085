//! What tests come upon that does not stop them.

use super::constants::Constants;
use super::number::shown;
use super::{Site, Test};
use crate::diagnostic::{Diagnostic, Lint};
use crate::machine::{AddressSet, Finding, Sighting};

/// One cause often has many effects.
const FINDINGS_PER_TEST: usize = 10;

/// A constant that is an input could otherwise make one for each run.
const BINDINGS: usize = 256;

/// Who has made a finding.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Witness {
    Instruction(u16),
    Statement(Site),
}

#[derive(Default)]
pub struct Notes {
    pub warnings: Vec<Diagnostic>,
    /// Where instructions have started, if anyone wants to know.
    pub reached: Option<AddressSet>,
    /// What the constants have stood for, since they can say where those instructions are.
    pub bindings: Vec<Constants>,
    /// Each is heard once, whatever the test.
    witnesses: Vec<(Witness, Lint)>,
    /// Of the test that is running, like `printed`.
    findings: Vec<Finding>,
    /// For each value of each `print`, the least and the greatest.
    printed: Vec<Vec<[i64; 2]>>,
}

impl Notes {
    /// Whether a finding says anything new. If so, it is not new again.
    pub fn admit(&mut self, Sighting { finding, code, .. }: Sighting, site: Site) -> bool {
        let witness = code.map_or(Witness::Statement(site), |it| Witness::Instruction(it.address));
        let has_same_cause = |earlier: &Finding| match (*earlier, finding) {
            (Finding::Unset(one, _), Finding::Unset(other, _)) => one == other,
            (one, other) => one == other,
        };
        let is_new = self.findings.len() < FINDINGS_PER_TEST
            && !self.findings.iter().any(has_same_cause)
            && !self.witnesses.contains(&(witness, finding.lint()));
        if is_new {
            self.witnesses.push((witness, finding.lint()));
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

    pub fn print(&mut self, statement: usize, index: usize, value: i64) {
        self.printed.resize(self.printed.len().max(statement + 1), Vec::new());
        let ranges = &mut self.printed[statement];
        match ranges.get_mut(index) {
            Some(range) => *range = [range[0].min(value), range[1].max(value)],
            None => ranges.push([value; 2]),
        }
    }

    pub fn finish_test(&mut self, test: &Test, has_passed: bool) {
        for (index, (texts, site)) in test.mentions.prints.iter().enumerate() {
            let ranges = self.printed.get(index).map_or(&[][..], Vec::as_slice);
            let values = texts.iter().zip(ranges).map(|(text, &[least, greatest])| {
                match least == greatest {
                    true => format!("`{text}` is {}", shown(least)),
                    false => format!("`{text}` is from {} to {}", shown(least), shown(greatest)),
                }
            });
            let message = match ranges {
                [] if has_passed => "this is never reached".to_owned(),
                [] => continue,
                _ => Vec::from_iter(values).join("; "),
            };
            let message = format!("test `{}`: {message}", test.name);
            self.warnings.push(Diagnostic::warning(Lint::Print, message).tagged(*site));
        }
        self.findings.clear();
        self.printed.clear();
    }
}
