//! `const` and `origin`, where rustc is the linker.

use asm6809::{asm6809, link6809};

use crate::user_crate::Crate;

mod video {
    pub const BASE: u16 = 0x0400;
    pub struct Mode<const W: usize, const H: usize>;
    impl<const W: usize, const H: usize> Mode<W, H> {
        pub const SIZE: usize = W * H;
    }
}

#[test]
fn a_constant_is_any_integer_expression() {
    const LOCAL: i8 = -2;
    let bytes = asm6809!(
        "fdb A,B,C,D,E",
        const A = video::BASE,
        const B = video::Mode::<32, 16>::SIZE,
        const C = LOCAL,
        const D = if 1 < 2 { 1_u128 << 4 } else { 0 },
        const E = <video::Mode<2, 3>>::SIZE,
    );
    assert_eq!(bytes, [0x04, 0, 0x02, 0, 0xFF, 0xFE, 0, 16, 0, 6]);
}

#[test]
fn a_semicolon_may_follow_a_constant() {
    assert_eq!(asm6809! { "fcb A,B", const A = 1;, const B = 2; }, [1, 2]);
}

#[test]
fn source_may_compute_with_constants() {
    let bytes = asm6809!(
        "ROW equ BASE+32*N",
        "fdb ROW,-N,ROW/N,ROW%7,BASE!N,(BASE<<2)>>1",
        "fcb BASE/256,~N,N==3",
        const BASE = video::BASE,
        const N = 3,
    );
    let known = asm6809!(
        "ROW equ BASE+32*N",
        "fdb ROW,-N,ROW/N,ROW%7,BASE!N,(BASE<<2)>>1",
        "fcb BASE/256,~N,N==3",
        define BASE = 0x400,
        define N = 3,
    );
    assert_eq!(bytes, known);
    assert_eq!(bytes[..2], [0x04, 0x60]);
}

#[test]
fn rustc_applies_each_operator_as_the_assembler_does() {
    macro_rules! compare {
        ($($left:literal, $right:literal;)*) => {$(
            assert_eq!(
                operators!(const L = $left, const R = $right),
                operators!(define L = $left, define R = $right)
            );
        )*};
    }
    macro_rules! operators {
        ($($arguments:tt)*) => {
            asm6809!(
                "both macro", "fdb ((\\1)>>16)&$FFFF,(\\1)&$FFFF", "endm",
                "both L+R", "both L-R", "both L*R", "both L/R", "both L%R", r"fdb (L\R)&$FFFF",
                "both L&R", "both L|R", "both L^R", "both L&&R", "both L||R", "both L<<R",
                "both L>>R", "both L==R", "both L!=R", "both L<R", "both L<=R", "both L>R",
                "both L>=R", "both -L", "both ~L",
                $($arguments)*
            )
        };
    }
    compare! {
        0, 1; 7, 7; -7, 2; 7, -2; 0x1234, 33; 0x7FFF_FFFF, 2; -0x8000_0000, -1; 0xFFFF_FFFF_u32, 4;
    }
}

#[test]
fn a_module_may_be_placed_by_its_own_length() {
    assert_eq!((top::ORIGIN, top::sym::done), (0xFFFD, 0xFFFF));
}

asm6809! { mod top { "lda #N", "done: rts", const N = 1, origin = 0x10000 - top::BYTES.len() } }

#[test]
fn a_constant_takes_the_widest_operand_unless_forced() {
    let bytes = asm6809!("lda P", "lda <Q", "lda P,x", "lda <P,x", const P = 5, const Q = 0xFF22);
    assert_eq!(bytes, [0xB6, 0, 5, 0x96, 0x22, 0xA6, 0x89, 0, 5, 0xA6, 0x88, 5]);
}

asm6809! { mod bios { "org $8000", "putc: rts", "buffer: rmb 15" } }
asm6809! {
    mod game {
        r#"
        WIDE    equ PUTC*4
        NEAR    equ PUTC+1
        start   lbsr PUTC
                bsr PUTC
        again   jmp again
                end again
        "#,
        origin = bios::END,
        const PUTC = bios::sym::putc,
    }
}

#[test]
fn blocks_link_to_one_another() {
    assert_eq!(game::BYTES, [0x17, 0xFF, 0xED, 0x8D, 0xEB, 0x7E, 0x80, 0x15]);
    assert_eq!((game::ORIGIN, game::END, game::ENTRY), (0x8010, 0x8018, 0x8015));
    assert_eq!(
        (game::sym::again, game::sym::NEAR, game::sym::WIDE),
        (0x8015_u16, 0x8001_u16, 0x20000_i32)
    );
}

#[test]
fn the_program_follows_a_constant_origin() {
    assert_eq!(Vec::from_iter(game::PROGRAM.segments()), [(0x8010, &game::BYTES[..])]);
    assert_eq!(game::PROGRAM.symbol_at(0x8015), Some("again"));
    assert_eq!(game::PROGRAM.line_at(0x8014).unwrap().text(), "bsr PUTC");
}

#[test]
fn a_binary_header_takes_a_constant_origin() {
    let bytes = asm6809!("go: rts", "end go", origin = video::BASE, format = decb);
    assert_eq!(bytes, *b"\0\0\x01\x04\0\x39\xFF\0\0\x04\0");
}

#[test]
fn constants_reach_objects_and_links() {
    let object = asm6809!("section code", "fdb N", format = obj, const N = video::BASE);
    assert_eq!(object, asm6809!("section code", "fdb N", format = obj, define N = 0x400));
    let linked = link6809!(
        unit { "section code", "import there", "fdb there+N" },
        unit { "section code", "export there", "there: fdb *" },
        origin = video::BASE,
        const N = 0x10,
    );
    assert_eq!(linked, [0x04, 0x12, 0x04, 0x02]);
}

#[test]
fn in_an_expression_a_constant_may_name_self_and_generic_parameters() {
    trait Board {
        const PORT: u16;
        const READ: [u8; 3] = asm6809!("lda PORT", const PORT = Self::PORT);
    }
    struct Coco;
    impl Board for Coco {
        const PORT: u16 = 0xFF20;
    }
    fn driver<B: Board, const N: u8>() -> &'static [u8] {
        &asm6809!("go: ldb #N", "bra go", "fdb go", const N = N + 1, origin = B::PORT)
    }
    assert_eq!(Coco::READ, [0xB6, 0xFF, 0x20]);
    assert_eq!(driver::<Coco, 4>(), [0xC6, 5, 0x20, 0xFC, 0xFF, 0x20]);
    assert_eq!(driver::<Coco, 9>()[1], 10);
}

#[test]
fn a_deep_nest_of_brackets_does_not_overflow_the_stack() {
    let user = Crate::new("nested", "[dependencies]\nasm6809.path = PATH");
    let nest = format!("{}7{}", "(".repeat(1000), ")".repeat(1000));
    let program = |word: &str| {
        let call = format!("asm6809::asm6809!(\"fcb X\", {word} X = {nest})");
        user.write("src/main.rs", format!("fn main() {{ print!(\"{{:?}}\", {call}); }}"));
    };
    program("const");
    user.assert_prints("[7]");
    program("define");
    assert!(user.cargo("check").1.contains("error: `define` needs a literal"));
}

#[test]
fn a_constant_in_a_doc_test_may_name_a_generic_parameter() {
    let user = Crate::new("documented", "[dependencies]\nasm6809.path = PATH");
    user.write(
        "src/lib.rs",
        r#"
        //! ```
        //! fn byte<const N: u8>() -> [u8; 1] { asm6809::asm6809!("fcb X", const X = N) }
        //! assert_eq!(byte::<3>(), [3]);
        //! ```"#,
    );
    let (stdout, stderr) = user.cargo("test");
    assert!(stdout.is_some_and(|it| it.contains("1 passed")), "{stderr}");
}
