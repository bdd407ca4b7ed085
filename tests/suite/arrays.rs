//! Rust data in the source.

use asm6809::{Build, Format, Machine, asm6809, link6809};

const fn ramp<const N: usize>() -> [u8; N] {
    let (mut bytes, mut index) = ([0; N], 0);
    while index < N {
        bytes[index] = (index % 251) as u8;
        index += 1;
    }
    bytes
}

/// What the same bytes give as lines of source.
fn pasted(before: &str, bytes: &[u8], after: &str, format: Format) -> Vec<u8> {
    let lines = String::from_iter(bytes.iter().map(|byte| format!("fcb {byte}\n")));
    let mut build = Build::new();
    build.source(before).source(lines).source(after).format(format);
    build.assemble().unwrap().bytes().to_vec()
}

#[test]
fn an_array_is_emitted_among_other_items() {
    const WORDS: [u16; 2] = [0x1234, 0xFF00];
    let bytes = asm6809!(
        "fcb 1,B,N,NONE,B",
        "fdb W,end,sizeof{W}",
        "end:",
        const B: [u8; 2] = [7, 8],
        const N = 9,
        const NONE: [u8; 0] = [],
        const W: [u16; 1 + 1] = WORDS,
    );
    assert_eq!(bytes, [1, 7, 8, 9, 7, 8, 0x12, 0x34, 0xFF, 0, 0, 14, 0, 4]);
}

#[test]
fn an_array_may_be_a_reference() {
    let text = asm6809!("fcb TEXT", const TEXT: [u8; 2] = b"hi");
    let file =
        asm6809!("fcb FILE", const FILE: [u8; 80] = include_bytes!("../fixtures/digits.font"));
    assert_eq!((&text, &file), (b"hi", include_bytes!("../fixtures/digits.font")));
}

#[test]
fn its_length_is_known_to_the_source() {
    let bytes = asm6809!(
        "ifdef T", "ldb #sizeof{T}", "endc", "bra past", "fcb T", "past: rmb sizeof{T}-2", "rts",
        const T: [u8; 3] = ramp(),
    );
    assert_eq!(bytes, [0xC6, 3, 0x20, 3, 0, 1, 2, 0, 0x39]);
}

#[test]
fn in_an_expression_it_may_name_generic_parameters() {
    fn repeated<const BYTE: u8>() -> [u8; 3] {
        asm6809!("fcb 0,TWO", const TWO: [u8; 2] = [BYTE; 2])
    }
    assert_eq!([repeated::<5>(), repeated::<6>()], [[0, 5, 5], [0, 6, 6]]);
}

#[test]
fn every_binary_format_has_the_bytes_of_pasted_lines() {
    macro_rules! compare {
        ($($name:ident $format:ident)*) => { $(
            let bytes = asm6809!("org $1000", "nop", "fcb T", "rts", format = $name, const T: [u8; 700] = ramp());
            assert_eq!(bytes[..], pasted("org $1000\nnop", &ramp::<700>(), "rts", Format::$format), stringify!($name));
        )* };
    }
    // A record of `flex` holds 192 bytes at most, so the array lies in four.
    compare!(abs Abs decb Decb dragon Dragon flex Flex image Image raw Raw rawrel RawRel);
}

#[test]
fn arrays_reach_objects_and_links() {
    let object = asm6809!("section code", "nop", "fcb T", format = obj, const T: [u8; 5] = ramp());
    assert_eq!(object[..], pasted("section code\nnop", &ramp::<5>(), "", Format::Obj));
    let linked = link6809!(
        unit { "section code", "import table", "ldx #table" },
        unit { "section data", "export table", "table: fcb T" },
        script { "section code load 4000", "section data" },
        const T: [u8; 3] = ramp(),
    );
    assert_eq!(linked, [0x8E, 0x40, 0x03, 0, 1, 2]);
}

#[test]
fn a_dependency_in_an_object_spares_the_array() {
    let after = asm6809!("section code", "extdep other", "fcb T,9", format = obj, const T: [u8; 2] = [4, 5]);
    let alone =
        asm6809!("section code", "extdep other", "fcb T", format = obj, const T: [u8; 2] = [4, 5]);
    for (object, expected) in [(&after[..], &[4, 5, 9][..]), (&alone, &[4, 5])] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, object).unwrap();
        let mut build = Build::new();
        assert!(build.object(&file).assemble().is_err());
        let output = build.unit_source("section code\nexport other\nother:").assemble().unwrap();
        assert_eq!(output.bytes(), expected);
    }
}

asm6809! {
    mod lookup {
        r#"
        get     ldx #table
                abx
                lda ,x
                rts
        table   fcb T
        "#,
        origin = 0x4000_u16.next_multiple_of(2),
        const T: [u8; 256] = ramp(),
        setup { const origin = 0x4000; bytes[table..table + 256] = any(); }
        test reads_the_table { b = any(); call get; assert a == byte[table + b]; }
        proof takes_the_same_time { call get; assert cycles == 15 && writes_only(); }
    }
}

#[test]
fn a_machine_runs_the_real_bytes() {
    let mut machine = Machine::new();
    machine.load(&lookup::PROGRAM);
    machine.registers_mut().b = 253;
    machine.call(lookup::sym::get).unwrap();
    assert_eq!(machine.registers().a, 2);
}

#[test]
fn a_build_takes_data_in_any_format() {
    for format in [Format::Srec, Format::Basic, Format::Image] {
        let mut build = Build::new();
        build.source("org $1000\nfcb T").data("T", [0]).data("T", ramp::<300>()).format(format);
        assert_eq!(
            build.assemble().unwrap().bytes(),
            pasted("org $1000", &ramp::<300>(), "", format)
        );
    }
    let module = |data| {
        let mut build = Build::new();
        build.source(format!("mod size,0,$11,$81\nfcb {data}\nemod\nsize: equ *"));
        build.data("T", [1, 2]).format(Format::Os9).assemble().unwrap().bytes().to_vec()
    };
    assert_eq!(module("T"), module("1,2"));
}

#[test]
fn a_build_refuses_data_that_it_cannot_use() {
    let error = |build: &mut Build| build.assemble().unwrap_err().to_string();
    assert!(error(Build::new().source("nop").data("a b", [1])).contains("a b"));
    assert!(
        error(Build::new().source("nop").data("T", [1]).define("T", 1)).contains("more than once")
    );
    assert!(error(Build::new().source("fcb T,T").data("T", vec![0; 9 << 20])).contains("16 MiB"));
}
