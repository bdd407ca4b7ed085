//! The warning for lower case in a statement, where BASIC knows neither keywords nor variables.

use std::ops::Range;

use super::keywords::ELSE;
use super::lexer::{LexemeKind, lex};
use super::listing::BasicLine;
use super::{Basic, BasicListing};
use crate::base::diagnostic::{Diagnostic, Lint};

/// Warns of the first such word alone, since what follows `rem` or `data` is not meant as code.
pub fn check(listing: &BasicListing, line: &BasicLine) -> Option<Diagnostic> {
    let span = first_lower_case_word(line.statements())?;
    let word = String::from_utf8_lossy(&line.statements()[span.clone()]);
    let message = format!("BASIC does not know `{word}`, since it has lower case");
    let help = format!(
        "write `{}`; outside strings, `DATA` and comments, lower case gives ?SN ERROR",
        word.to_uppercase()
    );
    let warning = Diagnostic::warning(Lint::LowerCase, message);
    Some(warning.at(listing.locate(line, span)).with_help(help))
}

fn first_lower_case_word(text: &[u8]) -> Option<Range<usize>> {
    // In `GOSUB 100 draw the box`, BASIC never reads the words, so they serve as a comment.
    let mut is_after_jump = false;
    for lexeme in lex(Basic::SuperExtended, text) {
        let at = lexeme.span.start;
        match (lexeme.kind, text[at]) {
            (LexemeKind::Keyword(ELSE), _) | (LexemeKind::Code, b':') => is_after_jump = false,
            // A comma straight after a number goes on with the list of an `ON`.
            (LexemeKind::Code, b',')
                if text[..at].trim_ascii_end().last().is_some_and(u8::is_ascii_digit) =>
            {
                is_after_jump = false;
            }
            (LexemeKind::Code, b'0'..=b'9') => is_after_jump |= ends_with_jump(&text[..at]),
            (LexemeKind::Code, b'a'..=b'z') => {
                let word = word_around(text, at);
                if !is_after_jump || text[word.clone()].eq_ignore_ascii_case(b"ELSE") {
                    return Some(word);
                }
            }
            _ => {}
        }
    }
    None
}

fn ends_with_jump(text: &[u8]) -> bool {
    let letters = Vec::from_iter(text.iter().copied().filter(|&byte| byte != b' '));
    ["GOTO", "GOSUB", "THEN", "ELSE"].iter().any(|jump| letters.ends_with(jump.as_bytes()))
}

fn word_around(text: &[u8], at: usize) -> Range<usize> {
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic();
    let before = text[..at].iter().rev().take_while(is_letter).count();
    at - before..at + text[at..].iter().take_while(is_letter).count()
}
