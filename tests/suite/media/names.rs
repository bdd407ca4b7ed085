//! The names that the files of a disk get on the host.

use asm6809::Disk;

use super::foreign::Side;

/// A disk whose three files have these fields for their names.
fn disk_with(fields: [&[u8; 11]; 3]) -> Disk {
    let mut side = Side::disk_basic(35);
    for (offset, field) in [544, 576, 608].into_iter().zip(fields) {
        side.put(17, offset, field);
    }
    Disk::from_bytes(side.after(&[])).unwrap()
}

#[test]
fn a_name_is_one_that_windows_can_hold_and_its_plain_form_finds_it_too() {
    for (field, name, plain) in [
        (b"********BIN", "%2A%2A%2A%2A%2A%2A%2A%2A.BIN", "********.BIN"),
        (b"?\"<>|/     ", "%3F%22%3C%3E%7C%2F", "?\"<>|%2F"),
        (b"CON        ", "%43ON", "CON"),
        (b"nul     TXT", "%6Eul.TXT", "NUL.txt"),
        (b"COM1    BAS", "%43OM1.BAS", "COM1.BAS"),
        (b"LPT9       ", "%4CPT9", "lpt9."),
        (b"CONOUT$ A  ", "%43ONOUT$.A", "CONOUT$.A"),
        (b" TITLE     ", "%20TITLE", " TITLE"),
        (b"END.    .  ", "END%2E.%2E", "END%2E.%2E"),
        (b"CONFIG  CON", "CONFIG.CON", "CONFIG.CON"),
        (b"COM10      ", "COM10", "COM10"),
    ] {
        let disk = disk_with([b"A          ", field, b"B          "]);
        assert_eq!(disk.files().nth(1).unwrap().name(), name);
        assert_eq!([name, plain].map(|it| disk.file(it).unwrap().name()), [name; 2]);
    }
}

#[test]
fn no_two_names_are_alike_in_any_case() {
    for (fields, names) in [
        ([b"A          ", b"a          ", b"A~2        "], ["A", "a~2", "A~2~2"]),
        ([b"*          ", b"%2a        ", b"*          "], ["%2A~2", "%2a", "%2A~2~2"]),
        ([b"AUX        ", b"aux        ", b"AUX     A  "], ["%41UX", "aux~2", "%41UX.A"]),
    ] {
        let disk = disk_with(fields);
        assert!(disk.files().map(|file| file.name()).eq(names), "{disk:?}");
        assert_eq!(names.map(|name| disk.file(name).unwrap().name()), names);
    }
}
