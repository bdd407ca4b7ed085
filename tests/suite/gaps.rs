//! Blank lines and comments among bare lines, where the Rust file is no guide to them.

use crate::user_crate::{Crate, messages_about};

/// Source that assembles only if its comment and its blank line are each known for what they are.
const BOTH: &str = "a@: nop\n    // Still in sight.\n    bra a@\n\na@: bra a@";
const BYTES: &str = "[0x12, 0x20, 0xFD, 0x20, 0xFE]";

/// Assertions that each way to write bare lines gives `bytes`.
fn assertions(lines: &str, bytes: &str) -> String {
    format!(
        "assert_eq!(asm6809::asm6809! {{\n{lines}\n}}, {bytes});\n\
         assert_eq!(asm6809::asm6809!({{\n{lines}\n}}, cpu = 6809), {bytes});\n\
         {{ asm6809::asm6809! {{ mod m {{\n{lines}\n}} }} assert_eq!(m::BYTES, {bytes}); }}\n\
         assert_eq!(asm6809::link6809!(unit {{ section code\n{lines}\n}}), {bytes});\n"
    )
}

#[test]
fn a_doc_test_knows_its_blank_lines() {
    let user = Crate::new("documented", "[dependencies]\nasm6809.path = PATH");
    let spaced = "assert_eq!(asm6809::asm6809! { bra *     forever }, [0x20, 0xFE]);";
    let test = format!("```\n{}{spaced}\n```\n", assertions(BOTH, BYTES));
    user.write("README.md", &test);
    let comment = String::from_iter(test.lines().map(|line| format!("//! {line}\n")));
    user.write("src/lib.rs", &(comment + "#![doc = include_str!(\"../README.md\")]"));
    let (stdout, stderr) = user.cargo("test");
    assert!(stdout.is_some_and(|it| it.contains("2 passed")), "{stderr}");
}

/// A crate that calls a macro whose body is `statements`. That comes from a crate whose paths have
/// been remapped, so that its source cannot be found.
fn user_of_remapped(name: &str, statements: &str) -> Crate {
    let user = Crate::new(name, "[dependencies]\nasm6809.path = PATH");
    user.write(
        "macros.rs",
        format!("#[macro_export] macro_rules! run {{ () => {{\n{statements} }} }}"),
    );
    // Flags from Cargo would have every dependency built again.
    user.write(
        "build.rs",
        r#"use std::env::var;
        fn main() {
            let (root, out) = (var("CARGO_MANIFEST_DIR").unwrap(), var("OUT_DIR").unwrap());
            let status = std::process::Command::new(var("RUSTC").unwrap())
                .args(["--crate-type=lib", "--edition=2021", "--out-dir", &out])
                .arg(format!("{root}/macros.rs"))
                .arg(format!("--remap-path-prefix={root}=/remapped"))
                .status();
            assert!(status.unwrap().success());
            println!("cargo::rustc-link-search={out}");
        }"#,
    );
    user.write(
        "src/main.rs",
        "extern crate macros; fn main() { macros::run!(); print!(\"done\"); }",
    );
    user
}

#[test]
fn lines_that_cannot_be_read_assemble_if_they_have_one_meaning() {
    let statements = [
        assertions(
            "a@: nop\n    // Still in sight.\n    /// So is this.\n    bra a@",
            "[0x12, 0x20, 0xFD]",
        ),
        assertions("a@: bra a@ ; if set\n\na@: bra a@", "[0x20, 0xFE, 0x20, 0xFE]"),
        assertions("go: nop\n\n    // No label is local.\n    bra go", "[0x12, 0x20, 0xFD]"),
    ];
    user_of_remapped("remapped", &statements.concat()).assert_prints("done");
}

#[test]
fn lines_that_cannot_be_read_are_refused_if_they_may_have_two() {
    let sources = [
        BOTH,
        "a@: nop\n    // Still in sight.\n    ifdef a@\n    rts\n    endc",
        "a@: nop\n    // Still in sight.\n    ifdef a@\n    rts\n    endc\n\na@: nop",
    ];
    let calls = sources.map(|lines| format!("asm6809::asm6809! {{\n{lines}\n}};\n"));
    let (_, stderr) = user_of_remapped("ambiguous", &calls.concat()).cargo("check");
    let messages = messages_about("src/main.rs", &stderr);
    assert_eq!(messages.len(), sources.len(), "{stderr}");
    assert!(messages.iter().all(|it| it.contains("put the source in a string")), "{stderr}");
}
