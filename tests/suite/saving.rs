//! Files are written all or not at all, wherever their paths lead.
#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use asm6809_isa::output::save::{Batch, save_all};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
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

    /// Starts the assembler on a source whose listing no pipe can hold, so that it waits for as
    /// long as nothing reads. `signals` is the option of `env` that says which signals it ignores.
    fn start_long_listing(&self, signals: &str, list_option: &str) -> Child {
        let comments = format!("; {}\n", "x".repeat(1000)).repeat(2000);
        fs::write(self.path("a.asm"), format!(" fcc /new/\n{comments}")).unwrap();
        let assembler = self.assembler(&["-oout", "--map=map", list_option]);
        let mut command = Command::new("env");
        command.arg(signals).arg(assembler.get_program()).args(assembler.get_args());
        let mut child = command.current_dir(self.0.path()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        child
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

fn send(signal: Signal, child: &Child) {
    kill(Pid::from_raw(child.id().try_into().unwrap()), signal).unwrap();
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
    let staged = Batch::open(&files).unwrap().stage().unwrap();
    fs::create_dir(folder.path("blocked")).unwrap();
    assert!(staged.commit().unwrap_err().message.contains("blocked"));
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

#[test]
fn nothing_is_printed_if_a_file_cannot_be_written() {
    let folder = Folder::new();
    for list_option in ["--list", "--list=/dev/stdout"] {
        let output = folder.assembler(&["-o/proc/out", list_option]).output().unwrap();
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &[][..]));
    }
}

#[test]
fn a_signal_ends_a_command_that_waits_for_its_reader_and_leaves_nothing() {
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGKILL] {
        for list_option in ["--list", "--list=/dev/stdout"] {
            let folder = Folder::new();
            let mut child = folder.start_long_listing("--default-signal", list_option);
            send(signal, &child);
            assert_eq!(child.wait().unwrap().signal(), Some(signal as i32));
            assert_eq!(folder.read("out"), "the old one");
            assert_eq!(folder.names(), ["a.asm", "out"]);
        }
    }
}

#[test]
fn a_signal_that_is_ignored_as_under_nohup_stays_ignored() {
    let folder = Folder::new();
    let mut child = folder.start_long_listing("--ignore-signal=HUP", "--list");
    send(Signal::SIGHUP, &child);
    io::copy(child.stdout.as_mut().unwrap(), &mut io::sink()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.read("out"), "new");
}

/// Under a limit on the size of files, the system sends SIGXFSZ during the write itself.
#[test]
fn a_signal_in_the_middle_of_a_write_waits_until_the_temporary_file_is_gone() {
    let folder = Folder::new();
    fs::write(folder.path("a.bin"), [0, 0, 1, 0x40, 0, 0x39, 0xFF, 0, 0, 0x40, 0]).unwrap();
    for arguments in [
        "asm -r -oout a.asm",
        "ar -c new.a a.bin",
        "disasm -f decb -oout a.bin",
        "disk -c new.dsk a.bin",
        "tape -o new.cas a.bin",
    ] {
        let script =
            format!("ulimit -c 0; ulimit -f 0; exec env --default-signal \"$0\" {arguments}");
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_tool")]).current_dir(folder.0.path());
        let output = command.output().unwrap();
        assert_eq!(output.status.signal(), Some(Signal::SIGXFSZ as i32), "{arguments}: {output:?}");
        assert_eq!(folder.read("out"), "the old one");
        assert_eq!(folder.names(), ["a.asm", "a.bin", "out"]);
    }
}
