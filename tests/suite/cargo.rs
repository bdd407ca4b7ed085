//! Crates of a user's, built by Cargo outside the workspace.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

struct Crate(PathBuf);

impl Crate {
    /// In `dependencies`, `PATH` stands for the folder of `asm6809`.
    fn new(name: &str, dependencies: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let this = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates").join(name));
        let _ = fs::remove_dir_all(&this.0);
        let dependencies = dependencies.replace("PATH", &format!("{:?}", root.join("runtime")));
        this.write("Cargo.toml", &format!("package = {{ name = {name:?}, edition = '2021' }}\nworkspace = {{}}\n{dependencies}"));
        fs::copy(root.join("Cargo.lock"), this.0.join("Cargo.lock")).unwrap();
        this
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        // The file system's own clock may be too coarse for Cargo to see the change.
        File::options().append(true).open(path).unwrap().set_modified(SystemTime::now()).unwrap();
        std::thread::sleep(Duration::from_millis(20));
    }

    /// What the program printed, if all went well, and what Cargo did.
    fn cargo(&self, command: &str) -> (Option<String>, String) {
        let output = Command::new(env!("CARGO"))
            .args([command, "--offline", "--verbose", "--color=never"])
            .env("CARGO_TARGET_DIR", self.0.with_file_name("target"))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.success().then_some(stdout), stderr)
    }

    fn assert_prints(&self, expected: &str) -> String {
        let (stdout, stderr) = self.cargo("run");
        assert_eq!(stdout.as_deref(), Some(expected), "{stderr}");
        stderr
    }
}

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
