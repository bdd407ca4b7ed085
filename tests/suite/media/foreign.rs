//! Images that are laid out here by hand, as other tools and the ROMs lay them out.

use asm6809::{Disk, Dos, FileKind};

use super::{TRACK, assert_says, files, noise};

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
    fn dragon_dos(tracks: u8) -> Self {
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

    fn sectors(&self, first: usize, count: usize) -> &[u8] {
        &self.0[first * 256..][..count * 256]
    }
}

fn vdk(tracks: u8, sides: u8, name: &[u8]) -> Vec<u8> {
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
        for header in [&[][..], &[18], &[18, 1, 1, 1, 0], &[18, 1, 1, 1, 0, 7, 7]] {
            assert_holds(side.after(header), Dos::DiskBasic, &expected);
        }
        assert_holds(side.with_second_side().after(&[18, 2]), Dos::DiskBasic, &expected);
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
        for header in [vdk(tracks, 1, b""), vdk(tracks, 1, b"A NAME"), Vec::new()] {
            assert_holds(side.after(&header), Dos::DragonDos, &expected);
        }
        assert_holds(
            side.with_second_side().after(&vdk(tracks, 2, b"")),
            Dos::DragonDos,
            &expected,
        );
    }
}

#[test]
fn a_dragon_counts_sectors_on_through_the_second_side() {
    let mut side = Side::dragon_dos(80);
    side.put(20, 0xFC, &[80, 36, !80, !36]).put(
        20,
        537,
        b"\0FAR\0\0\0\0\0\0\0\0\x0B\x2D\x02\0\0\0",
    );
    side.put(20, 537 + 24, &[0]).put(20, 562, &[0x89]);
    let far = [side.sectors(79 * 18 + 17, 1), &[0xE5; 256]].concat();
    assert_holds(side.with_second_side().after(&vdk(80, 2, b"")), Dos::DragonDos, &[("FAR", &far)]);
}

#[test]
fn a_damaged_chain_is_named_with_its_place() {
    for (offset, bytes, phrase) in [
        (256 + 67, &[40][..], "offset 78659: the chain of `PIECES.BIN` loops"),
        (256 + 1, &[0], "the chains of `WHOLE.DAT` and `PIECES.BIN` are crossed"),
        (256 + 1, &[68], "leads to granule 68, which the disk lacks"),
        (544 + 13, &[0xC1], "leads to granule 193"),
        (256 + 67, &[0xFF], "the chain of `PIECES.BIN` is broken"),
        (576 + 14, &[1, 1], "claims 257 bytes"),
    ] {
        assert_says(
            Disk::from_bytes(Side::disk_basic(35).put(17, offset, bytes).after(&[])),
            phrase,
        );
    }
    let looped = [&[0x21][..], &[0; 23], &[3]].concat();
    for (offset, bytes, phrase) in [
        (587, &looped[..], "the chain of `PIECES.DAT` loops: it comes again to entry 3"),
        (537 + 24, &[2], "is broken: it cannot go on in entry 2"),
        (537 + 24, &[200], "is broken"),
        (588, &[0, 4], "loops: it comes to sector 4 again"),
        (562 + 12, &[0, 9, 1], "`PIECES.DAT` and `EMPTY` are crossed"),
        (588, &[1, 0x68], "is crossed with the directory"),
        (588, &[2, 0xD0], "leads to sector 720"),
        (0xFC, &[80, 18, !80], "is truncated"),
        (0xFE, &[0], "no directory of DragonDOS"),
    ] {
        let image = Side::dragon_dos(40).put(20, offset, bytes).after(&vdk(40, 1, b""));
        assert_says(Disk::from_bytes(image), phrase);
    }
}

#[test]
fn an_image_of_the_wrong_size_or_kind_is_refused() {
    let images = [Side::disk_basic(35).0, Side::dragon_dos(40).after(&vdk(40, 1, b""))];
    for image in images {
        for cut in [1, 100, 256, TRACK, 100_000, image.len()] {
            assert_says(Disk::from_bytes(&image[..image.len() - cut]), "truncated");
        }
        for more in [1, 256, 1 << 20] {
            assert_says(Disk::from_bytes([&image[..], &vec![0; more]].concat()), "wrong size");
        }
    }
    assert_says(Disk::from_bytes(Side::disk_basic(35).after(&[18, 1, 2])), "of 256 bytes");
    assert_says(Disk::from_bytes([&[0, 2, 0x76, 18][..], &[0xFF; 161_276]].concat()), "OS-9");
}

#[test]
fn a_boot_track_that_no_table_marks_is_not_overwritten() {
    let mut side = Side::disk_basic(35);
    let mut disk = Disk::from_bytes(side.put(34, 0, b"OS").after(&[])).unwrap();
    disk.add("REST", noise(disk.free_bytes())).unwrap();
    assert!(disk.boot() == Some(side.sectors(34 * 18, 18)));
}
