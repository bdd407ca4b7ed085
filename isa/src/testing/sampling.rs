//! Running a test with one set of inputs after another.

use super::evaluate::TestState;
use super::inputs::{InputGenerator, Strategy};
use super::observations::Observations;
use super::problem::{Failure, Outcome};
use super::run::Runner;
use super::schedule::InputSchedule;
use super::shrink::{Attempt, shrink};
use super::stopwatch::{SECONDS_ALLOWED, SECONDS_FOR_SHRINKING, Stopwatch};
use super::subject::ReadyTest;
use crate::base::diagnostic::Diagnostic;
use crate::prove::cost;

/// All the runs of a test together may take this many times the budget of one run.
const RUNS_AT_THE_LIMIT: u64 = 5;

pub fn run_all(ready: ReadyTest<'_>, observations: &mut Observations) -> Result<(), Diagnostic> {
    let mut schedule = InputSchedule::new();
    let mut stopwatch = Stopwatch::allowing(SECONDS_ALLOWED);
    for done in 1.. {
        let (mut runner, outcome) = run(ready, schedule.inputs(), &mut stopwatch, observations);
        observations.work = charged(observations.work, &runner);
        match outcome {
            // A routine is free to wait for as long as its hardware is stuck.
            Err(failure) if failure.is_timeout() && runner.state.inputs.borrow().is_stuck() => {}
            Err(failure) if failure.is_too_slow() => return Err(runner.report(*failure)),
            Err(failure) => return Err(shrunk(ready, runner, failure)),
            Ok(()) => {}
        }
        if !schedule.advance(&runner.state.inputs.borrow(), runner.runs) {
            break;
        }

        let budget = runner.budget.saturating_mul(RUNS_AT_THE_LIMIT);
        if observations.work > budget {
            let message = format!(
                "test `{}` failed: {done} of its {} runs take it past its limit of {budget} cycles",
                ready.test.name, runner.runs
            );
            let help = "ask for fewer with `runs N;`, or for more time with `limit N;`";
            return Err(Diagnostic::error(message)
                .with_help(help.to_owned())
                .tagged(ready.test.site));
        }
    }
    Ok(())
}

fn run<'a>(
    ready: ReadyTest<'a>,
    inputs: InputGenerator,
    stopwatch: &mut Stopwatch,
    observations: &mut Observations,
) -> (Runner<'a>, Outcome) {
    let mut runner = Runner::new(TestState::new(ready, inputs, *stopwatch));
    let outcome = stopwatch.check().and_then(|()| runner.run(observations));
    *stopwatch = runner.state.stopwatch.carried_over();
    (runner, outcome)
}

/// Adds the work of a finished run to a total.
fn charged(total: u64, runner: &Runner<'_>) -> u64 {
    total.saturating_add(runner.spent()).saturating_add(cost::TEST_MACHINE)
}

/// Shrinks a failure, and reports the simplest run that fails in the same way. The shrinking has
/// the budget of one run.
fn shrunk<'a>(
    ready: ReadyTest<'a>,
    mut runner: Runner<'a>,
    mut failure: Box<Failure>,
) -> Diagnostic {
    let drawn = |runner: &Runner<'_>| runner.state.inputs.borrow().draws.clone();
    let mut ignored = Observations::default();
    let mut replay = |draws, stopwatch: &mut Stopwatch| {
        let inputs = InputGenerator::new(Strategy::Replayed(draws), 0, Vec::new());
        run(ready, inputs, stopwatch, &mut ignored)
    };
    let (mut spent, mut stopwatch) = (runner.spent(), Stopwatch::allowing(SECONDS_FOR_SHRINKING));
    let simplest = shrink(drawn(&runner), |draws| {
        if spent > runner.budget || stopwatch.check().is_err() {
            return Attempt::OutOfBudget;
        }
        let (attempt, outcome) = replay(draws, &mut stopwatch);
        spent = charged(spent, &attempt);
        match outcome {
            Err(other) if other.is_like(&failure) => Attempt::Fails(drawn(&attempt)),
            _ => Attempt::Passes,
        }
    });
    if let Some((simpler, Err(again))) = simplest.map(|it| replay(it, &mut Stopwatch::unlimited()))
    {
        (runner, failure) = (simpler, again);
    }
    runner.report(*failure)
}
