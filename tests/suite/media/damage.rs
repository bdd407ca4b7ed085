//! Disks on which some files are damaged.

use asm6809::{Disk, Dos};

use super::foreign::{Side, vdk};
use super::{TRACK, assert_says, files, noise};

/// Asserts that `lost` alone cannot be read, and that it stops all adding until it is deleted.
#[track_caller]
fn assert_lost(image: Vec<u8>, lost: &str, others: &[&str], phrase: &str) {
    let mut disk = Disk::from_bytes(&image[..]).unwrap();
    let damage = Vec::from_iter(disk.damage());
    assert!(matches!(&damage[..], [it] if it.contains(lost) && it.contains(phrase)), "{damage:?}");
    assert_eq!(Vec::from_iter(disk.files().map(|file| file.name())), others);
    assert_says(disk.add("NEW", "new"), &format!("delete `{lost}` first"));
    assert_says(disk.set_boot("OS"), "nothing can be added");
    assert!(disk.bytes() == image);
    disk.remove(lost).unwrap().add("NEW", "new").unwrap();
    assert_eq!((disk.damage().count(), disk.files().count()), (0, others.len() + 1));
}

#[test]
fn a_broken_chain_of_disk_basic_is_named_and_hides_no_other_file() {
    for (offset, byte, phrase) in [
        (256 + 67, 40, "offset 78659: the chain of `PIECES.BIN` loops"),
        (256 + 1, 68, "is broken"),
        (576 + 13, 0xC1, "leads to granule 193, which the disk lacks"),
        (256 + 67, 0xFF, "is broken: $FF cannot end it"),
        (256 + 67, 0xCA, "is broken: $CA cannot end it"),
    ] {
        let image = Side::disk_basic(35).put(17, offset, &[byte]).after(&[]);
        assert_lost(image, "PIECES.BIN", &["WHOLE.DAT", "EMPTY"], phrase);
    }
    let mut image = Side::disk_basic(35).after(&[]);
    image.truncate(35 * TRACK - 256);
    assert_lost(image, "PIECES.BIN", &["WHOLE.DAT", "EMPTY"], "the image is truncated");
}

#[test]
fn a_broken_chain_of_dragon_dos_is_named_and_hides_no_other_file() {
    let looped = [&[0x21][..], &[0; 23], &[3]].concat();
    for (offset, bytes, phrase) in [
        (587, &looped[..], "loops: it comes again to entry 3"),
        (537 + 24, &[2], "is broken: it cannot go on in entry 2"),
        (537 + 24, &[200], "is broken"),
        (588, &[2, 0xD0], "leads to sector 720"),
    ] {
        let image = Side::dragon_dos(40).put(20, offset, bytes).after(&vdk(40, 1, b""));
        assert_lost(image, "PIECES.DAT", &["EMPTY"], phrase);
    }
}

#[test]
fn a_program_that_ends_before_the_break_in_its_chain_is_read() {
    let program = b"\0\0\x01\x30\0\x39\xFF\0\0\x30\0";
    let image = Side::disk_basic(35).put(21, 0, program).put(17, 256 + 40, &[40]).after(&[]);
    let mut disk = Disk::from_bytes(image).unwrap();
    assert_eq!(disk.file("PIECES.BIN").unwrap().bytes(), program);
    assert!(disk.damage().any(|message| message.contains("loops")));
    assert_says(disk.add("NEW", "new"), "`PIECES.BIN` is damaged");
}

#[test]
fn crossed_files_are_both_read_and_each_outlives_the_other() {
    let mut coco = Side::disk_basic(35);
    coco.put(17, 608 + 13, &[67, 0, 7]);
    let mut dragon = Side::dragon_dos(40);
    dragon.put(20, 562 + 12, &[0, 3, 2]);
    for (side, other, expected) in [
        (&coco, "PIECES.BIN", &coco.sectors(34 * 18 + 9, 9)[..8 * 256 + 7]),
        (&dragon, "PIECES.DAT", dragon.sectors(3, 2)),
    ] {
        let old = Disk::from_bytes(side.after(&[])).unwrap();
        assert!(old.file("EMPTY").unwrap().bytes() == expected);
        let crossed = format!("`{other}` and `EMPTY` are crossed");
        assert!(old.damage().map(|message| message.contains(&crossed)).eq([true]));
        for [removed, kept] in [[other, "EMPTY"], ["EMPTY", other]] {
            let mut disk = old.clone();
            let room = disk.remove(removed).unwrap().free_bytes();
            disk.add("REST", noise(room)).unwrap();
            assert!(disk.file(kept).unwrap().bytes() == old.file(kept).unwrap().bytes());
            assert_eq!(disk.damage().count(), 0);
        }
    }
}

#[test]
fn a_file_where_the_copy_of_the_directory_goes_is_read_and_not_overwritten() {
    let mut side = Side::dragon_dos(40);
    side.put(20, 562 + 12, &[1, 0x20, 1]);
    let mut disk = Disk::from_bytes(side.after(&[])).unwrap();
    assert!(files(&disk)[1] == ("EMPTY", side.sectors(16 * 18, 1)));
    assert_says(disk.add("NEW", "new"), "would damage its file `EMPTY`");
    assert_says(disk.remove("PIECES.DAT"), "would damage its file `EMPTY`");
    assert!(disk.bytes() == side.after(&[]));
}

#[test]
fn a_disk_that_boots_opens_whatever_lies_in_place_of_its_directory() {
    let mut side = Side::disk_basic(35);
    side.put(17, 0, &[0xE5; TRACK]).put(34, 0, b"OS");
    let mut disk = Disk::from_bytes(side.after(&[])).unwrap();
    assert!(disk.dos() == Dos::DiskBasic && disk.boot() == Some(side.sectors(34 * 18, 18)));
    assert_says(disk.add("NEW", "new"), "nothing can be added");
}
