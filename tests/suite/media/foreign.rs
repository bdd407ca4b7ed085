//! Images that are laid out here byte by byte, as other tools and the ROMs lay them out.

use asm6809::{Disk, Dos, FileKind};

use super::{TRACK, files, noise};

/// One side of a disk. Its sectors are noise, except for the directory.
#[derive(Clone)]
pub struct Side(Vec<u8>);

impl Side {
    /// A disk with three files, and a deleted one whose granule has been used again.
    pub fn disk_basic(tracks: usize) -> Self {
        let mut side = Self(noise(tracks * TRACK));
        side.put(17, 0, &[0xFF; TRACK]);
        side.put(17, 256, &[0xC2, 67, 0xC0]).put(17, 256 + 40, &[1]).put(17, 256 + 67, &[0xC9]);
        side.put(17, 512, b"\0LD     BIN\x02\0\x28\0\x01");
        // The ROM ends a file of whole sectors with one more sector, which holds nothing.
        side.put(17, 544, b"WHOLE   DAT\x01\0\0\0\0");
        side.put(17, 576, b"PIECES  BIN\x02\0\x28\x01\0");
        side.put(17, 608, b"EMPTY      \x03\xFF\x02\0\0");
        side.put(17, 672, b"PAST END   \x02\0\x28\0\x01");
        side
    }

    /// A disk with two files and a deleted one. One file has five extents, and so a second entry.
    pub fn dragon_dos(tracks: u8) -> Self {
        let mut side = Self(noise(usize::from(tracks) * TRACK));
        side.put(20, 0, &[0; TRACK]).put(20, 0, &[0xFF; 90]).put(
            20,
            0xFC,
            &[tracks, 18, !tracks, !18],
        );
        side.put(20, 512, b"\x81OLD\0\0\0\0\0BAS\0\x09\x01");
        side.put(20, 537, b"\x22PIECES\0\0DAT\0\x09\x01\0\x03\x02\x02\0\x01\0\x07\x01\x03");
        side.put(20, 562, b"\0EMPTY");
        side.put(20, 587, b"\x01\0\x20\x01").put(20, 587 + 24, &[5]).put(20, 612, &[0x89]);
        side
    }

    pub fn put(&mut self, track: usize, offset: usize, bytes: &[u8]) -> &mut Self {
        self.0[track * TRACK + offset..][..bytes.len()].copy_from_slice(bytes);
        self
    }

    pub fn after(&self, header: &[u8]) -> Vec<u8> {
        [header, &self.0].concat()
    }

    fn with_second_side(&self) -> Self {
        Self(self.0.chunks(TRACK).flat_map(|track| [track, &[0xE5; TRACK]].concat()).collect())
    }

    pub fn sectors(&self, first: usize, count: usize) -> &[u8] {
        &self.0[first * 256..][..count * 256]
    }
}

pub fn vdk(tracks: u8, sides: u8, name: &[u8]) -> Vec<u8> {
    let length = name.len() as u8;
    [&[b'd', b'k', 12 + length, 0, 0x10, 0x10, b'P', 2, tracks, sides, 0, length << 3], name]
        .concat()
}

/// Asserts that the image has these files, and keeps them when all its free room is filled.
#[track_caller]
fn assert_holds(image: Vec<u8>, dos: Dos, expected: &[(&str, &[u8])]) {
    let mut disk = Disk::from_bytes(image).unwrap();
    assert!(disk.dos() == dos && files(&disk) == expected, "{disk:?}");
    let rest = noise(disk.add("ONE", "1").unwrap().add("TWO", "2").unwrap().free_bytes());
    let disk = Disk::from_bytes(disk.add("REST", &rest).unwrap().bytes()).unwrap();
    assert_eq!(disk.files().count(), expected.len() + 3);
    for (name, bytes) in expected.iter().chain(&[("REST", &rest[..])]) {
        assert!(disk.file(name).unwrap().bytes() == *bytes, "{name}");
    }
}

#[test]
fn disks_of_disk_basic_open_with_any_header_and_size() {
    for tracks in [35, 40, 80] {
        let side = Side::disk_basic(tracks);
        let pieces = [21 * 18, 9, 34 * 18 + 9].map(|first| side.sectors(first, 9)).concat();
        let expected = [("WHOLE.DAT", side.sectors(0, 1)), ("PIECES.BIN", &pieces), ("EMPTY", &[])];
        let longest = [&[18, 1, 1, 1, 0][..], &[7; 250]].concat();
        for length in [0, 1, 2, 3, 4, 5, 7, 255] {
            assert_holds(side.after(&longest[..length]), Dos::DiskBasic, &expected);
        }
        assert_holds(side.after(&vdk(tracks as u8, 1, b"")), Dos::DiskBasic, &expected);
        for header in [&[][..], &[18, 2], &vdk(tracks as u8, 2, b"")] {
            assert_holds(side.with_second_side().after(header), Dos::DiskBasic, &expected);
        }
        assert_holds([side.after(&[]), vec![0; 256]].concat(), Dos::DiskBasic, &expected);
    }
    let disk = Disk::from_bytes(Side::disk_basic(35).0).unwrap();
    let kinds = [FileKind::Data, FileKind::Code, FileKind::Text];
    assert!(disk.files().map(|file| file.kind()).eq(kinds));
}

#[test]
fn disks_of_dragon_dos_open_with_any_header_and_size() {
    for tracks in [40, 80] {
        let side = Side::dragon_dos(tracks);
        let pieces = [(9, 1), (3, 2), (512, 1), (7, 1), (32, 1)].map(|it| side.sectors(it.0, it.1));
        let expected = [("PIECES.DAT", &pieces.concat()[..5 * 256 + 5]), ("EMPTY", &[])];
        let unversioned = [b'd', b'k', 12, 0, 0, 0, 0, 0, tracks, 1, 0, 0].to_vec();
        let padded = [&b"dk\0\x01"[..], &unversioned[4..], &[0; 244]].concat();
        for header in [vdk(tracks, 1, b""), vdk(tracks, 1, b"A NAME"), unversioned, padded, vec![]]
        {
            assert_holds(side.after(&header), Dos::DragonDos, &expected);
        }
        assert_holds(
            side.with_second_side().after(&vdk(tracks, 2, b"")),
            Dos::DragonDos,
            &expected,
        );
        let overlong = [side.after(&vdk(tracks, 1, b"")), vec![0x1A; 116]].concat();
        assert_holds(overlong, Dos::DragonDos, &expected);
    }
}

#[test]
fn a_dragon_counts_sectors_on_through_the_second_side() {
    for tracks in [40, 80] {
        let mut side = Side::dragon_dos(tracks);
        let [high, low] = (u16::from(tracks) * 36 - 19).to_be_bytes();
        side.put(20, 0xFC, &[tracks, 36, !tracks, !36]).put(16, 0xFC, &[tracks, 36, !tracks, !36]);
        side.put(20, 537, &[0; 25]).put(20, 538, b"FAR").put(20, 537 + 12, &[high, low, 2]);
        side.put(20, 562, &[0x89]);
        // With no header, this track lies where a disk of one side has its directory.
        side.put(10, 0xFC, &[80, 18, !80, !18]);
        let far = [side.sectors(usize::from(tracks) * 18 - 1, 1), &[0xE5; 256]].concat();
        for header in [vdk(tracks, 2, b""), vec![18, 2], vec![]] {
            assert_holds(side.with_second_side().after(&header), Dos::DragonDos, &[("FAR", &far)]);
        }
    }
}

#[test]
fn an_image_may_leave_off_unused_sectors_and_grows_when_it_is_filled() {
    for (dos, tracks, room) in [(Dos::DiskBasic, 19, 67 * 2304), (Dos::DragonDos, 21, 683 * 256)] {
        let mut disk = Disk::new(dos);
        let image = disk.add("A", "a").unwrap().bytes();
        let header = image.len() % 256;
        for range in [0..header + tracks * TRACK, header..header + tracks * TRACK + 256] {
            assert_eq!(Disk::from_bytes(&image[range.clone()]).unwrap().free_bytes(), room);
            assert_holds(image[range].to_vec(), dos, &[("A", b"a")]);
        }
    }
}

#[test]
fn the_last_sector_has_as_many_bytes_as_the_rom_reads() {
    for (count, in_last) in [([0, 0], 0), ([1, 0], 256), ([1, 1], 1), ([2, 0], 256), ([0x80, 9], 9)]
    {
        let disk = Disk::from_bytes(Side::disk_basic(35).put(17, 544 + 14, &count).after(&[]));
        assert_eq!(disk.unwrap().file("WHOLE.DAT").unwrap().bytes().len(), 256 + in_last);
    }
}

#[test]
fn a_dragon_passes_over_an_empty_extent() {
    let mut side = Side::dragon_dos(40);
    side.put(20, 562 + 12, &[0, 50, 1, 0, 0, 0, 0, 60, 1]);
    let disk = Disk::from_bytes(side.after(&[])).unwrap();
    let expected = [side.sectors(50, 1), side.sectors(60, 1)].concat();
    assert!(disk.file("EMPTY").unwrap().bytes() == expected);
}

#[test]
fn a_stale_copy_of_the_directory_is_ignored_and_then_renewed() {
    let mut disk = Disk::new(Dos::DragonDos);
    let [copy, directory] = [16, 20].map(|track| 12 + track * TRACK);
    let stale = disk.add("OLD", "old").unwrap().bytes()[copy..][..TRACK].to_vec();
    let mut image = disk.remove("OLD").unwrap().add("NEW", "new").unwrap().bytes().to_vec();
    image[copy..][..TRACK].copy_from_slice(&stale);
    let mut disk = Disk::from_bytes(image).unwrap();
    assert_eq!(files(&disk), [("NEW", &b"new"[..])]);
    let image = disk.add("MORE", "more").unwrap().bytes();
    assert!(image[copy..][..TRACK] == image[directory..][..TRACK]);
}

#[test]
fn a_boot_track_that_no_table_marks_is_not_overwritten() {
    let mut side = Side::disk_basic(35);
    let mut disk = Disk::from_bytes(side.put(34, 0, b"OS").after(&[])).unwrap();
    disk.add("REST", noise(disk.free_bytes())).unwrap();
    assert!(disk.boot() == Some(side.sectors(34 * 18, 18)));
}
