//! The silences of a `.wav`, in which a machine with no motor relay does its work.

use asm6809::{Basic, FileKind, Tape};

use crate::media::assert_says;

/// The seconds of each silence between two stretches of sound.
fn silences(tape: &Tape) -> Vec<f64> {
    let wav = tape.to_wav();
    assert_eq!(wav.len() % 2, 0);
    let runs = wav[44..].split(|&sample| sample != 0x80).filter(|run| !run.is_empty());
    let seconds = Vec::from_iter(runs.map(|run| run.len() as f64 / 9600.0));
    seconds[1..seconds.len() - 1].to_vec()
}

fn program(numbers: impl Iterator<Item = u16>, statements: &str) -> String {
    numbers.map(|number| format!("{number} {statements}\n")).collect()
}

fn sample(name: &str) -> String {
    match name {
        "short" => program(1..=800, "A=1"),
        "dense" => program(1..=12, &format!("A={}1", "(B)+".repeat(55))),
        "backward" => program((1..=200).rev(), "PRINT \"ROW\";X:GOSUB 10"),
        "comments" => program(1..=12, &format!("REM {}", "-".repeat(240))),
        "large" => program(1..=450, "IF X>1 THEN PRINT \"A LINE OF SOME LENGTH\";LEFT$(A$,2)"),
        _ => panic!("there is no sample {name}"),
    }
}

#[test]
fn each_silence_outlasts_the_work_of_the_slowest_rom() {
    for row in include_str!("../../../fixtures/basic/busy.txt").lines() {
        let (name, hundredths) = row.split_once(' ').unwrap();
        let busy =
            Vec::from_iter(hundredths.split(' ').map(|it| it.parse::<f64>().unwrap() / 100.0));
        let silences = silences(Tape::new().add("A.BAS", sample(name)).unwrap());
        assert_eq!(silences.len(), 1 + busy.len(), "{name}");
        for (silence, busy) in silences[1..].iter().zip(busy) {
            // The wait for the motor and locking on take 0.07 s more than the leader.
            let needed = busy + 0.07;
            assert!((needed + 0.1..needed * 2.0 + 0.5).contains(silence), "{name}: {silence} s");
        }
    }
}

#[test]
fn a_loader_can_be_started_before_the_next_file_plays() {
    for mut tape in [Tape::new(), Tape::for_basic(Basic::Dragon)] {
        tape.add("A.BAS", "10 CLOADM:EXEC").unwrap();
        let before = silences(&tape).len();
        tape.add("A.BIN", b"\0\0\x01\x30\0\x39\xFF\0\0\x30\0").unwrap();
        assert!(silences(&tape)[before] > 5.0);
    }
}

#[test]
fn a_program_has_time_for_each_item_of_data() {
    // A CoCo 3 took 3.1 s to read, add up and print a block of 64 such numbers.
    for separator in ["\n", ","] {
        let numbers = format!("123{separator}").repeat(300);
        let silences = silences(Tape::new().add_as("A", FileKind::Text, numbers).unwrap());
        assert!(silences[1..5].iter().all(|&silence| silence > 3.3), "{silences:?}");
    }
}

#[test]
fn the_pauses_have_a_limit_that_data_cannot_reach() {
    Tape::new().add("A.DAT", [b'\r'; 680_000]).unwrap();
    let retyped = program(2..=130, &format!("'{:-<240}", "")) + &"1:\n".repeat(20_000);
    assert_says(Tape::new().add("A.BAS", retyped), "would pause for over 6 hours");
}
