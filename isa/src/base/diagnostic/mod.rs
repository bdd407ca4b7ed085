//! Errors and warnings: one model for the macros, build scripts and the command line.

mod lint;
mod render;

pub use lint::{Level, Lint, Lints};
pub use render::Style;

use std::fmt::{self, Display};

use crate::base::limits;
use crate::base::name::{Name, printable};

/// A place in a file, with the text that stands there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    /// The line and the column are both counted from 1.
    pub line: u32,
    pub column: u32,
    /// The text of the line. A long line is cut to the part around the column.
    pub excerpt: String,
    /// The characters of `excerpt` to underline: the first, and how many.
    pub underline: (usize, usize),
    /// The tag of the [`Source`](crate::base::source::Source) that led here.
    pub tag: usize,
    /// Whether the line is written directly in inline source, and not in a file or a macro
    /// expansion.
    pub inline: bool,
}

impl Location {
    /// Points at the bytes `start..end` of `text`, which is line `line` of `file`.
    pub fn new(file: &str, line: u32, text: &[u8], start: usize, end: usize) -> Self {
        const CONTEXT: usize = 100;
        let start = start.min(text.len());
        let end = end.clamp(start, text.len()).min(start + CONTEXT);
        let (from, to) = (start.saturating_sub(CONTEXT), text.len().min(end + CONTEXT));
        let mut excerpt = String::from(if from > 0 { "..." } else { "" });
        let mut width = excerpt.len();
        let mut add = |part: &[u8]| {
            for c in String::from_utf8_lossy(part).chars() {
                let columns = if c == '\t' { 8 - width % 8 } else { 1 };
                excerpt.extend(std::iter::repeat_n(printable(c), columns));
                width += columns;
            }
            width
        };
        let (first, last) = (add(&text[from..start]), add(&text[start..end]));
        add(&text[end..to]);
        excerpt.truncate(excerpt.trim_end_matches(' ').len());
        excerpt.push_str(if to < text.len() { "..." } else { "" });
        let column = String::from_utf8_lossy(&text[..start]).chars().count() as u32 + 1;
        let file = file.chars().map(printable).collect();
        Self { file, line, column, excerpt, underline: (first, last - first), ..Self::default() }
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

/// More about a diagnostic: a macro call or include on the way to it, or a related line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub text: String,
    pub location: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The lint whose level controls this diagnostic, if there is one.
    pub lint: Option<Lint>,
    pub message: String,
    pub location: Option<Box<Location>>,
    pub notes: Vec<Note>,
    pub help: Option<String>,
    /// The tag of the input at fault, where there is no location to carry it.
    pub tag: Option<usize>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            lint: None,
            message: message.into(),
            location: None,
            notes: Vec::new(),
            help: None,
            tag: None,
        }
    }

    pub fn warning(lint: Lint, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, lint: Some(lint), ..Self::error(message) }
    }

    /// The error for a Rust constant where `purpose` needs a number.
    pub fn needs_define(constant: &Name, purpose: &str) -> Self {
        Self::error(format!(
            "{purpose} cannot depend on `{constant}`, whose value only rustc knows"
        ))
        .with_help("give it as a literal: `define NAME = 5`, or `origin = 0x4000`".to_owned())
    }

    /// The error for a Rust array where `purpose` needs its bytes.
    pub fn needs_bytes(array: &Name, purpose: &str) -> Self {
        let help = "give the bytes from a build script, with `Build::data`, or use `includebin`";
        Self::needs_define(array, purpose).with_help(help.to_owned())
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn at(self, location: impl Into<Option<Location>>) -> Self {
        Self { location: location.into().map(Box::new), ..self }
    }

    pub fn tagged(self, tag: usize) -> Self {
        Self { tag: Some(tag), ..self }
    }

    pub fn with_help(self, help: impl Into<Option<String>>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub fn with_note(mut self, text: impl Into<String>, location: Option<Location>) -> Self {
        self.notes.push(Note { text: text.into(), location });
        self
    }
}

/// The diagnostics of one run, in order.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// Adds a diagnostic. After very many of one severity, the rest are only counted.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let (count, plural) = match diagnostic.severity {
            Severity::Error => (&mut self.errors, "errors"),
            Severity::Warning => (&mut self.warnings, "warnings"),
        };
        *count += 1;
        if *count <= limits::DIAGNOSTICS {
            self.list.push(diagnostic);
        } else if *count == limits::DIAGNOSTICS + 1 {
            let message = format!("only the first {} {plural} are shown", limits::DIAGNOSTICS);
            self.list
                .push(Diagnostic { severity: diagnostic.severity, ..Diagnostic::error(message) });
        }
    }

    /// Adds a warning at the level that `lints` gives it.
    pub fn warn(&mut self, lints: Lints, warning: Diagnostic) {
        if let Some(diagnostic) = lints.apply(warning) {
            self.push(diagnostic);
        }
    }

    pub fn warn_all(&mut self, lints: Lints, warnings: impl IntoIterator<Item = Diagnostic>) {
        for warning in warnings {
            self.warn(lints, warning);
        }
    }

    pub fn append(&mut self, other: Self) {
        for diagnostic in other.list {
            self.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.list.iter()
    }

    /// Gives the diagnostics as `Err` if any is an error, and otherwise as `Ok`. It is called
    /// between phases.
    pub fn check(self) -> Result<Self, Self> {
        if self.has_errors() { Err(self) } else { Ok(self) }
    }

    /// These diagnostics, followed by those of a step that failed.
    pub fn then(&self, failure: impl Into<Self>) -> Self {
        let mut all = self.clone();
        all.append(failure.into());
        all
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut diagnostics = Self::default();
        diagnostics.push(diagnostic);
        diagnostics
    }
}

impl Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|diagnostic| writeln!(f, "{}", diagnostic.render(Style::Rustc)))
    }
}
