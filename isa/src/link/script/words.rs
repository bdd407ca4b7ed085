//! The words and numbers of a line of a script.

use crate::base::diagnostic::Diagnostic;
use crate::base::name::Quoted;

pub fn hexadecimal(word: &[u8]) -> Option<u32> {
    let digits = match word {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => digits,
        digits => digits,
    };
    let text = str::from_utf8(digits).ok().filter(|text| !text.starts_with('+'))?;
    u32::from_str_radix(text, 16).ok()
}

pub fn number(word: &[u8], most: u32) -> Result<u32, Diagnostic> {
    let number = hexadecimal(word).filter(|&number| number <= most);
    number.ok_or_else(|| expected(&format!("a hexadecimal number up to {most:X}"), word))
}

pub fn expected(wanted: &str, found: &[u8]) -> Diagnostic {
    Diagnostic::error(format!("expected {wanted}, found `{}`", Quoted(found)))
}

/// Splits a line into words, up to any comment. `start` and `end` locate the word that was taken
/// last.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    line: &'a [u8],
    pub start: usize,
    pub end: usize,
}

impl<'a> Words<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        Self { line, start: 0, end: 0 }
    }

    pub fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.line[self.end..].trim_ascii_start();
        let word = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        if matches!(word, [] | [b'#' | b';', ..]) {
            return None;
        }
        self.start = self.line.len() - rest.len();
        self.end = self.start + word.len();
        Some(word)
    }

    pub fn expect(&mut self, wanted: &str) -> Result<&'a [u8], Diagnostic> {
        self.next().ok_or_else(|| Diagnostic::error(format!("expected {wanted} after this")))
    }

    /// The next word, which must be one of `keywords`.
    pub fn keyword(&mut self, keywords: &[&str]) -> Result<&'a [u8], Diagnostic> {
        let wanted = format!("`{}`", keywords.join("` or `"));
        let word = self.expect(&wanted)?;
        if keywords.iter().any(|it| it.as_bytes() == word) {
            Ok(word)
        } else {
            Err(expected(&wanted, word))
        }
    }

    pub fn number(&mut self, most: u32) -> Result<u32, Diagnostic> {
        number(self.expect("a hexadecimal number")?, most)
    }
}
