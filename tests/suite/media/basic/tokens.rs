//! The tokeniser, against what each ROM has made of the same text in MAME.

use asm6809::{Basic, Disk, Dos, Tape};
use asm6809_tests::tools::{FileSet, words};

use super::tokenised;
use crate::media::assert_says;

const TEXT: &str = include_str!("../../../fixtures/basic/keywords.bas");
const VERSIONS: [(Basic, &str); 6] = [
    (Basic::Color, "color"),
    (Basic::Extended, "extended"),
    (Basic::Disk, "disk"),
    (Basic::SuperExtended, "super"),
    (Basic::Dragon, "dragon"),
    (Basic::DragonDos, "dragondos"),
];

#[test]
fn each_version_gets_the_tokens_that_its_rom_makes() {
    for (basic, name) in VERSIONS {
        let memory = std::fs::read(format!("fixtures/basic/keywords.{name}")).unwrap();
        assert_eq!(tokenised(basic, TEXT), memory, "{name}");
    }
}

#[test]
fn tokens_are_recorded_as_one_unbroken_program() {
    let cas = Tape::for_basic(Basic::Dragon).add("A.BAS", TEXT).unwrap().to_cas();
    assert_eq!(cas[128..143], *b"\x55\x3C\x00\x0FA       \0\0\0");
    assert_eq!(cas.split(|&byte| byte != 0x55).filter(|run| run.len() >= 128).count(), 2);
}

#[test]
fn the_command_line_names_each_version() {
    let inputs = FileSet::from([("a.bas".to_owned(), TEXT.into())]);
    let run = |name: &str| {
        crate::ours().run(&[words(&format!("tape -o A.CAS --basic={name} a.bas"))], &inputs)
    };
    for (basic, name) in VERSIONS {
        let tape = Tape::for_basic(basic).add("A.BAS", TEXT).unwrap().to_cas();
        assert!(run(name).written["A.CAS"] == tape, "{name}");
    }
    assert!(run("coco").stderr.contains("the versions are color, extended,"));
}

#[test]
fn saved_tokens_go_only_on_a_tape_of_their_own_machine() {
    let saved = b"\xFF\0\x08\x26\x07\0\x0A\x8A\0\0\0";
    assert_eq!(tokenised(Basic::Extended, saved), saved[3..]);
    assert_says(Tape::for_basic(Basic::Dragon).add("A.BAS", saved), "has the tokens of Disk BASIC");
}

#[test]
fn tokens_must_fit_in_memory() {
    let text = String::from_iter((1..200).map(|number| format!("{number} '{:~<200}\n", "")));
    assert_says(Tape::for_basic(Basic::Extended).add("A.BAS", &text), "is too large");
    for dos in [Dos::DiskBasic, Dos::DragonDos] {
        assert_says(Disk::new(dos).add("A.BAS", &text), "is too large");
    }
}
