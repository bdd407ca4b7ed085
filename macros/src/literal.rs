//! The lines of a string literal, each with its place in the Rust file.

use asm6809_isa::base::source::{Inline, InlineLine};
use proc_macro::Span;
use proc_macro2::Literal;

/// The lines of a string literal, whose contents are `value`.
pub fn lines(token: &Literal, value: &[u8]) -> Inline {
    let span = token.span().unwrap();
    let starts = line_starts(&token.to_string(), span.line() as u32, span.column() as u32);
    placed(span, value, &starts)
}

/// The lines of a string that the macro call at `span` has made. All are placed at that call.
pub fn made_at(span: Span, value: &str) -> Inline {
    placed(span, value.as_bytes(), &[(span.line() as u32, span.column() as u32)])
}

fn placed(span: Span, value: &[u8], starts: &[(u32, u32)]) -> Inline {
    let mut lines = InlineLine::split(value);
    for (index, line) in lines.iter_mut().enumerate() {
        (line.line, line.column) = starts[index.min(starts.len() - 1)];
    }
    Inline::new(span.file(), lines)
}

/// The line and column at which each line of the value is written.
fn line_starts(written: &str, mut line: u32, mut column: u32) -> Vec<(u32, u32)> {
    let (prefix, text) = written.split_once('"').unwrap_or_default();
    let has_escapes = !prefix.contains('r');
    column += prefix.len() as u32 + 1;
    let mut starts = vec![(line, column)];
    let (mut escaped, mut skipping) = (false, false);
    for c in text.chars() {
        let at_start = starts.last() == Some(&(line, column - u32::from(escaped)));
        (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        // A backslash at the end of a line swallows the white space after it.
        skipping = (escaped && c == '\n') || (skipping && c.is_ascii_whitespace());
        if skipping && at_start {
            starts.pop();
            starts.push((line, column));
        } else if !skipping && (c == '\n' || (escaped && c == 'n')) {
            starts.push((line, column));
        }
        escaped = has_escapes && c == '\\' && !escaped;
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::line_starts;

    #[test]
    fn a_raw_string_breaks_only_at_real_line_ends() {
        assert_eq!(line_starts("r#\"a\\n\n b\"#", 5, 9), [(5, 12), (6, 1)]);
    }

    #[test]
    fn escapes_break_and_join_lines() {
        assert_eq!(line_starts(r#""a\nb\\nc""#, 1, 1), [(1, 2), (1, 5)]);
        assert_eq!(line_starts("\"a\\n\\\n   b \\\n c\"", 1, 1), [(1, 2), (2, 4)]);
    }
}
