//! A crate of a user's, built by Cargo outside the workspace.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

pub struct Crate {
    pub root: PathBuf,
    pub variables: Vec<(&'static str, &'static str)>,
}

impl Crate {
    /// In `dependencies`, `PATH` stands for the folder of `asm6809`.
    pub fn new(name: &str, dependencies: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let this = Self {
            root: Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates").join(name),
            variables: Vec::new(),
        };
        let _ = fs::remove_dir_all(&this.root);
        let dependencies = dependencies.replace("PATH", &format!("{:?}", root.join("runtime")));
        this.write("Cargo.toml", format!("package = {{ name = {name:?}, edition = '2021' }}\nworkspace = {{}}\n{dependencies}"));
        fs::copy(root.join("Cargo.lock"), this.root.join("Cargo.lock")).unwrap();
        this
    }

    /// Replaces some text in the manifest.
    pub fn edit_manifest(&self, old: &str, new: &str) {
        let manifest = fs::read_to_string(self.root.join("Cargo.toml")).unwrap();
        assert!(manifest.contains(old), "{manifest}");
        self.write("Cargo.toml", manifest.replace(old, new));
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        // The file system's own clock may be too coarse for Cargo to see the change.
        File::options().append(true).open(path).unwrap().set_modified(SystemTime::now()).unwrap();
        std::thread::sleep(Duration::from_millis(20));
    }

    /// What the program printed, if all went well, and what Cargo did.
    pub fn cargo(&self, command: &str) -> (Option<String>, String) {
        let output = Command::new(env!("CARGO"))
            .args([command, "--offline", "--verbose", "--color=never"])
            .env("CARGO_TARGET_DIR", self.root.with_file_name("target"))
            .envs(self.variables.clone())
            .current_dir(&self.root)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.success().then_some(stdout), stderr)
    }

    pub fn assert_prints(&self, expected: &str) -> String {
        let (stdout, stderr) = self.cargo("run");
        assert_eq!(stdout.as_deref(), Some(expected), "{stderr}");
        stderr
    }
}

/// The errors and warnings in what Cargo printed that point into a file.
pub fn messages_about<'a>(file: &str, stderr: &'a str) -> Vec<&'a str> {
    let starts = ["\nerror", "\nwarning"].map(|word| stderr.match_indices(word).map(|it| it.0 + 1));
    let mut starts = Vec::from_iter(starts.into_iter().flatten().chain([stderr.len()]));
    starts.sort();
    let messages = starts.windows(2).map(|pair| &stderr[pair[0]..pair[1]]);
    messages.filter(|message| message.contains(&format!("--> {file}:"))).collect()
}
