//! Running a tool chain, ours or LWTOOLS, in a folder of its own.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Paths from the folder's root, and contents.
pub type FileSet = BTreeMap<String, Vec<u8>>;

/// The time limit for a command. Only a hang should come near it.
const PATIENCE: Duration = Duration::from_secs(120);
const MEMORY_KIB: usize = 2 << 20;

#[derive(Clone, Debug)]
pub enum Tools {
    /// The path of `asm6809-rs`.
    Ours(PathBuf),
    /// The path of `lwasm`, with the other tools beside it.
    Lwtools(PathBuf),
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// The exit status of the last command that ran. `None` if it was killed or never finished.
    pub status: Option<i32>,
    pub commands_run: usize,
    pub stderr: String,
    /// The files that changed, and `stdout`.
    pub written: FileSet,
}

impl Tools {
    /// The `lwasm` that the variable `LWASM` names.
    pub fn reference() -> Option<Self> {
        std::env::var_os("LWASM").map(|path| Self::Lwtools(path.into()))
    }

    /// The program and first arguments that stand for `lwasm`, `lwlink`, `lwar` or `lwobjdump`.
    pub fn words(&self, tool: &str) -> Vec<PathBuf> {
        match self {
            Self::Ours(path) => vec![path.clone(), tool.trim_start_matches("lw").into()],
            Self::Lwtools(path) if tool == "lwasm" => vec![path.clone()],
            Self::Lwtools(path) => vec![path.with_file_name(tool)],
        }
    }

    /// Runs commands until one fails, in a fresh folder that holds the inputs.
    pub fn run(&self, commands: &[Vec<String>], inputs: &FileSet) -> Outcome {
        let scratch = tempfile::tempdir().unwrap();
        let [folder, stdout, stderr] =
            ["work", "stdout", "stderr"].map(|it| scratch.path().join(it));
        fs::create_dir(&folder).unwrap();
        write_files(&folder, inputs);
        let log = |path: &Path| File::options().create(true).append(true).open(path).unwrap();

        let mut outcome = Outcome { status: Some(0), ..Outcome::default() };
        for words in commands {
            let mut command = capped(&self.words(&words[0]));
            command.args(&words[1..]).current_dir(&folder).stdin(Stdio::null());
            outcome.status = wait(command.stdout(log(&stdout)).stderr(log(&stderr)));
            outcome.commands_run += 1;
            if outcome.status != Some(0) {
                break;
            }
        }
        outcome.stderr =
            String::from_utf8_lossy(&fs::read(stderr).unwrap_or_default()).into_owned();
        outcome.written = inputs.keys().map(|name| (name.clone(), b"removed".to_vec())).collect();
        read_files(&folder, "", &mut outcome.written);
        outcome.written.retain(|name, bytes| inputs.get(name) != Some(bytes));
        let printed = fs::read(stdout).unwrap_or_default();
        outcome.written.extend((!printed.is_empty()).then(|| ("stdout".to_owned(), printed)));
        outcome
    }
}

/// A command whose memory is limited, on systems that can enforce that.
fn capped(words: &[PathBuf]) -> Command {
    let mut command =
        Command::new(if cfg!(target_os = "linux") { Path::new("sh") } else { &words[0] });
    if cfg!(target_os = "linux") {
        command.args(["-c", &format!("ulimit -v {MEMORY_KIB}; exec \"$0\" \"$@\"")]).arg(&words[0]);
    }
    command.args(&words[1..]);
    command
}

fn wait(command: &mut Command) -> Option<i32> {
    let (mut child, start) = (command.spawn().unwrap(), Instant::now());
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait().unwrap() {
            return status.code();
        }
        std::thread::sleep(Duration::from_micros(300).max(start.elapsed() / 10));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    None
}

pub fn write_files(folder: &Path, files: &FileSet) {
    for (name, bytes) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
}

fn read_files(folder: &Path, prefix: &str, files: &mut FileSet) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        match entry.path().is_dir() {
            true => read_files(&entry.path(), &format!("{name}/"), files),
            false => drop(files.insert(name, fs::read(entry.path()).unwrap())),
        }
    }
}

/// A command line, split as a shell would.
pub fn words(line: &str) -> Vec<String> {
    shlex::split(line).unwrap_or_else(|| panic!("bad quoting in {line:?}"))
}

/// Maps `items` on every core, and keeps their order.
pub fn in_parallel<T: Sync, U: Send>(items: &[T], job: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let shares = items.chunks(items.len().div_ceil(cores).max(1));
        let threads: Vec<_> =
            shares.map(|share| scope.spawn(|| Vec::from_iter(share.iter().map(&job)))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    })
}
