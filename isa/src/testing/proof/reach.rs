//! What a proof comes upon along its paths, beside its verdict.

use crate::diagnostic::Diagnostic;
use crate::logic::{Answer, Wire};
use crate::machine::{Paged, Sighting, Step};
use crate::paths::{Effort, World};
use crate::testing::Site;
use crate::testing::constants::Constants;
use crate::testing::notes::Notes;
use crate::testing::problem::help_for_sighting;
use crate::testing::subject::ReadyTest;

/// Each instruction that some input is known to reach.
pub fn note_reached(world: &World<'_>, notes: &mut Notes) {
    let (Some(reached), circuit) = (&mut notes.reached, &world.inquiry.logic.circuit) else {
        return;
    };
    let (mut ways, mut doubtful) = (Paged::<Wire>::default(), Vec::new());
    for &(path, step) in &world.trail {
        match step {
            Step::Instruction(code) if reached.contains(code.address) => {}
            Step::Instruction(code) if circuit.samples(path) != 0 => {
                _ = reached.insert(code.address)
            }
            Step::Instruction(code) => {
                let way = ways.slot(code.address);
                doubtful.extend(way.is_none().then_some(code.address));
                *way = Some(circuit.or(way.unwrap_or(Wire::ZERO), path));
            }
            Step::Entry(_) | Step::Stub(_) => {}
        }
    }
    for address in doubtful {
        let way = ways.get(address).filter(|_| !reached.contains(address)).unwrap_or(Wire::ZERO);
        if let Answer::In(_) = world.inquiry.ask(Wire::ONE, way, Effort::Share) {
            reached.insert(address);
        }
    }
}

/// `site` is that of the call that has made them.
pub fn warn_of_findings(
    ReadyTest { test, subject, .. }: ReadyTest<'_>,
    world: &World<'_>,
    constants: &Constants,
    site: Site,
    notes: &mut Notes,
) {
    for &(finding, code) in &world.findings {
        let sighting = Sighting::at(finding, code);
        if notes.admit(sighting, site) {
            let text =
                format!("{}: {}", test.title(), sighting.describe(&subject.legend(constants)));
            let warning = Diagnostic::warning(finding.lint(), text);
            notes.warnings.push(warning.with_help(help_for_sighting(sighting)).tagged(site));
        }
    }
}
