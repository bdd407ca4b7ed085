//! What Cargo builds, and when it builds it again.

use asm6809::{Disk, Dos};

use crate::user_crate::Crate;

#[test]
fn a_macro_runs_again_when_any_file_that_it_read_changes() {
    let user = Crate::new("rebuilds", "[dependencies]\nasm6809.path = PATH");
    user.write(
        "src/main.rs",
        r#"fn main() { print!("{:?}", asm6809::asm6809!(file = "asm/a.asm")); }"#,
    );
    user.write("asm/a.asm", " include deep/b.inc\n");
    user.write("asm/deep/b.inc", " fcb 1\n includebin c.bin\n");
    user.write("asm/deep/c.bin", "A");
    user.assert_prints("[1, 65]");
    assert!(user.assert_prints("[1, 65]").contains("Fresh rebuilds"));
    user.write("asm/deep/c.bin", "B");
    user.assert_prints("[1, 66]");
    user.write("asm/deep/b.inc", " fcb 2\n");
    user.assert_prints("[2]");
}

#[test]
fn a_build_script_runs_again_when_and_only_when_a_file_that_it_read_changes() {
    let user = Crate::new(
        "scripted",
        "[dependencies]\nm6809 = { package = 'asm6809', path = PATH }\n\
         [build-dependencies]\nm6809 = { package = 'asm6809', path = PATH, features = ['build'] }",
    );
    user.write(
        "build.rs",
        r#"fn main() -> Result<(), m6809::Error> {
            let library = m6809::Build::new().unit("a.asm").archive("a")?;
            m6809::Build::new().source("section code\ngo extdep").library(library)
                .script_file("rom.link").crate_path("m6809").compile("rom")
        }"#,
    );
    user.write(
        "src/main.rs",
        r#"#![deny(warnings)]
        mod rom { include!(concat!(env!("OUT_DIR"), "/rom.rs")); }
        fn main() {
            assert_eq!(include_bytes!(concat!(env!("OUT_DIR"), "/rom.bin")), &rom::BYTES);
            assert!(include_str!(concat!(env!("OUT_DIR"), "/rom.lst")).contains("go extdep"));
            assert!(include_str!(concat!(env!("OUT_DIR"), "/rom.map")).contains("Symbol: go"));
            print!("{:?} {}", rom::BYTES, rom::sym::go);
        }"#,
    );
    user.write("a.asm", " include n.inc\n section code\ngo export\ngo fcb N\n");
    user.write("n.inc", "N equ 1\n");
    user.write("rom.link", "section code load 10\n");
    let reruns = |expected| user.assert_prints(expected).contains("build-script-build`");
    assert!(reruns("[1] 16"));
    user.write("unread.asm", " rts\n");
    assert!(!reruns("[1] 16"));
    user.write("n.inc", "N equ 2\n");
    assert!(reruns("[2] 16"));
    user.write("rom.link", "section code load 20\n");
    assert!(reruns("[2] 32"));

    user.write("n.inc", "N equ 3\n pragma cescapes\n warning mind\x0Bcargo::error=this\n");
    assert!(user.assert_prints("[3] 32").contains("warning: scripted@0.0.0: mind"));
    user.write("n.inc", "N equ\n");
    let (stdout, stderr) = user.cargo("run");
    assert!(stdout.is_none() && stderr.contains("--> n.inc:1:"), "{stderr}");
}

#[test]
fn the_expansion_is_clean_without_std_under_every_lint_and_another_name() {
    let user = Crate::new("strict", "[dependencies]\nm6809 = { package = 'asm6809', path = PATH }");
    user.write(
        "src/lib.rs",
        r#"//! Strict.
        #![no_std]
        #![forbid(unsafe_code)]
        #![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]
        #![deny(trivial_numeric_casts, clippy::pedantic, clippy::nursery)]
        const BASE: usize = 0x400;
        /// Bytes.
        pub const BYTES: [u8; 3] = m6809::asm6809!("ldx #N/3", const N = BASE);
        m6809::asm6809! { pub mod open { "loop: bra loop", "wide equ N*2", const N = -1_i128, origin = BASE } }
        m6809::asm6809! { mod unused { "go: rts", test returns { call go; } } }
        m6809::asm6809! { pub mod object { "section a", "rts", format = obj } }
        m6809::link6809! { pub mod linked { unit { "section a", "fdb N" }, const N = BASE } }
        "#,
    );
    let (stdout, stderr) = user.cargo("clippy");
    assert!(stdout.is_some(), "{stderr}");
}

const SCRIPTED: &str = "[dependencies]\nasm6809.path = PATH\n\
    [build-dependencies]\nasm6809 = { path = PATH, features = ['build'] }";
const PRINTS_ROM: &str =
    r#"fn main() { print!("{:?}", include_bytes!(concat!(env!("OUT_DIR"), "/rom.bin"))); }"#;

#[test]
fn a_build_script_runs_again_when_a_new_file_shadows_an_include() {
    let user = Crate::new("shadowed", SCRIPTED);
    user.write(
        "build.rs",
        r#"fn main() {
            let mut build = asm6809::Build::new();
            build.file("a.asm").include("first").include("second");
            std::thread::scope(|scope| (0..16).for_each(|_| drop(scope.spawn(|| build.compile("rom").unwrap()))));
        }"#,
    );
    user.write("src/main.rs", PRINTS_ROM);
    user.write("a.asm", " include n.inc\n");
    user.write("second/n.inc", " fcb 1\n");
    let reruns = |expected| user.assert_prints(expected).contains("build-script-build`");
    assert!(reruns("[1]"));
    user.write("unread.inc", " fcb 3\n");
    assert!(!reruns("[1]"));
    user.write("first/n.inc", " fcb 2\n");
    assert!(reruns("[2]"));
    std::fs::rename(user.root.join("unread.inc"), user.root.join("n.inc")).unwrap();
    assert!(reruns("[3]"));
    assert!(!reruns("[3]"));
}

#[test]
fn a_crate_is_built_again_when_the_time_that_it_used_changes() {
    let mut by_macro = Crate::new("dated", "[dependencies]\nasm6809.path = PATH");
    by_macro.write("src/main.rs", r#"fn main() { print!("{:?}", asm6809::asm6809!("dtb")); }"#);
    let mut by_script = Crate::new("dated-script", SCRIPTED);
    by_script.write(
        "build.rs",
        r#"fn main() { asm6809::Build::new().source("dtb").compile("rom").unwrap() }"#,
    );
    by_script.write("src/main.rs", PRINTS_ROM);
    for user in [&mut by_macro, &mut by_script] {
        for (time, bytes) in [("0", "[70, 1, 1, 0, 0, 0]"), ("61", "[70, 1, 1, 0, 1, 1]")] {
            user.variables = vec![("SOURCE_DATE_EPOCH", time)];
            user.assert_prints(bytes);
        }
    }
}

#[test]
fn a_macro_can_name_a_generated_file_and_follows_the_environment() {
    let mut user = Crate::new("generated", "[dependencies]\nasm6809.path = PATH");
    user.write(
        "build.rs",
        r#"fn main() { std::fs::write(std::env::var("OUT_DIR").unwrap() + "/a.asm", " fcb 1").unwrap() }"#,
    );
    user.write(
        "src/main.rs",
        r#"asm6809::asm6809! { mod rom { file = concat!(env!("OUT_DIR"), "/a.asm"), env!("LINE") } }
        fn main() { print!("{:?}", rom::BYTES); }"#,
    );
    for (line, bytes) in [("fcb 2", "[1, 2]"), ("fcb 3", "[1, 3]")] {
        user.variables = vec![("LINE", line)];
        user.assert_prints(bytes);
    }
}

const WITH_MEDIA: &str =
    "[build-dependencies]\nasm6809 = { path = PATH, features = ['build', 'media'] }";

#[test]
fn a_build_script_runs_again_when_a_file_that_it_read_before_or_after_compiling_changes() {
    let user = Crate::new("all-watched", WITH_MEDIA);
    user.write(
        "build.rs",
        r#"use asm6809::{Build, Disk};
        fn main() -> Result<(), Box<dyn std::error::Error>> {
            let mut bytes = Build::new().file("before.asm").assemble()?.bytes().to_vec();
            Build::new().source("rts").compile("other")?;
            std::env::set_current_dir("deep")?;
            bytes.extend(Build::new().file("after.asm").assemble()?.bytes());
            bytes.push(Disk::open("a.dsk").map_or(0, |disk| disk.files().count() as u8));
            Ok(std::fs::write(std::env::var("OUT_DIR")? + "/rom.bin", bytes)?)
        }"#,
    );
    user.write("src/main.rs", PRINTS_ROM);
    user.write("before.asm", " fcb 1\n");
    user.write("deep/after.asm", " fcb 2\n");
    let reruns = |expected| user.assert_prints(expected).contains("build-script-build`");
    assert!(reruns("[1, 2, 0]"));
    user.write("unread.asm", " rts\n");
    user.write("src/main.rs", PRINTS_ROM);
    assert!(!reruns("[1, 2, 0]"));
    user.write("before.asm", " fcb 3\n");
    assert!(reruns("[3, 2, 0]"));
    user.write("deep/after.asm", " fcb 4\n");
    assert!(reruns("[3, 4, 0]"));
    let mut disk = Disk::new(Dos::DiskBasic);
    for (name, expected) in [("A.DAT", "[3, 4, 1]"), ("B.DAT", "[3, 4, 2]")] {
        user.write("deep/a.dsk", disk.add(name, "x").unwrap().bytes());
        assert!(reruns(expected));
    }
    assert!(!reruns("[3, 4, 2]"));
}

#[test]
fn a_build_script_that_never_compiles_keeps_its_package_watched_but_for_its_outputs() {
    let user = Crate::new("only-assembles", WITH_MEDIA);
    user.write(
        "build.rs",
        r#"fn main() -> Result<(), Box<dyn std::error::Error>> {
            let output = asm6809::Build::new().file("../only-assembles.asm").assemble()?;
            let mut bytes = [output.bytes(), &std::fs::read("own.txt")?].concat();
            bytes.push(std::fs::read_dir("levels")?.count() as u8);
            std::fs::write("made/copy.bin", &bytes)?;
            Ok(std::fs::write(std::env::var("OUT_DIR")? + "/rom.bin", bytes)?)
        }"#,
    );
    user.write("src/main.rs", PRINTS_ROM);
    for (path, text) in [
        ("../only-assembles.asm", " fcb 1"),
        ("own.txt", "A"),
        ("levels/.keep", ""),
        ("made/notes", ""),
    ] {
        user.write(path, text);
    }
    let reruns = |expected| user.assert_prints(expected).contains("build-script-build`");
    assert!(reruns("[1, 65, 1]"));
    assert!(!reruns("[1, 65, 1]"));
    user.write("../only-assembles.asm", " fcb 2");
    assert!(reruns("[2, 65, 1]"));
    user.write("own.txt", "B");
    assert!(reruns("[2, 66, 1]"));
    user.write("levels/2", "");
    assert!(reruns("[2, 66, 2]"));
}

#[test]
fn a_build_script_may_assemble_on_another_thread_and_update_a_disk_in_place() {
    let user = Crate::new("threaded", WITH_MEDIA);
    user.write(
        "build.rs",
        r#"fn main() -> Result<(), Box<dyn std::error::Error>> {
            let (sender, receiver) = std::sync::mpsc::channel();
            std::thread::spawn(move || {
                asm6809::Disk::open("a.dsk").unwrap().save("a.dsk").unwrap();
                sender.send(asm6809::Build::new().file("a.asm").assemble().unwrap()).unwrap();
                loop { std::thread::park() }
            });
            let bytes = [receiver.recv()?.bytes(), &std::fs::read("own.txt")?].concat();
            Ok(std::fs::write(std::env::var("OUT_DIR")? + "/rom.bin", bytes)?)
        }"#,
    );
    user.write("src/main.rs", PRINTS_ROM);
    user.write("a.asm", " fcb 1");
    user.write("own.txt", "A");
    user.write("a.dsk", Disk::new(Dos::DiskBasic).bytes());
    let reruns = |expected| user.assert_prints(expected).contains("build-script-build`");
    assert!(reruns("[1, 65]"));
    assert!(!reruns("[1, 65]"));
    user.write("own.txt", "B");
    assert!(reruns("[1, 66]"));
}

#[test]
fn a_program_that_is_no_build_script_prints_nothing_for_cargo() {
    let user =
        Crate::new("no-script", "[dependencies]\nasm6809 = { path = PATH, features = ['build'] }");
    user.write("build.rs", "fn main() {}");
    user.write("a.asm", " fcb 1");
    user.write(
        "src/main.rs",
        r#"fn main() {
            assert!(std::env::var_os("OUT_DIR").is_some());
            print!("{:?}", asm6809::Build::new().file("a.asm").assemble().unwrap().bytes());
        }"#,
    );
    user.assert_prints("[1]");
}
