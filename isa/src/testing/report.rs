//! Turning a problem into a diagnostic, with all that the run can say about it.

use super::constants::FormulaError;
use super::evaluate::TestState;
use super::explain::explain;
use super::inputs::describe;
use super::problem::{Problem, help_for_array, help_for_crash, help_for_sighting};
use super::stopwatch::SECONDS_ALLOWED;
use super::{Test, TestKind};
use crate::base::diagnostic::Diagnostic;
use crate::emulate::machine::{Cause, Crash};
use crate::program::formula::{ConstantId, ORIGIN_CONSTANT};

pub fn report(problem: Problem, state: &mut TestState<'_>) -> Diagnostic {
    let (test, subject) = (state.test, state.subject);
    let debug_info = subject.debug_info(&state.constants);
    let unresolved = |id: ConstantId| {
        let name = subject.constant_names[id.0].to_string();
        let word = if name.starts_with(ORIGIN_CONSTANT) { "origin" } else { &name };
        let help = subject.array(id).map(|it| help_for_array(it, subject.image)).unwrap_or(format!(
            "say what it stands for in tests: put `const {word} = VALUE;` in the test or in `setup`"
        ));
        (format!("it needs `{name}`, a Rust constant whose value only rustc knows"), Some(help))
    };
    let lint = if let Problem::Noticed(it) = problem { Some(it.finding.lint()) } else { None };
    let (mut text, help) = match problem {
        Problem::Message(message) => (message, None),
        Problem::False(assertion) => {
            let message = assertion.message.as_deref().unwrap_or("the assertion is false");
            let reason = explain(&assertion.condition, state, &debug_info).unwrap_or_default();
            (format!("{message}{reason}"), None)
        }
        Problem::Unresolved(id) => unresolved(id),
        Problem::UnresolvedByte(address)
        | Problem::Machine(Crash { cause: Cause::Unresolved(address), .. }) => {
            match subject.awaited_at(state.machine.memory().far(address), &state.constants) {
                Some(FormulaError::Needs(id)) => unresolved(id),
                _ => (Cause::Unresolved(address).to_string(), None),
            }
        }
        Problem::Machine(crash) => {
            (crash.describe(state.machine.trace(), &debug_info), help_for_crash(crash))
        }
        // No input or line is at fault, so none is shown.
        Problem::TooSlow => return too_slow(test),
        Problem::Endless(how) => (how.message().to_owned(), Some(how.help().to_owned())),
        Problem::Noticed(finding_report) => {
            (finding_report.describe(&debug_info), help_for_sighting(finding_report))
        }
    };
    let inputs = state.inputs.borrow();
    let mut variables = Vec::new();
    for &index in &state.scope {
        let (name, number) = (&test.mentions.variables[index], state.variables[index]);
        if !inputs.has_drawn(name, number.value, &test.mentions) {
            variables.push(format!("{name} = {}", number.exact()));
        }
    }
    if !variables.is_empty() {
        text += &format!("\nwhere {}", variables.join(", "));
    }
    text += &describe(&inputs.draws, &test.mentions);
    // A proof shows the whole path instead of the last instructions.
    if test.kind == TestKind::Test {
        text += &state.machine.trace().describe(&debug_info);
    }
    let diagnostic = match lint {
        Some(lint) => Diagnostic::warning(lint, format!("{}: {text}", test.title())),
        None => Diagnostic::error(format!("{} failed: {text}", test.title())),
    };
    diagnostic.with_help(help)
}

fn too_slow(test: &Test) -> Diagnostic {
    let message = format!(
        "{} failed: it runs past its limit of about {SECONDS_ALLOWED} seconds",
        test.title()
    );
    let help = "ask for fewer runs with `runs N;`, or lift that limit with `limit 50_000_000;`";
    Diagnostic::error(message).with_help(help.to_owned())
}
