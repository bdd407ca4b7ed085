//! The commands `disk` and `tape`.

use asm6809::{Disk, Dos, FileKind, Tape};
use asm6809_tests::tools::{FileSet, Outcome, words};

use super::foreign::Side;
use super::noise;

const CODE: &[u8] = b"\0\0\x01\x30\0\x39\xFF\0\0\x30\0";

fn run(commands: &[&str], more: &[(&str, &[u8])]) -> Outcome {
    let usual = [("out/game.bin", CODE), ("go.bas", b"10 END\n"), ("boot.raw", b"OS\x39")];
    let inputs = usual.iter().chain(more).map(|(name, bytes)| (name.to_string(), bytes.to_vec()));
    crate::ours()
        .run(&Vec::from_iter(commands.iter().map(|it| words(it))), &FileSet::from_iter(inputs))
}

#[test]
fn the_commands_make_what_a_build_script_makes() {
    let files = "out/game.bin go.bas --name=NOTES --type=text go.bas";
    let [coco, dragon, cas, wav] = [
        "disk -c A.DSK --boot=boot.raw",
        "disk -a a.vdk --boot=boot.raw",
        "tape -o A.CAS",
        "tape -o a.wav",
    ]
    .map(|start| format!("{start} {files}"));
    let written = run(&[&coco, &dragon, &cas, &wav], &[]).written;
    for (name, dos) in [("A.DSK", Dos::DiskBasic), ("a.vdk", Dos::DragonDos)] {
        let mut disk = Disk::new(dos);
        disk.add("GAME.BIN", CODE).unwrap().add("GO.BAS", "10 END").unwrap();
        disk.add_as("NOTES", FileKind::Text, "10 END").unwrap().set_boot("OS9").unwrap();
        assert!(written[name] == disk.bytes());
    }
    let mut tape = Tape::new();
    tape.add("GAME.BIN", CODE).unwrap().add("GO.BAS", "10 END").unwrap();
    tape.add_as("NOTES", FileKind::Text, "10 END").unwrap();
    assert!(written["A.CAS"] == tape.to_cas() && written["a.wav"] == tape.to_wav());
}

#[test]
fn plain_bytes_go_on_a_tape_as_code() {
    let written = run(&["tape -o A.CAS --load=3000 --entry=3002 boot.raw"], &[]).written;
    let code = b"\0\0\x03\x30\0OS\x39\xFF\0\0\x30\x02";
    assert!(written["A.CAS"] == Tape::new().add("BOOT.BIN", code).unwrap().to_cas());
}

#[test]
fn a_name_with_no_extension_leaves_the_type_to_the_file() {
    let written = run(&["tape -o A.CAS --name=PLAY out/game.bin"], &[]).written;
    assert!(written["A.CAS"] == Tape::new().add("PLAY.BIN", CODE).unwrap().to_cas());
}

#[test]
fn a_disk_is_added_to_listed_and_extracted() {
    let commands = [
        "disk -c A.DSK --tracks=40 --boot=boot.raw out/game.bin --name=X boot.raw",
        "disk -a A.DSK go.bas",
        "disk -r A.DSK --name=x. go.bas",
        "disk -l A.DSK",
        "disk -x A.DSK game.bin X --boot=track",
    ];
    let mut written = run(&commands, &[]).written;
    let listing = "GAME.BIN      code       11\nX             data        7\nGO.BAS        basic       8\n\
                   Disk BASIC, with a boot track: 168192 bytes free\n";
    assert_eq!(written.remove("stdout").unwrap(), listing.as_bytes());
    assert!(written.keys().eq(["A.DSK", "GAME.BIN", "X", "track"]));
    assert_eq!(
        [&written["GAME.BIN"], &written["X"], &written["track"][..3]],
        [CODE, b"10 END\n", b"OS9"]
    );
}

#[test]
fn a_command_that_fails_says_why_and_keeps_the_old_image() {
    let mut old = Disk::new(Dos::DiskBasic);
    old.add("GAME.BIN", CODE).unwrap();
    let more = [
        ("A.DSK", old.bytes()),
        ("big.dat", &noise(160_000)),
        ("GO.BAS", b"1 END"),
        ("A.CAS", b"old"),
    ];
    for (command, phrase) in [
        ("disk -r A.DSK out/game.bin big.dat", "the disk is full"),
        ("disk -a A.DSK out/game.bin", "already has a file"),
        ("disk -r A.DSK go.bas GO.BAS", "already has a file"),
        ("disk -c A.DSK --name=TOO-LONG-A-NAME go.bas", "cannot hold the name"),
        ("disk -c A.DSK --type=code boot.raw", "`boot.raw`, at offset 0"),
        ("disk -c A.DSK --boot=go.bas", "must start with `OS`"),
        ("disk -c A.DSK missing.bin", "cannot read `missing.bin`"),
        ("disk -c A.DSK go.bas --type=data", "stand before the file"),
        ("disk -l -c A.DSK", "choose one of"),
        ("disk -c go.bas GO.BAS", "no name for a disk"),
        ("disk -a A.DSK --tracks=40", "is for a new disk"),
        ("disk -a big.dat go.bas", "`big.dat`, at offset 0: this file has no directory"),
        ("disk --delete A.DSK GAME.BIN OTHER.BIN", "has no file `OTHER.BIN`"),
        ("disk --delete A.DSK GAME", "has no file `GAME`"),
        ("disk --delete A.DSK", "the names of files"),
        ("disk --delete -l A.DSK GAME.BIN", "choose one of"),
        ("disk -a A.DSK --entry=3000 boot.raw", "needs --load"),
        ("disk -a A.DSK --load=10000 boot.raw", "is not a hexadecimal address"),
        ("disk -a A.DSK --load=FFFF boot.raw", "`boot.raw` has 3 bytes"),
        ("disk -a A.DSK --load=3000 --type=data boot.raw", "--load makes code"),
        ("disk -a A.DSK boot.raw --load=3000", "stand before the file"),
        ("disk -x A.DSK OTHER.BIN", "has no file `OTHER.BIN`"),
        ("disk -x A.DSK --boot=track", "has no boot track"),
        ("tape -o A.CAS go.bas GO.BAS", "already has a file"),
        ("tape -o A.CAS A.CAS", "is an input too"),
        ("tape -o A.DSK go.bas", "no name for a tape"),
    ] {
        let Outcome { status, stderr, written, .. } = run(&[command], &more);
        assert!(
            status == Some(1) && stderr.contains(phrase) && written.is_empty(),
            "{command}: {stderr}"
        );
    }
}

#[test]
fn a_damaged_file_is_an_error_only_if_it_is_asked_for() {
    let image = Side::disk_basic(35).put(17, 256 + 67, &[40]).after(&[]);
    let run = |command| run(&[command], &[("A.DSK", &image)]);
    let all = run("disk -x A.DSK");
    assert!(all.written.keys().eq(["EMPTY", "WHOLE.DAT"]) && all.status == Some(0));
    assert!(all.stderr.contains("`PIECES.BIN` loops") && all.stderr.contains("[damaged-file]"));
    assert_eq!(run("disk -x A.DSK WHOLE.DAT").stderr, "");
    let listing = run("disk -l A.DSK").written.remove("stdout").unwrap();
    assert!(String::from_utf8(listing).unwrap().contains("PIECES.BIN    code  damaged\n"));
    for command in ["disk -x A.DSK WHOLE.DAT PIECES.BIN", "disk -x A.DSK --deny=damaged-file"] {
        let Outcome { status, stderr, written, .. } = run(command);
        assert!(status == Some(1) && stderr.contains("loops") && written.is_empty(), "{stderr}");
    }
}

#[test]
fn files_of_one_name_are_deleted_by_the_names_that_are_listed() {
    let image = Side::disk_basic(35).put(17, 576, b"WHOLE   DAT").after(&[]);
    let written = run(&["disk --delete A.DSK WHOLE.DAT whole.dat~2"], &[("A.DSK", &image)]).written;
    let disk = Disk::from_bytes(&written["A.DSK"][..]).unwrap();
    assert!(disk.files().map(|file| file.name()).eq(["EMPTY"]));
    assert_eq!(disk.free_bytes(), 67 * 2304);
}

#[test]
fn whatever_its_name_a_file_is_extracted_into_the_folder() {
    for (field, name) in [
        (b"../../X    ", "%2E%2E%2F%2E%2E%2FX"),
        (b"..         ", "%2E%2E"),
        (b"/tmp/X  \\:\n", "%2Ftmp%2FX.%5C%3A%0A"),
        (b"           ", "%20"),
        (b"whole   dat", "whole.dat~2"),
    ] {
        let image = Side::disk_basic(35).put(17, 576, field).after(&[]);
        let written = run(&["disk -x A.DSK"], &[("A.DSK", &image)]).written;
        assert_eq!((written.len(), written[name].len()), (3, 3 * 2304));
    }
    let image = Side::disk_basic(35).put(17, 576, b"A       DSK").after(&[]);
    assert!(run(&["disk -x A.DSK"], &[("A.DSK", &image)]).stderr.contains("is an input too"));
}

#[cfg(unix)]
#[test]
fn extracting_follows_no_link() {
    let [folder, outside] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("A.DSK"), Side::disk_basic(35).after(&[])).unwrap();
    std::os::unix::fs::symlink(outside.path().join("x"), folder.path().join("EMPTY")).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tool"));
    let output = command.args(["disk", "-x", "A.DSK"]).current_dir(&folder).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("`EMPTY` is a link"));
    assert_eq!([&folder, &outside].map(|it| it.path().read_dir().unwrap().count()), [2, 0]);
}
