//! What a literal of Rust's stands for. rustc gives a macro only its spelling.

use std::str::Chars;

#[derive(Clone, Debug, PartialEq)]
pub enum LiteralValue {
    Text(String),
    Bytes(Vec<u8>),
    Character(char),
    Byte(u8),
    Integer {
        value: u128,
        suffix: String,
    },
    /// Its digits, point and exponent.
    Float(String),
}

impl LiteralValue {
    /// `None` for a C string, and for what rustc refuses.
    pub fn of(written: &str) -> Option<Self> {
        if written.starts_with(|first: char| first.is_ascii_digit()) {
            return number(&written.replace('_', ""));
        }
        let (prefix, rest) = written.split_at(written.find(['"', '\''])?);
        let (quote, rest) = rest.split_at(1);
        let (contents, _) = rest.rsplit_once(quote)?;
        let bytes = if prefix.contains('r') { contents.into() } else { unescaped(contents)? };
        match (prefix.trim_end_matches(['r', '#']), quote) {
            ("", "\"") => String::from_utf8(bytes).ok().map(Self::Text),
            ("b", "\"") => Some(Self::Bytes(bytes)),
            ("", _) => str::from_utf8(&bytes).ok()?.parse().ok().map(Self::Character),
            ("b", _) if bytes.len() == 1 => Some(Self::Byte(bytes[0])),
            _ => None,
        }
    }
}

fn number(written: &str) -> Option<LiteralValue> {
    let (radix, written) = match written.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, written),
    };
    let rest = written.trim_start_matches(|digit: char| digit.is_digit(radix.max(10)));
    if radix == 10 && rest.starts_with(['.', 'e', 'E']) {
        let (digits, _) = written.split_once('f').unwrap_or((written, ""));
        return digits.parse::<f64>().is_ok().then(|| LiteralValue::Float(digits.to_owned()));
    }
    let value = u128::from_str_radix(written.strip_suffix(rest)?, radix).ok()?;
    Some(LiteralValue::Integer { value, suffix: rest.to_owned() })
}

fn unescaped(mut text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, escaped)) = text.split_once('\\') {
        bytes.extend_from_slice(plain.as_bytes());
        text = push_escape(&mut bytes, escaped.chars())?;
    }
    bytes.extend_from_slice(text.as_bytes());
    Some(bytes)
}

/// `text` follows a backslash. This gives what follows the escape.
fn push_escape<'a>(bytes: &mut Vec<u8>, mut text: Chars<'a>) -> Option<&'a str> {
    let (letter, rest) = (text.next()?, text.as_str());
    match letter {
        'n' => bytes.push(b'\n'),
        'r' => bytes.push(b'\r'),
        't' => bytes.push(b'\t'),
        '0' => bytes.push(0),
        '\\' | '\'' | '"' => bytes.push(letter as u8),
        '\n' | '\r' => return Some(rest.trim_start_matches([' ', '\t', '\n', '\r'])),
        'x' => {
            let (digits, rest) = rest.split_at_checked(2)?;
            bytes.push(u8::from_str_radix(digits, 16).ok()?);
            return Some(rest);
        }
        'u' => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            let code = u32::from_str_radix(&digits.replace('_', ""), 16).ok()?;
            bytes.extend_from_slice(char::from_u32(code)?.encode_utf8(&mut [0; 4]).as_bytes());
            return Some(rest);
        }
        _ => return None,
    }
    Some(rest)
}

#[cfg(test)]
mod tests {
    use super::LiteralValue::{self, *};

    /// Each expected value is rustc's own reading of the literal.
    macro_rules! assert_read {
        ($expected:expr; $($literal:literal)*) => {$(
            assert_eq!(LiteralValue::of(stringify!($literal)), Some($expected($literal)));
        )*};
    }

    #[test]
    fn strings_mean_what_they_do_to_rustc() {
        assert_read!(|it: &str| Text(it.into());
            "" "it's" "é\n\r\t\0\\\'\"" "\x41\x7f0" "\u{e9}\u{1_F6_00}}" "\\n" "a\
              b"
            r"\n" r#"a"b'"# r##"r#"\"#"##
        );
        assert_read!(|it: &[u8]| Bytes(it.into()); b"" b"\xFF\x00r" br"\x" br#"""#);
    }

    #[test]
    fn characters_mean_what_they_do_to_rustc() {
        assert_read!(Character; 'a' 'r' '"' '\'' '\\' 'é' '\u{10FFFF}' '\x7F');
        assert_read!(Byte; b'a' b'"' b'\'' b'\xFF' b'\n');
    }

    #[test]
    fn numbers_mean_what_they_do_to_rustc() {
        let integer = |suffix: &'static str| move |value| Integer { value, suffix: suffix.into() };
        assert_read!(integer(""); 0 1_000 0x1E 0xf32 0x_FF 0o17 0b1010_0101);
        assert_read!(integer("u128"); 7u128 0xFF_u128 0xFFFF_FFFF_FFFF_FFFF_FFFF_u128);
        assert_eq!(LiteralValue::of("1_0.5e-3_f32"), Some(Float("10.5e-3".into())));
        assert_eq!(LiteralValue::of("1E3"), Some(Float("1E3".into())));
    }

    #[test]
    fn what_is_malformed_has_no_value() {
        let numbers = ["0x", "0b12", "1e", "340282366920938463463374607431768211456"];
        let quoted = [r#"c"a""#, r#""\q""#, r#""\xé""#, r#""\xFF""#, r"'\u{D800}'", "'ab'", "b''"];
        for written in numbers.iter().chain(&quoted).chain(&["", "\"", "word"]) {
            assert_eq!(LiteralValue::of(written), None, "{written}");
        }
    }
}
