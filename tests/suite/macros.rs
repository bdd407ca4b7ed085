//! `asm6809!`: its forms, its arguments and its items.

use asm6809::asm6809;

#[test]
fn strings_bare_lines_and_files_join_in_order() {
    let bytes = asm6809!("nop", { clra }, file = "fixtures/greet.asm", b"fcc /\xE9/");
    assert_eq!(bytes, [0x12, 0x4F, 0x86, b'!', 0xB7, 0xFF, 0x20, 0x39, 0xE9]);
}

#[test]
fn bare_lines_are_the_same_dialect() {
    let bare = asm6809! {
        size_of equ 2
        start:  lda #'A          // a lifetime, to Rust
                /// A doc comment is a comment.
                ldd [-size_of,y] ; and so is this
                sta ,--u         /* and this */
                ldx #$4000+(1<<4)
                fcc "a  b"
                fcb %101,@17,0x10
        !       nop
                bne <
                leax start,pcr
    };
    let text = asm6809!(
        r#"
        size_of equ 2
        start:  lda #'A
                ldd [-size_of,y]
                sta ,--u
                ldx #$4000+(1<<4)
                fcc "a  b"
                fcb %101,@17,0x10
        !       nop
                bne <
                leax start,pcr
        "#
    );
    assert_eq!(bare, text);
    assert_eq!(bare[..5], [0x86, b'A', 0xEC, 0xB8, 0xFE]);
}

#[test]
fn in_bare_lines_a_blank_line_ends_a_local_scope_and_a_comment_does_not() {
    let bytes = asm6809! {
        a@: nop
            // Still in sight.
            bra a@

        a@: bra a@
    };
    assert_eq!(bytes, [0x12, 0x20, 0xFD, 0x20, 0xFE]);
}

#[test]
fn an_equate_in_hexadecimal_may_open_bare_lines_that_hold_a_string() {
    let bytes = asm6809! {
        X = $10
        fdb X,"ab"
    };
    assert_eq!(bytes, [0, 0x10, b'a', b'b']);
}

#[test]
fn a_word_at_the_margin_is_an_operation_if_it_names_one() {
    assert_eq!(asm6809!("twice macro", "nop", "nop", "endm", "twice"), [0x12, 0x12]);
    let alone = asm6809!(
        "
        again
                nop
                bra again
        "
    );
    assert_eq!(alone, [0x12, 0x20, 0xFD]);
}

#[test]
fn arguments_may_come_through_another_macro() {
    macro_rules! load {
        ($source:literal, $value:expr) => {
            asm6809!($source, define N = $value * 2, const M = $value * 2)
        };
    }
    assert_eq!(load!("fcb N,M", 1 + 2), [6, 6]);
    assert_eq!(load!("fcb N,M", -1 + 2), [2, 2]);
    assert_eq!(load!("fcb N,M", !4 & 7), [6, 6]);
}

#[test]
fn every_kind_of_fragment_is_read_through_its_unseen_brackets() {
    macro_rules! program {
        ($vis:vis, $cfg:meta, $cpu:literal, $ty:ty, $file:expr, $format:path, $set:stmt, $body:block) => {
            asm6809! {
                $vis mod code {
                    #[$cfg] "nop",
                    cpu = $cpu, format = $format,
                    const T: [$ty; 1] = [7],
                    "f: clrd", "rts", "fcb T", file = $file,
                    #[$cfg] test never $body
                    setup $body
                    test sees_both { $set; assert x == 5 && y == 6; call f; assert d == 0; }
                }
            }
        };
    }
    program!(, cfg(any()), 6309, u8, concat!("fixtures/", "greet.asm"), raw, y = 2 * 3, { x = 5 });
    assert_eq!(code::BYTES[..6], [0x10, 0x4F, 0x39, 7, 0x86, b'!']);
}

#[test]
fn settings_reach_the_assembler() {
    assert_eq!(asm6809!("clrd", cpu = 6309), [0x10, 0x4F]);
    assert_eq!(asm6809!("lda 0,x", pragma = "noindex0tonone"), [0xA6, 0x00]);
    assert_eq!(asm6809!("include io.inc", "fdb PORT", include = "fixtures/defs"), [0xFF, 0x20]);
    assert_eq!(asm6809!("ifne PAL", "fcb PAL", "endc", define PAL = (1 << 2) | 1), [5]);
    assert_eq!(asm6809!("fdb F.Exit,N", define "F.Exit" = 6, define N = -2), [0, 6, 0xFF, 0xFE]);
    assert_eq!(asm6809!("fdb *", origin = 0x4000), [0x40, 0x00]);
    assert_eq!(asm6809!("warning old", "rts", allow = "user"), [0x39]);
}

#[test]
fn an_image_fills_gaps_and_pads() {
    let bytes = asm6809!("org $13", "fcb 2", "org $10", "fcb 1", size = 2 * 3, fill = 0xFF);
    assert_eq!(bytes, [1, 0xFF, 0xFF, 2, 0xFF, 0xFF]);
}

#[test]
fn other_formats_give_their_files() {
    assert_eq!(asm6809!("org $10", "fcb 1", "org $20", "fcb 2", format = raw), [1, 2]);
    assert_eq!(
        asm6809!("org $E00", "rts", "end $E00", format = decb),
        *b"\0\0\x01\x0E\0\x39\xFF\0\0\x0E\0"
    );
    assert!(asm6809!("org $E00", "rts", format = ihex).starts_with(b":010E000039B8"));
}

asm6809! {
    mod layout {
        r#"
        BIG     equ $12345
        MINUS   equ -1
        SAME    equ $4001
                org $4000
        first   nop
        loop    lda #1
        my.self rts
        a@      rts
        self    rmb 3
                org $2000
        table   fcb 1,2
                end loop
        "#,
    }
}

#[test]
fn a_module_has_addresses_and_symbols() {
    assert_eq!((layout::ORIGIN, layout::END, layout::ENTRY), (0x2000, 0x4008, 0x4001));
    assert_eq!(layout::BYTES[usize::from(layout::sym::r#loop - layout::ORIGIN)], 0x86);
    assert_eq!((layout::sym::my_self, layout::sym::self_), (0x4003, 0x4005));
    assert_eq!((layout::sym::BIG, layout::sym::MINUS), (0x12345_i32, -1_i32));
}

#[test]
fn a_program_maps_addresses_back_to_source() {
    let program = layout::PROGRAM;
    let segments: Vec<_> = program.segments().collect();
    assert_eq!(segments, [(0x4000, &[0x12, 0x86, 1, 0x39, 0x39][..]), (0x2000, &[1, 2])]);
    assert_eq!(
        [program.symbol("my.self"), program.symbol("BIG"), program.symbol("a@")],
        [Some(0x4003), None, None]
    );
    assert_eq!([program.symbol_at(0x4001), program.symbol_at(0x4002)], [Some("loop"), None]);
    assert_eq!(program.symbols().count(), 6);

    let line = program.line_at(0x4002).unwrap();
    let written = include_str!("macros.rs").lines().nth(line.number() as usize - 1).unwrap();
    assert_eq!((line.text(), written.trim()), ("loop    lda #1", "loop    lda #1"));
    assert!(line.file().ends_with("macros.rs"));
    assert_eq!(
        [program.line_at(0x1FFF), program.line_at(0x2002), program.line_at(0x4005)],
        [None; 3]
    );
}

#[test]
#[should_panic(expected = "needs 16389 bytes of memory, not 16384")]
fn loading_into_too_little_memory_says_so() {
    layout::PROGRAM.load_into(&mut [0; 0x4000]);
}

#[test]
fn a_program_that_ends_at_the_top_of_memory_ends_at_zero() {
    asm6809! { mod vectors { "org $FFFE", "fdb $8000" } }
    assert_eq!((vectors::ORIGIN, vectors::END), (0xFFFE, 0));
    assert!(vectors::PROGRAM.line_at(0xFFFF).is_some() && vectors::PROGRAM.line_at(0).is_none());
}

#[test]
fn text_from_source_stays_text() {
    asm6809! {
        mod hostile {
            b"quote fcc |\"#; compile_error!() \\ {} \xFF */|\nmark fcc '\xE2\x80\xAE'",
            "caf\u{E9} equ 1",
        }
    }
    assert!(hostile::PROGRAM.line_at(0).unwrap().text().contains("compile_error!() \\ {}"));
    assert_eq!((hostile::PROGRAM.symbol("caf\u{E9}"), hostile::sym::caf__), (Some(1), 1));
}

#[test]
fn a_module_may_be_configured_away_with_its_constants() {
    asm6809! { #[cfg(false)] mod chosen { "fcb N", const N = missing::VALUE } }
    asm6809! { #[cfg(true)] mod chosen { "fcb N", const N = 7 } }
    assert_eq!(chosen::BYTES, [7]);
}

#[test]
fn a_label_may_be_spelled_like_the_name_of_a_file() {
    assert_eq!(asm6809!("node.link\n    fdb node.link"), [0, 0]);
}

#[test]
fn a_define_without_a_value_is_one() {
    assert_eq!(asm6809!(define PAL, define "F$X", "fcb PAL,LAST,F$X", define LAST), [1, 1, 1]);
}

#[test]
fn the_standard_macros_make_strings_as_they_do_for_rustc() {
    macro_rules! assert_same {
        ($($part:expr),*) => {
            assert_eq!(asm6809!(concat!("fcc |", $($part,)* "|")), concat!($($part),*).as_bytes())
        };
    }
    assert_same!("a", 'b', 0x10, -1_000i32, 2.50, 1e3, true, concat!(), core::concat!("c", 1));
    assert_same!(stringify!(a b), stringify!(x), ::std::env!("CARGO_PKG_NAME", "unset"));
    macro_rules! twice {
        ($n:tt) => { asm6809!(stringify!(lda #$n), stringify!(ldb $n,x)) };
    }
    assert_eq!(twice!(1), [0x86, 1, 0xE6, 1]);
}

#[test]
fn they_go_wherever_a_string_does() {
    let bytes = asm6809!(
        deny = concat!("trunc", "ation"),
        file = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/greet.asm"),
        define concat!("N", 1) = 7,
        pragma = stringify!(newsource),
        format = stringify!(raw),
        "fcb N1 + 1",
    );
    assert_eq!(bytes, [0x86, b'!', 0xB7, 0xFF, 0x20, 0x39, 8]);
}
