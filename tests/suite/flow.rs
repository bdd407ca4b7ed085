//! `Executable`, which disassembles by the flow. `cases/beyond-disasm-flow.txt` has the command.

use asm6809::{Build, Cpu, Executable, Format};
use asm6809_tests::robust;
use asm6809_tests::tools::{FileSet, Tools, words};
use fastrand::Rng;

use crate::disassembly::{CPUS, random_code};

/// The statements of a source, each with single blanks and no comment.
fn statements(source: &str) -> Vec<String> {
    let fields =
        |line: &str| Vec::from_iter(line.split(';').next().unwrap().split_whitespace()).join(" ");
    source.lines().map(fields).filter(|it| !it.is_empty() && !it.starts_with("pragma")).collect()
}

/// Checks that a `decb` program comes back as it was written, on both processors. Its statements
/// are separated by `|`, and have the labels that the disassembler would give them.
#[track_caller]
fn assert_comes_back(program: &str) {
    let written = Vec::from_iter(program.split('|'));
    let margin = |statement: &str| if statement.starts_with('L') { "" } else { " " };
    let source = String::from_iter(written.iter().map(|it| format!("{}{it}\n", margin(it))));
    let output = Build::new().source(source).format(Format::Decb).assemble().unwrap();
    for cpu in CPUS {
        let source = Executable::decb(output.bytes()).unwrap().disassemble(cpu);
        assert_eq!(statements(&source), written, "{source}");
    }
}

#[test]
fn the_flow_ends_at_each_kind_of_exit() {
    for exit in ["rts", "rti", "bra L4000", "lbra L4000", "jmp $A000", "jmp [$FFFE]", "jmp ,y"]
        .into_iter()
        .chain(["puls a,pc", "pulu pc", "tfr x,pc"])
    {
        assert_comes_back(&format!("org $4000|L4000 {exit}|fcb $4F,$39|end L4000"));
    }
}

#[test]
fn branches_and_calls_are_followed_both_ways_and_across_segments() {
    assert_comes_back(
        "org $5000|fcb $12|L5001 clra|rts|\
         org $4000|L4000 beq L4007|jsr L5001|rts|fcb $86|L4007 brn $400A|rts|fcb $39|end L4000",
    );
}

#[test]
fn the_flow_does_not_run_into_cleared_or_erased_space() {
    for space in ["fill $00,20", "fill $FF,20"] {
        assert_comes_back(&format!("org $4000|L4000 jsr $A000|{space}|end L4000"));
        assert_comes_back(&format!("org $4000|L4000 jmp L4003|L4003 {space}|end L4000"));
    }
}

#[test]
fn an_instruction_that_skips_another_gives_way_to_it() {
    assert_comes_back("org $4000|L4000 beq L4005|lda #$01|fcb $8C|L4005 lda #$02|rts|end L4000");
}

#[test]
fn an_operand_that_the_program_changes_is_named_from_its_instruction() {
    assert_comes_back("org $4000|L4000 sta L4003+1|L4003 ldb #$00|rts|end L4000");
}

#[test]
fn data_is_written_as_strings_words_and_runs() {
    assert_comes_back(
        "org $4000|L4000 ldx #L400A|ldd L4010|lda L4012|rts|L400A fcn \"HELLO\"|L4010 fdb $1234|\
         L4012 fcb $01,$02|fill $FF,40|fcc /Say \"yes\" or no/|fcb $0D|fcs \"FOR\"|fcs \"NEXT\"|\
         fcs \"TAB(\"|end L4000",
    );
}

#[test]
fn a_banner_or_a_name_is_text_and_a_glyph_is_not() {
    for data in ["fcn \"*** GAME OVER ***\"", "fcn \"LVL2\"", "fcb $3C,$42,$42,$42,$3C,$00"] {
        assert_comes_back(&format!("org $4000|L4000 ldx #L4004|rts|L4004 {data}|end L4000"));
    }
}

#[test]
fn a_table_of_messages_is_words() {
    assert_comes_back(
        "org $4000|L4000 rts|fdb L4007|fdb L400D|fdb L4012|\
         L4007 fcn \"NORTH\"|L400D fcn \"EAST\"|L4012 fcn \"SOUTH\"|end L4000",
    );
}

#[test]
fn a_table_that_the_program_jumps_through_is_followed() {
    let routines = "L400D clra|rts|L400F clrb|rts|end L4000";
    for dispatch in [
        "L4000 ldx #L4009|asla|jsr [a,x]|nop|nop|rts",
        "L4000 ldx #L4009|abx|jsr [,x]|nop|nop|rts",
        "L4000 leax <L4009,pcr|ldu b,x|nop|nop|jmp ,u",
    ] {
        assert_comes_back(&format!("org $4000|{dispatch}|L4009 fdb L400D|fdb L400F|{routines}"));
    }
    assert_comes_back(&format!(
        "org $4000|L4000 ldx #L4009|asla|nop|nop|nop|jmp a,x|L4009 bra L400D|L400B bra L400F|\
         {routines}"
    ));
    assert_comes_back("org $4000|L4000 jmp [L4004]|L4004 fdb L4006|L4006 rts|end L4000");
}

#[test]
fn a_table_that_nothing_is_seen_to_use_needs_three_routines() {
    let start = "org $4000|L4000 rts|";
    let routines = "L4001 clra|rts|L4003 clrb|rts|L4005 inca|rts|";
    assert_comes_back(&format!("{start}{routines}fdb L4001|fdb L4003|fdb L4005|end L4000"));
    assert_comes_back(&format!(
        "{start}{routines}L4007 jmp L4001|L400A jmp L4003|L400D jmp L4005|end L4000"
    ));
    assert_comes_back(&format!("{start}fcb $4F,$39,$5F,$39,$40,$01,$40,$03|end L4000"));
}

#[test]
fn an_address_is_followed_if_it_is_installed_and_not_if_it_is_read() {
    let program =
        |usage, rest| format!("org $4000|L4000 ldx #L4007|{usage}|rts|L4007 {rest}|end L4000");
    assert_comes_back(&program("stx $010D", "lda $FF02|rti"));
    assert_comes_back(&program("lda 100,x", "fcb $B6,$FF,$02,$3B"));
    assert_comes_back(&program("jsr $A002", "fcb $B6,$FF,$02,$3B"));
    assert_comes_back(&program("stx $010D", "fcb $01,$02,$03,$3B"));
}

#[test]
fn what_follows_a_call_may_be_its_argument() {
    assert_comes_back(
        "org $4000|L4000 bsr L4007|fcn \"Hi!\"|rts|\
         L4007 puls x|L4009 lda ,x+|bne L4009|jmp ,x|end L4000",
    );
    assert_comes_back("org $4000|L4000 jsr $A000|fcn \"Out of memory\"|clra|rts|end L4000");
    assert_comes_back(
        "org $4000|L4000 swi2|fcb $87|clra|swi2|fcb $8A|clrb|swi2|fcb $8F|rts|end L4000",
    );
    assert_comes_back("org $4000|L4000 swi|lda #$01|swi|ldb #$01|swi|fcb $01,$39|end L4000");
}

#[test]
fn a_program_that_starts_as_it_loads_is_followed_from_its_hook() {
    let program = "org $4000|fcb $01|L4001 clra|rts";
    assert_comes_back(&format!("{program}|org $0176|L0176 jmp L4001|end $0000"));
    assert_comes_back(&format!("{program}|org $0168|fdb L4001|end $A027"));
}

#[test]
fn a_program_with_no_entry_starts_at_its_first_segment_of_code() {
    assert_comes_back(
        "org $FFA2|fcb $39|org $4000|L4000 ldx #$0400|clr ,x+|ldd #$0001|rts|end $0000",
    );
}

#[test]
fn the_flow_goes_through_what_is_loaded_last() {
    assert_comes_back("org $4000|fcb $12,$12|rts|org $4000|L4000 clra|clrb|end L4000");
}

#[test]
fn a_rom_is_followed_from_its_vectors_wherever_they_are_said_to_be() {
    let rom = |page: u8| {
        let vectors = [0, 0, 0, 0, 0xFF, 0xFF, 0x01, 0x0F, page, 0xEE, 0, 0, 0, 0, page, 0xEC];
        [&[0x12, 0x20, 0xFE, 0x3B, 0x39][..], &vectors].concat()
    };
    let (high, low) = (rom(0xFF), rom(0xBF));
    let expected = "org $FFEB|fcb $12|LFFEC bra LFFEC|LFFEE rti|fcb $39|fdb $0000|fdb $0000|\
        fdb $FFFF|fdb $010F|fdb LFFEE|fdb $0000|fdb $0000|fdb LFFEC";
    let found = |it: Executable<'_>| statements(&it.disassemble(Cpu::Mc6809)).join("|");
    assert_eq!(found(Executable::raw(&high, 0xFFEB)), expected);
    assert_eq!(found(Executable::raw(&low, 0xBFEB).with_vectors()), expected.replace("FFE", "BFE"));
    let with_entry = Executable::raw(&high, 0xFFEB).with_entry(0xFFEF);
    assert_eq!(found(with_entry), expected.replace("fcb $39", "LFFEF rts"));
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    let decb = [0, 0, 1, 0x40, 0, 0x39, 0xFF, 0, 0, 0x40, 0];
    let dragon = [0x55, 2, 0x40, 0, 0, 1, 0x40, 0, 0xAA, 0x39];
    assert!(Executable::decb(&decb).is_ok() && Executable::dragon(&dragon).is_ok());
    assert!((0..decb.len()).all(|length| Executable::decb(&decb[..length]).is_err()));
    assert!((0..dragon.len()).all(|length| Executable::dragon(&dragon[..length]).is_err()));
}

/// Noise, mixed with text, runs, and instructions and words that refer to places near `base`.
fn random_contents(rng: &mut Rng, base: u16) -> Vec<u8> {
    const TEXTS: [&[u8]; 5] =
        [b"HELLO, WORLD", b"say \"a/b\" or die; \\n", b"FO\xD2G\xCFRE\xCD", b"Yes\0", b"  *star"];
    const REFERRING: [&[u8]; 8] =
        [&[], &[0x7E], &[0xBD], &[0x8E], &[0xFC], &[0xB7], &[0xA6, 0x89], &[0xAD, 0x9F]];
    const IDIOMS: [&[u8]; 6] =
        [&[0x39], &[0xAD, 0x96], &[0x6E, 0x86], &[0x9F, 1], &[0x3F], &[0x12]];
    let mut bytes = Vec::new();
    for _ in 0..[0, 1, 8, 30, 60][rng.usize(..5)] {
        let (near, length) = (base.wrapping_add(rng.u16(..150)).to_be_bytes(), rng.usize(1..24));
        match rng.u8(..10) {
            0 => bytes.extend(TEXTS[rng.usize(..TEXTS.len())]),
            1 => bytes.extend(vec![[0, 0x12, rng.u8(..)][rng.usize(..3)]; length]),
            2 => bytes.extend(random_code(rng, length)),
            3 | 4 => bytes.extend([[0x26, 0x8D][rng.usize(..2)], rng.i8(-30..30) as u8]),
            5 => bytes.extend(IDIOMS[rng.usize(..IDIOMS.len())]),
            _ => bytes.extend(REFERRING[rng.usize(..REFERRING.len())].iter().chain(&near)),
        }
    }
    bytes
}

/// A file, the name of its format, and an address near its bytes. Its segments may touch, overlap,
/// be empty, come in any order, and wrap.
fn random_file(rng: &mut Rng) -> (Vec<u8>, &'static str, u16) {
    let base = [rng.u16(..), rng.u16(..0x120), rng.u16(0xFF60..)][rng.usize(..3)];
    let entry = [base, base.wrapping_add(rng.u16(..100)), 0, rng.u16(..)][rng.usize(..4)];
    let fields = |words: &[u16]| Vec::from_iter(words.iter().flat_map(|it| it.to_be_bytes()));
    let format = ["decb", "decb", "dragon", "raw"][rng.usize(..4)];
    let mut file = Vec::new();
    if format == "decb" {
        let mut end = base;
        for _ in 0..rng.usize(..6) {
            let address =
                [end, end, base.wrapping_add(rng.u16(..150)), rng.u16(..)][rng.usize(..4)];
            let bytes = random_contents(rng, base);
            end = address.wrapping_add(bytes.len() as u16);
            file.extend([vec![0], fields(&[bytes.len() as u16, address]), bytes].concat());
        }
        file.extend([vec![0xFF], fields(&[u16::from(rng.u8(..20) == 0), entry])].concat());
    } else {
        file = random_contents(rng, base);
    }
    if format == "dragon" {
        file = [fields(&[0x5502, base, file.len() as u16, entry]), vec![0xAA], file].concat();
    }
    if rng.u8(..8) == 0 {
        file.extend(random_contents(rng, base));
    }
    (file, format, base)
}

#[test]
fn any_file_assembles_again() {
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let (file, _, base) = random_file(&mut rng);
        let input = [&[rng.u8(..)], &base.to_be_bytes()[..], &file].concat();
        assert!(std::panic::catch_unwind(|| robust::executable(&input)).is_ok(), "seed {seed}");
    }
}

#[test]
fn plain_bytes_may_go_round_memory_more_than_once() {
    let bytes = random_code(&mut Rng::with_seed(0), 140_000);
    robust::executable(&[&[0x03, 0xC0, 0x00], &bytes[..]].concat());
}

#[test]
#[ignore = "it needs LWASM"]
fn lwasm_assembles_it_to_the_same_file() {
    let lwasm = Tools::reference().expect("LWASM is not set");
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let (file, format, base) = random_file(&mut rng);
        let executable = match format {
            "decb" => Executable::decb(&file).unwrap(),
            "dragon" => Executable::dragon(&file).unwrap(),
            _ => Executable::raw(&file, base),
        };
        let source = executable.with_entry(base).disassemble(CPUS[rng.usize(..2)]);
        let (options, _) = source["; Assemble with ".len()..].split_once(" for the same").unwrap();
        let command = words(&format!("lwasm {options} -o out a.asm"));
        let outcome = lwasm.run(&[command], &FileSet::from([("a.asm".into(), source.into())]));
        assert!(outcome.written.get("out") == Some(&file), "seed {seed}: {}", outcome.stderr);
    }
}
