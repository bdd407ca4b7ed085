//! The characters `{`, `|`, `}` and `~`, which the line buffer drops from text.

use asm6809::{Basic, Disk, Dos, Machine, Tape};
use fastrand::Rng;

use super::{payload, tokenised};
use crate::media::assert_says;

const EXAMPLE: &str = "10 A$=\"A|B{C}~\"";

fn on_disk(dos: Dos, text: &str) -> Vec<u8> {
    Disk::new(dos).add("A.BAS", text).unwrap().file("A.BAS").unwrap().bytes().to_vec()
}

fn on_tape(text: &str) -> Vec<u8> {
    payload(Tape::new().add("A.BAS", text).unwrap())
}

/// Loads stored text, does what its first line says, and gives the program that is then in memory.
fn after_first_run(basic: Basic, start: u16, stored: &[u8]) -> Vec<u8> {
    let stored = str::from_utf8(stored).unwrap();
    assert!(!stored.contains(['{', '|', '}', '~']));
    let (program, mut machine) = (tokenised(basic, stored), Machine::new());
    machine.write(start, &program);

    let lines = Vec::from_iter(stored.trim_start().split('\r'));
    let data = Vec::from_iter(lines[1..].iter().map_while(|line| line.split_once(" DATA ")));
    let code = data.iter().flat_map(|(_, items)| items.split(',')).map(|it| it.parse().unwrap());
    let code: Vec<u8> = code.collect();
    let starter = format!("FOR A=477 TO {}:READ B:POKE A,B:NEXT:EXEC 477:RUN:", 476 + code.len());
    assert!(lines[0].starts_with(&format!("0 POKE 474,PEEK(157):POKE 475,PEEK(158):{starter}")));
    machine.write(474, &[0x12, 0x34, 0xFF]);
    machine.write(477, &code);

    let run = tokenised(basic, "0 RUN")[4];
    let at_run = program.windows(2).position(|it| it == [b':', run]).unwrap() as u16;
    let after_data = (0..=data.len()).fold(start, |line, _| machine.word(line)) - 1;
    for (pointer, value) in [(0x19, start), (0x33, after_data), (0xA6, start + at_run)] {
        machine.write(pointer, &value.to_be_bytes());
    }
    machine.call(477).unwrap();

    let from = |pointer| &machine.memory()[machine.word(pointer).into()..];
    assert_eq!((&from(0xA6)[..3], machine.word(0x9D)), (&[b':', run, 0][..], 0x1234));
    from(0x19)[..usize::from(machine.word(0x1B) - start)].to_vec()
}

#[track_caller]
fn assert_restored(stored: &[u8], text: &str) {
    for (basic, start) in [(Basic::SuperExtended, 0x2601), (Basic::Dragon, 0x1E01)] {
        assert_eq!(after_first_run(basic, start, stored), tokenised(basic, text), "{text}");
    }
}

#[test]
fn disks_hold_them_in_tokens() {
    assert_eq!(
        on_disk(Dos::DiskBasic, EXAMPLE),
        b"\xFF\0\x13\x26\x12\0\x0AA$\xB3\"A|B{C}~\"\0\0\0"
    );
    assert_eq!(on_disk(Dos::DragonDos, EXAMPLE)[9..], *b"\x24\x12\0\x0AA$\xCB\"A|B{C}~\"\0\0\0");
}

#[test]
fn the_directory_says_whether_a_program_is_text() {
    for (text, flag) in [(EXAMPLE, 0x00), ("10 A$=\"`z\"", 0xFF), ("10 WIDTH 80'|", 0xFF)] {
        let mut disk = Disk::new(Dos::DiskBasic);
        assert_eq!(disk.add("A.BAS", text).unwrap().bytes()[17 * 4608 + 512 + 12], flag, "{text}");
    }
}

#[test]
fn a_disk_leaves_the_keywords_of_a_coco_3_to_the_machine() {
    let text = "10 WIDTH=32:PRINT \"|\"";
    let stored = on_disk(Dos::DiskBasic, text);
    assert_restored(&stored, text);
    assert_eq!(after_first_run(Basic::Disk, 0x2601, &stored), tokenised(Basic::Disk, text));
}

#[test]
fn a_tape_restores_them_in_strings_data_and_comments() {
    let printable = String::from_iter(' '..='~');
    let every = format!("1 '{printable}\n2 DATA {printable}\n3 ?\"{}", printable.replace('"', ""));
    let longest = format!("10 '{}", "|".repeat(245));
    for text in [EXAMPLE, include_str!("../../../fixtures/basic/dropped.bas"), &every, &longest] {
        assert_restored(&on_tape(text), text);
    }
}

#[test]
fn a_tape_restores_them_however_the_lines_are_numbered() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let (mut text, highest) = (String::new(), rng.choice([5, 20, 300, 63_000]).unwrap());
        for _ in 0..rng.usize(..20) {
            let comment = (0..rng.usize(..200)).map(|_| rng.choice(b"{|}~`@A ").unwrap());
            let comment = String::from_utf8(comment.copied().collect()).unwrap();
            text += &format!("{} '{comment}\n", rng.u16(..highest));
        }
        text += &format!("{highest} ?\"|\"");
        assert_restored(&on_tape(&text), &text);
    }
}

#[test]
fn text_without_them_is_recorded_as_it_is() {
    assert_eq!(on_tape("20 ?\"`z\"\n10 END\n20"), b"\r20 ?\"`z\"\r10 END\r20\r");
}

#[test]
fn a_full_line_that_cannot_make_way_is_refused() {
    let full = format!("'{}", "|".repeat(247));
    let text = format!("3 END\n7{full}");
    assert_says(Tape::new().add("A.BAS", &text), "A.BAS:2:2");
    assert_says(Tape::new().add("A.BAS", &text), "number the program from 5 or more");
    let text = format!("5 END\n7{full}");
    assert_restored(&on_tape(&text), &text);
}
