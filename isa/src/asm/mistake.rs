//! The assembler's errors and warnings, which become [`Diagnostics`] once the assembly is over.

use super::symbol::{IsAddress, SymbolTable};
use super::text::{SourcePlace, Span, Texts};
use super::value::SymbolId;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Level, Lint, Lints};
use crate::base::limits;
use crate::base::source::lookalike;

/// An error or a warning, placed within a line but not yet within a file.
pub struct Mistake(Box<Details>);

struct Details {
    span: Span,
    diagnostic: Diagnostic,
    related: Option<(&'static str, SourcePlace)>,
    is_overflow: bool,
    premise: Option<Premise>,
    /// The line that the mistake is about, if that is not the line that reports it.
    other_line: Option<SourcePlace>,
}

/// A condition on a warning, which can be checked only once the whole source has been read.
#[derive(Clone, Copy)]
pub enum Premise {
    AreAddresses(IsAddress, IsAddress),
    IsUnused(SymbolId),
}

impl Premise {
    fn holds(self, symbols: &SymbolTable) -> bool {
        match self {
            Self::AreAddresses(one, other) => symbols.is_address(one) && symbols.is_address(other),
            Self::IsUnused(id) => !symbols.is_used(id),
        }
    }
}

pub type Fallible<T> = Result<T, Mistake>;

impl Mistake {
    pub fn new(span: Span, diagnostic: Diagnostic) -> Self {
        let (related, premise, other_line) = (None, None, None);
        Self(Box::new(Details {
            span,
            diagnostic,
            related,
            is_overflow: false,
            premise,
            other_line,
        }))
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(span, Diagnostic::error(message))
    }

    pub fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Self::new(span, Diagnostic::warning(lint, message))
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.diagnostic.help = Some(help.into());
        self
    }

    pub fn with_optional_help(mut self, help: Option<String>) -> Self {
        self.0.diagnostic.help = help;
        self
    }

    /// Marks the mistake as being about a value that is too large for its field.
    pub fn about_overflow(mut self) -> Self {
        self.0.is_overflow = true;
        self
    }

    pub fn with_premise(mut self, premise: Premise) -> Self {
        self.0.premise = Some(premise);
        self
    }

    pub fn on_line(mut self, place: SourcePlace) -> Self {
        self.0.other_line = Some(place);
        self
    }

    /// Mentions another line. The text is followed by " at" and the line's position.
    pub fn with_related(
        mut self,
        text: &'static str,
        place: impl Into<Option<SourcePlace>>,
    ) -> Self {
        self.0.related = place.into().map(|place| (text, place));
        self
    }
}

/// The mistakes of one assembly. Each pass adds to them, and at the end they are sorted into source
/// order.
pub struct Mistakes {
    lints: Lints,
    list: Vec<(SourcePlace, Mistake)>,
    errors: usize,
    warnings: usize,
    /// Lines that `pragma testmode` expects to fail.
    excused: Vec<u32>,
    /// Warnings whose premises have not been checked yet.
    pending: Vec<(SourcePlace, Premise, Mistake)>,
    hides_source: bool,
}

impl Mistakes {
    const MOST_PENDING: usize = 16 * limits::DIAGNOSTICS;

    pub fn new(lints: Lints) -> Self {
        let (list, excused, pending) = (Vec::new(), Vec::new(), Vec::new());
        Self { lints, list, errors: 0, warnings: 0, excused, pending, hides_source: false }
    }

    pub fn report(&mut self, place: SourcePlace, mut mistake: Mistake) {
        let place = mistake.0.other_line.unwrap_or(place);
        if let Some(premise) = mistake.0.premise.take() {
            if self.pending.len() < Self::MOST_PENDING {
                self.pending.push((place, premise, mistake));
            }
            return;
        }
        let level = mistake.0.diagnostic.lint.map_or(Level::Deny, |lint| self.lints.level(lint));
        let count = match level {
            _ if self.excused.binary_search(&place.order).is_ok() => return,
            Level::Allow => return,
            Level::Warn => &mut self.warnings,
            Level::Deny => &mut self.errors,
        };
        *count += 1;
        if *count <= limits::DIAGNOSTICS + 1 {
            self.list.push((place, mistake));
        }
    }

    /// Reports the pending warnings whose premises hold, and drops the rest.
    pub fn check_premises(&mut self, symbols: &SymbolTable) {
        for (place, premise, warning) in std::mem::take(&mut self.pending) {
            if premise.holds(symbols) {
                self.report(place, warning);
            }
        }
    }

    /// Notes that some source has gone unread, so that a missing name may be no mistake.
    pub fn note_hidden_source(&mut self) {
        self.hides_source = true;
    }

    pub fn hides_source(&self) -> bool {
        self.hides_source
    }

    /// Drops whatever is reported for this line from now on.
    pub fn excuse(&mut self, place: SourcePlace) {
        self.excused.push(place.order);
    }

    pub fn count(&self) -> usize {
        self.errors + self.warnings
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn has_overflows(&self) -> bool {
        self.list.iter().any(|(_, mistake)| mistake.0.is_overflow)
    }

    /// Gives this help to each overflow whose line has no mistake in `other`.
    pub fn advise_overflows_absent_from(&mut self, other: &Self, help: &str) {
        for (place, Mistake(details)) in
            self.list.iter_mut().filter(|(_, mistake)| mistake.0.is_overflow)
        {
            if other.list.iter().all(|(at, _)| at.order != place.order) {
                details.diagnostic.help = Some(help.to_owned());
            }
        }
    }

    /// Whether there are so few errors that a search for a likely spelling is worth its time.
    pub fn are_few(&self) -> bool {
        self.errors < 50
    }

    /// The line, kind and message of each warning so far.
    pub fn warnings(&self) -> impl Iterator<Item = (SourcePlace, Lint, &str)> {
        self.list.iter().filter_map(|(place, Mistake(details))| {
            Some((*place, details.diagnostic.lint?, &*details.diagnostic.message))
        })
    }

    pub fn into_diagnostics(mut self, texts: &Texts) -> Diagnostics {
        self.list.sort_by_key(|(place, _)| place.order);
        let mut diagnostics = Diagnostics::default();
        for (place, Mistake(details)) in self.list {
            let Details { span, mut diagnostic, related, .. } = *details;
            if diagnostic.lint.is_none()
                && let Some(advice) = lookalike(words_around(texts.line(place), span))
            {
                diagnostic.help = Some(advice);
            }
            if let Some((text, other)) = related {
                diagnostic = diagnostic.with_note(text, Some(texts.locate_line(other)));
            }
            diagnostic.notes.append(&mut texts.backtrace(place));
            diagnostics.warn(self.lints, diagnostic.at(texts.locate(place, span)));
        }
        diagnostics
    }
}

/// The line up to the end of the word in which `span` ends: a comment is never the cause.
fn words_around(line: &[u8], span: Span) -> &[u8] {
    let end = (span.end as usize).min(line.len());
    &line[..end + line[end..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count()]
}
