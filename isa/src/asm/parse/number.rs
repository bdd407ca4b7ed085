//! Numbers, in all their spellings.

use super::cursor::Cursor;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::pragma::Pragmas;
use crate::base::name::Quoted;

/// A number, modulo 2^32.
pub struct NumberLiteral {
    pub value: i32,
    pub overflowed: bool,
}

/// Parses a number that starts with a digit or with one of `$%&@`.
pub fn number(cursor: &mut Cursor<'_>) -> Fallible<NumberLiteral> {
    let start = cursor.at;
    let prefixed = match cursor.peek() {
        b'$' => Some(16),
        b'%' => Some(2),
        b'&' => Some(10),
        b'@' => Some(8),
        _ => None,
    };
    cursor.at += usize::from(prefixed.is_some());
    let negative = prefixed.is_some() && cursor.eat(b'-');

    let token = cursor.symbol();
    let token = cursor.text(token);
    let (radix, digits) = match (prefixed, token) {
        (Some(radix), _) => (radix, token),
        (_, [b'0', b'x' | b'X', digits @ ..] | [digits @ .., b'h' | b'H']) => (16, digits),
        (_, [digits @ .., b'b' | b'B'] | [b'0', b'b' | b'B', digits @ ..]) => (2, digits),
        (_, [digits @ .., b'q' | b'Q' | b'o' | b'O']) => (8, digits),
        _ => (10, token),
    };
    match in_radix(digits, radix) {
        Some(number) if negative => {
            Ok(NumberLiteral { value: number.value.wrapping_neg(), ..number })
        }
        Some(number) => Ok(number),
        None => Err(malformed(cursor, start, radix, digits)),
    }
}

fn in_radix(digits: &[u8], radix: u32) -> Option<NumberLiteral> {
    let (mut value, mut overflowed) = (0u64, false);
    if digits.is_empty() {
        return None;
    }
    for &digit in digits {
        value = value * u64::from(radix) + u64::from(char::from(digit).to_digit(radix)?);
        overflowed |= value >> 32 != 0;
        value &= 0xFFFF_FFFF;
    }
    Some(NumberLiteral { value: value as i32, overflowed })
}

fn malformed(cursor: &Cursor<'_>, start: usize, radix: u32, digits: &[u8]) -> Mistake {
    let base = match radix {
        2 => "a binary",
        8 => "an octal",
        10 => "a decimal",
        _ => "a hexadecimal",
    };
    let span = cursor.since(start);
    let help = match digits.contains(&b'_') {
        true => Some("a number has no underscores here".to_owned()),
        false => respelled(digits).filter(|_| radix == 10),
    };
    Mistake::error(span, format!("`{}` is not {base} number", Quoted(cursor.text(span))))
        .with_optional_help(help)
}

/// Help for a word that starts with a digit, and is a number in another assembler or another base.
fn respelled(word: &[u8]) -> Option<String> {
    let spelled = |prefix: &str, digits: &[u8], radix| {
        in_radix(digits, radix).map(|_| format!("`{prefix}{}`", Quoted(digits)))
    };
    let hexadecimal = spelled("$", word, 16).map(|it| format!("in hexadecimal it is written {it}"));
    let other = match word {
        [b'0', b'h' | b'H', digits @ ..] => spelled("$", digits, 16),
        [b'0', b'o' | b'O' | b'q' | b'Q', digits @ ..] => spelled("@", digits, 8),
        [b'0', b'd' | b'D', digits @ ..] | [digits @ .., b'd' | b'D'] => spelled("", digits, 10),
        _ => None,
    };
    match (other, hexadecimal) {
        (Some(decimal), Some(hexadecimal)) => {
            Some(format!("{hexadecimal}, and in decimal {decimal}"))
        }
        (other, hexadecimal) => other.map(|it| format!("write {it}")).or(hexadecimal),
    }
}

/// The value of a `-D` option: a number as in C, or as in source.
pub fn defined_value(text: &str) -> Option<i32> {
    let (sign, text) = match text.strip_prefix('-') {
        Some(magnitude) => (-1, magnitude.as_bytes()),
        None => (1, text.strip_prefix('+').unwrap_or(text).as_bytes()),
    };
    let number = match text {
        [b'0', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
            in_radix(digits, 8)?
        }
        [b'0'..=b'9' | b'$' | b'%' | b'&' | b'@', ..] => {
            let mut cursor = Cursor::new(text, Pragmas::default());
            number(&mut cursor).ok().filter(|_| cursor.at == text.len())?
        }
        _ => return None,
    };
    (!number.overflowed).then_some(number.value.wrapping_mul(sign))
}
