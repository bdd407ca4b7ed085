//! Turning a violation into a counterexample, and confirming that with a real run.

use super::counterexample::{Counterexample, Replay};
use super::evaluate::Measure;
use super::pass::Pass;
use super::undecided::{raising_the_limit, undecided_error};
use super::value_range;
use crate::base::diagnostic::Diagnostic;
use crate::emulate::machine::Step;
use crate::prove::cost;
use crate::prove::logic::{Answer, Circuit, Logic, Sample, SymbolicInt, Wire};
use crate::prove::symbolic::{Effort, InputKind, SharedState, Solver, SymbolicInput, Violation};
use crate::testing::execution_path::ExecutionPath;
use crate::testing::number::shown;

/// A counterexample that depends on a havoc input may be spurious, so up to this many more are
/// tried.
const MOST_RUNS: usize = 8;
/// How many attempts are made to simplify a counterexample.
const MOST_ATTEMPTS: usize = 256;

/// Pointers are steered into this many bytes below the stack, which most programs leave free.
const FREE_BYTES: i64 = 0x1000;
/// How many pointers are steered.
const MOST_STEERED: usize = 64;

pub enum Refutation {
    /// A run on the machine has failed.
    Reproduced(Diagnostic),
    /// No run that was tried has failed.
    Unconfirmed(Diagnostic),
}

pub fn refute(pass: &Pass<'_>, shared: &SharedState<'_>, violation: &Violation) -> Refutation {
    let budget = shared.budget;
    let Candidates { counterexamples, bounds, best_path } =
        budget.lending(budget.allowed() / 4, || find_candidates(pass, shared, violation));
    for counterexample in &counterexamples {
        let Replay { failure, execution_path, cycles } = counterexample.run(pass.ready);
        if let Some(mut diagnostic) = failure {
            let debug_info = pass.debug_info();
            diagnostic.message += &counterexample.describe_garbage(&debug_info);
            if diagnostic.tag == Some(pass.site) {
                diagnostic.message += &bounds;
            }
            diagnostic.message += &execution_path.describe(&debug_info);
            return Refutation::Reproduced(diagnostic);
        }
        budget.spend(cost::REPLAYED_CYCLE * cycles);
    }
    let text = format!(
        "it cannot rule out that {}, though no run was found to show that{bounds}{}",
        violation.what,
        best_path.describe(&pass.debug_info())
    );
    let mut help = String::from(
        "a proof takes some values to be anything: a flag that is undefined, a byte behind a \
         pointer with many values, and the result of `muld`, `divd` or `divq` on many bits",
    );
    if pass.draws.split_if_few().is_some() {
        help += &format!("; to try each input by itself, {}", raising_the_limit(budget));
    }
    Refutation::Unconfirmed(undecided_error(pass, &text, help))
}

struct Candidates {
    /// The counterexamples to replay, best first.
    counterexamples: Vec<Counterexample>,
    /// A line of text with the bounds of each measure.
    bounds: String,
    /// The path that the best counterexample takes, if its havoc inputs have the values of a real
    /// run.
    best_path: ExecutionPath,
}

fn find_candidates(pass: &Pass<'_>, shared: &SharedState<'_>, violation: &Violation) -> Candidates {
    let SharedState { logic, solver, base, log, .. } = shared;
    let circuit = &logic.circuit;
    let (mut wanted, mut bounds) = (circuit.and(violation.path, violation.failure), String::new());
    // Keep the sample that has been found, in case there is no time to improve on it.
    let first = Sample::each_of(circuit.samples(wanted)).next().unwrap_or_default();
    let mut best_path = execution_path_of(circuit, &log.steps, first);
    let (fallback, mut counterexamples) =
        (Counterexample::simplified(logic, solver, first, wanted, 0), Vec::new());

    for measure in &pass.measures {
        bounds += &take_to_extreme(pass, logic, solver, violation, measure, &mut wanted);
    }
    let is_steered = steered(logic, &solver.inputs, base.memory().stack_top());
    narrow(circuit, solver, &mut wanted, is_steered);
    if let Answer::Sat(sample) = solver.ask(Wire::ONE, wanted, Effort::Half) {
        best_path = execution_path_of(circuit, &log.steps, sample);
        counterexamples.push(Counterexample::simplified(
            logic,
            solver,
            sample,
            wanted,
            MOST_ATTEMPTS,
        ));
        if solver.depends_on_havoc(&[wanted]) {
            for other in Sample::each_of(circuit.samples(wanted)).take(MOST_RUNS) {
                counterexamples.push(Counterexample::simplified(logic, solver, other, wanted, 0));
            }
        }
    }
    counterexamples.push(fallback);
    Candidates { counterexamples, bounds, best_path }
}

fn execution_path_of(circuit: &Circuit, steps: &[(Wire, Step)], sample: Sample) -> ExecutionPath {
    let mut execution_path = ExecutionPath::default();
    for &(path, step) in steps {
        if circuit.is_set(path, sample) {
            execution_path.note(step);
        }
    }
    execution_path
}

/// Narrows `wanted` to the worst case of a measure. Gives a line of text with the measure's bounds.
fn take_to_extreme(
    pass: &Pass<'_>,
    logic: &Logic,
    solver: &Solver<'_>,
    violation: &Violation,
    measure: &Measure,
    wanted: &mut Wire,
) -> String {
    let Measure { name, number } = measure;
    let value_range = value_range(logic, solver, violation.path, number);
    for end in value_range.0.iter().rev() {
        if narrow(
            &logic.circuit,
            solver,
            wanted,
            number.equals(logic, &SymbolicInt::known(end.value)),
        ) {
            break;
        }
    }
    let names = &pass.ready.test.mentions.inputs;
    let splits = pass
        .draws
        .splits
        .iter()
        .map(|split| format!("{} = {}", names[split.input].0, shown(split.value)));
    let scope = match splits.collect::<Vec<_>>().join(" and ") {
        splits if !splits.is_empty() => format!("with {splits}"),
        _ if violation.path == Wire::ONE => "over all inputs".to_owned(),
        _ => "over all inputs that come here".to_owned(),
    };
    format!("\n{scope}, `{name}` {}", value_range.describe())
}

/// Adds a condition to `wanted`, if some input meets both. Gives whether it has.
fn narrow(circuit: &Circuit, solver: &Solver<'_>, wanted: &mut Wire, condition: Wire) -> bool {
    let is_met = matches!(solver.ask(*wanted, condition, Effort::Half), Answer::Sat(_));
    if is_met {
        *wanted = circuit.and(*wanted, condition);
    }
    is_met
}

/// The condition that the havoc bytes lie in free memory, where a replay can be given their values.
fn steered(logic: &Logic, inputs: &[SymbolicInput<'_>], stack_top: u16) -> Wire {
    let end = i64::from(stack_top) - 0x100;
    let [start, end] = [end - FREE_BYTES, end].map(SymbolicInt::known);
    let addresses = inputs.iter().filter_map(|input| match input.kind {
        InputKind::HavocByte(address) => Some(SymbolicInt::of_value(address)),
        _ => None,
    });
    addresses.take(MOST_STEERED).fold(Wire::ONE, |all, address| {
        logic.circuit.and(all, address.is_within(logic, &start, &end))
    })
}
