//! Splits the statements of a line as the machine does when it tokenises them.

use std::ops::Range;

use super::keywords::{APOSTROPHE, Basic, BasicToken, DATA, PRINT, REM};

pub struct Lexeme {
    pub kind: LexemeKind,
    pub span: Range<usize>,
    /// How many keywords the machine compares with this text.
    pub comparisons: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LexemeKind {
    Keyword(BasicToken),
    /// The name of a variable, or any other character of a statement.
    Code,
    /// A string, a comment, or a part of the items of `DATA`.
    Literal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Statement,
    Data,
    Comment,
}

pub fn lex(basic: Basic, statements: &[u8]) -> impl Iterator<Item = Lexeme> {
    let (mut start, mut mode) = (0, Mode::Statement);
    std::iter::from_fn(move || {
        let rest = &statements[start..];
        let (kind, length, comparisons) = match (mode, rest.first()?) {
            (Mode::Comment, _) => (LexemeKind::Literal, rest.len(), 0),
            (_, b'"') => (LexemeKind::Literal, string_length(rest), 0),
            (_, b':') | (Mode::Statement, b' ' | b'0'..=b'9' | b';') => (LexemeKind::Code, 1, 0),
            (Mode::Data, _) => (LexemeKind::Literal, 1, 0),
            (Mode::Statement, b'?') => (LexemeKind::Keyword(PRINT), 1, 0),
            (Mode::Statement, _) => look_up(basic, rest),
        };
        mode = match kind {
            LexemeKind::Keyword(REM | APOSTROPHE) => Mode::Comment,
            LexemeKind::Keyword(DATA) => Mode::Data,
            LexemeKind::Keyword(_) | LexemeKind::Code => Mode::Statement,
            LexemeKind::Literal => mode,
        };
        let span = start..start + length;
        start = span.end;
        Some(Lexeme { kind, span, comparisons })
    })
}

/// What the text starts with, how long that is, and how many keywords were tried.
fn look_up(basic: Basic, text: &[u8]) -> (LexemeKind, usize, usize) {
    let dictionary = basic.dictionary();
    let mut entries = dictionary.iter().zip(1..);
    match entries.find(|((word, _), _)| text.starts_with(word.as_bytes())) {
        Some((&(word, token), tried)) => (LexemeKind::Keyword(token), word.len(), tried),
        None => (LexemeKind::Code, name_length(text), dictionary.len()),
    }
}

/// The length of a string with its quotes. The end of the line closes it too.
fn string_length(text: &[u8]) -> usize {
    text[1..].iter().position(|&byte| byte == b'"').map_or(text.len(), |at| at + 2)
}

/// The length of the variable's name that the text starts with, or else 1. No keyword is looked for
/// within a name.
fn name_length(text: &[u8]) -> usize {
    let is_in_name = |byte: &&u8| byte.is_ascii_uppercase() || byte.is_ascii_digit();
    if text[0].is_ascii_uppercase() { text.iter().take_while(is_in_name).count() } else { 1 }
}
