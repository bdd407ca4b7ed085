//! `#[cfg]` on arguments. In this crate, `test` holds and `doc` does not.

use asm6809::{asm6809, link6809};

asm6809! {
    mod every_kind {
        #[cfg(test)] "go: lda #N",
        #[cfg(doc)] "this is not assembled",
        #[cfg(doc)] file = env!("THIS_IS_NOT_SET"),
        #[cfg(not(doc))] {
            ldb #K
            rts
        },
        #[cfg(test)] define N = 1,
        #[cfg(not(test))] define N = 2,
        #[cfg(doc)] const K = no::such::<A, B>::ITEM,
        #[cfg(test)] #[cfg(doc)] size = 100,
        #[cfg(any(test, doc))] size = 6,
        #[cfg(doc)] test is_not_run { assert false; }
        /// A doc comment is a comment.
        #[cfg(test)]
        test is_run { assert byte[go + 1] == 1; }
        const K = 3,
    }
}

link6809! {
    mod linked {
        #[cfg(doc)] unit { "section code", "nop" }
        unit { #[cfg(doc)] "section code", #[cfg(doc)] "nop" }
        unit { "section code", "go: export", #[cfg(test)] "go: fdb go" }
        script { #[cfg(doc)] "section code load 1000", #[cfg(not(doc))] "section code load 2000" }
    }
}

#[test]
fn an_argument_counts_only_if_its_conditions_hold() {
    assert_eq!(every_kind::BYTES, [0x86, 1, 0xC6, 3, 0x39, 0]);
    assert_eq!(linked::BYTES, [0x20, 0x00]);
}

#[test]
fn an_expression_with_conditions_is_still_a_constant() {
    const BYTES: [u8; 1] = asm6809!(
        #[cfg(doc)]
        "nop",
        "rts"
    );
    let promoted: &'static [u8] = &asm6809!(#[cfg(test)] define PAL, "ifdef PAL", "nop", "endc");
    assert_eq!((BYTES, promoted), ([0x39], &[0x12][..]));
    assert_eq!(
        asm6809!(
            #[cfg(doc)]
            "nop"
        )
        .len(),
        0
    );
}

#[test]
fn a_statement_counts_only_if_its_conditions_hold() {
    let bytes = asm6809! {
        "go: inca", "rts",
        setup {
            /// A doc comment is a comment.
            #[cfg(test)] let n = 1;
            #[cfg(not(test))] let n = 2;
        }
        test t {
            //! So is this.
            a = n;
            #[cfg(doc)] call no_such_routine;
            #[cfg(test)] #[cfg(doc)] assert false, env!("THIS_IS_NOT_SET");
            #[cfg(doc)] if a == 1 { a = 0; } else if a == 2 { q = 0; } else { a = 0; }
            #[cfg(all(test, not(doc)))] call go;
            #[cfg(doc)] for k in 0..if true { 1 } else { 2 } { a = 0; }
            call go;
            #[cfg(doc)] stub go { a = 0; }
            if true { #[cfg(doc)] a = if true { 0 } else { 1 } + 1; call go; }
            #[cfg(doc)] { a = 0; }
            #[cfg(test)] { call go; call go; }
            assert a == 6;
            /** Nothing need follow one. */
        }
    };
    assert_eq!(bytes, [0x4C, 0x39]);
}
