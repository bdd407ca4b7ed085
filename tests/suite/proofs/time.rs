//! Tests that would run for minutes within their cycles, and are refused instead.

use asm6809_isa::cpu::Cpu;

use super::statements::{Verdict, parsed, verdict, with_subject};

fn outcome(statements: &str) -> Verdict {
    with_subject(" org $F000\nidle rts", Cpu::Mc6809, |subject, _| {
        let text = format!("test t {{ x = any(); y = any(); {statements} }}");
        verdict(subject, &parsed(subject, &text))
    })
}

fn fails_with(statements: &str, phrase: &str) -> bool {
    matches!(outcome(statements), Verdict::Fails(message) if message.contains(phrase))
}

#[test]
fn the_memory_that_keeps_reads_is_counted() {
    let statements = "runs 20_000; call idle; assert keeps(bytes[0..0xE000]);";
    assert!(fails_with(statements, "past its limit"));
}

#[test]
fn the_estimate_of_time_stops_a_test_unless_it_raises_its_limit() {
    // Each byte is charged for every range of ROM, though the first has it. So this is soon over.
    let statements = "for n in 0..50 { rom 0..0x4000; } for n in 0..8 { bytes[0] = [0; 0x4000]; }";
    let with = |start: &str| format!("{start} {statements}");
    assert!(matches!(outcome(&with("runs 100;")), Verdict::Holds(_)));
    assert!(fails_with(&with("runs 160;"), "its limit of about 12 seconds"));
    assert!(fails_with(&with("runs 160; limit 1000;"), "its limit of about 12 seconds"));
    assert!(matches!(outcome(&with("runs 160; limit 2_000_001;")), Verdict::Holds(_)));
}
