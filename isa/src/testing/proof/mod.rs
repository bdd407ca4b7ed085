//! Proofs: the statements of a test, for all inputs at once.
//!
//! ```text
//! prove -> run -> evaluate -> operators, timing, claims -> places -> paths
//!   |       |        `------> draws
//!   |       `---> arrange, stubs, reach
//!   `---> refute, impasse -> witness -> the runner of tests
//! ```
//!
//! `run` fills in a [`Pass`], which `refute` and `impasse` only read.

mod arrange;
mod claims;
mod draws;
mod evaluate;
mod impasse;
mod operators;
mod pass;
mod places;
mod reach;
mod refute;
mod run;
mod stubs;
mod timing;
mod witness;

use self::draws::Pin;
use self::impasse::{describe_impasse, undecided};
use self::pass::Pass;
use self::refute::{Refutation, refute};
use self::run::run;
use super::notes::{Notes, Spread};
use super::subject::ReadyTest;
use crate::base::diagnostic::Diagnostic;
use crate::emulate::machine::DEFAULT_CYCLE_LIMIT;
use crate::prove::logic::{Budget, End, Logic, SymbolicInt, Wire, bound};
use crate::prove::paths::{Effort, Halt, Inquiry, Merging, World};

/// The usual limit then makes a budget of a few seconds.
const WORK_PER_CYCLE: u64 = 200;
/// What it costs to start on a fresh machine.
const PASS_COST: u64 = 15_000;

/// Most proofs take one pass. If one meets something that it can only decide for a known input,
/// there is a pass for each value of that input.
pub fn prove(ready: ReadyTest<'_>, notes: &mut Notes) -> Result<(), Diagnostic> {
    let mut budget = Budget::new(budget_for(DEFAULT_CYCLE_LIMIT));
    let mut pins: Vec<Pin> = Vec::new();
    let mut merging = Merging::Eager;
    // That a claim seems to break says more than that there was no time to try each input.
    let mut suspicion: Option<Diagnostic> = None;
    loop {
        budget.spend(PASS_COST);
        let logic = Logic::new(budget);
        let mut pass = Pass::new(ready, &logic, &pins, merging);
        let stop = run(&mut pass, notes).err().map(|halt| conclude(&mut pass, halt));
        budget = logic.circuit.budget.carried_over();
        let failure = match stop {
            None if Pin::advance(&mut pins) => continue,
            None => return Ok(()),
            Some(PassEnd::Split(pin, diagnostic)) => {
                pins.push(pin);
                suspicion = suspicion.or(diagnostic);
                continue;
            }
            Some(PassEnd::Retry(next)) => {
                merging = next;
                continue;
            }
            Some(PassEnd::Undecided(diagnostic)) => suspicion.unwrap_or(diagnostic),
            Some(PassEnd::Failed(diagnostic)) => diagnostic,
        };
        if !pins.is_empty() {
            // These would be the bounds of only some cases.
            notes.printed.clear();
        }
        return Err(failure);
    }
}

enum PassEnd {
    Failed(Diagnostic),
    Undecided(Diagnostic),
    Split(Pin, Option<Diagnostic>),
    Retry(Merging),
}

fn conclude(pass: &mut Pass<'_, '_>, halt: Halt) -> PassEnd {
    match halt {
        Halt::Unreached => {
            let help = "every input should, so this is a bug in asm6809".to_owned();
            PassEnd::Undecided(undecided(pass, "no input comes to its end", help))
        }
        Halt::Undecided(impasse) => {
            let World { inquiry, merging, .. } = &pass.world;
            let split =
                pass.draws.pin_for(inquiry, &impasse.suspects).map(|pin| PassEnd::Split(pin, None));
            split
                .or_else(|| merging.after(&impasse.reason).map(PassEnd::Retry))
                .unwrap_or_else(|| PassEnd::Undecided(describe_impasse(pass, &impasse)))
        }
        Halt::Broken(violation) => match (refute(pass, &violation), pass.draws.pin_if_few()) {
            (Refutation::Reproduced(diagnostic), _) => PassEnd::Failed(diagnostic),
            (Refutation::Suspected(diagnostic), Some(pin)) => PassEnd::Split(pin, Some(diagnostic)),
            (Refutation::Suspected(diagnostic), None) => PassEnd::Undecided(diagnostic),
        },
    }
}

fn budget_for(cycle_limit: u64) -> u64 {
    cycle_limit.min(1 << 44) * WORK_PER_CYCLE
}

fn limit_for(budget: u64) -> u64 {
    budget / WORK_PER_CYCLE
}

/// The bounds of a number for the inputs that make `given` 1.
fn spread(inquiry: &Inquiry<'_>, given: Wire, number: &SymbolicInt) -> Spread {
    let is_exact = number.value().is_some() || {
        !inquiry.rests_on_guess(&[number.dependencies(inquiry.logic), vec![given]].concat())
    };
    let [greatest, least] = [End::Greatest, End::Least].map(|end| {
        let mut bound = bound(inquiry.logic, given, number, end, inquiry.work_for(Effort::Share));
        bound.is_reached &= is_exact;
        bound
    });
    Spread([least, greatest])
}
