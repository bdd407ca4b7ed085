//! The Rust text that tokens were read from, for what tokens do not show.
//!
//! The file that a span names may be missing, as for a macro from a crate whose paths were
//! remapped, or may have other lines, as for a doc test. So text is trusted only where it
//! [holds](Excerpt::holds) the tokens.

use proc_macro2::Span;

pub struct Excerpt {
    first_line: usize,
    /// The first line is padded to the column at which the text starts.
    lines: Vec<String>,
}

impl Excerpt {
    pub fn of_file(text: &str) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Self { first_line: 1, lines: text.lines().map(str::to_owned).collect() }
    }

    /// The file that a span names, if it can be read.
    pub fn file_at(span: Span) -> Option<Self> {
        Some(Self::of_file(&std::fs::read_to_string(span.unwrap().local_file()?).ok()?))
    }

    /// What a span covers, if rustc still has it.
    pub fn covered_by(span: Span) -> Option<Self> {
        let (text, start) = (span.source_text()?, span.unwrap());
        let padding = " ".repeat(start.column().saturating_sub(1));
        Some(Self { first_line: start.line(), ..Self::of_file(&(padding + &text)) })
    }

    /// The line of this number.
    pub fn line(&self, number: usize) -> Option<&str> {
        self.lines.get(number.checked_sub(self.first_line)?).map(String::as_str)
    }

    /// Whether `text` stands at this line and column.
    pub fn holds(&self, text: &str, line: usize, column: usize) -> bool {
        let mut rest = self.line(line).unwrap_or_default().chars();
        (column < 2 || rest.nth(column - 2).is_some()) && rest.as_str().starts_with(text)
    }
}
