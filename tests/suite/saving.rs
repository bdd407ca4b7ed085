//! Files are written all or not at all, wherever their paths lead.
#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use asm6809_isa::output::save::{Batch, save_all};
use tempfile::TempDir;

const NOBODY: u32 = 65534;

/// A folder with a source in it, and an old output.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.path("a.asm"), " fcc /new/\n").unwrap();
        fs::write(folder.path("out"), "the old one").unwrap();
        folder.set_mode(".", 0o777);
        folder.set_mode("a.asm", 0o644);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    fn is_roots(&self) -> bool {
        self.path(".").metadata().unwrap().uid() == 0
    }

    fn assembler(&self, options: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tool"));
        command.args(["asm", "-r", "a.asm"]).args(options).current_dir(self.0.path());
        command
    }

    /// Root may write anywhere, so it runs the assembler as somebody else.
    fn assemble_without_privileges(&self, options: &[&str]) {
        let mut command = self.assembler(options);
        let reachable = Folder::new();
        if self.is_roots() {
            // A copy made in this process could still be open in another thread's child.
            let mut copy = Command::new("cp");
            assert!(
                copy.arg(command.get_program())
                    .arg(reachable.path("tool"))
                    .status()
                    .unwrap()
                    .success()
            );
            command = Command::new(reachable.path("tool"));
            command.args(self.assembler(options).get_args()).current_dir(self.0.path());
            command.uid(NOBODY).gid(NOBODY);
        }
        assert!(command.status().unwrap().success());
    }
}

#[track_caller]
fn assert_fails(command: &mut Command, expected: &str) {
    let output = command.output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && said.contains(expected), "{said}");
}

#[test]
fn no_file_is_replaced_if_another_cannot_be_written() {
    let folder = Folder::new();
    for listing in ["missing/a.lst", "/dev/full", ".", "new/"] {
        let mut command = folder.assembler(&["-oout", "--map=map", &format!("--list={listing}")]);
        assert_fails(&mut command, "cannot write");
    }
    let full = File::options().append(true).open("/dev/full").unwrap();
    assert_fails(folder.assembler(&["-oout", "--list"]).stdout(full), "standard output");
    assert_eq!(folder.read("out"), "the old one");
    assert_eq!(folder.names(), ["a.asm", "out"]);
}

#[test]
fn a_failure_at_the_last_moment_puts_the_old_files_back() {
    let folder = Folder::new();
    let files = ["out", "fresh", "blocked"].map(|name| (folder.path(name), b"new".to_vec()));
    let batch = Batch::prepare(&files).unwrap();
    fs::create_dir(folder.path("blocked")).unwrap();
    assert!(batch.commit().unwrap_err().message.contains("blocked"));
    assert_eq!(folder.read("out"), "the old one");
    assert_eq!(folder.names(), ["a.asm", "blocked", "out"]);
}

#[test]
fn two_spellings_of_one_path_are_one_file() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    for (link, target) in [("here", "."), ("alias", "new"), ("source", "a.asm")] {
        symlink(target, folder.path(link)).unwrap();
    }
    for spelling in
        ["./new", "sub/../new", "here/new", "alias", folder.path("new").to_str().unwrap()]
    {
        assert_fails(
            &mut folder.assembler(&["-onew", &format!("--list={spelling}")]),
            "another output",
        );
    }
    assert_fails(&mut folder.assembler(&["-osource"]), "an input");
    assert!(!folder.path("new").exists());
}

#[test]
fn a_chain_of_links_is_followed_to_its_end() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    for (link, target) in [("first", "sub/second"), ("sub/second", "third"), ("circle", "circle")] {
        symlink(target, folder.path(link)).unwrap();
    }
    assert!(folder.assembler(&["-ofirst"]).status().unwrap().success());
    assert_eq!(folder.read("sub/third"), "new");
    assert!(folder.path("first").is_symlink() && folder.path("sub/second").is_symlink());
    assert_fails(&mut folder.assembler(&["-ocircle"]), "circle");
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_written() {
    let folder = Folder::new();
    folder.set_mode("out", 0o666);
    folder.set_mode(".", 0o555);
    folder.assemble_without_privileges(&["-oout"]);
    folder.set_mode(".", 0o755);
    assert_eq!(folder.read("out"), "new");
}

#[test]
fn a_replaced_file_keeps_its_owner_and_loses_its_set_id_bits() {
    let folder = Folder::new();
    let described =
        || folder.path("out").metadata().map(|it| (it.uid(), it.mode() & 0o7777)).unwrap();
    folder.set_mode("out", 0o666);
    let before = described();
    folder.assemble_without_privileges(&["-oout"]);
    assert_eq!((described(), folder.read("out").as_str()), (before, "new"));

    if folder.is_roots() {
        chown(folder.path("out"), Some(NOBODY), Some(NOBODY)).unwrap();
    }
    folder.set_mode("out", 0o6750);
    let (owner, _) = described();
    assert!(folder.assembler(&["-oout"]).status().unwrap().success());
    assert_eq!(described(), (owner, 0o750));
}

#[test]
fn threads_may_save_in_one_folder_at_once() {
    let folder = Folder::new();
    std::thread::scope(|scope| {
        for thread in 0..16 {
            let files = ["out".to_owned(), thread.to_string()]
                .map(|name| (folder.path(&name), b"new".to_vec()));
            scope.spawn(move || (0..50).for_each(|_| save_all(&files).unwrap()));
        }
    });
    assert_eq!((folder.names().len(), folder.read("out").as_str()), (18, "new"));
}

#[test]
fn a_private_file_stays_private_whoever_replaces_it() {
    let folder = Folder::new();
    folder.set_mode("out", 0o400);
    folder.assemble_without_privileges(&["-oout"]);
    let mode = folder.path("out").metadata().unwrap().mode() & 0o7777;
    assert_eq!((mode, folder.read("out").as_str()), (0o400, "new"));
}
