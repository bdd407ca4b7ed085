//! Every output format with every kind of constant, in both forms of both macros.

use asm6809::{Build, Format, asm6809, link6809};

use crate::user_crate::{Crate, messages_about};

const BASE: u16 = 0x4000;
const TABLE: [u8; 400] = {
    let (mut bytes, mut index) = ([0; 400], 0);
    while index < bytes.len() {
        bytes[index] = (index % 251) as u8;
        index += 1;
    }
    bytes
};

/// The source with the value of each constant written in its place.
fn written_in(source: &str) -> String {
    let table = TABLE.map(|byte| byte.to_string()).join(",");
    let values = [
        ("TABLE", &*table),
        ("WORDS", "$1234,$FF00"),
        ("TEXT", "$68,$69"),
        ("NONE,", ""),
        ("BYTE", "(-3)"),
        ("WORD", "$1234"),
        ("KNOWN", "7"),
    ];
    values.iter().fold(source.to_owned(), |text, (name, value)| text.replace(name, value))
}

fn expected(source: &str, script: Option<&str>, format: Format) -> Vec<u8> {
    let mut build = Build::new();
    build.source(written_in(source)).origin(BASE).format(format);
    if let Some(script) = script {
        build.script(script);
    }
    build.assemble().unwrap().bytes().to_vec()
}

/// Compares both forms of one macro with `Build`, which has the values written in.
macro_rules! compare_forms {
    ($call:ident, $name:ident $format:ident, $source:expr, $script:expr, $($argument:tt)*) => {{
        $call! { mod program { $source, format = $name, $($argument)* } }
        let case = concat!(stringify!($call $name), "\n", $source);
        let file = expected($source, $script, Format::$format);
        assert_eq!(program::BYTES[..], file, "{case}");
        assert_eq!($call!($source, format = $name, $($argument)*)[..], file, "{case}");
        let memory = expected($source, $script, Format::Image);
        assert_eq!(Vec::from_iter(program::PROGRAM.segments()), [(BASE, &memory[..])], "{case}");
    }};
}

macro_rules! compare {
    ([$($name:ident $format:ident),*], $source:expr, $arguments:tt) => {
        $(compare!($name $format, $source, $arguments);)*
    };
    ($name:ident $format:ident, $source:expr, { $($argument:tt)* }) => {
        compare_forms!(
            asm6809, $name $format, concat!("start: nop\n", $source, "\nend start"), None,
            $($argument)*
        );
        compare_forms!(
            link6809, $name $format, concat!("section code\nexport start\nstart: nop\n", $source),
            Some("section code\nentry start"), script { "section code\nentry start" }, $($argument)*
        );
    };
}

#[test]
fn numbers_reach_every_binary_format() {
    // The last word lies across two records of `flex`.
    compare!(
        [abs Abs, decb Decb, dragon Dragon, flex Flex, image Image, lwex Lwex, raw Raw, raw2 Raw2,
         rawrel RawRel, uniflex Uniflex],
        "lda #BYTE\nldx WORD,y\nfcb KNOWN,WORD/256\nzmb 182\nfdb WORD+start",
        { origin = 0x4000, const BYTE = -3_i8, const WORD = 0x1234, define KNOWN = 7 }
    );
}

#[test]
fn arrays_reach_every_binary_format() {
    compare!(
        [abs Abs, decb Decb, dragon Dragon, flex Flex, image Image, lwex Lwex, raw Raw, raw2 Raw2,
         rawrel RawRel, uniflex Uniflex],
        "fcb NONE,TABLE,TEXT\nfdb WORDS",
        {
            origin = 0x4000, const TABLE: [u8; 400] = TABLE, const TEXT: [u8; 2] = b"hi",
            const NONE: [u8; 0] = [], const WORDS: [u16; 2] = [0x1234, 0xFF00],
        }
    );
}

#[test]
fn an_origin_from_rust_moves_numbers_and_arrays() {
    // The length of `rawrel` would depend on the origin.
    compare!(
        [abs Abs, decb Decb, dragon Dragon, flex Flex, image Image, lwex Lwex, raw Raw, raw2 Raw2,
         uniflex Uniflex],
        "jmp past\nfcb TABLE\npast: fdb past/2,WORD",
        { origin = BASE, const TABLE: [u8; 400] = TABLE, const WORD = 0x1234 }
    );
}

#[test]
fn an_entry_may_be_a_constant() {
    asm6809! {
        mod disk {
            "org $4000", "fcb T", "end GO", format = decb,
            const T: [u8; 2] = [1, 2], const GO = BASE + 1,
        }
    }
    assert_eq!(disk::BYTES, [0, 0, 2, 0x40, 0, 1, 2, 0xFF, 0, 0, 0x40, 1]);
}

#[test]
fn an_object_takes_numbers_and_arrays() {
    macro_rules! both_forms {
        ($source:literal, $($argument:tt)*) => {{
            asm6809! { mod object { $source, format = obj, $($argument)* } }
            ($source, [object::BYTES, asm6809!($source, format = obj, $($argument)*)])
        }};
    }
    let (source, objects) = both_forms!(
        "section code\nlda #BYTE\nfcb TABLE\nfdb WORD,WORDS",
        const BYTE = -3, const WORD = 0x1234, const TABLE: [u8; 400] = TABLE,
        const WORDS: [u16; 2] = [0x1234, 0xFF00],
    );
    let expected = Build::new().source(written_in(source)).format(Format::Obj).assemble().unwrap();
    assert_eq!(objects, [expected.bytes(); 2]);
}

#[test]
fn formats_with_text_take_a_define() {
    compare!(
        [basic Basic, hex Hex, ihex Ihex, srec Srec],
        "fcb KNOWN",
        { origin = 0x4000, define KNOWN = 7 }
    );
}

#[test]
fn formats_with_text_or_checksums_refuse_a_constant() {
    let mut calls = Vec::new();
    for format in ["basic", "hex", "ihex", "os9", "srec"] {
        for constant in ["const T = 1", "const T: [u8; 1] = [1]"] {
            let linked = "link6809! { # \"section code\", \"export __start\", \"__start: fcb T\"";
            for call in ["asm6809! { # \"fcb T\"", linked] {
                let call = format!("asm6809::{call}, format = {format}, {constant} }}");
                calls.push(format!("const _: &[u8] = &{};", call.replace('#', "")));
                calls.push(format!("const _: () = {{ {} }} }};", call.replace('#', "mod m {")));
            }
        }
    }
    let user = Crate::new("texts", "[dependencies]\nasm6809.path = PATH");
    user.write("src/lib.rs", calls.join("\n"));
    let (_, stderr) = user.cargo("check");
    let messages = messages_about("src/lib.rs", &stderr);
    assert_eq!(messages.len(), calls.len(), "{stderr}");
    assert!(messages.iter().all(|it| it.contains("cannot depend on `T`")), "{stderr}");
}
