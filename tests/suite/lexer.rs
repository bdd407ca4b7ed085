//! The engine's lexer of tests. Each literal is checked against rustc's reading of it.

use asm6809_isa::testing::{Literal, TokenKind, lex};

fn texts(text: &str) -> Vec<String> {
    lex(text).unwrap().into_iter().map(|token| token.text).collect()
}

macro_rules! assert_read {
    ($expected:expr; $($literal:literal)*) => {$(
        let kinds = Vec::from_iter(lex(stringify!($literal)).unwrap().into_iter().map(|it| it.kind));
        assert_eq!(kinds, [TokenKind::Literal($expected($literal))]);
    )*};
}

#[test]
fn literals_mean_what_they_do_to_rustc() {
    assert_read!(|it: &str| Literal::Text(Ok(it.into()));
        "" "it's" "é\n\r\t\0\\\'\"" "\x41\u{1_F6_00}}" "// \\" r"\n" r#"a"b'"# r##"r#"\"#"##
    );
    assert_read!(|it: &[u8]| Literal::Bytes(it.into()); b"" b"\xFF\x00r" br"\x" br#"""#);
    assert_read!(Literal::Character; 'a' '"' '\'' '\\' 'é' '\u{10FFFF}');
    assert_read!(Literal::Byte; b'a' b'"' b'\'' b'\xFF');
    let integer =
        |suffix: &'static str| move |value| Literal::Integer { value, suffix: suffix.into() };
    assert_read!(integer(""); 0 1_000 0x1E 0xf32 0x_FF 0o17 0b1010_0101);
    assert_read!(integer("u128"); 7u128 0xFFFF_FFFF_FFFF_FFFF_FFFF_u128);
    assert_read!(|_: f64| Literal::Other; 1.5 1e3);
}

#[test]
fn a_dot_after_a_number_starts_a_range_or_a_method() {
    assert_eq!(texts("0..=8.min(r#in)"), ["0", ".", ".", "=", "8", ".", "min", "(", "r#in", ")"]);
}

#[test]
fn comments_and_the_marks_of_other_editors_are_passed_over() {
    let text = "\u{FEFF}a /* b /* c */ */ = // d\r\n\t/// e\r\n\"f\r\ng\"";
    assert_eq!(texts(text)[..2], ["a", "="]);
    assert_eq!(texts("a // b\rc"), ["a", "c"]);
    let string = lex(text).unwrap().pop().unwrap();
    assert_eq!(string.kind, TokenKind::Literal(Literal::Text(Ok("f\ng".into()))));
    assert_eq!(text[string.span.start..string.span.end], string.text);
}

#[test]
fn a_mistake_has_its_place() {
    let mistakes = [
        ("a = (1]", "]", "closes none"),
        ("a }", "}", "closes none"),
        ("{ (a) ", "{ (a) ", "never closed"),
        ("a \"b\\\"", "\"b\\\"", "never closed"),
        ("r#\"a\"", "r#\"a\"", "never closed"),
        ("a /* /* */", "/* /* */", "never ends"),
        ("a = 0b12", "0b12", "not a valid literal"),
        ("a = '\\q'", "'\\q'", "not a valid literal"),
        ("a = “b”", "“b”", "cannot stand"),
    ];
    for (text, rest, phrase) in mistakes {
        let error = lex(text).unwrap_err();
        assert_eq!(&text[error.span.start..], rest);
        assert!(error.message.contains(phrase), "{text}: {}", error.message);
    }
}
