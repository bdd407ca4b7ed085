//! Compares us with LWTOOLS. `README.md` says how to run these.

use asm6809_tests::equivalence::{difference, is_linkable};
use asm6809_tests::tools::{FileSet, Outcome, Tools, in_parallel, words};
use asm6809_tests::{case, generate};

fn reference() -> Tools {
    Tools::reference().expect("set LWASM to the path of lwasm")
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

/// Whether both accept the program, or what they disagree about.
fn compare(theirs: &Outcome, ours: &Outcome) -> Result<bool, String> {
    match (theirs.status, ours.status) {
        (Some(0), Some(0)) => {
            difference(&theirs.written["out"], &ours.written["out"]).map_or(Ok(true), Err)
        }
        (Some(1..), Some(1)) => Ok(false),
        _ => Err(format!(
            "LWASM: {:?} {}; we: {:?} {}",
            theirs.status, theirs.stderr, ours.status, ours.stderr
        )),
    }
}

#[test]
#[ignore = "needs LWASM"]
fn generated_programs_give_the_bytes_of_lwasm() {
    let first = setting("FIRST_SEED", 0);
    let seeds = Vec::from_iter(first..first + setting("PROGRAMS", 2000));
    let verdicts = in_parallel(&seeds, |&seed| {
        let program = generate::program(seed);
        let inputs = FileSet::from([("a.asm".to_owned(), program.source.clone().into_bytes())]);
        let [theirs, ours] = [reference(), crate::ours()]
            .map(|tools| tools.run(&[words(&program.command)], &inputs));
        compare(&theirs, &ours).inspect_err(|fault| {
            let path = format!("{}/seed-{seed}.asm", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&path, &program.source).unwrap();
            println!("{path}, with `{}`: {fault}", program.command);
        })
    });
    let count = |wanted: Option<bool>| {
        verdicts.iter().filter(|it| it.as_ref().ok().copied() == wanted).count()
    };
    println!(
        "{} the same, {} refused by both, {} different",
        count(Some(true)),
        count(Some(false)),
        count(None)
    );
    assert!(count(None) == 0 && count(Some(true)) > count(Some(false)));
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
    assert_eq!(linked.written["out"], [1, 2, 0x44, 0x39], "{}", linked.stderr);
}
