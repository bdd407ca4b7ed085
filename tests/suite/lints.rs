//! Generated code draws no lint, whatever the user's crate forbids.

use std::process::Command;

use crate::user_crate::{Crate, messages_about};

const SCRIPTED: &str = "[dependencies]\nasm6809.path = PATH\n\
    [build-dependencies]\nasm6809 = { path = PATH, features = ['build'] }";

/// The lints that the crate's own text or its manifest would draw.
const NOT_OURS: [&str; 11] = [
    // Unstable lints are listed too.
    "unknown_lints",
    // A library may not name this one.
    "linker_messages",
    // The binary has no use for the library.
    "unused_crate_dependencies",
    // Edition 2015 needs `extern crate`.
    "unused_extern_crates",
    // The rest are about the functions round the macros, and the manifest.
    "clippy::implicit_return",
    "clippy::single_call_fn",
    "clippy::cargo_common_metadata",
    "clippy::multiple_crate_versions",
    "clippy::negative_feature_names",
    "clippy::redundant_feature_names",
    "clippy::wildcard_dependencies",
];

/// Each lint of rustc and of Clippy, and the groups that people name.
fn every_lint() -> Vec<String> {
    let help = Command::new("clippy-driver").args(["-W", "help"]).output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let lints = help.lines().filter_map(|line| match Vec::from_iter(line.split_whitespace())[..] {
        [name, "allow" | "warn" | "deny", ..] => Some(name.replace('-', "_")),
        _ => None,
    });
    let groups = ["unused", "nonstandard_style", "clippy::all", "clippy::pedantic", "rustdoc::all"];
    lints
        .filter(|lint| !NOT_OURS.contains(&lint.as_str()))
        .chain(groups.map(String::from))
        .collect()
}

#[test]
fn a_crate_of_any_edition_may_forbid_every_lint() {
    let lints = every_lint();
    assert!(["missing_docs", "clippy::pub_use"].iter().all(|it| lints.contains(&it.to_string())));
    let head = format!(
        "//! Strict.\n#![allow(unknown_lints, reason = \"some are unstable\")]\n#![forbid({})]\n",
        lints.join(",\n")
    );
    let items = include_str!("../fixtures/lints/items.txt");
    let user = Crate::new("forbidding", SCRIPTED);
    user.write("build.rs", include_str!("../fixtures/lints/build.txt"));
    user.write("a.asm", " fcb 1\n");
    user.edit_manifest("workspace = {}", "workspace = {}\nlib.name = 'library'");
    for (old, edition) in [(2021, 2015), (2015, 2018), (2018, 2021), (2021, 2024)] {
        user.edit_manifest(&format!("'{old}'"), &format!("'{edition}'"));
        let head = head.clone() + if edition == 2015 { "extern crate asm6809;\n" } else { "" };
        user.write("src/lib.rs", format!("{head}{}", items.replace("PUB", "pub")));
        let main = "fn main() { assert!(inner::<1>().0 == [1, 0], \"bytes\"); }\n/// An array.";
        let private = items.replace("PUB", "").replace("/// An array.", main);
        user.write("src/main.rs", format!("{head}{private}"));
        for command in ["clippy", "doc"].into_iter().take(if edition == 2024 { 2 } else { 1 }) {
            let (stdout, stderr) = user.cargo(command);
            assert!(stdout.is_some() && !stderr.contains("warning:"), "{edition}: {stderr}");
        }
    }
}

#[test]
fn a_constant_may_be_loosely_written_but_not_wrong() {
    let user = Crate::new("loose", "[dependencies]\nasm6809.path = PATH");
    user.write(
        "src/lib.rs",
        r#"#![forbid(warnings, trivial_numeric_casts)]
        const WORD: u16 = 1;
        asm6809::asm6809! { mod loose {
            "fcb A,B,C,D,E",
            const A = (1 + 2), const B = WORD as u16, const C = (WORD as u16) + 1,
            const D = u8::pow((2), 1),
            const E = { const low: u8 = 1; fn idle() {} let it = (low); it },
        } }
        const _: () = assert!(matches!(loose::BYTES, [3, 1, 2, 2, 1]));
        pub const WRONG: [u8; 2] =
            asm6809::asm6809!("fcb A,B", const A = (300_u8), const B = 300 as u8);"#,
    );
    let (_, stderr) = user.cargo("check");
    let messages = messages_about("src/lib.rs", &stderr);
    assert_eq!(messages.len(), 2, "{stderr}");
    assert!(messages.iter().all(|it| it.contains("literal out of range")), "{stderr}");
}

#[test]
fn the_user_of_a_deprecated_module_is_still_warned() {
    let user = Crate::new("deprecating", "[dependencies]\nasm6809.path = PATH");
    user.write(
        "src/lib.rs",
        r#"asm6809::asm6809! { #[deprecated] pub mod old { "fcb N", const N = 1 } }
        pub const BYTES: [u8; 1] = old::BYTES;"#,
    );
    let (_, stderr) = user.cargo("check");
    let messages = messages_about("src/lib.rs", &stderr);
    assert!(matches!(messages[..], [one] if one.contains("`old::BYTES`")), "{stderr}");
}

#[test]
fn a_constant_is_quiet_even_where_its_tokens_cannot_be_marked() {
    let user = Crate::new("unmarked", "[dependencies]\nasm6809.path = PATH");
    user.write(
        "src/lib.rs",
        r#"#![deny(warnings, trivial_numeric_casts)]
        const X: u8 = 1;
        macro_rules! same { ($e:expr) => {{ let it = $e; it }} }
        macro_rules! module { ($e:expr) => { asm6809::asm6809! { mod loose {
            "fcb A,B,C,D,E,F",
            const A = $e as u8, const B = same!((X)), const C = match X { 1 => (X + 1), _ => 0 },
            const D = { enum E { A, B } E::B as u8 }, const E = { if X == 0 {} (X) },
            const F = u8::pow((X + 1), $e as u32),
        } } } }
        module!(X);
        const _: () = assert!(matches!(loose::BYTES, [1, 1, 2, 1, 1, 2]));
        pub const BYTES: [u8; 1] = asm6809::asm6809!("fcb A", const A = X as core::primitive::u8);"#,
    );
    let (stdout, stderr) = user.cargo("check");
    assert!(stdout.is_some(), "{stderr}");
}
