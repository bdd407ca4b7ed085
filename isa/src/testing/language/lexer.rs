//! Text to tokens, by the lexical rules of Rust.

use super::{Delimiter, Literal, SyntaxError, Token, TokenKind, TokenSpan};

const SIGNS: &str = "!#$%&*+,-./:;<=>?@^|~";

/// The tokens of `text`, without its comments. Their spans count its bytes.
pub fn lex(text: &str) -> Result<Vec<Token>, SyntaxError> {
    let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::new());
    let mut end = text.len() - text.trim_start_matches('\u{FEFF}').len();
    loop {
        let start = skip_blanks(text, end)?;
        let Some(first) = text[start..].chars().next() else { break };
        let at_first = TokenSpan { start, end: start + first.len_utf8() };
        let (kind, length) =
            token(first, &text[start..]).map_err(|problem| SyntaxError::new(at_first, problem))?;
        match kind {
            TokenKind::Open(delimiter) => open.push((delimiter, at_first)),
            TokenKind::Close if open.pop().map(|it| it.0) != delimiter(first) => {
                return Err(SyntaxError::new(at_first, "this bracket closes none of its kind"));
            }
            _ => {}
        }
        let span = TokenSpan { start, end: start + length };
        let text = text[start..span.end].to_owned();
        tokens.push(Token { kind, text, follows_blank: start > end, span });
        end = span.end;
    }
    match open.pop() {
        Some((_, span)) => Err(SyntaxError::new(span, "this bracket is never closed")),
        None => Ok(tokens),
    }
}

/// The first offset from `start` on that is neither white space nor a comment.
fn skip_blanks(text: &str, start: usize) -> Result<usize, SyntaxError> {
    let mut rest = text[start..].trim_start();
    loop {
        let start = text.len() - rest.len();
        let length = match rest.as_bytes() {
            [b'/', b'/', ..] => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            [b'/', b'*', ..] => block_comment_length(rest).ok_or_else(|| {
                SyntaxError::new(TokenSpan { start, end: start + 2 }, "this comment never ends")
            })?,
            _ => return Ok(start),
        };
        rest = rest[length..].trim_start();
    }
}

/// Block comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 {
        (depth, length) = match text.as_bytes().get(length..length + 2)? {
            b"/*" => (depth + 1, length + 2),
            b"*/" => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}

fn delimiter(bracket: char) -> Option<Delimiter> {
    match bracket {
        '(' | ')' => Some(Delimiter::Parenthesis),
        '[' | ']' => Some(Delimiter::Bracket),
        '{' | '}' => Some(Delimiter::Brace),
        _ => None,
    }
}

/// The kind and the length of the token at the start of `text`, whose first character is `first`.
fn token(first: char, text: &str) -> Result<(TokenKind, usize), &'static str> {
    if let Some(delimiter) = delimiter(first) {
        let opens = "([{".contains(first);
        return Ok((if opens { TokenKind::Open(delimiter) } else { TokenKind::Close }, 1));
    }
    if SIGNS.contains(first) {
        let is_joint = text[1..].starts_with(|next| SIGNS.contains(next));
        return Ok((TokenKind::Sign { is_joint }, 1));
    }
    let (word, rest) = text.split_at(word_length(text));
    let length = match (word, rest.as_bytes()) {
        ("" | "b", [b'"' | b'\'', ..]) => word.len() + quoted_length(rest).ok_or(UNCLOSED)?,
        ("r", [b'#', next, ..]) if !b"#\"".contains(next) => {
            return Ok((TokenKind::Word, 2 + word_length(&rest[1..])));
        }
        ("r" | "br", [b'"' | b'#', ..]) => word.len() + raw_length(rest).ok_or(UNCLOSED)?,
        ("", _) => return Err("this character cannot stand in a test"),
        _ if !first.is_ascii_digit() => return Ok((TokenKind::Word, word.len())),
        (_, [b'.', b'0'..=b'9', ..]) => word.len() + 1 + word_length(&rest[1..]),
        _ => word.len(),
    };
    let literal = literal(&text[..length]).ok_or("this is not a valid literal")?;
    Ok((TokenKind::Literal(literal), length))
}

const UNCLOSED: &str = "this quote is never closed";

fn word_length(text: &str) -> usize {
    text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len())
}

/// The length of a string or a character, with both its quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The length of a raw string, from after its `r`.
fn raw_length(text: &str) -> Option<usize> {
    let (hashes, contents) = text.split_once('"')?;
    Some(2 * (hashes.len() + 1) + contents.find(&format!("\"{hashes}"))?)
}

fn literal(written: &str) -> Option<Literal> {
    // rustc reads CR LF in a string as LF, so a file from Windows gives the same text.
    Some(match litrs::Literal::parse(written.replace("\r\n", "\n")).ok()? {
        litrs::Literal::Integer(it) => {
            Literal::Integer { value: it.value()?, suffix: it.suffix().to_owned() }
        }
        litrs::Literal::Byte(it) => Literal::Byte(it.value()),
        litrs::Literal::Char(it) => Literal::Character(it.value()),
        litrs::Literal::String(it) => Literal::Text(Ok(it.value().to_owned())),
        litrs::Literal::ByteString(it) => Literal::Bytes(it.value().to_vec()),
        _ => Literal::Other,
    })
}
