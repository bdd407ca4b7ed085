//! The capacity of disks and tapes, and what happens when it runs out.

use std::collections::BTreeMap;

use asm6809::{Disk, Dos, Tape, asm6809};
use asm6809_tests::robust;
use fastrand::Rng;

use super::{SYSTEMS, TRACK, assert_says, files, noise};

#[test]
fn a_disk_holds_what_its_system_says_and_no_byte_more() {
    for (dos, tracks, length, room) in [
        (Dos::DiskBasic, 35, 161_280, 68 * 2304),
        (Dos::DiskBasic, 40, 184_320, 78 * 2304),
        (Dos::DiskBasic, 80, 368_640, 156 * 2304),
        (Dos::DragonDos, 40, 184_332, 175_104),
        (Dos::DragonDos, 80, 368_652, 359_424),
    ] {
        let mut disk = Disk::with_tracks(dos, tracks).unwrap();
        let empty = disk.bytes().to_vec();
        assert_eq!((empty.len(), disk.free_bytes()), (length, room));
        assert_says(disk.add("ALL", noise(room + 1)), "the disk is full");
        assert!(disk.bytes() == empty);
        disk.add("ALL", noise(room)).unwrap();
        assert!(files(&Disk::from_bytes(disk.bytes()).unwrap()) == [("ALL", &noise(room)[..])]);
        assert_says(disk.set_boot("OS"), "`ALL` lies where the boot track goes");
    }
    assert_says(Disk::with_tracks(Dos::DragonDos, 35), "40 or 80 tracks, not 35");
}

#[test]
fn a_full_directory_takes_a_file_once_one_is_deleted() {
    for (dos, entries) in [(Dos::DiskBasic, 72), (Dos::DragonDos, 160)] {
        let mut disk = Disk::with_tracks(dos, 40).unwrap();
        for number in 0..entries {
            disk.add(&format!("F{number}"), "x").unwrap();
        }
        let full = disk.bytes().to_vec();
        assert_says(disk.add("LAST", "x"), "the directory is full");
        assert!(disk.bytes() == full);
        disk.remove("f7").unwrap().add("LAST", "x").unwrap();
        assert_eq!((disk.files().count(), files(&disk)[7].0), (entries, "LAST"));
    }
}

/// DragonDOS 1.0 must fetch an entry for a third extent, and gets that wrong from entry 128 on.
#[test]
fn a_file_late_in_a_dragon_directory_has_at_most_two_extents() {
    let mut disk = Disk::new(Dos::DragonDos);
    for number in 0..127 {
        disk.add(&format!("F{number}"), "x").unwrap();
    }
    // Empty files take the entries of deleted ones, and leave their sectors as holes.
    for name in (0..20).step_by(2).map(|number| format!("F{number}")) {
        disk.remove(&name).unwrap().add(&name, "").unwrap();
    }
    // In the holes, the first file would go on in entry 128, and the second have three extents.
    for (number, sectors) in [(127, 5), (128, 3)] {
        disk.add(&format!("G{number}"), noise(sectors * 256)).unwrap();
        let entry = &disk.bytes()[12 + 20 * TRACK + 512 + number / 10 * 256 + number % 10 * 25..];
        assert!(entry[..2] == *b"\0G" && entry[18..24] == [0; 6], "{:?}", &entry[..25]);
    }
    let before = disk.bytes().to_vec();
    assert_says(disk.add("REST", noise(disk.free_bytes())), "DragonDOS 1.0 would load wrong bytes");
    assert!(disk.bytes() == before);
}

#[test]
fn plain_bytes_become_code_that_ends_within_memory() {
    for (dos, expected) in [
        (Dos::DiskBasic, &asm6809!("org $FFFE", "nop", "rts", "end $FFFF", format = decb)[..]),
        (Dos::DragonDos, &asm6809!("org $FFFE", "nop", "rts", "end $FFFF", format = dragon)),
    ] {
        let mut disk = Disk::new(dos);
        disk.add_code("A.BIN", 0xFFFE, 0xFFFF, [0x12, 0x39]).unwrap();
        assert_eq!(files(&disk), [("A.BIN", expected)]);
        assert_says(disk.add_code("B.BIN", 0xFFFF, 0, [0x12, 0x39]), "at $FFFF at most 1");
        assert_says(disk.add_code("B.BIN", 0, 0, noise(0x1_0000)), "at most 65535");
        assert_says(disk.add_code("B.BIN", 0, 0, []), "has no bytes");
    }
}

#[test]
fn a_boot_track_has_its_mark_and_its_size_checked_and_keeps_its_room() {
    for (dos, most) in [(Dos::DiskBasic, 4608), (Dos::DragonDos, 4096)] {
        let (mut disk, code) = (Disk::new(dos), [b"OS", &noise(most - 2)[..]].concat());
        assert_says(disk.set_boot(&code[2..]), "must start with `OS`");
        assert_says(disk.set_boot([&code[..], b"!"].concat()), &format!("holds {most} bytes"));
        assert_eq!(disk.boot(), None);
        let room = disk.free_bytes() - most;
        disk.set_boot("OS, at first").unwrap().set_boot(&code).unwrap();
        assert_eq!(disk.add("REST", noise(room)).unwrap().free_bytes(), 0);
        assert_eq!(disk.boot(), Some(&code[..]));
    }
}

#[test]
fn a_boot_track_may_be_segments_at_its_address() {
    let mut disk = Disk::new(Dos::DiskBasic);
    disk.set_boot(asm6809!("org $2600", "fcc /OS/", "rmb 1", "rts", format = decb)).unwrap();
    assert_eq!(disk.boot().unwrap()[..5], *b"OS\0\x39\0");
    let elsewhere = asm6809!("org $2700", "fcc /OS/", format = decb);
    assert_says(disk.set_boot(elsewhere), "loads at $2600, and this code at $2700");
}

#[test]
fn a_program_with_no_bytes_is_refused() {
    for empty in [&asm6809!("", format = decb)[..], &asm6809!("", format = dragon)] {
        assert_says(Disk::new(Dos::DiskBasic).add("A.BIN", empty), "has no bytes");
    }
}

#[test]
fn a_tape_has_an_end() {
    assert_says(Tape::new().add("LONG", noise(1 << 20)), "the tape is full");
}

#[test]
fn files_survive_any_order_of_adding_and_deleting() {
    for (seed, dos) in (0..4).zip(SYSTEMS.into_iter().cycle()) {
        let (mut rng, mut disk, mut model) =
            (Rng::with_seed(seed), Disk::new(dos), BTreeMap::new());
        let room = disk.free_bytes();
        for _ in 0..300 {
            let name = format!("F{}", rng.u8(..50));
            let length = rng.choice([0, 1, 256, 2304, 4608, 70_000]).unwrap()
                + rng.usize(..2) * rng.usize(..600);
            if model.remove(&name).is_some() {
                disk.remove(&name).unwrap();
            } else if disk.add(&name, noise(length)).is_ok() {
                model.insert(name, noise(length));
            }
        }
        let reopened = Disk::from_bytes(disk.bytes()).unwrap();
        let found = reopened.files().map(|it| (it.name().to_owned(), it.bytes().to_vec()));
        assert!(model.len() > 10 && BTreeMap::from_iter(found) == model, "seed {seed}");
        model.keys().for_each(|name| _ = disk.remove(name).unwrap());
        assert_eq!(disk.free_bytes(), room);
    }
}

#[test]
fn damaged_disks_are_used_or_refused() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        robust::disk(&Vec::from_iter((0..rng.usize(..120)).map(|_| rng.u8(..))));
    }
}
