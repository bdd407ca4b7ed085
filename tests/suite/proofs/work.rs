//! The work that each fixture takes, against the record in `fixtures/work.txt`.
//!
//! Work is counted, not timed, so it is the same in every build. It decides whether a proof or a
//! test fits its budget, so a change that takes much more of it can break a user's build.
//! `WORK=overwrite` records it again.

use std::collections::BTreeMap;

use asm6809_isa::base::diagnostic::Level;
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{Inline, MemoryFiles, Source};
use asm6809_isa::cpu::Cpu;
use asm6809_isa::driver::request::{Caller, Request};
use asm6809_isa::program::formula::{ConstantId, ORIGIN_CONSTANT};
use asm6809_isa::program::image::Address;
use asm6809_isa::testing::{Setup, Suite};
use asm6809_tests::blocks::Blocks;

use super::cases::{Case, cases};
use crate::bugs::pairs;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/work.txt");
const HEADER: &str = "\
# The work that each fixture takes: in units of its budget for a proof, and in cycles for a test.
# `WORK=overwrite cargo test -p asm6809-tests --test suite -- proofs::work` records it again.
";

/// The work of each test or proof, by its name in the record.
type Work = BTreeMap<String, u64>;

/// Each routine of `bugs.txt` with its test, once with the bug and once mended.
fn bugs() -> Vec<Case> {
    let mut cases = Vec::new();
    for pair in pairs() {
        for (version, dropped) in [("with the bug", '+'), ("mended", '-')] {
            cases.push(Case {
                title: format!("{}: {version}", pair.title),
                source: pair.source_without(dropped),
                arguments: format!("deny = \"warnings\", {}", pair.tests),
                phrases: Vec::new(),
            });
        }
    }
    cases
}

/// The request that the macro would make. It knows only the arguments that the fixtures use.
fn request(Case { source, arguments, .. }: &Case) -> Request {
    let mut request = Request::new(Caller::Macro);
    request.main.sources.push(Source::inline(Inline::from_text("routine", source)));
    for argument in arguments.split(',').take_while(|it| !it.contains('{')) {
        let (key, value) = argument.trim().split_once(" = ").unwrap();
        let number = || match value.strip_prefix("0x") {
            Some(digits) => i32::from_str_radix(digits, 16).unwrap(),
            None => value.parse().unwrap(),
        };
        let lints = || value.trim_matches('"').to_owned();
        match key.split_once(' ').unwrap_or((key, "")) {
            ("cpu", _) if value == "6309" => request.main.cpu = Some(Cpu::Hd6309),
            ("warn", _) => request.main.levels.push((Level::Warn, lints())),
            ("deny", _) => request.main.levels.push((Level::Deny, lints())),
            ("size", _) => request.padding.size = Some(number() as usize),
            ("fill", _) => request.padding.fill = Some(number() as u8),
            ("define", name) => request.main.defines.push((Name::new(name), number())),
            ("const", name) => request.constants.push(Name::new(name)),
            ("origin", _) => {
                let constant = ConstantId(request.constants.len());
                request.origin = Some(Address::from_constant(constant, 0));
                request.constants.push(Name::new(format!("{ORIGIN_CONSTANT}{value}")));
            }
            _ => panic!("this test does not know the argument `{argument}`"),
        }
    }
    request
}

/// Runs the tests and proofs of a case, and adds their work. Gives whether they all pass.
fn measure(file: &str, case: &Case, work: &mut Work) -> bool {
    let name = format!("{file}: {}", Vec::from_iter(case.title.split_whitespace()).join(" "));
    let request = request(case);
    let product = request.run(&mut MemoryFiles::default());
    let product = product.unwrap_or_else(|errors| panic!("{name}\n{errors}"));
    let subject = request.subject(&product).expect(&name);
    let Blocks { setups, tests } = Blocks::find(&case.arguments).expect(&name);
    assert!(!tests.is_empty(), "{name}: it has no test and no proof");

    let setup = Setup::parse(&setups, &subject, &mut |span| span.start).expect(&name);
    let (mut suite, mut passes) = (Suite::new(&subject), true);
    for (kind, block) in &tests {
        let test = setup.parse_test(*kind, block, &mut |span| span.start).expect(&name);
        passes &= !suite.run(&test).has_errors();
        let which = if tests.len() > 1 { format!(" ({})", test.title()) } else { String::new() };
        let earlier = work.insert(format!("{name}{which}"), suite.last_work());
        assert!(earlier.is_none(), "{name}: two fixtures have this name");
    }
    passes
}

fn measure_all() -> Work {
    let mut work = Work::new();
    for case in bugs() {
        measure("bugs", &case, &mut work);
    }
    for case in cases(include_str!("../../fixtures/proofs.txt")) {
        measure("proofs", &case, &mut work);
    }
    for case in cases(include_str!("../../fixtures/costs.txt")) {
        assert!(measure("costs", &case, &mut work), "{} fails", case.title);
    }
    work
}

fn read_record() -> Work {
    let text = std::fs::read_to_string(RECORD).unwrap();
    let entry = |line: &str| {
        let (work, name) = line.trim().split_once("  ").unwrap();
        (name.to_owned(), work.parse().unwrap())
    };
    text.lines().filter(|line| !line.starts_with('#')).map(entry).collect()
}

fn write_record(work: &Work) {
    let lines = work.iter().map(|(name, work)| format!("{work:10}  {name}\n"));
    std::fs::write(RECORD, HEADER.to_owned() + &String::from_iter(lines)).unwrap();
}

/// A line for each fixture that has grown by over a tenth or has no record, and for each record
/// that has no fixture.
fn complaints(recorded: &Work, measured: &Work) -> Vec<String> {
    let grown = measured.iter().filter_map(|(name, &now)| match recorded.get(name) {
        None => Some(format!("no record: {name}")),
        Some(&then) if now > then + then / 10 => Some(format!("from {then} to {now}: {name}")),
        Some(_) => None,
    });
    let gone = recorded.keys().filter(|name| !measured.contains_key(*name));
    grown.chain(gone.map(|name| format!("no fixture: {name}"))).collect()
}

#[test]
fn no_fixture_takes_over_a_tenth_more_work_than_is_recorded() {
    let measured = measure_all();
    if std::env::var("WORK").is_ok_and(|it| it == "overwrite") {
        write_record(&measured);
    }
    let complaints = complaints(&read_record(), &measured);
    assert!(
        complaints.is_empty(),
        "{}\nMore work can make a user's proof or test run out of budget. If the change is meant, \
         record it with `WORK=overwrite`.",
        complaints.join("\n")
    );
}

#[test]
fn growth_and_a_missing_record_or_fixture_are_noticed() {
    let work = |entries: [(&str, u64); 4]| entries.map(|(name, it)| (name.to_owned(), it)).into();
    let recorded = work([("fell", 100), ("gone", 100), ("grew", 100), ("near", 100)]);
    let measured = work([("fell", 1), ("grew", 111), ("near", 110), ("new", 100)]);
    assert_eq!(
        complaints(&recorded, &measured),
        ["from 100 to 111: grew", "no record: new", "no fixture: gone"]
    );
}
