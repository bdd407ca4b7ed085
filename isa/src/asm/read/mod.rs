//! The one pass over the source. It takes lines from `expand`, has `parse` take them apart and
//! `size` measure them, and carries out directives, since each can change how later lines read.

mod addresses;
mod advice;
mod comments;
mod conditions;
mod counter;
mod data;
mod dispatch;
mod expansion;
mod labels;
mod margin;
mod sections;
mod structs;
mod suspicions;
mod switches;

use self::counter::Counter;
use self::structs::Structs;
use self::suspicions::Suspicions;
use super::encode;
use super::expand::conditions::{Branch, Conditions};
use super::expand::include::Finder;
use super::expand::macros::{Draft, Macros};
use super::expand::{Excess, Input, SourceLine};
use super::mistake::{Mistake, Mistakes};
use super::options::Options;
use super::parse::Context;
use super::parse::cursor::Cursor;
use super::parse::fields::Fields;
use super::parse::strings::Variables;
use super::pragma::Pragma;
use super::program::{AddressColumn, Contents, ListingRole, Program, TranscriptLine};
use super::size::{Policy, Sizer};
use super::statement::{Line, Statement};
use super::symbol::Scope;
use super::text::{Margin, Place, Span};
use super::value::{OptionalValue, SectionId, Value};
use crate::diagnostic::{Diagnostics, Lint};
use crate::limits;
use crate::source::{Files, Source};
use crate::table::Table;

/// Enough that most forward references are met within one.
const LINES_IN_A_BATCH: usize = 16_384;

/// Why the source is read. Only an assembly needs it to be free of errors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Assemble,
    /// To list the files that it reads.
    Depend,
    /// Likewise, with the includes that are missing: the build is about to make them.
    DependOnMissing,
    Preprocess,
}

pub struct Reading {
    pub program: Program,
    pub sizer: Sizer,
    pub mistakes: Mistakes,
    /// Whether it stopped short: at a limit, or at an error that spoils its purpose.
    pub abandoned: bool,
    /// Whether precedence made a difference to any expression.
    pub has_regrouped: bool,
}

/// Fails only if a file or a name in the options is at fault; the rest goes into `mistakes`.
pub fn read(
    sources: &[Source],
    options: &Options,
    files: &mut dyn Files,
    policy: Policy,
    purpose: Purpose,
) -> Result<Reading, Diagnostics> {
    let mut reader = Reader {
        options,
        purpose,
        finder: Finder::new(files, &options.include_folders),
        input: Input::default(),
        context: Context::new(options.pragmas, options.makes_object()),
        conditions: Conditions::default(),
        macros: Macros::default(),
        draft: None,
        strings: Variables::default(),
        structs: Structs::default(),
        counter: Counter::default(),
        section: None,
        section_ids: Table::default(),
        open_module: None,
        suspicions: Suspicions::default(),
        sizer: Sizer::new(policy),
        contents: Contents::default(),
        compacted: 0,
        mistakes: Mistakes::new(options.lints),
        state: State::Reading,
    };
    reader.predefine()?;
    for source in sources {
        match reader.state {
            State::Reading => reader.open_source(source)?,
            State::Ended(place) => {
                reader.report_unread_source(place);
                break;
            }
            State::Abandoned => break,
        }
        while matches!(reader.state, State::Reading)
            && let Some(line) = reader.input.next_line()
        {
            reader.line(&line);
            if reader.contents.lines.len() >= reader.compacted + LINES_IN_A_BATCH {
                reader.compact();
            }
        }
    }
    Ok(reader.finish())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reading,
    /// END has been met, here.
    Ended(Place),
    Abandoned,
}

struct Reader<'a> {
    options: &'a Options,
    purpose: Purpose,
    finder: Finder<'a>,
    input: Input,
    context: Context,
    conditions: Conditions,
    macros: Macros,
    draft: Option<Draft>,
    strings: Variables,
    structs: Structs,
    counter: Counter,
    section: Option<SectionId>,
    section_ids: Table<SectionId>,
    /// The MOD that awaits its EMOD.
    open_module: Option<Place>,
    suspicions: Suspicions,
    sizer: Sizer,
    contents: Contents,
    /// How many of its lines have had their chance to be compacted.
    compacted: usize,
    mistakes: Mistakes,
    state: State,
}

/// The line being read.
struct Current<'a> {
    /// Within the operand.
    cursor: Cursor<'a>,
    operand_start: usize,
    place: Place,
    margin: Margin,
    /// A directive that gives the label a meaning of its own takes it.
    label: Option<Span>,
    label_value: Value,
    operation: Span,
    /// As they were when the line began.
    scope: Scope,
    section: Option<SectionId>,
    role: ListingRole,
    column: AddressColumn,
}

impl Current<'_> {
    /// The operand, as far as it has been parsed.
    fn operand(&self) -> Span {
        self.cursor.since(self.operand_start)
    }

    /// An error about the operation as a whole.
    fn error(&self, message: impl Into<String>) -> Mistake {
        Mistake::error(self.operation, message)
    }
}

impl Reader<'_> {
    fn line(&mut self, source: &SourceLine) {
        let (text, place, pragmas) = (source.text(), source.place, self.context.pragmas);
        let too_long =
            if text.len() > limits::LINE_BYTES { Err(Excess::LineLength) } else { Ok(()) };
        if let Err(excess) = too_long.and(self.input.spend(1, 0)) {
            let mistake = self.abandon(excess, Span::new(0, text.len()));
            return self.mistakes.report(place, mistake);
        }
        if let [0x1A, ..] = text {
            return self.end_of_file(source);
        }
        if pragmas.has(Pragma::TestMode) {
            self.excuse_expected_error(text, place);
        }

        if let [b'0' | b'1'] | [b'0' | b'1', b' ' | b'\t', ..] = text {
            self.suspicions.has_numbered_line = true;
        }
        let mut fields = Fields::split(text, pragmas);
        if fields.is_blank {
            self.input.end_scope();
        } else if !matches!(source.margin, Margin::Labels) {
            fields = self.read_margin(Cursor::new(text, pragmas), fields, source.margin);
        }
        let is_comment = fields.label.is_none() && fields.operation.is_none();
        if is_comment && self.draft.is_none() && !self.options.transcript {
            return;
        }

        self.context.scope = self.input.scope();
        (self.context.here, self.context.dot) = match self.structs.is_defining() {
            true => (Value::ZERO, Value::ZERO),
            false => self.counter.star_and_dot(&mut self.context.values),
        };
        let address = if self.structs.is_defining() { Value::ZERO } else { self.counter.load() };
        let mut line = Current {
            cursor: Cursor { at: fields.rest, ..Cursor::new(text, pragmas) },
            operand_start: fields.rest,
            place,
            margin: source.margin,
            label: fields.label,
            label_value: self.context.here,
            operation: fields.operation.unwrap_or_default(),
            scope: self.context.scope,
            section: self.section,
            role: if is_comment { ListingRole::Comment } else { ListingRole::Assembled },
            column: match fields.label {
                Some(label) if !matches!(label.of(text), b"!") => AddressColumn::Address(address),
                _ => AddressColumn::Blank,
            },
        };
        let lines_before = self.contents.lines.len();
        if self.draft.is_some() {
            self.definition_line(&mut line, fields);
        } else if self.conditions.are_skipping() {
            self.skipped_line(&mut line);
        } else {
            self.assembled_line(&mut line, fields.label_is_bare);
        }
        self.define_label(&mut line);
        while let Some(warning) = self.context.warnings.pop() {
            self.mistakes.report(place, warning);
        }

        while let Some(doubt) = self.context.doubts.pop() {
            self.suspicions.doubt(place, doubt);
        }
        if self.options.transcript {
            let Current { role, column, label, .. } = line;
            let line = (self.contents.lines.len() > lines_before).then_some(lines_before);
            let is_noexpand = source.is_noexpand;
            self.contents.transcript.push(TranscriptLine {
                place,
                pragmas,
                role,
                column,
                label,
                line,
                is_noexpand,
            });
        }
    }

    /// Adds a line that takes space at the current address.
    fn emit(&mut self, line: &Current<'_>, statement: Statement) {
        let end = self.emit_at(self.counter.load(), line, statement);
        self.counter.advance_to(end);
    }

    /// Adds a line at `address`, and returns the address after it.
    fn emit_at(&mut self, address: Value, line: &Current<'_>, statement: Statement) -> Value {
        let (operand, here) = (line.operand(), self.context.here);
        let phase =
            if here == address { OptionalValue::NONE } else { self.context.values.optional(here) };
        self.contents.lines.push(Line {
            place: line.place,
            operand: if operand.is_empty() { line.operation } else { operand },
            address,
            phase,
            length: 0,
            pragmas: self.context.pragmas,
            section: self.section,
            statement,
        });
        self.sizer.place(&mut self.contents.lines, &mut self.context.values)
    }

    /// Gives up the records of finished lines, unless a listing, a line table or a section needs them.
    fn compact(&mut self) {
        let Self { options, context, contents, .. } = self;
        if !options.transcript
            && !options.debug_info
            && !options.makes_object()
            && self.sizer.is_settled()
        {
            let tables = (&self.input.texts, &context.symbols, &mut context.values);
            encode::compact(self.compacted, contents, tables, options);
        }
        self.compacted = contents.lines.len();
    }

    /// Stops reading, and says which limit was the cause.
    fn abandon(&mut self, excess: Excess, span: Span) -> Mistake {
        self.state = State::Abandoned;
        Mistake::error(span, excess.message())
    }

    /// Reports what is still open, and hands over the results.
    fn finish(mut self) -> Reading {
        let abandoned = self.state == State::Abandoned;
        if !abandoned {
            self.report_unclosed();
            self.suspicions.report(&self.context.symbols, &mut self.mistakes);
        }
        let Context { mut symbols, mut values, has_regrouped, .. } = self.context;
        symbols.close(&mut values);
        let program = Program { texts: self.input.texts, symbols, values, contents: self.contents };
        Reading { program, sizer: self.sizer, mistakes: self.mistakes, abandoned, has_regrouped }
    }

    fn report_unread_source(&mut self, end: Place) {
        let message = "this ends the source, so the files and strings after it are not read";
        self.mistakes
            .report(end, Mistake::warning(Lint::UnreadSource, self.whole_line(end), message));
    }

    fn report_unclosed(&mut self) {
        let condition = self.conditions.unclosed();
        let hiding = condition.filter(|&(_, branch)| branch != Branch::Taken);
        let unclosed = [
            (self.draft.as_ref().map(|draft| draft.place), "macro", "endm"),
            (hiding.map(|(place, _)| place), "condition", "endc"),
            (self.structs.unclosed(), "structure", "endstruct"),
            (self.open_module, "module", "emod"),
        ];
        for (place, what, closer) in unclosed {
            let Some(place) = place else { continue };
            let mistake =
                Mistake::error(self.whole_line(place), format!("this {what} is never closed"));
            self.mistakes
                .report(place, mistake.with_help(format!("end it with an indented `{closer}`")));
            self.contents.has_holes = true;
        }
        if let (Some((place, Branch::Taken)), State::Reading) = (condition, self.state) {
            let (span, message) = (self.whole_line(place), "this condition is never closed");
            let warning = Mistake::warning(Lint::OpenCondition, span, message);
            self.mistakes.report(place, warning.with_help("end it with an indented `endc`"));
        }
    }

    fn whole_line(&self, place: Place) -> Span {
        let line = self.input.texts.line(place);
        Span::new(line.len() - line.trim_ascii_start().len(), line.trim_ascii_end().len())
    }
}
