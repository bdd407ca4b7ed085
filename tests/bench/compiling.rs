//! What the macros cost in a user's build.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::assembling::Job;
use crate::measure::{medians, milliseconds, usage};
use crate::workload::{self, Form};
use crate::{Bench, Fallible, workspace};

/// An empty macro crate with the three packages that ours is built on, with the same features.
const BASELINE: &str = r#"
    lib.proc-macro = true
    [dependencies]
    proc-macro2 = "1"
    quote = "1"
    syn.version = "3"
    syn.default-features = false
    syn.features = ["full", "parsing", "printing", "proc-macro"]"#;

pub struct Crate {
    folder: PathBuf,
    edits: u32,
}

impl Crate {
    fn new(bench: &Bench, name: &str, manifest: &str) -> Fallible<Self> {
        let folder = bench.scratch.join(name);
        fs::create_dir_all(folder.join("src"))?;
        let package = format!("package = {{ name = '{name}', edition = '2024' }}");
        fs::write(folder.join("Cargo.toml"), format!("{package}\n{manifest}"))?;
        fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        fs::write(folder.join("src/lib.rs"), "")?;
        Ok(Self { folder, edits: 0 })
    }

    pub fn user(bench: &Bench, name: &str) -> Fallible<Self> {
        Self::new(
            bench,
            name,
            &format!("[dependencies]\nasm6809.path = {:?}", workspace().join("runtime")),
        )
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args([subcommand, "--offline", "--target-dir=target"]).current_dir(&self.folder);
        command
    }

    /// Writes the source, with a constant `EDITS` that changes each time, and gives `cargo check`.
    fn edited(&mut self, source: &str) -> Fallible<Command> {
        self.edits += 1;
        let edit = format!("pub const EDITS: u32 = {};", self.edits);
        fs::write(self.folder.join("src/lib.rs"), format!("{source}\n{edit}\n"))?;
        Ok(self.cargo("check"))
    }

    /// Times `cargo check` of a module with these arguments, after an edit to the Rust beside it.
    pub fn check_module(&mut self, arguments: &str) -> Fallible<f64> {
        let call = format!("asm6809::asm6809! {{ pub mod code {{ {arguments} }} }}");
        milliseconds(&mut self.edited(&call)?)
    }
}

/// Times `cargo check` after an edit to the Rust beside a macro call.
pub fn check(bench: &Bench) -> Fallible {
    let rom = workload::rom();
    let job = Job::generated(bench, "generated ROM", &rom, "forwardrefmax")?;
    let arguments = [
        r#""rts""#,
        r#"file = "rom.asm", size = 0x2000"#,
        workload::EXHAUSTIVE_TEST,
        r#""rts", "fcb T", const T: [u8; 16384] = include_bytes!("../table.bin")"#,
        workload::COMPUTED_ARRAY,
    ];
    let mut crates = Vec::new();
    for index in 0..arguments.len() {
        crates.push(Crate::user(bench, &format!("checked{index}"))?);
        fs::write(crates[index].folder.join("rom.asm"), &rom)?;
        fs::write(crates[index].folder.join("table.bin"), &rom.as_bytes()[..0x4000])?;
    }
    let mut measure = |side: usize| match (crates.get_mut(side), &bench.reference) {
        (None, Some(reference)) => job.time(reference, bench),
        (None, None) => Ok(f64::NAN),
        (Some(user), _) => user.check_module(arguments[side]),
    };
    (0..arguments.len()).try_for_each(|side| measure(side).map(drop))?;
    let times = medians(arguments.len() + 1, measure)?;
    let (base, lwasm) = (times[0], times[crates.len()]);
    let [rom, test, included, computed] = [1, 2, 3, 4].map(|side| times[side] - base);
    println!("cargo check of one instruction: {base:.0} ms");
    println!("the ROM adds {rom:.0} ms, and LWASM takes {lwasm:.1} ms; {:.1}x", rom / lwasm);
    println!("a test of 65,536 calls adds {test:.0} ms");
    println!("an array of 16 KiB adds {included:.0} ms from a file, and {computed:.0} ms computed");
    small_blocks(bench)
}

/// Times `cargo check` of many blocks that use a `const`, against the same with `define`.
fn small_blocks(bench: &Bench) -> Fallible {
    const BLOCKS: usize = 500;
    let mut user = Crate::user(bench, "blocks")?;
    let mut check = |source: &str, incremental: &str| {
        milliseconds(user.edited(source)?.env("CARGO_INCREMENTAL", incremental))
    };
    for (when, incremental) in [("from scratch", "0"), ("after an edit", "1")] {
        for (form, name) in [(Form::Expression, "expressions"), (Form::Module, "modules")] {
            let sides = ["define PORT = 0xFF20", "const PORT = PORT"]
                .map(|argument| workload::small_blocks(BLOCKS, form, argument));
            let times = medians(sides.len(), |side| {
                // The first check leaves the cache as it is before an edit.
                check(&sides[side], incremental)?;
                check(&sides[side], incremental)
            })?;
            let (defined, constant) = (times[0], times[1]);
            println!(
                "{BLOCKS} small {name}, {when}: {constant:.0} ms with `const`, {defined:.0} ms with \
                 `define`; {:.2}x",
                constant / defined
            );
        }
    }
    Ok(())
}

/// What each proof adds to `cargo check`, beside a test that tries the same inputs one by one.
pub fn proofs(bench: &Bench) -> Fallible {
    let mut user = Crate::user(bench, "proved")?;
    let mut measure = |claim: &str| user.check_module(&format!("{:?}, {claim}", workload::PROVED));
    measure("")?;
    let sides = [&[("nothing", "")][..], &workload::PROOFS].concat();
    let times = medians(sides.len(), |side| measure(sides[side].1))?;
    for ((name, _), time) in sides.iter().zip(&times).skip(1) {
        println!("{name} adds {:.0} ms", time - times[0]);
    }
    Ok(())
}

/// Cargo compiles a dependency incrementally only if it is given by path.
pub fn first_build(bench: &Bench) -> Fallible {
    first_build_as(bench, "from git or a registry", false)?;
    first_build_as(bench, "by path", true)
}

fn first_build_as(bench: &Bench, how: &str, incremental: bool) -> Fallible {
    let crates = [Crate::user(bench, "user")?, Crate::new(bench, "baseline", BASELINE)?];
    let setting = format!("--config=build.incremental={incremental}");
    let mut dependencies = [0; 2];
    let seconds = medians(2, |side| {
        let usage = usage(crates[side].cargo("build").arg(&setting))?;
        fs::remove_dir_all(crates[side].folder.join("target"))?;
        dependencies[side] = usage.stderr.matches("Compiling").count() - 1;
        Ok(usage.cpu_seconds)
    })?;
    let (ours, baseline) = (seconds[0], seconds[1]);
    println!("first build, {how}: {ours:.1} s of CPU for {} crates", dependencies[0]);
    println!(
        "syn, quote and proc-macro2 alone: {baseline:.1} s for {}; {:.2}x",
        dependencies[1],
        ours / baseline
    );
    Ok(())
}
