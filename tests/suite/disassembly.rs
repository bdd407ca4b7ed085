//! `disassemble`. `cases/beyond-disasm.txt` has the command.

use asm6809::{Build, Cpu, Format, asm6809, disassemble};
use asm6809_tests::robust;
use asm6809_tests::tools::{FileSet, Tools, words};
use fastrand::Rng;

pub const CPUS: [Cpu; 2] = [Cpu::Mc6809, Cpu::Hd6309];

fn assemble(source: &str, cpu: Cpu) -> Vec<u8> {
    let output = Build::new().source(source).cpu(cpu).format(Format::Raw).assemble();
    output.unwrap_or_else(|error| panic!("{error}")).bytes().to_vec()
}

fn assert_round_trip(bytes: &[u8], origin: u16, cpu: Cpu) {
    robust::disassembly(
        &[&[u8::from(cpu == Cpu::Hd6309)], &origin.to_be_bytes()[..], bytes].concat(),
    );
}

/// Noise seldom has a prefix, or an offset that would fit a shorter form.
pub fn random_code(rng: &mut Rng, length: usize) -> Vec<u8> {
    const COMMON: [u8; 12] =
        [0x00, 0x00, 0xFF, 0x10, 0x11, 0x0F, 0x7F, 0x80, 0xA6, 0x89, 0x8C, 0xF0];
    let byte = |_| if rng.bool() { rng.u8(..) } else { COMMON[rng.usize(..COMMON.len())] };
    (0..length).map(byte).collect()
}

fn random_case(seed: u64) -> (Vec<u8>, u16, Cpu) {
    let mut rng = Rng::with_seed(seed);
    let origin = [rng.u16(..), rng.u16(..200), rng.u16(0xFF00..)][rng.usize(..3)];
    let length = rng.usize(..400);
    (random_code(&mut rng, length), origin, CPUS[rng.usize(..2)])
}

#[test]
fn any_bytes_assemble_again_as_a_file_and_as_instructions() {
    for seed in 0..1500 {
        let (bytes, origin, cpu) = random_case(seed);
        let outcome = std::panic::catch_unwind(|| assert_round_trip(&bytes, origin, cpu));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}

#[test]
fn a_file_may_go_round_memory_more_than_once() {
    let bytes = random_code(&mut Rng::with_seed(0), 150_000);
    assert_round_trip(&bytes, 0xC000, Cpu::Hd6309);
}

#[test]
fn every_opcode_with_every_next_byte_assembles_again() {
    for (cpu, prefix) in
        CPUS.into_iter().flat_map(|cpu| [&[][..], &[0x10], &[0x11]].map(|it| (cpu, it)))
    {
        let (mut source, mut bytes) = (String::new(), Vec::<u8>::new());
        for [opcode, next] in (0..=u16::MAX).map(u16::to_be_bytes) {
            let code = [prefix, &[opcode, next, next, 0x05, 0x00]].concat();
            let first = disassemble(&code, 0x1000, cpu).next().unwrap();
            if first.bytes().len() > 1 || next == 0 {
                source += &format!(" org $1000\n {first}\n");
                bytes.extend(first.bytes());
            }
        }
        assert!(assemble(&source, cpu) == bytes, "{cpu:?} after {prefix:02X?}");
    }
}

#[test]
fn a_statement_comes_back_as_it_was_written() {
    let on_both = "nop|lda #$01|ldx #$0001|lda <$10|lda >$0010|lda $1234|jsr [$FFFE]|lda [$0010]|\
        lda ,x|lda <<0,x|lda <0,x|lda >0,x|lda -16,y|lda <-16,y|lda 16,u|lda >127,u|lda $0080,s|\
        lda [,x]|lda [<0,x]|lda [1,x]|lda [>1,x]|lda ,-x|lda [,y++]|lda d,s|leax <$1010,pcr|\
        leax [>$1010,pcr]|bcc $1010|lbsr $1010|lbra $0000|pshs cc,a,b,dp,x,y,u,pc|pulu s|\
        pshu #$00|tfr a,b|tfr a,x|exg d,pc|andcc #$FE|cwai #$EF|swi3|cmps #$8000";
    let on_6309 = "ldq #$00000001|divd #$03|divq #$0003|aim #$0F,<$10|tim #$80,[>1,x]|lda e,x|\
        lda ,w|lda >0,w|lda 1,w|lda [,--w]|tfr 0,v|addr w,d|tfm x+,y+|tfm x-,u-|tfm d+,s|\
        tfm x,y+|imp a,x|band cc,1,7,<$10|stbt b,0,3,<$FF|ldmd #$01|pshsw|sexw";
    let lists =
        [(on_both, CPUS[0]), ("hcf|reset", CPUS[0]), (on_both, CPUS[1]), (on_6309, CPUS[1])];
    for (list, cpu) in lists {
        for statement in list.split('|') {
            let bytes = assemble(&format!(" org $1000\n {statement}"), cpu);
            let found = Vec::from_iter(disassemble(&bytes, 0x1000, cpu).map(|it| it.to_string()));
            assert_eq!(found, [statement]);
        }
    }
}

#[test]
fn only_what_source_cannot_say_is_data() {
    for (bytes, cpu, wanted) in [
        (&[0x10, 0x4F][..], Cpu::Mc6809, &["fcb $10", "clra"][..]),
        (&[0xBD, 0x12], Cpu::Mc6809, &["fcb $BD", "nop"]),
        (&[0xA6, 0x8F], Cpu::Mc6809, &["fcb $A6", "fcb $8F"]),
        (&[0xA6, 0xAC, 0x01], Cpu::Mc6809, &["fcb $A6,$AC,$01 ; lda <$0004,pcr"]),
        (&[0x1F, 0xD1], Cpu::Hd6309, &["fcb $1F,$D1 ; tfr 0,x"]),
        (&[0x11, 0x38, 0x61], Cpu::Hd6309, &["fcb $11,$38,$61 ; copy w,x"]),
        (&[0x20, 0x80], Cpu::Hd6309, &["bra *-126"]),
    ] {
        assert_eq!(Vec::from_iter(disassemble(bytes, 0, cpu).map(|it| it.to_string())), wanted);
    }
}

#[test]
fn the_names_of_a_program_are_used_where_they_are_safe() {
    asm6809! {
        mod code {
            r#"
                    pragma  dollarnotlocal
            count   equ     $10
            b       equ     $0200
            IO$Port equ     $FF20
            L4010   equ     $1234
                    org     $4000
            clr:    clr     <count
                    lda     0+b,x
                    sta     IO$Port
            end:    ldx     L4010
                    bne     skip+1
                    bra     *+2
                    bra     clr
            skip    cmpx    #$4F39
            "#,
        }
    }
    let source =
        disassemble(&code::BYTES, 0x4000, Cpu::Mc6809).with_names(&code::PROGRAM).to_source();
    let fields =
        |line: &str| Vec::from_iter(line.split(';').next().unwrap().split_whitespace()).join(" ");
    assert_eq!(
        Vec::from_iter(source.lines().map(fields)).join("|"),
        "pragma 6809|count equ $0010|L4010 equ $1234|IO$Port equ $FF20|org $4000|\
         clr: clr <count|lda $0200,x|sta IO$Port|end: ldx L4010|bne L4013|bra L4010_|\
         L4010_ bra clr|L4013 equ $4013|skip cmpx #$4F39"
    );
    assert_eq!(assemble(&source, Cpu::Mc6809), code::BYTES);
}

#[test]
fn the_command_refuses_a_file_whose_source_could_not_be_assembled() {
    let inputs = FileSet::from([("a.bin".to_owned(), vec![0x12; (1 << 20) + 1])]);
    let outcome = crate::ours().run(&[words("disasm -o out a.bin")], &inputs);
    assert!(outcome.stderr.contains("`a.bin` is larger than the limit"), "{}", outcome.stderr);
    assert_eq!((outcome.status, outcome.written.get("out")), (Some(1), None));
}

#[test]
#[ignore = "it needs LWASM"]
fn lwasm_assembles_it_to_the_same_bytes() {
    let lwasm = Tools::reference().expect("LWASM is not set");
    for seed in 0..1500 {
        let (bytes, origin, cpu) = random_case(seed);
        let source = disassemble(&bytes, origin, cpu).to_source();
        let inputs = FileSet::from([("a.asm".to_owned(), source.into_bytes())]);
        let outcome = lwasm.run(&[words("lwasm --raw -o out a.asm")], &inputs);
        assert!(outcome.written.get("out") == Some(&bytes), "seed {seed}: {}", outcome.stderr);
    }
}
