//! The reader of BASIC text.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::diagnostic::{Diagnostic, Location};
use crate::base::source::{line_bounds, lookalike};

pub const HIGHEST_NUMBER: u16 = 63_999;
/// The machines drop the rest of a longer line.
pub const LONGEST_LINE: usize = 249;

pub struct BasicListing {
    file: String,
    /// The lines that are not blank, in the order of the text.
    pub(super) lines: Vec<BasicLine>,
}

pub struct BasicLine {
    pub number: u16,
    /// The line's place in its file, counted from 1.
    place: u32,
    text: Vec<u8>,
    /// Where the statements start in the text.
    start: usize,
}

impl BasicListing {
    /// Refuses text at which the machine would stop, or that it would silently cut short.
    pub fn read(file: String, text: &[u8]) -> Result<Self, Diagnostic> {
        let placed = (1..).zip(lines(text)).filter(|(_, line)| !line.trim_ascii().is_empty());
        let lines = placed.map(|(place, line)| BasicLine::read(&file, place, line));
        Ok(Self { lines: lines.collect::<Result<_, _>>()?, file })
    }

    /// The lines that the machine keeps, by their numbers. The last line of a number wins, and a
    /// number alone deletes it.
    pub(super) fn program(&self) -> Vec<&BasicLine> {
        let by_number = BTreeMap::from_iter(self.lines.iter().map(|line| (line.number, line)));
        by_number.into_values().filter(|line| !line.statements().is_empty()).collect()
    }

    /// The place of a part of a line's statements.
    pub(super) fn locate(&self, line: &BasicLine, span: Range<usize>) -> Location {
        let (start, end) = (line.start + span.start, line.start + span.end);
        Location::new(&self.file, line.place, &line.text, start, end)
    }

    /// An error whose message is the name of the file, followed by `rest`.
    pub(super) fn error(&self, rest: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` {rest}", self.file))
    }
}

impl BasicLine {
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn statements(&self) -> &[u8] {
        &self.text[self.start..]
    }

    fn read(file: &str, place: u32, line: &[u8]) -> Result<Self, Diagnostic> {
        let error = |message: String, start: usize, end: usize| {
            Diagnostic::error(message).at(Location::new(file, place, line, start, end))
        };
        // The machines would drop a tab, and so join the words around it.
        let text = Vec::from_iter(line.iter().map(|&byte| if byte == b'\t' { b' ' } else { byte }));
        let indent = text.iter().take_while(|&&byte| byte == b' ').count();
        if let Some(at) = text.iter().position(|byte| !matches!(byte, b' '..=b'~')) {
            let usual = match text.get(indent) {
                Some(b'0'..=b'9') => "in a string, write it with `CHR$`",
                _ => "if this file is no BASIC, give it the type `data`",
            };
            let message = "BASIC text can hold only printable ASCII".to_owned();
            let help = lookalike(line).unwrap_or(usual.into());
            return Err(error(message, at, at + 1).with_help(help));
        }
        if text.len() > LONGEST_LINE {
            let message =
                format!("a line of BASIC holds {LONGEST_LINE} characters, not {}", text.len());
            return Err(error(message, LONGEST_LINE, text.len()));
        }
        match leading_number(&text) {
            (Some(number @ ..=HIGHEST_NUMBER), start) => Ok(Self { number, place, text, start }),
            (_, start) => {
                let message =
                    format!("a line of BASIC starts with a number, up to {HIGHEST_NUMBER}");
                Err(error(message, indent, text[..start].trim_ascii_end().len().max(indent + 1)))
            }
        }
    }
}

/// The number of a line, and where its statements start. BASIC passes over blanks, even within a
/// number.
pub fn leading_number(line: &[u8]) -> (Option<u16>, usize) {
    let start = line.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b' ')).count();
    let digits = line[..start].iter().filter(|byte| byte.is_ascii_digit());
    (String::from_iter(digits.map(|&digit| char::from(digit))).parse().ok(), start)
}

/// The lines of a text, with any kind of line end.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (end, next) = (start < text.len()).then(|| line_bounds(text, start))?;
        Some(&text[std::mem::replace(&mut start, next)..end])
    })
}
