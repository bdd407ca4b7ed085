//! Classic bugs, each of which must fail a build, and the same routines mended.

use crate::user_crate::{Crate, messages_about};

pub struct Pair {
    pub title: &'static str,
    /// Its first column has `-` for a line of the bug, `+` for one of the cure, or a blank.
    source: &'static str,
    pub tests: &'static str,
    /// What the error must say, in order.
    phrases: Vec<&'static str>,
}

impl Pair {
    /// The source, without the lines that start with `dropped`.
    pub fn source_without(&self, dropped: char) -> String {
        let lines = self.source.lines().filter(|line| !line.starts_with(dropped));
        lines.flat_map(|line| [&line[1..], "\n"]).collect()
    }
}

pub fn pairs() -> Vec<Pair> {
    let read = |text: &'static str| {
        let (title, rest) = text.split_once('\n').unwrap();
        let (source, rest) = rest.split_once("---\n").unwrap();
        let mut parts = rest.split("!!! ");
        Pair {
            title,
            source,
            tests: parts.next().unwrap(),
            phrases: parts.map(str::trim).collect(),
        }
    };
    include_str!("../fixtures/bugs.txt").split("=== ").skip(1).map(read).collect()
}

/// Checks a crate with a module for each pair, without the lines that start with `dropped`. `kind`
/// is `test` or `proof`.
fn check(name: &str, dropped: char, kind: &str) -> (Option<String>, String) {
    let user = Crate::new(name, "[dependencies]\nasm6809.path = PATH");
    let mut modules = String::new();
    for (index, pair) in pairs().iter().enumerate() {
        let source = pair.source_without(dropped);
        let tests = pair.tests.replace("test t", &format!("{kind} t"));
        let arguments = format!("r#\"\n{source}\"#, deny = \"warnings\", {tests}");
        user.write(
            &format!("src/pair{index}.rs"),
            format!("asm6809::asm6809! {{ mod routine {{ {arguments} }} }}"),
        );
        modules += &format!("mod pair{index};\n");
    }
    user.write("src/lib.rs", &modules);
    user.cargo("check")
}

#[test]
fn each_bug_fails_the_build_with_its_cause() {
    let (_, stderr) = check("buggy", '+', "test");
    assert!(pairs().len() >= 25);
    for (index, Pair { title, phrases, .. }) in pairs().iter().enumerate() {
        let [error] = messages_about(&format!("src/pair{index}.rs"), &stderr)[..] else {
            panic!("{title}: not one error\n{stderr}");
        };
        let rest = phrases.iter().try_fold(error, |rest, it| Some(rest.split_once(it)?.1));
        assert!(error.starts_with("error") && rest.is_some(), "{title}: not {phrases:#?}\n{error}");
    }
}

#[test]
fn each_mended_routine_compiles_with_no_warning() {
    let (stdout, stderr) = check("mended", '-', "test");
    assert!(stdout.is_some() && !stderr.contains("warning:"), "{stderr}");
}

#[test]
fn no_bug_passes_a_proof() {
    let (_, stderr) = check("disproved", '+', "proof");
    for (index, Pair { title, tests, .. }) in pairs().iter().enumerate() {
        let messages = messages_about(&format!("src/pair{index}.rs"), &stderr);
        assert!(
            tests.contains("test t") && messages.iter().any(|it| it.starts_with("error")),
            "{title}"
        );
    }
}
