//! Names, and files of each kind.

use asm6809::{Disk, Dos, FileKind, Tape, asm6809};
use asm6809_tests::robust;
use fastrand::Rng;

use super::{SYSTEMS, assert_says};

/// The images of a Disk BASIC disk, a DragonDOS disk and a tape that hold this one file.
fn images(name: &str, bytes: &[u8]) -> [Result<Vec<u8>, asm6809::Error>; 3] {
    let [coco, dragon] =
        SYSTEMS.map(|dos| Disk::new(dos).add(name, bytes).map(|it| it.bytes().to_vec()));
    [coco, dragon, Tape::new().add(name, bytes).map(|it| it.to_cas())]
}

fn stored(dos: Dos, name: &str, kind: FileKind, bytes: &[u8]) -> Vec<u8> {
    Disk::new(dos).add_as(name, kind, bytes).unwrap().file(name).unwrap().bytes().to_vec()
}

#[test]
fn basic_is_the_same_however_its_text_was_saved() {
    let text = "10 CLS\n20 PRINT \"HI\"\n";
    let utf16 = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let others = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\n \n"),
        text.replace(' ', "\t"),
        text.trim_end().to_owned(),
        format!("\u{FEFF}{text}"),
        format!("\r{text}\x1A"),
    ];
    let expected = images("A.BAS", text.as_bytes()).map(Result::unwrap);
    for saved in others.map(String::into_bytes).into_iter().chain([utf16]) {
        assert!(images("A.BAS", &saved).map(Result::unwrap) == expected, "{saved:?}");
    }
}

#[test]
fn a_file_of_the_wrong_format_is_refused_with_its_place() {
    let long = format!("10 REM{}", "!".repeat(244));
    for (name, bytes, phrase) in [
        ("A.BIN", &b"\x86\x01\x39"[..], "`A.BIN`, at offset 0: this is not machine code"),
        ("A.BIN", b"", "this is not machine code"),
        ("A.BIN", b"\0\0\x02\x30\0\x39", "offset 5: the file ends in the middle of a segment"),
        ("A.BIN", b"\0\0\x01\x30\0\x39", "with no entry address"),
        ("A.BIN", b"\0\0\x01\x30\0\x39\x07\0\0\0\0", "offset 6: a segment of a `decb` file cannot"),
        ("A.BIN", b"\0\0\x02\xFF\xFF\x12\x39\xFF\0\0\0\0", "runs past $FFFF"),
        ("A.BIN", b"\x55\x02\x30\0\0\x01\x30\0\xAB\x39", "ends with $AA"),
        ("A.BAS", b"10 CLS\r\nPRINT", "A.BAS:2:1"),
        ("A.BAS", b"64000 END", "a number, up to 63999"),
        ("A.BAS", "10 PRINT \u{201C}HI".as_bytes(), "a curly quote"),
        ("A.BAS", b"\0\0\x01\x30\0\x39\xFF\0\0\x30\0", "is this a text file?"),
        ("A.BAS", long.as_bytes(), "holds 249 characters, not 250"),
    ] {
        images(name, bytes).into_iter().for_each(|it| assert_says(it.map(drop), phrase));
    }
}

#[test]
fn a_name_must_be_one_that_the_machine_can_hold() {
    for (name, is_held) in [
        ("level-1.dat", [true, true, true]),
        ("NOEXT", [true, true, true]),
        ("MY_GAME.DAT", [true, false, true]),
        ("A.LONG", [false, false, true]),
        ("0:A/B.C.D", [false, false, true]),
        ("NINECHARS.DAT", [false; 3]),
        ("CAF\u{C9}.DAT", [false; 3]),
        ("A\"B", [false; 3]),
        (".DAT", [false; 3]),
        ("", [false; 3]),
    ] {
        for (image, is_held) in images(name, b"x").into_iter().zip(is_held) {
            if is_held {
                assert!(image.is_ok(), "{name}")
            } else {
                assert_says(image.map(drop), "cannot hold the name")
            }
        }
    }
}

#[test]
fn two_files_cannot_have_one_name() {
    let phrase = "already has a file with the name `A.dat`";
    for dos in SYSTEMS {
        assert_says(Disk::new(dos).add("a.DAT", "1").unwrap().add("A.dat", "2"), phrase);
    }
    assert_says(Tape::new().add("a.DAT", "1").unwrap().add("A.dat", "2"), phrase);
}

#[test]
fn machine_code_changes_its_header_for_the_other_machine() {
    let decb = b"\0\0\x02\x30\0\x12\x39\xFF\0\0\x30\x01";
    let dragon = b"\x55\x02\x30\0\0\x02\x30\x01\xAA\x12\x39";
    assert_eq!(stored(Dos::DiskBasic, "A", FileKind::Code, dragon), decb);
    assert_eq!(stored(Dos::DragonDos, "A", FileKind::Code, decb), dragon);
    let padded = [&decb[..], &[0; 9]].concat();
    assert_eq!(stored(Dos::DiskBasic, "A", FileKind::Code, &padded), padded);
}

#[test]
fn a_gap_may_not_become_zeros_over_the_system_of_a_dragon() {
    let code = asm6809!("org $3000", "rts", "org $400", "fcb 1", format = decb);
    assert_says(Disk::new(Dos::DragonDos).add("A.BIN", code), "overwrite the system at $0600");
}

#[test]
fn tokens_go_only_on_a_disk_of_their_own_machine() {
    let coco = b"\xFF\0\x08\x26\x07\0\x0A\x8A\0\0\0";
    let [same, other, tape] = images("A.BAS", coco);
    assert_eq!(same.unwrap()[17 * 4608 + 512..][..13], *b"A       BAS\0\0");
    assert_says(other.map(drop), "has the tokens of Disk BASIC");
    assert!(
        tape.unwrap()
            .ends_with(b"\x3C\x01\x08\x26\x07\0\x0A\x8A\0\0\0\xCA\x55\x55\x3C\xFF\0\xFF\x55")
    );
}

#[test]
fn text_gets_the_line_ends_of_the_machine_and_data_stays() {
    for dos in SYSTEMS {
        assert_eq!(stored(dos, "A.BIN", FileKind::Text, b"a\r\n\nb"), b"a\r\rb\r");
        assert_eq!(stored(dos, "A.BAS", FileKind::Data, b"a\r\n\nb"), b"a\r\n\nb");
    }
}

#[test]
fn damaged_programs_are_stored_or_refused() {
    let samples: [&[u8]; 4] = [
        include_bytes!("../../fixtures/media/dragon.bas"),
        b"\0\0\x02\x26\0OS\0\0\x01\x40\0\x39\xFF\0\0\x30\x01",
        b"\x55\x02\x30\0\0\x02\x30\x01\xAA\x12\x39",
        b"\xFF\0\x08\x26\x07\0\x0A\x8A\0\0\0",
    ];
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = rng.choice(samples).unwrap().to_vec();
        let at = rng.usize(..bytes.len());
        bytes[at] = rng.u8(..);
        bytes.extend(vec![b'\n'; rng.usize(..3)]);
        robust::contents(&bytes);
    }
}
