//! `link6809!`, and the files that earlier releases wrote.

use asm6809::link6809;
use asm6809_tests::tools::{FileSet, words};

link6809! {
    mod rom {
        unit {
            r#"
                    section code
            double  import
            start   export
            start   jsr double
                    sta result
                    rts
                    section bss
            result  export
            result  rmb 1
            "#,
        },
        library = "fixtures/format-1/libmath.a",
        script { file = "fixtures/rom.link" },
        size = 12,
        fill = 0xFF,
        test doubles { a = 21; call start; assert byte[result] == 42; }
    }
}

#[test]
fn a_library_gives_only_the_members_that_are_needed() {
    assert_eq!(
        rom::BYTES,
        [0xBD, 0xC0, 0x07, 0xB7, 0x02, 0x00, 0x39, 0x48, 0x39, 0xFF, 0xFF, 0xFF]
    );
    assert_eq!((rom::sym::start, rom::sym::double, rom::sym::result), (0xC000, 0xC007, 0x0200));
    assert_eq!(rom::PROGRAM.symbol("halve"), None);
    assert_eq!(rom::PROGRAM.line_at(0xC003).unwrap().text(), "sta result");
}

#[test]
fn objects_link_whole_and_in_order() {
    let bytes = link6809!(
        object = "fixtures/format-1/halve.o",
        unit { "section code", "nop" },
        object = "fixtures/format-1/double.o",
    );
    assert_eq!(bytes, [0x44, 0x39, 0x12, 0x48, 0x39]);
}

#[test]
fn a_unit_adds_its_settings_to_those_of_the_link() {
    let bytes = link6809!(
        unit { "section code", "ldw #ALL+OWN", cpu = 6309, define OWN = 1 },
        unit {
            section code
            ifndef OWN
            fcb ALL
            endc
        },
        define ALL = 4,
    );
    assert_eq!(bytes, [0x10, 0x86, 0, 5, 4]);
}

#[test]
fn a_released_object_with_every_feature_still_links() {
    let bytes = link6809!(
        object = "fixtures/format-1/everything.o",
        library = "fixtures/format-1/libmath.a",
        script { "section code load 1000", "section bss load 20" },
    );
    let code =
        [0x8E, 0x10, 0x0C, 0x96, 0x21, 0xC6, 0x02, 0x17, 0x00, 0x05, 0xEF, 0xEF, 0x10, 0x00, 0x07];
    assert_eq!(bytes, [&code[..], &[0x48, 0x39, 0x44, 0x39]].concat()[..]);
}

#[test]
fn an_archive_member_cannot_be_extracted_outside_the_folder() {
    for name in ["../escaped", "/escaped", "sub/../../escaped"] {
        let archive = [b"LWAR1V", name.as_bytes(), b"\0\0\0\0\x01x\0"].concat();
        let outcome = crate::ours()
            .run(&[words("lwar -x lib.a")], &FileSet::from([("lib.a".into(), archive)]));
        assert_eq!(outcome.status, Some(1), "{name}");
        assert!(outcome.stderr.contains(name) && outcome.written.is_empty(), "{outcome:?}");
    }
}
