//! Proofs: symbolic execution of the statements of a test, with a replay of any counterexample.
//!
//! ```text
//! prove -> run -> evaluate -> operators, timing, claims -> places -> symbolic
//!   |       |        `------> draws
//!   |       `---> arrange, stubs, reach
//!   `---> refute, undecided -> counterexample -> the runner of tests
//! ```
//!
//! `run` fills in a [`Pass`] and a [`SharedState`], which `refute` and `undecided` only read.

mod arrange;
mod claims;
mod counterexample;
mod draws;
mod evaluate;
mod operators;
mod pass;
mod places;
mod reach;
mod refute;
mod run;
mod stubs;
mod timing;
mod undecided;

use self::draws::CaseSplit;
use self::pass::Pass;
use self::refute::{Refutation, refute};
use self::run::run;
use self::undecided::{describe_undecided, undecided_error};
use super::observations::{Observations, ValueRange};
use super::subject::ReadyTest;
use crate::base::diagnostic::Diagnostic;
use crate::emulate::machine::DEFAULT_CYCLE_LIMIT;
use crate::prove::cost;
use crate::prove::logic::{Budget, End, Logic, SymbolicInt, Wire, bound};
use crate::prove::symbolic::{Effort, Halt, MergeStrategy, SharedState, Solver};

/// The budget of a proof is its cycle limit times this. The usual limit then gives a few seconds.
const WORK_PER_CYCLE: u64 = 200;

/// Runs a proof. Most take one pass. If a pass meets something that it can decide only for a
/// constant input, the proof is split into a pass for each value of that input. An undecided pass
/// may also be tried again with another merge strategy.
pub fn prove(ready: ReadyTest<'_>, observations: &mut Observations) -> Result<(), Diagnostic> {
    let mut budget = Budget::new(budget_for(DEFAULT_CYCLE_LIMIT));
    let mut splits: Vec<CaseSplit> = Vec::new();
    let mut merging = MergeStrategy::Eager;
    // That a claim seems to break is a better message than that there was no time to try each
    // input.
    let mut unconfirmed: Option<Diagnostic> = None;
    loop {
        budget.spend(cost::PASS);
        let logic = Logic::new(budget);
        let (machine, has_claims) = (ready.subject.machine(), ready.test.mentions.has_claims);
        let mut shared = SharedState::new(&logic, machine, has_claims, merging);
        let mut pass = Pass::new(ready, &splits);
        let halt = run(&mut pass, &mut shared, observations).err();
        let stop = halt.map(|halt| conclude(&pass, &shared, halt));
        budget = logic.budget.carried_over();
        observations.work = budget.spent();
        let failure = match stop {
            None if CaseSplit::advance(&mut splits) => continue,
            None => return Ok(()),
            Some(PassEnd::Split(split, diagnostic)) => {
                splits.push(split);
                unconfirmed = unconfirmed.or(diagnostic);
                continue;
            }
            Some(PassEnd::Retry(next)) => {
                merging = next;
                continue;
            }
            Some(PassEnd::Undecided(diagnostic)) => unconfirmed.unwrap_or(diagnostic),
            Some(PassEnd::Failed(diagnostic)) => diagnostic,
        };
        if !splits.is_empty() {
            // The printed ranges would cover only some of the cases.
            observations.printed.clear();
        }
        return Err(failure);
    }
}

enum PassEnd {
    Failed(Diagnostic),
    Undecided(Diagnostic),
    Split(CaseSplit, Option<Diagnostic>),
    Retry(MergeStrategy),
}

fn conclude(pass: &Pass<'_>, shared: &SharedState<'_>, halt: Halt) -> PassEnd {
    let SharedState { logic, solver, merging, .. } = shared;
    match halt {
        Halt::Infeasible => {
            let help = "every input should, so this is a bug in asm6809".to_owned();
            PassEnd::Undecided(undecided_error(pass, "no input comes to its end", help))
        }
        Halt::Undecided(undecided) => {
            let split = pass
                .draws
                .split_for(logic, solver, &undecided.split_on)
                .map(|split| PassEnd::Split(split, None));
            split.or_else(|| merging.after(&undecided.reason).map(PassEnd::Retry)).unwrap_or_else(
                || PassEnd::Undecided(describe_undecided(pass, logic, solver, &undecided)),
            )
        }
        Halt::Violated(violation) => {
            match (refute(pass, shared, &violation), pass.draws.split_if_few()) {
                (Refutation::Reproduced(diagnostic), _) => PassEnd::Failed(diagnostic),
                (Refutation::Unconfirmed(diagnostic), Some(split)) => {
                    PassEnd::Split(split, Some(diagnostic))
                }
                (Refutation::Unconfirmed(diagnostic), None) => PassEnd::Undecided(diagnostic),
            }
        }
    }
}

fn budget_for(cycle_limit: u64) -> u64 {
    cycle_limit.min(1 << 44) * WORK_PER_CYCLE
}

fn limit_for(budget: u64) -> u64 {
    budget / WORK_PER_CYCLE
}

/// The bounds of a number for the inputs that make `given` 1.
fn value_range(
    logic: &Logic,
    solver: &Solver<'_>,
    given: Wire,
    number: &SymbolicInt,
) -> ValueRange {
    let is_exact = number.value().is_some() || {
        !solver.depends_on_havoc(&[number.dependencies(logic), vec![given]].concat())
    };
    let [greatest, least] = [End::Greatest, End::Least].map(|end| {
        let mut bound = bound(logic, given, number, end, solver.work_for(Effort::Half));
        bound.is_reached &= is_exact;
        bound
    });
    ValueRange([least, greatest])
}
