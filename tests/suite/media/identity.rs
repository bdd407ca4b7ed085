//! What an image is taken for, and what it is called if it cannot be read.

use asm6809::{Disk, Dos, Tape};

use super::foreign::{Side, vdk};
use super::{TRACK, assert_says, files, noise};

/// The first sector of a disk of OS-9 with 630 sectors, a bitmap of 79 bytes and one sector a bit.
const OS9: &[u8] = &[0, 2, 0x76, 18, 0, 79, 0, 1, 0, 0, 2];

fn padded(start: &[u8], length: usize, fill: u8) -> Vec<u8> {
    [start, &vec![fill; length - start.len()]].concat()
}

/// Files of other kinds, each with the word that names it.
fn others() -> Vec<(Vec<u8>, &'static str)> {
    let mut tape = Tape::new();
    tape.add("A", noise(600)).unwrap();
    let mut flex = vec![0; 35 * 10 * 256];
    (flex[0x226], flex[0x227], flex[0x401]) = (34, 10, 6);
    let mut compressed = vdk(40, 1, b"");
    compressed[11] = 1;
    vec![
        (padded(&[0, 35, 0, 0x19, 0x10], 16 + 35 * 6400, 0), "DMK"),
        (padded(&[0xFF, 40, 0, 0x19, 0], 16 + 80 * 6400, 0), "DMK"),
        (padded(b"SDF1", 512 + 35 * 6656, 0), "SDF"),
        (padded(b"HXCPICFE", 1024, 0xFF), "HFE"),
        (padded(b"IMD 1.18", 1000, 0), "IMD"),
        (padded(b"PK\x03\x04", 1000, 0), "ZIP"),
        (padded(&compressed, 1000, 0), "compressed VDK"),
        (tape.to_cas(), "a tape"),
        (tape.to_cas()[127..].to_vec(), "a tape"),
        (tape.to_wav(), "a tape"),
        (flex, "FLEX"),
        (padded(OS9, 35 * TRACK, 0xFF), "OS-9"),
        (padded(OS9, 20 * TRACK, 0), "OS-9"),
        (padded(OS9, 2048, 0xE5), "OS-9"),
        ([&[18, 2], &padded(OS9, 70 * TRACK, 0xE5)[..]].concat(), "OS-9"),
        ([vdk(40, 1, b""), padded(OS9, 40 * TRACK, 0xE5)].concat(), "OS-9"),
    ]
}

#[test]
fn what_cannot_be_read_is_called_by_its_name() {
    let unknown = [0, 1, 5000, 160_000, 35 * TRACK].map(|length| (noise(length), "no directory"));
    for (file, name) in others().into_iter().chain(unknown) {
        let message = Disk::from_bytes(file).unwrap_err().to_string();
        assert!(message.contains(name) && !message.contains("truncated"), "{name}: {message}");
    }
}

#[test]
fn a_disk_may_start_with_a_file_of_any_other_kind() {
    let starts = others().into_iter().map(|(file, _)| file).chain([vdk(35, 1, b"")]);
    for start in starts {
        let start = &start[..start.len().min(2304)];
        let disk = Disk::from_bytes(Side::disk_basic(35).put(0, 0, start).after(&[])).unwrap();
        assert_eq!(disk.files().count(), 3);
    }
}

#[test]
fn a_disk_that_sets_a_part_aside_for_os_9_keeps_it() {
    let mut image = padded(OS9, 35 * TRACK, 0xFF);
    image[17 * TRACK + 256..][..34].fill(0xC9);
    let mut disk = Disk::from_bytes(&image[..]).unwrap();
    disk.add("REST", noise(34 * 2304)).unwrap();
    assert!(disk.free_bytes() == 0 && disk.bytes()[..17 * TRACK] == image[..17 * TRACK]);
}

#[test]
fn a_disk_that_has_lost_or_gained_bytes_says_so() {
    let coco = Side::disk_basic(35).after(&[]);
    let dragon = Side::dragon_dos(40).after(&vdk(40, 1, b""));
    assert_says(Disk::from_bytes(&coco[..coco.len() - 100]), "truncated");
    assert_says(Disk::from_bytes(&dragon[..10 * TRACK]), "its header calls for 184332 bytes");
    for more in [1, 1 << 20] {
        assert_says(Disk::from_bytes([&coco[..], &vec![0; more]].concat()), "wrong size");
    }
    assert_says(Disk::from_bytes(Side::disk_basic(35).after(&[18, 1, 2])), "of 256 bytes");
}

#[test]
fn a_dragon_disk_with_no_label_is_not_taken_for_an_empty_one() {
    let mut image = Disk::new(Dos::DragonDos).bytes().to_vec();
    image[12 + 17 * TRACK..][..TRACK].fill(0xFF);
    image[12 + 20 * TRACK + 0xFE] = 0;
    assert_says(Disk::from_bytes(image), "only its copy on track 16");
}

#[test]
fn of_two_drives_the_first_is_used_and_the_second_is_kept() {
    let used = |tracks| Side::disk_basic(tracks).after(&[]);
    let blank = Disk::new(Dos::DiskBasic).bytes().to_vec();
    for (first, second, room) in [
        (used(35), used(35), 63),
        (used(35), blank.clone(), 63),
        (blank, used(35), 68),
        (used(35), used(35)[..19 * TRACK].to_vec(), 63),
        (used(40), used(40), 73),
    ] {
        let mut disk = Disk::from_bytes([&first[..], &second].concat()).unwrap();
        assert!(files(&disk) == files(&Disk::from_bytes(&first[..]).unwrap()));
        assert!(disk.damage().map(|message| message.contains("holds 2 drives")).eq([true]));
        assert_says(disk.add("REST", noise(room * 2304 + 1)), "in the first of its 2 drives");
        disk.add("REST", noise(room * 2304)).unwrap();
        assert!(disk.bytes()[first.len()..] == second);
    }
}

#[test]
fn more_drives_than_a_floppy_has_tracks_for_are_refused() {
    let blank = Disk::new(Dos::DiskBasic).bytes().to_vec();
    for (drive, count) in [(&blank, 4), (&Side::disk_basic(35).after(&[]), 3), (&blank, 20)] {
        assert_says(Disk::from_bytes(drive.repeat(count)), &format!("several drives, {count} in"));
    }
    assert_says(Disk::from_bytes(Side::disk_basic(40).after(&[]).repeat(4)), "several drives");
}

#[test]
fn a_directory_within_a_file_is_no_second_drive() {
    let mut disk = Disk::with_tracks(Dos::DiskBasic, 80).unwrap();
    disk.add("FILLER", noise(68 * 2304)).unwrap();
    disk.add("DISK", Side::disk_basic(35).after(&[])).unwrap();
    let disk = Disk::from_bytes(disk.bytes()).unwrap();
    assert_eq!((disk.damage().count(), disk.free_bytes()), (0, 18 * 2304));
}
