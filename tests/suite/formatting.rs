//! `cargo fmt` never changes a block's bytes in silence.

use std::process::Command;

use crate::user_crate::Crate;

/// Calls that `rustfmt` rewrites into other assembly.
const AT_RISK: [&str; 8] = [
    r#"asm6809!("m: macro", r"fcb \1+2", "endm", { m -1 }, pragma = "newsource")"#,
    "asm6809!(bra *-2)",
    "asm6809![fdb *-2,*-3]",
    r#"asm6809!({ lda *later }, "later equ 5")"#,
    r#"asm6809!({ n = 1+later }, "later equ 5", "fcb n")"#,
    r#"asm6809!({ clra ; clrb }, pragma = "newsource")"#,
    "asm6809!(stringify!(bra *-2))",
    r#"asm6809!("! nop", { bra <later }, "later nop", pragma = "autobranchlength")"#,
];

#[test]
fn what_rustfmt_rewrites_is_an_error() {
    let user = Crate::new("formatted", "[dependencies]\nasm6809.path = PATH");
    let constants = AT_RISK.map(|call| format!("const _: &[u8] = &asm6809::{call};\n"));
    user.write("src/lib.rs", constants.concat());
    let (stdout, stderr) = user.cargo("check");
    assert!(stdout.is_some(), "{stderr}");

    assert!(
        Command::new(env!("CARGO")).arg("fmt").current_dir(&user.root).status().unwrap().success()
    );
    let formatted = std::fs::read_to_string(user.root.join("src/lib.rs")).unwrap();
    let rewritten = AT_RISK.iter().filter(|call| !formatted.contains(*call)).count();
    let (_, stderr) = user.cargo("check");
    assert!(rewritten > 0);
    assert_eq!(stderr.matches("as if by `rustfmt`").count(), rewritten, "{stderr}");
}

#[test]
fn the_same_layout_is_accepted_where_it_is_meant() {
    assert_eq!(asm6809::asm6809! { bra *     forever }, [0x20, 0xFE]);
    assert_eq!(asm6809::asm6809!({ bra * -2 }, pragma = "newsource"), [0x20, 0xFC]);
}
