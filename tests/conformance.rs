//! Runs the cases through the command line. `CASE=text` keeps those whose name holds the text.

use asm6809_tests::case;
use asm6809_tests::tools::{Tools, in_parallel};

fn ours() -> Tools {
    Tools::Ours(env!("CARGO_BIN_EXE_tool").into())
}

#[test]
fn every_case_gives_its_recorded_result() {
    let wanted = std::env::var("CASE").unwrap_or_default();
    let mut cases = case::all();
    cases.retain(|case| case.name.contains(&wanted));
    assert!(!cases.is_empty(), "there is no such case");

    let check = |case: &case::Case| {
        case.check(&ours()).err().map(|fault| format!("{}: {fault}", case.name))
    };
    let faults: Vec<String> = in_parallel(&cases, check).into_iter().flatten().collect();
    assert!(
        faults.is_empty(),
        "{} of {} cases fail:\n{}",
        faults.len(),
        cases.len(),
        faults.join("\n")
    );
    println!("{} cases pass", cases.len());
}

#[test]
fn a_case_fails_once_any_of_its_results_is_changed() {
    let mut cases = case::all();
    cases.retain(|case| case.name.starts_with("formats") || case.name.starts_with("errors"));
    for mut case in cases.into_iter().step_by(5) {
        match case.outputs.values_mut().next() {
            Some(bytes) => bytes.push(0xAA),
            None => case.mentions.push("a.asm:9999".to_owned()),
        }
        assert!(case.check(&ours()).is_err(), "{} still passes", case.name);
    }
}
