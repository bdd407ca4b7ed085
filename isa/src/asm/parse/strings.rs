//! Operands that are text: strings, file names, and the arguments of macros.

use std::collections::HashMap;

use super::cursor::{Cursor, END, is_blank};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::text::Span;
use crate::base::limits;
use crate::base::name::Name;
use crate::base::source::lookalike;

/// Appends the string of FCC, FCN or FCS to `out`. The first byte of the operand is the delimiter.
pub fn delimited(cursor: &mut Cursor<'_>, c_escapes: bool, out: &mut Vec<u8>) -> Fallible<()> {
    let start = cursor.at;
    let Some(delimiter) = cursor.next_byte() else {
        return Err(cursor.expected("a string").with_help("for example: `fcc \"HELLO\"`"));
    };
    let first = &cursor.line[start..cursor.line.len().min(start + 3)];
    if !delimiter.is_ascii() && lookalike(first).is_some() {
        return Err(Mistake::error(Span::new(start, start + first.len()), "expected a string"));
    }
    loop {
        let plain = cursor.take_while(|byte| byte != delimiter && !(c_escapes && byte == b'\\'));
        out.extend_from_slice(cursor.text(plain));
        match cursor.next_byte() {
            Some(byte) if byte == delimiter => return Ok(()),
            Some(_) if cursor.peek() != END => out.push(escape(cursor)?),
            _ => return Err(unclosed(cursor, start)),
        }
    }
}

fn unclosed(cursor: &Cursor<'_>, start: usize) -> Mistake {
    let delimiter = match cursor.line[start] {
        b'"' => "\"".to_owned(),
        other => other.escape_ascii().to_string(),
    };
    Mistake::error(cursor.since(start), "the string is not closed")
        .with_help(format!("a string ends with the character that starts it, here `{delimiter}`"))
}

/// The byte that an escape stands for. The cursor is past the backslash.
fn escape(cursor: &mut Cursor<'_>) -> Fallible<u8> {
    let start = cursor.at - 1;
    let digits = |cursor: &mut Cursor<'_>, radix: u32, most: usize| {
        let digits = cursor.line[cursor.at..].iter().take(most);
        let digits = digits.map_while(|&byte| char::from(byte).to_digit(radix));
        let (count, value) =
            digits.fold((0, 0), |(n, value), digit| (n + 1, value * radix + digit));
        cursor.at += count;
        (count, value)
    };
    if matches!(cursor.peek(), b'0'..=b'7') {
        return u8::try_from(digits(cursor, 8, 3).1)
            .map_err(|_| Mistake::error(cursor.since(start), "an octal escape ends at `\\377`"));
    }
    Ok(match cursor.next_byte().unwrap_or(b'\\') {
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' => b'\r',
        b'e' => 0x1B,
        b'x' => match digits(cursor, 16, 2) {
            (2, value) => value as u8,
            _ => {
                return Err(Mistake::error(
                    cursor.since(start),
                    "`\\x` needs two hexadecimal digits",
                ));
            }
        },
        other => other,
    })
}

/// The strings that SETSTR has defined.
pub type Variables = HashMap<Name, Vec<u8>>;

/// The string of SETSTR or INCLUDESTR: in double quotes, with escapes and `%(name)`.
pub fn interpolated(cursor: &mut Cursor<'_>, variables: &Variables) -> Fallible<Vec<u8>> {
    cursor.expect(b'"', "to open the string")?;
    let (start, mut text) = (cursor.at - 1, Vec::new());
    while text.len() <= limits::LINE_BYTES {
        match (cursor.next_byte(), cursor.peek()) {
            (Some(b'"'), _) => return Ok(text),
            (None, _) | (Some(b'\\'), END) => return Err(unclosed(cursor, start)),
            // An octal escape starts with a zero here.
            (Some(b'\\'), b'1'..=b'7') => {}
            (Some(b'\\'), _) => text.push(escape(cursor)?),
            (Some(b'%'), b'(') => {
                cursor.at += 1;
                let name = cursor.take_while(|byte| byte != b')');
                cursor.expect(b')', "after the name")?;
                if let Some(value) = variables.get(cursor.text(name)) {
                    text.extend_from_slice(value);
                }
            }
            (Some(byte), _) => text.push(byte),
        }
    }
    Err(Mistake::error(cursor.since(start), "the string is longer than the limit of 1 MiB"))
}

/// Text in either kind of quotes, or else up to a blank or a byte in `stops`.
pub fn quoted_or_bare(cursor: &mut Cursor<'_>, stops: &[u8]) -> Span {
    let quote = cursor.token();
    if !matches!(quote, b'"' | b'\'') {
        return cursor.take_while(|byte| !is_blank(byte) && !stops.contains(&byte));
    }
    cursor.at += 1;
    let text = cursor.take_while(|byte| byte != quote);
    cursor.next_byte();
    text
}

/// The arguments of a macro call. If `grouped`, parentheses protect commas.
pub fn arguments(cursor: &mut Cursor<'_>, grouped: bool) -> Vec<Vec<u8>> {
    let mut arguments = Vec::new();
    while !is_blank(cursor.peek()) {
        let (mut argument, mut depth) = (Vec::new(), 0usize);
        while !is_blank(cursor.peek()) {
            match cursor.next_byte() {
                Some(b',') if depth == 0 => break,
                Some(b'\\') => argument.push(cursor.next_byte().unwrap_or(b'\\')),
                Some(byte) => {
                    match byte {
                        b'(' if grouped => depth += 1,
                        b')' => depth = depth.saturating_sub(1),
                        _ => {}
                    }
                    argument.push(byte);
                }
                None => break,
            }
        }
        if let (true, [b'(', inner @ .., b')']) = (grouped, &argument[..]) {
            argument = inner.to_vec();
        }
        arguments.push(argument);
    }
    arguments
}
