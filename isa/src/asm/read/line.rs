//! The line that is being read, and its effects.

use crate::asm::context::LineContext;
use crate::asm::expand::input::{LimitExceeded, SourceLine};
use crate::asm::mistake::{Fallible, Mistake, Mistakes};
use crate::asm::options::Options;
use crate::asm::parse::Findings;
use crate::asm::parse::cursor::Cursor;
use crate::asm::parse::fields::Fields;
use crate::asm::program::{AddressColumn, ListingRole, TranscriptLine};
use crate::asm::text::{SourcePlace, Span};
use crate::asm::value::LazyValue;
use crate::base::diagnostic::Lint;
use crate::base::name::Quoted;

#[derive(Clone, Copy)]
pub enum Progress {
    Reading,
    /// The line at this place has ended the source with END.
    Ended(SourcePlace),
    Abandoned,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub span: Span,
    pub value: LazyValue,
}

/// The effects of a line that the main loop applies.
pub struct LineEffects {
    /// The line's errors and warnings.
    pub mistakes: Vec<Mistake>,
    pub role: ListingRole,
    pub column: AddressColumn,
    /// Whether the line has kept some source from being read, so that later names may be undefined.
    pub hides_source: bool,
    pub precedence_matters: bool,
    pub progress: Progress,
}

pub struct CurrentLine<'a> {
    pub source: &'a SourceLine,
    pub options: &'a Options,
    pub earlier_mistakes: &'a Mistakes,
    pub context: LineContext,
    /// The label that is still to be defined. A directive that gives it another meaning, such as
    /// EQU, takes it.
    pub label: Option<Label>,
    pub operation: Span,
    /// The parser's position in the operand.
    pub cursor: Cursor<'a>,
    operand_start: usize,
    pub effects: LineEffects,
}

impl<'a> CurrentLine<'a> {
    #[inline(always)]
    pub fn new(
        source: &'a SourceLine,
        fields: Fields,
        context: LineContext,
        options: &'a Options,
        earlier_mistakes: &'a Mistakes,
    ) -> Self {
        let cursor = Cursor { at: fields.rest, ..Cursor::new(source.text(), context.pragmas) };
        let (label, column) = match fields.label {
            None => (None, AddressColumn::Blank),
            Some(span) => (
                Some(Label { span, value: context.here }),
                if let b"!" = cursor.text(span) {
                    AddressColumn::Blank
                } else {
                    AddressColumn::Address(context.load)
                },
            ),
        };
        let effects = LineEffects {
            mistakes: Vec::new(),
            role: if fields.is_comment() { ListingRole::Comment } else { ListingRole::Assembled },
            column,
            hides_source: false,
            precedence_matters: false,
            progress: Progress::Reading,
        };
        let operation = if let Some(span) = fields.operation { span } else { Span::new(0, 0) };
        Self {
            source,
            options,
            earlier_mistakes,
            context,
            label,
            operation,
            cursor,
            operand_start: fields.rest,
            effects,
        }
    }

    #[inline(always)]
    pub fn text(&self, span: Span) -> &'a [u8] {
        self.cursor.text(span)
    }

    /// The operand, as far as it has been parsed.
    pub fn operand(&self) -> Span {
        self.cursor.since(self.operand_start)
    }

    /// The operand and the comment.
    pub fn after_operation(&self) -> &'a [u8] {
        &self.cursor.line[self.operand_start..]
    }

    /// An error about the operation as a whole.
    pub fn error(&self, message: impl Into<String>) -> Mistake {
        Mistake::error(self.operation, message)
    }

    pub fn report(&mut self, mistake: Mistake) {
        self.effects.mistakes.push(mistake);
    }

    pub fn warn(&mut self, lint: Lint, span: Span, message: &str, help: &str) {
        self.report(Mistake::warning(lint, span, message).with_help(help));
    }

    /// Moves a parser's findings into the line's effects.
    pub fn note(&mut self, findings: &mut Findings) {
        self.effects.precedence_matters |= findings.precedence_matters;
        if !findings.warnings.is_empty() {
            self.effects.mistakes.append(&mut findings.warnings);
        }
    }

    /// Makes this line the last, and says which limit was the cause.
    pub fn abandon(&mut self, exceeded: LimitExceeded) -> Mistake {
        self.effects.progress = Progress::Abandoned;
        self.error(exceeded.message())
    }

    /// The label, for an operation that needs one to name something.
    pub fn needed_label(&self) -> Fallible<Label> {
        self.label.ok_or_else(|| {
            let operation = Quoted(self.text(self.operation));
            self.error(format!("`{operation}` needs a label"))
                .with_help(format!("start the line with a name: `name {operation} ...`"))
        })
    }

    /// Like [`needed_label`](Self::needed_label), but takes the label, so that it is not also
    /// defined as the line's address.
    pub fn take_label(&mut self) -> Fallible<Span> {
        let label = self.needed_label()?;
        self.label = None;
        Ok(label.span)
    }

    /// The line's entry for a listing. `statement` is the index of the statement that it has
    /// emitted, if any.
    pub fn transcribe(&self, statement: Option<usize>) -> TranscriptLine {
        TranscriptLine {
            place: self.source.place,
            pragmas: self.source.pragmas,
            role: self.effects.role,
            column: self.effects.column,
            label: self.label.map(|label| label.span),
            line: statement,
            is_noexpand: self.source.is_noexpand,
        }
    }

    /// Gives any label another value than the address at which the line began.
    pub fn move_label(&mut self, value: LazyValue) {
        if let Some(label) = &mut self.label {
            label.value = value;
        }
    }
}
