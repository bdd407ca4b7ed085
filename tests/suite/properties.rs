//! Seeded property tests. A failure names its seed.

use std::collections::BTreeSet;

use asm6809::{Build, Cpu, Format, asm6809, link6809};
use asm6809_isa::asm::{self, Assembled, Options};
use asm6809_isa::base::source::{MemoryFiles, Source};
use asm6809_isa::output::object::{self, archive};
use asm6809_tests::generate::{self, relocatable};
use asm6809_tests::tools::{FileSet, words};
use asm6809_tests::{case, robust};
use fastrand::Rng;

#[test]
fn objects_survive_writing_and_reading() {
    let programs = (0..1500).map(generate::program).filter(|it| it.command.contains("=obj"));
    let mut relocations = 0;
    for program in programs {
        let mut files = MemoryFiles::default().with("a.asm", program.source.as_bytes());
        let options = Options::new(asm6809_isa::output::format::Format::Obj);
        let assembly = asm::assemble(&[Source::file("a.asm")], &options, &mut files);
        let Ok(Assembled::Object(mut object)) = assembly.map(|it| it.assembled) else { continue };
        let read = object::read(&object::write(&object).unwrap().bytes).ok().unwrap();
        for relocation in object.sections.iter_mut().flat_map(|it| &mut it.relocations) {
            // A file keeps neither the source position nor the range, and has only 16-bit numbers.
            let formula = object::lower(&relocation.formula).unwrap();
            *relocation = asm6809_isa::program::formula::Relocation::new(
                relocation.offset,
                relocation.width,
                formula,
            );
            relocations += 1;
        }
        assert_eq!(read, object, "{}", program.source);
    }
    assert!(relocations > 1000, "only {relocations} relocations were tried");
}

#[test]
fn a_program_split_into_units_links_to_the_same_bytes() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let labels: Vec<String> =
            (0..rng.usize(2..40)).map(|number| format!("L{number}")).collect();
        let lines: Vec<String> = labels
            .iter()
            .map(|label| format!("{label}: {}\n", relocatable::statement(&mut rng, &labels)))
            .collect();
        let (origin, unit_length) = (rng.u16(..0x7000), rng.usize(1..10));
        let whole = Build::new().source(lines.concat()).origin(origin).assemble().unwrap();

        // Every other unit goes through a file.
        let (mut split, folder) = (Build::new(), tempfile::tempdir().unwrap());
        split.pragma("export,undefextern").origin(origin);
        for (index, unit) in lines.chunks(unit_length).enumerate() {
            let source = format!("section code\n{}", unit.concat());
            if index % 2 == 0 {
                split.unit_source(source);
                continue;
            }
            let object = Build::new()
                .source(source)
                .pragma("export,undefextern")
                .format(Format::Obj)
                .assemble();
            let path = folder.path().join(format!("{index}.o"));
            std::fs::write(&path, object.unwrap().bytes()).unwrap();
            split.object(path);
        }
        let split = split.assemble().unwrap();
        assert_eq!(split.bytes(), whole.bytes(), "seed {seed}");
        assert!(labels.iter().all(|it| split.symbol(it) == whole.symbol(it)), "seed {seed}");
    }
}

#[test]
fn a_block_with_constants_equals_the_block_linked_against_their_values() {
    /// Hides a literal from the macro.
    const fn same(address: u16) -> u16 {
        address
    }
    const PAIRS: &[(&[u8], &[u8])] = include!(concat!(env!("OUT_DIR"), "/pairs.rs"));
    assert!(!PAIRS.is_empty());
    for (seed, (with_constants, linked)) in PAIRS.iter().enumerate() {
        assert_eq!(with_constants, linked, "seed {seed}");
    }
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let assemble = |bytes: &[u8]| {
        std::fs::write(folder.path().join("a.asm"), bytes).unwrap();
        let output = Build::new().file(folder.path().join("a.asm")).cpu(Cpu::Hd6309).assemble();
        output.unwrap().bytes().to_vec()
    };
    for program in (0..60).map(generate::program).filter(|it| it.command.contains("=raw")) {
        let text = program.source;
        let utf16 = |unit: fn(u16) -> [u8; 2]| {
            Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(unit))
        };
        let texts = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            format!("\u{FEFF}{text}\x1A"),
            text.trim_end().into(),
        ];
        for saved in texts
            .map(String::into_bytes)
            .into_iter()
            .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
        {
            assert_eq!(assemble(&saved), assemble(text.as_bytes()), "{text}");
        }
    }
}

/// Without a listing, the assembler encodes a large program in batches as it reads.
#[test]
fn a_large_program_gives_the_same_bytes_and_messages_with_and_without_a_listing() {
    let mut rng = Rng::with_seed(0);
    let mut source = String::new();
    for line in 0..50_000_usize {
        let near =
            [line.saturating_sub(9), line + 9, 49_999].map(|it| format!("L{}", it.min(49_999)));
        source += &match rng.u16(..1000) {
            0..=4 => format!("L{line} org {}\n", rng.u16(..0x8000)),
            5 => format!("L{line} fcb 300\n"),
            6 => format!("L{line} pragma {}\n", ["nooutput", "output", "output"][rng.usize(..3)]),
            7..=20 => format!("L{line} {}\n", ["rmb 3", "fcc /ab/", "aim #1,2"][rng.usize(..3)]),
            _ => format!("L{line} {}\n", relocatable::statement(&mut rng, &near)),
        };
    }
    let inputs = FileSet::from([("a.asm".to_owned(), source.into_bytes())]);
    let [plain, listed] = ["", "-llist"]
        .map(|flag| crate::ours().run(&[words(&format!("lwasm -oout {flag} a.asm"))], &inputs));
    assert!(plain.stderr.contains("[truncation]") && plain.written["out"].len() > 50_000);
    assert!(plain.written["out"] == listed.written["out"] && plain.stderr == listed.stderr);
}

/// Gives `check` small files of the cases, each damaged in a few places.
fn damage(is_wanted: fn(&str, &[u8]) -> bool, rounds: u64, check: fn(&[u8])) {
    let cases = case::all().into_iter().filter(|case| !case.name.starts_with("beyond-limits"));
    let files = cases.flat_map(|case| case.inputs.into_iter().chain(case.outputs));
    let files =
        files.filter(|(name, bytes)| (1..1500).contains(&bytes.len()) && is_wanted(name, bytes));
    damage_each(&Vec::from_iter(BTreeSet::from_iter(files.map(|(_, bytes)| bytes))), rounds, check);
}

fn damage_each(files: &[Vec<u8>], rounds: u64, check: fn(&[u8])) {
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let [mut bytes, other] = [(); 2].map(|()| files[rng.usize(..files.len())].clone());
        for _ in 0..rng.u8(1..4) {
            let (at, from) = (rng.usize(..=bytes.len()), rng.usize(..other.len()));
            let end = bytes.len().min(at + rng.usize(..3));
            match rng.u8(..8) {
                0 => bytes.truncate(at),
                1..=4 => drop(bytes.splice(at..end, [rng.u8(..)])),
                _ => {
                    drop(bytes.splice(at..end, other[from..].iter().take(rng.usize(..24)).copied()))
                }
            }
        }
        let outcome = std::panic::catch_unwind(|| check(&bytes));
        assert!(outcome.is_ok(), "seed {seed}: b\"{}\"", bytes.escape_ascii());
    }
}

#[test]
fn damaged_source_is_assembled_or_refused() {
    damage(|name, _| name.ends_with(".asm"), 4000, robust::source);
}

#[test]
fn damaged_inline_source_is_assembled_or_refused() {
    damage(|name, _| name.ends_with(".asm"), 4000, robust::inline);
}

#[test]
fn damaged_tests_and_proofs_agree_or_are_refused() {
    let mut files = Vec::new();
    for routine in include_str!("../fixtures/proofs.txt").split("=== ").skip(1) {
        let mut parts = routine.split_once('\n').unwrap().1.split("---\n");
        let source = parts.next().unwrap();
        let arguments = parts.map(|part| part.split("!!! ").next().unwrap());
        files.extend(arguments.map(|it| format!("{source}---\n{it}").into_bytes()));
    }
    files.push(b"test t { const K = 0xFF00; bank 2; call maze; assert a == 2; }".to_vec());
    robust::language(files.last().unwrap());
    damage_each(&files, 600, robust::language);
}

#[test]
fn damaged_objects_are_linked_or_refused() {
    damage(|_, bytes| bytes.starts_with(object::MAGIC), 4000, robust::object);
}

#[test]
fn damaged_archives_are_linked_or_refused() {
    damage(|_, bytes| bytes.starts_with(archive::MAGIC), 2000, robust::archive);
}

#[test]
fn damaged_scripts_are_followed_or_refused() {
    damage(
        |name, bytes| {
            !name.ends_with(".asm") && (bytes.starts_with(b"sec") || bytes.starts_with(b"bank"))
        },
        2000,
        robust::script,
    );
}
