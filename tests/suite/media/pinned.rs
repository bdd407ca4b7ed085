//! The images in `fixtures/media-1`, which have booted in MAME as `README.md` says.

use asm6809::{Build, Disk, Dos, Format, Tape};

use super::files;

const COCO: &[u8] = include_bytes!("../../fixtures/media-1/coco.dsk");
const DRAGON: &[u8] = include_bytes!("../../fixtures/media-1/dragon.vdk");
const COCO_LOADER: &str = include_str!("../../fixtures/media/go.bas");
const DRAGON_LOADER: &str = include_str!("../../fixtures/media/dragon.bas");

fn probe(name: &str, format: Format) -> Vec<u8> {
    let mut build = Build::new();
    match name {
        "ONE.BIN" => build.define("WORDS", 200),
        "SPLIT.BIN" => build.define("WORDS", 200).define("SPLIT", 1),
        "TWO.BIN" => build.define("WORDS", 2285),
        _ => build.define("WORDS", 2000).define("BOOT", 1),
    };
    build.file("fixtures/media/probe.asm").format(format).assemble().unwrap().bytes().to_vec()
}

fn disk(dos: Dos, format: Format) -> Disk {
    let mut disk = Disk::new(dos);
    for name in ["ONE.BIN", "SPLIT.BIN", "TWO.BIN"] {
        disk.add(name, probe(name, format)).unwrap();
    }
    disk.set_boot(probe("boot", format)).unwrap();
    disk
}

#[test]
fn the_disks_are_those_that_booted() {
    assert_eq!(probe("TWO.BIN", Format::Decb).len(), 2 * 2304);
    assert!(disk(Dos::DiskBasic, Format::Decb).add("go.bas", COCO_LOADER).unwrap().bytes() == COCO);
    for format in [Format::Decb, Format::Dragon] {
        let mut dragon = disk(Dos::DragonDos, format);
        assert!(dragon.add("dragon.bas", DRAGON_LOADER).unwrap().bytes() == DRAGON);
    }
}

#[test]
fn the_tapes_are_those_that_loaded() {
    for format in [Format::Decb, Format::Dragon] {
        let mut tape = Tape::new();
        tape.add("ONE.BIN", probe("ONE.BIN", format)).unwrap();
        tape.add("SPLIT.BIN", probe("SPLIT.BIN", Format::Decb)).unwrap();
        tape.add("GO.BAS", COCO_LOADER).unwrap();
        assert!(tape.to_cas() == include_bytes!("../../fixtures/media-1/tape.cas"));
        assert!(tape.to_wav() == include_bytes!("../../fixtures/media-1/tape.wav"));
    }
}

#[test]
fn released_disks_open_whole() {
    let text = b"\r10 REM A LOADER FOR THE COCO\r20 LOADM \"SPLIT\":EXEC\r";
    // As a Dragon saves that text, once it has loaded it from a tape.
    let tokens = b"U\x01$\x01\x00\x7f\x8b\x8d\xaa\
        $=\x00\n\x8d A$:\x87\xff\x96(A$,2);\xff\xa2(\"ONE.BIN\") :\x83 A LOADER FOR THE DRAGON\x00\
        $V\x00\x14\x86 GO TO,\"OR:\":XFOR\xcb1\x00\
        $~\x00\x1e\x85 A$\xcb\"GO TO\" \xbf \xdc \"SPLIT.BIN\":\xa4 :\x84 \x8a\x00\x00\x00";
    for (image, format, loader) in [
        (COCO, Format::Decb, ("GO.BAS", &text[..])),
        (DRAGON, Format::Dragon, ("DRAGON.BAS", &tokens[..])),
    ] {
        let disk = Disk::from_bytes(image).unwrap();
        let programs = ["ONE.BIN", "SPLIT.BIN", "TWO.BIN"].map(|it| (it, probe(it, format)));
        let expected = programs.iter().map(|(name, bytes)| (*name, &bytes[..])).chain([loader]);
        assert!(files(&disk).into_iter().eq(expected));
        assert!(disk.boot().unwrap().starts_with(&probe("boot", Format::Raw)));
    }
}
