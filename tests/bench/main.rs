//! The benchmark. `docs/performance.md` has its figures.

mod assembling;
mod compiling;
mod measure;
mod running;
mod workload;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use asm6809_tests::tools::{Tools, words};
use lexopt::prelude::*;

use self::assembling::Job;

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

const USAGE: &str = "\
cargo bench -p asm6809-tests -- [--lwasm PATH] [--a09 PATH] [--job NAME FOLDER COMMANDS]... [PART]...

  --lwasm   Compare with this lwasm
  --a09     Compare the running of tests with this a09
  --job     Also time these lwasm commands, one on each line, run in FOLDER
  PART      jobs, scaling, machine, check, proofs or build; the default is all six";

const PARTS: [&str; 6] = ["jobs", "scaling", "machine", "check", "proofs", "build"];

pub struct Bench {
    optimised: Tools,
    unoptimised: Tools,
    reference: Option<Tools>,
    scratch: PathBuf,
}

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn build_tool(profile: &str, folder: &str) -> Fallible<Tools> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "-q", "-p", "asm6809", "--features", "cli", "--profile", profile]);
    measure::run(cargo.current_dir(workspace()))?;
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name(folder);
    Ok(Tools::Ours(target.join("asm6809-rs")))
}

fn run() -> Fallible {
    let (mut reference, mut a09) = (None, None);
    let (mut jobs, mut parts) = (Vec::new(), Vec::new());
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("lwasm") => reference = Some(Tools::Lwtools(parser.value()?.into())),
            Long("a09") => a09 = Some(PathBuf::from(parser.value()?)),
            Long("job") => {
                let (name, folder) = (parser.value()?.string()?, parser.value()?.into());
                let commands = parser.value()?.string()?.lines().map(words).collect();
                jobs.push(Job { name, folder, commands });
            }
            Long("bench") => {}
            Value(part) if PARTS.iter().any(|it| part == *it) => parts.push(part),
            _ => return Err(USAGE.into()),
        }
    }
    let scratch = tempfile::tempdir()?;
    let bench = Bench {
        optimised: build_tool("release", "release")?,
        unoptimised: build_tool("dev", "debug")?,
        reference,
        scratch: scratch.path().to_owned(),
    };
    let is_wanted = |part: &str| parts.is_empty() || parts.iter().any(|it| it == part);
    if is_wanted("jobs") {
        assembling::generated_jobs(&bench)?
            .iter()
            .chain(&jobs)
            .try_for_each(|job| job.compare(&bench))?;
    }
    if is_wanted("scaling") {
        assembling::scaling(&bench)?;
    }
    if is_wanted("machine") {
        running::divisions(&bench, a09.as_deref())?;
    }
    if is_wanted("check") {
        compiling::check(&bench)?;
    }
    if is_wanted("proofs") {
        compiling::proofs(&bench)?;
    }
    if is_wanted("build") {
        compiling::first_build(&bench)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
