//! Splits a line into its label and its operation.
//!
//! This runs for every line, so like [`Cursor`] it scans with indices and inlines its small tests.

use super::cursor::{Cursor, END, is_blank, is_symbol_byte};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::text::Span;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Name, Quoted};
use crate::base::source::lookalike;

#[derive(Clone, Copy, Debug, Default)]
pub struct Fields {
    pub label: Option<Span>,
    /// Whether the label has no `:` or `=` after it, and so is a label only because it starts the
    /// line.
    pub label_is_bare: bool,
    pub operation: Option<Span>,
    /// Where the operand, or the comment, starts.
    pub rest: usize,
    pub is_blank: bool,
    /// Whether the line is a comment that starts at the margin.
    pub is_margin_comment: bool,
}

#[inline(always)]
fn starts_comment(byte: u8) -> bool {
    matches!(byte, b'*' | b';' | b'#')
}

/// Whether the text starts with `*pragma`, `*pragmapush` or `*pragmapop`. These look like comments
/// so that other assemblers ignore them.
pub fn is_starred_pragma(text: &[u8]) -> bool {
    let word = text.split(|&byte| is_blank(byte)).next().unwrap_or_default();
    let name = word.strip_prefix(b"**").or(word.strip_prefix(b"*")).unwrap_or_default();
    ["pragma", "pragmapush", "pragmapop"].iter().any(|it| it.as_bytes().eq_ignore_ascii_case(name))
}

impl Fields {
    /// Splits a line by the rules for files. There are no line numbers under `pragma newsource`.
    pub fn split(line: &[u8], pragmas: Pragmas) -> Self {
        let mut cursor = Cursor::new(line, pragmas);
        if cursor.peek().is_ascii_digit() && !cursor.spaced {
            cursor.take_while(|byte| byte.is_ascii_digit());
            cursor.at = if is_blank(cursor.peek()) { line.len().min(cursor.at + 1) } else { 0 };
        }
        let margin = cursor.at;
        cursor.skip_blanks();
        let start = cursor.at;
        let none = Self {
            label: None,
            label_is_bare: false,
            operation: None,
            rest: start,
            is_blank: false,
            is_margin_comment: false,
        };
        match cursor.peek() {
            END => return Self { is_blank: true, ..none },
            first if starts_comment(first) && start == margin => {
                return Self { is_margin_comment: true, ..none };
            }
            first if starts_comment(first) => return none.with_operation_at(cursor),
            _ => {}
        }

        let mut end = start;
        while end < line.len() && !matches!(line[end], b' ' | b'\t'..=b'\r' | b':' | b'=') {
            if line[end] == b';' && pragmas.has(Pragma::Motorola) {
                break;
            }
            end += 1;
        }
        cursor.at = end;
        let marked = matches!(cursor.peek(), b':' | b'=');
        if !marked && start > margin {
            cursor.at = start;
            return none.with_operation_at(cursor);
        }
        cursor.at += usize::from(cursor.peek() == b':');
        cursor.skip_blanks();
        Self { label: Some(Span::new(start, end)), label_is_bare: !marked, ..none }
            .with_operation_at(cursor)
    }

    #[inline(always)]
    pub fn is_comment(&self) -> bool {
        matches!(self, Self { label: None, operation: None, .. })
    }

    /// These fields, with the operation that starts at `cursor`, if one does.
    pub fn with_operation_at(self, mut cursor: Cursor<'_>) -> Self {
        let (line, start) = (cursor.line, cursor.at);
        let mut end = start + 1;
        match cursor.peek() {
            b'=' => {}
            b'*' if matches!(cursor.peek_ahead(1), b'*' | b'p' | b'P')
                && is_starred_pragma(&line[start..]) =>
            {
                end = cursor.word().end as usize;
            }
            END | b'*' | b';' | b'#' => return Self { operation: None, rest: start, ..self },
            _ => {
                while end < line.len() && !is_blank(line[end]) {
                    if cursor.semicolon_ends && line[end] == b';' {
                        break;
                    }
                    end += 1;
                }
            }
        }
        cursor.at = end;
        cursor.skip_blanks();
        Self { operation: Some(Span::new(start, end)), rest: cursor.at, ..self }
    }
}

/// Checks that a label is a name that a symbol can have.
pub fn check_label(line: &[u8], label: Span) -> Fallible<()> {
    let name = label.of(line);
    let mut plain = 0;
    while plain < name.len() && is_symbol_byte(name[plain]) {
        plain += 1;
    }
    let is_local = |part: &[u8]| part.iter().any(|byte| b"$?@".contains(byte));
    let is_foreign = |byte: &u8| byte.is_ascii() && !is_symbol_byte(*byte);
    let help = match name {
        [] => "a label must come before the colon or equals sign",
        _ if plain < name.len() && (name.iter().any(is_foreign) || lookalike(name).is_some()) => {
            "a label holds letters, digits and `_.$?@`; indent the line if this is an instruction"
        }
        [b'0'..=b'9', ..] if !is_local(name) => {
            "there are no numeric labels: give it a name, like `loop@`, or write `1$`"
        }
        [b'@', b'0'..=b'9', ..] => "`@` and a digit start an octal number",
        [b'?', rest @ ..] if !is_local(rest) => "put the `?` after the first character",
        _ => return Ok(()),
    };
    Err(Mistake::error(label, format!("`{}` is not a valid label", Quoted(name))).with_help(help))
}

/// Checks a name that Rust code gives. The command line takes any, since tools generate them.
pub fn check_symbol(name: &Name) -> Result<(), Diagnostic> {
    check_label(name.as_bytes(), Span::new(0, name.as_bytes().len()))
        .map_err(|_| Diagnostic::error(format!("`{name}` is not a valid name for a symbol")))
}
