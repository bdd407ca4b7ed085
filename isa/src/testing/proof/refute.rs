//! From a wire that says that a proof fails, to a run that shows it.

use super::evaluate::Measure;
use super::impasse::{raising_the_limit, undecided};
use super::pass::Pass;
use super::spread;
use super::witness::{Replay, Witness};
use crate::base::diagnostic::Diagnostic;
use crate::prove::logic::{Answer, Sample, SymbolicInt, Wire};
use crate::prove::paths::{Effort, InputKind, Inquiry, Violation, World};
use crate::testing::course::Course;
use crate::testing::number::shown;

/// Where a guess has a part, a run may not fail after all. So many are tried.
const MOST_RUNS: usize = 8;
/// Of simpler inputs.
const MOST_TRIALS: usize = 256;
/// A run is cheap beside the finding of its inputs, unless it is a long one.
const CYCLE_COST: u64 = 20;

/// Pointers are steered into this many bytes below the stack, which most programs leave free.
const FREE_BYTES: i64 = 0x1000;
const MOST_STEERED: usize = 64;

pub enum Refutation {
    /// By a run on the machine.
    Reproduced(Diagnostic),
    Suspected(Diagnostic),
}

pub fn refute(pass: &Pass<'_, '_>, violation: &Violation) -> Refutation {
    let budget = &pass.world.inquiry.logic.circuit.budget;
    let Suspects { witnesses, bounds, suspected } =
        budget.lending(budget.allowed() / 4, || find_suspects(pass, violation));
    for witness in &witnesses {
        let Replay { failure, course, cycles } = witness.run(pass.ready);
        if let Some(mut diagnostic) = failure {
            let debug_info = pass.debug_info();
            diagnostic.message += &witness.describe_garbage(&debug_info);
            if diagnostic.tag == Some(pass.site) {
                diagnostic.message += &bounds;
            }
            diagnostic.message += &course.describe(&debug_info);
            return Refutation::Reproduced(diagnostic);
        }
        budget.spend(CYCLE_COST * cycles);
    }
    let text = format!(
        "it cannot rule out that {}, though no run was found to show that{bounds}{}",
        violation.what,
        suspected.describe(&pass.debug_info())
    );
    let mut help = "a proof takes some values to be anything: a flag that is undefined, a byte behind a \
                    pointer with many values, and the result of `muld`, `divd` or `divq` on many bits".to_owned();
    if pass.draws.pin_if_few().is_some() {
        help += &format!("; to try each input by itself, {}", raising_the_limit(pass));
    }
    Refutation::Suspected(undecided(pass, &text, help))
}

struct Suspects {
    /// The best first.
    witnesses: Vec<Witness>,
    /// A line for each measure.
    bounds: String,
    /// The path of the best, if the guesses are right.
    suspected: Course,
}

fn find_suspects(pass: &Pass<'_, '_>, violation: &Violation) -> Suspects {
    let (world, inquiry) = (&pass.world, &pass.world.inquiry);
    let circuit = &inquiry.logic.circuit;
    let (mut wanted, mut bounds) = (circuit.and(violation.path, violation.failure), String::new());
    // The answer that has been found is not to be lost for want of time to improve on it.
    let first = Sample::each_of(circuit.samples(wanted)).next().unwrap_or_default();
    let mut suspected = course_of(world, first);
    let (fallback, mut witnesses) = (Witness::simplified(world, first, wanted, 0), Vec::new());

    for measure in &pass.measures {
        bounds += &take_to_extreme(pass, violation, measure, &mut wanted);
    }
    narrow(inquiry, &mut wanted, steered(world));
    if let Answer::Sat(sample) = inquiry.ask(Wire::ONE, wanted, Effort::Share) {
        suspected = course_of(world, sample);
        witnesses.push(Witness::simplified(world, sample, wanted, MOST_TRIALS));
        if inquiry.rests_on_guess(&[wanted]) {
            for other in Sample::each_of(circuit.samples(wanted)).take(MOST_RUNS) {
                witnesses.push(Witness::simplified(world, other, wanted, 0));
            }
        }
    }
    witnesses.push(fallback);
    Suspects { witnesses, bounds, suspected }
}

fn course_of(World { inquiry, trail, .. }: &World<'_>, sample: Sample) -> Course {
    let mut course = Course::default();
    for &(path, step) in trail {
        if inquiry.logic.circuit.is_set(path, sample) {
            course.note(step);
        }
    }
    course
}

/// Narrows `wanted` to a worst case. Gives a line that has the bounds.
fn take_to_extreme(
    pass: &Pass<'_, '_>,
    violation: &Violation,
    measure: &Measure,
    wanted: &mut Wire,
) -> String {
    let (inquiry, Measure { name, number }) = (&pass.world.inquiry, measure);
    let spread = spread(inquiry, violation.path, number);
    for end in spread.0.iter().rev() {
        if narrow(inquiry, wanted, number.equals(inquiry.logic, &SymbolicInt::known(end.value))) {
            break;
        }
    }
    let names = &pass.ready.test.mentions.inputs;
    let pins =
        pass.draws.pins.iter().map(|pin| format!("{} = {}", names[pin.input].0, shown(pin.value)));
    let scope = match pins.collect::<Vec<_>>().join(" and ") {
        pins if !pins.is_empty() => format!("with {pins}"),
        _ if violation.path == Wire::ONE => "over all inputs".to_owned(),
        _ => "over all inputs that come here".to_owned(),
    };
    format!("\n{scope}, `{name}` {}", spread.describe())
}

/// Adds a condition, if some input meets both.
fn narrow(inquiry: &Inquiry<'_>, wanted: &mut Wire, condition: Wire) -> bool {
    let is_met = matches!(inquiry.ask(*wanted, condition, Effort::Share), Answer::Sat(_));
    if is_met {
        *wanted = inquiry.logic.circuit.and(*wanted, condition);
    }
    is_met
}

/// Whether the bytes that have been guessed are where a run can be given them.
fn steered(World { inquiry, common, .. }: &World<'_>) -> Wire {
    let end = i64::from(common.memory().stack_top()) - 0x100;
    let [start, end] = [end - FREE_BYTES, end].map(SymbolicInt::known);
    let (mut all, mut room) = (Wire::ONE, MOST_STEERED);
    for unknown in &inquiry.unknowns {
        if let (InputKind::Pointed(address), 1..) = (unknown.kind, room) {
            let is_free = SymbolicInt::of_value(address).is_within(inquiry.logic, &start, &end);
            (all, room) = (inquiry.logic.circuit.and(all, is_free), room - 1);
        }
    }
    all
}
