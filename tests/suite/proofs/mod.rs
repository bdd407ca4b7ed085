//! Tests of the prover: above all, that no proof passes if some run breaks it.

mod between_calls;
mod cases;
mod casts;
mod language;
mod numbers;
mod operations;
mod routines;
mod runs;
mod scenarios;
mod statements;
mod time;
mod work;

use std::ops::Range;

use asm6809_isa::prove::logic::{Budget, Logic, Sample, Wire};

fn logic() -> Logic {
    Logic::new(Budget::new(1 << 50))
}

/// A sample in which these inputs have the bits of a number.
fn sample(logic: &Logic, inputs: &[Wire], number: u64) -> Sample {
    let setting = |(bit, &wire): (usize, &Wire)| if number >> bit & 1 == 1 { wire } else { !wire };
    logic
        .circuit
        .add_sample(Sample::default(), &Vec::from_iter(inputs.iter().enumerate().map(setting)))
}

/// The seeds that `FIRST_SEED` and `PROGRAMS` ask for, or else the first `usual`.
fn seeds(usual: u64) -> Range<u64> {
    let [first, count] = [("FIRST_SEED", 0), ("PROGRAMS", usual)]
        .map(|(name, usual)| std::env::var(name).map_or(usual, |it| it.parse().unwrap()));
    first..first + count
}
