//! The coverage and the warnings that a proof gives beside its verdict.

use super::pass::Pass;
use crate::base::diagnostic::Diagnostic;
use crate::cpu::Code;
use crate::emulate::machine::{FarMap, Finding, FindingReport, Step};
use crate::prove::logic::{Answer, Circuit, Wire};
use crate::prove::symbolic::{Effort, Solver};
use crate::testing::observations::Observations;
use crate::testing::problem::help_for_sighting;

/// Marks each instruction that some input is known to reach.
pub fn note_reached(
    circuit: &Circuit,
    solver: &Solver<'_>,
    steps: &[(Wire, Step)],
    observations: &mut Observations,
) {
    let Some(reached) = &mut observations.reached else {
        return;
    };
    let (mut ways, mut undecided) = (FarMap::<Wire>::default(), Vec::new());
    for &(path, step) in steps {
        match step {
            Step::Instruction(code) if reached.contains(code.far()) => {}
            Step::Instruction(code) if circuit.samples(path) != 0 => reached.insert(code.far()),
            Step::Instruction(code) => {
                let way = ways.slot(code.far());
                if way.is_none() {
                    undecided.push(code.far());
                }
                *way = Some(circuit.or(way.unwrap_or(Wire::ZERO), path));
            }
            Step::Entry(_) | Step::Stub(_) => {}
        }
    }
    for address in undecided {
        let way = ways.get(address).filter(|_| !reached.contains(address)).unwrap_or(Wire::ZERO);
        if let Answer::Sat(_) = solver.ask(Wire::ONE, way, Effort::Half) {
            reached.insert(address);
        }
    }
}

/// Warns of a finding at the current statement, unless it is not new.
pub fn warn(
    pass: &Pass<'_>,
    finding: Finding,
    code: Option<Code>,
    observations: &mut Observations,
) {
    let finding_report = FindingReport::at(finding, code);
    if observations.admit(finding_report, pass.site) {
        let text =
            format!("{}: {}", pass.ready.test.title(), finding_report.describe(&pass.debug_info()));
        let warning = Diagnostic::warning(finding.lint(), text);
        observations
            .warnings
            .push(warning.with_help(help_for_sighting(finding_report)).tagged(pass.site));
    }
}
