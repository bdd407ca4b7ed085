//! Proofs of seeded scenarios with wide pointers, against runs in which the pointers meet the
//! variables.
//!
//! A scenario prints what it has seen in memory, and which of those bytes are equal. Each range
//! that a proof prints is a claim, and no run may leave it.

use std::collections::BTreeMap;

use asm6809_isa::base::source::MemoryFiles;

use super::scenarios::Scenario;
use super::seeds;
use super::statements::{Verdict, parsed, verdict};

/// Gives a label for the result, or what is wrong with a proof that has passed.
fn check(scenario: &Scenario) -> Result<&'static str, String> {
    let request = scenario.request();
    let product = request.run(&mut MemoryFiles::default()).unwrap_or_else(|it| panic!("{it}"));
    let subject = request.subject(&product).unwrap();
    let claimed = match verdict(&subject, &parsed(&subject, &scenario.proof())) {
        Verdict::Holds(claimed) => claimed,
        Verdict::Fails(_) => return Ok("proofs that fail"),
        Verdict::Undecided => return Ok("proofs with no decision"),
    };
    let seen = match verdict(&subject, &parsed(&subject, &scenario.test())) {
        Verdict::Holds(seen) => seen,
        Verdict::Fails(message) => return Err(message),
        Verdict::Undecided => unreachable!("a test is always decided"),
    };
    assert_eq!(claimed.len(), seen.len());
    let is_outside =
        |(claimed, seen): (&[u64; 2], &[u64; 2])| seen[0] < claimed[0] || seen[1] > claimed[1];
    match claimed.iter().zip(&seen).position(is_outside) {
        Some(at) => Err(format!("value {at} is {:?}, and not within {:?}", seen[at], claimed[at])),
        None => Ok("proofs that hold"),
    }
}

#[test]
fn what_is_proved_holds_wherever_the_pointers_meet_the_variables() {
    let (count, mut counts) = (seeds(400).count(), BTreeMap::<&str, usize>::new());
    for seed in seeds(400) {
        let scenario = Scenario::new(seed);
        let label = check(&scenario).unwrap_or_else(|wrong| {
            let Scenario { layout, fill, source, statements } = &scenario;
            println!("seed {seed}: {wrong}\n{layout:?}, fill {fill:?}\n{source}\n{statements}\n");
            "proofs that a run breaks"
        });
        *counts.entry(label).or_default() += 1;
    }
    println!("{count} scenarios: {counts:#?}");
    assert_eq!(counts.get("proofs that a run breaks"), None);
    assert!(counts["proofs that hold"] > count / 3);
}
