//! Compares us with LWTOOLS. `README.md` says how to run these.

use std::collections::BTreeMap;

use asm6809_tests::equivalence::{difference, is_linkable};
use asm6809_tests::tools::{FileSet, Outcome, Tools, in_parallel, words};
use asm6809_tests::{case, generate};

fn reference() -> Tools {
    Tools::reference().expect("set LWASM to the path of lwasm")
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Same,
    BothRefuse,
    /// LWASM cannot settle the sizes, and we can.
    LwasmGivesUp,
    LwasmEmitsAWrongAddress,
    Different,
}

fn compare(theirs: &Outcome, ours: &Outcome) -> Verdict {
    let is_wrong =
        |outcome: &Outcome| has_wrong_address(&String::from_utf8_lossy(&outcome.written["list"]));
    match (theirs.status, ours.status) {
        (Some(0), Some(0))
            if difference(&theirs.written["out"], &ours.written["out"]).is_none() =>
        {
            Verdict::Same
        }
        (Some(0), Some(0)) if is_wrong(theirs) && !is_wrong(ours) => {
            Verdict::LwasmEmitsAWrongAddress
        }
        (Some(1..), Some(1)) => Verdict::BothRefuse,
        (Some(1), Some(0)) if theirs.stderr.contains("Cannot resolve line address") => {
            Verdict::LwasmGivesUp
        }
        _ => Verdict::Different,
    }
}

/// Whether a listing has a direct address outside the page, or a 5-bit offset off its label.
fn has_wrong_address(listing: &str) -> bool {
    let rows = listing.lines().filter_map(|line| {
        let address = usize::from_str_radix(line.get(..4)?, 16).ok()?;
        Some((address, line.get(5..21)?.trim(), line.get(56..)?))
    });
    let rows = Vec::from_iter(rows);
    let page = listing
        .split("setdp ")
        .nth(1)
        .and_then(|rest| rest.lines().next()?.parse().ok())
        .unwrap_or(0);
    let label = |name: &str| {
        rows.iter().find(|row| row.2.split([' ', ':']).next() == Some(name)).map(|row| row.0)
    };
    rows.iter().filter(|row| !row.2.contains(" f")).any(|&(address, bytes, source)| {
        let operand =
            source.split_once(' ').and_then(|it| it.1.split_whitespace().nth(1)).unwrap_or("");
        let opcode = bytes.strip_prefix("10").or(bytes.strip_prefix("11")).unwrap_or(bytes);
        // The 6309's `aim #mask,offset,x` has its mask before the postbyte.
        let masked = operand.strip_prefix('#').and_then(|it| it.split_once(','));
        let (indexed, start) = masked.map_or((operand, 2), |(_, rest)| (rest, 4));
        if let Some(offset) = indexed.split_once(',').and_then(|it| label(it.0)) {
            let postbyte = opcode.get(start..).and_then(|it| usize::from_str_radix(it, 16).ok());
            return opcode.len() == start + 2
                && postbyte.is_some_and(|it| it < 0x80 && it & 0x1F != offset);
        }
        let operand = operand.rsplit(',').next().unwrap_or("").trim_matches(['(', ')']);
        let (base, offset) = operand.split_once('+').unwrap_or((operand, "0"));
        let base = if base == "*" { Some(address) } else { label(base) };
        let is_outside = |(base, offset): (usize, usize)| (base + offset) >> 8 != page;
        opcode.starts_with(['0', '9', 'D']) && base.zip(offset.parse().ok()).is_some_and(is_outside)
    })
}

#[test]
#[ignore = "needs LWASM"]
fn generated_programs_give_the_bytes_of_lwasm() {
    let first = setting("FIRST_SEED", 0);
    let seeds = Vec::from_iter(first..first + setting("PROGRAMS", 2000));
    let verdicts = in_parallel(&seeds, |&seed| {
        let program = generate::program(seed);
        let inputs = FileSet::from([("a.asm".to_owned(), program.source.clone().into_bytes())]);
        let command = [words(&(program.command.clone() + " --list=list"))];
        let [theirs, ours] = [reference(), crate::ours()].map(|tools| tools.run(&command, &inputs));
        let verdict = compare(&theirs, &ours);
        if verdict == Verdict::Different {
            let path = format!("{}/seed-{seed}.asm", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&path, &program.source).unwrap();
            let said = [theirs, ours].map(|it| it.stderr.lines().next().map(str::to_owned));
            println!("{path}, with `{}`: {said:?}", program.command);
        }
        verdict
    });
    let mut counts = BTreeMap::<Verdict, usize>::new();
    verdicts.into_iter().for_each(|verdict| *counts.entry(verdict).or_default() += 1);
    println!("{counts:?}");
    assert!(!counts.contains_key(&Verdict::Different) && counts[&Verdict::Same] > seeds.len() / 2);
}

#[test]
#[ignore = "needs LWASM, with lwlink beside it"]
fn lwlink_links_our_objects_and_archives_as_it_does_those_of_lwasm() {
    let mut cases = case::all();
    cases.retain(|case| case.name.starts_with("linking") && !case.fails);
    let mut compared = 0;
    for case in cases {
        let (links, others): (Vec<_>, Vec<_>) =
            case.commands.into_iter().partition(|it| it[0] == "lwlink");
        let mut ours = crate::ours().run(&others, &case.inputs).written;
        ours.retain(|_, bytes| is_linkable(bytes));
        let linked = reference().run(&links, &case.inputs.into_iter().chain(ours).collect());
        assert_eq!(linked.status, Some(0), "{}: {}", case.name, linked.stderr);
        for (name, bytes) in linked.written.iter().filter(|(name, _)| *name != "stdout") {
            assert_eq!(difference(&case.outputs[name], bytes), None, "{}: {name}", case.name);
        }
        compared += usize::from(!links.is_empty());
    }
    println!("{compared} cases link to the recorded bytes");
    assert!(compared > 0);
}

#[test]
#[ignore = "needs LWASM, with lwlink beside it"]
fn in_lwlink_our_extdep_pulls_in_its_member_and_corrupts_nothing() {
    let object = asm6809::asm6809!("section code", "halve extdep", "fcb 1,2", format = obj);
    let library = include_bytes!("../fixtures/format-1/libmath.a");
    let inputs =
        FileSet::from([("a.o".into(), object.to_vec()), ("libmath.a".into(), library.to_vec())]);
    let linked = reference().run(&[words("lwlink -r -o out a.o -L. -lmath")], &inputs);
    assert_eq!(linked.written["out"], [0x44, 0x39, 1, 2], "{}", linked.stderr);
}
