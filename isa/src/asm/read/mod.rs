//! The one pass over the source. It takes each line from the stream, has `parse` take it apart, and
//! carries it out at once, since any directive can change how later lines read.
//!
//! The steps that every line goes through are marked `#[inline(always)]`, because the macros run
//! unoptimised, where each call would copy the line's state.

mod advice;
mod assembler;
mod comments;
mod directives;
mod dispatch;
mod emitter;
mod instruction;
mod labels;
mod line;
mod margin;
mod operands;
mod start;
mod unclosed;
mod vocabulary;

use self::assembler::Assembler;
use self::line::{CurrentLine, LineEffects, Progress};
use self::vocabulary::Vocabulary;
use super::expand::input::{InputStack, SourceLine};
use super::mistake::{Mistake, Mistakes};
use super::options::{Options, Purpose};
use super::parse::fields::Fields;
use super::pragma::Pragma;
use super::program::{Program, TranscriptLine};
use super::size::{SizePolicy, Sizer};
use super::text::{Margin, SourcePlace, Span};
use crate::base::diagnostic::{Diagnostics, Lint};
use crate::base::source::{Files, Source};

const CTRL_Z: u8 = 0x1A;

pub struct Reading {
    pub program: Program,
    pub sizer: Sizer,
    pub mistakes: Mistakes,
    /// Whether reading stopped early: at a limit, or at an error that defeats its [`Purpose`].
    pub abandoned: bool,
    /// Whether precedence made a difference to any expression.
    pub precedence_matters: bool,
}

/// Fails only if a file or a name in the options is at fault; the rest goes into `mistakes`.
pub fn read(
    sources: &[Source],
    options: &Options,
    files: &mut dyn Files,
    policy: SizePolicy,
    purpose: Purpose,
) -> Result<Reading, Diagnostics> {
    let mut reader = Reader {
        options,
        assembler: Assembler::new(files, options, policy, purpose)?,
        mistakes: Mistakes::new(options.lints),
        transcript: Vec::new(),
        progress: Progress::Reading,
        precedence_matters: false,
    };
    for source in sources {
        let Assembler { stream, space, .. } = &mut reader.assembler;
        match reader.progress {
            Progress::Reading => start::open(source, stream, &space.structures)?,
            Progress::Ended(place) => {
                let warning = unclosed::unread_source(place, stream.input.texts());
                reader.mistakes.report(place, warning);
                break;
            }
            Progress::Abandoned => break,
        }
        while let Progress::Reading = reader.progress
            && let Some(line) = reader.assembler.stream.input.next_line()
        {
            reader.read_line(&line);
        }
    }
    Ok(reader.finish())
}

struct Reader<'a> {
    options: &'a Options,
    assembler: Assembler<'a>,
    mistakes: Mistakes,
    transcript: Vec<TranscriptLine>,
    progress: Progress,
    precedence_matters: bool,
}

impl Reader<'_> {
    fn read_line(&mut self, source: &SourceLine) {
        let Some(fields) = self.fields(source) else { return };
        let assembler = &mut self.assembler;
        let context = assembler.context(source, self.options);
        let mut line = CurrentLine::new(source, fields, context, self.options, &self.mistakes);
        let index = assembler.emitter.len();
        dispatch::line(&mut line, fields, assembler);
        if self.options.transcript {
            self.transcript
                .push(line.transcribe((assembler.emitter.len() > index).then_some(index)));
        }
        self.apply(line.effects, source.place);
        self.assembler.compact(self.options);
    }

    #[inline(always)]
    fn apply(&mut self, effects: LineEffects, place: SourcePlace) {
        self.progress = effects.progress;
        self.precedence_matters |= effects.precedence_matters;
        if effects.hides_source {
            self.mistakes.note_hidden_source();
        }
        if !effects.mistakes.is_empty() {
            for mistake in effects.mistakes {
                self.mistakes.report(place, mistake);
            }
        }
    }

    /// Splits a line, unless nothing more is to be done with it.
    #[inline(always)]
    fn fields(&mut self, source: &SourceLine) -> Option<Fields> {
        let (text, Assembler { stream, space, .. }) = (source.text(), &mut self.assembler);
        if let Err(exceeded) = stream.input.charge_line(text) {
            let error = Mistake::error(Span::new(0, text.len()), exceeded.message());
            self.mistakes.report(source.place, error);
            self.progress = Progress::Abandoned;
            return None;
        }
        if let [CTRL_Z, ..] = text {
            end_of_file(source, &mut stream.input, &mut self.mistakes);
            return None;
        }
        if source.pragmas.has(Pragma::TestMode) && text.windows(4).any(|it| it == b";.E:") {
            // The comment says that this line is meant to fail.
            self.mistakes.excuse(source.place);
        }
        let mut fields = Fields::split(text, source.pragmas);
        if fields.is_blank {
            stream.input.end_scope();
        } else if source.margin != Margin::Labels {
            fields = margin::correct(fields, source, Vocabulary::of(stream, &space.structures));
        }
        let is_wanted =
            !fields.is_comment() || stream.macros.is_defining() || self.options.transcript;
        if is_wanted { Some(fields) } else { None }
    }

    fn finish(self) -> Reading {
        let Self { mut assembler, mut mistakes, transcript, progress, precedence_matters, .. } =
            self;
        let abandoned = matches!(progress, Progress::Abandoned);
        if !abandoned {
            unclosed::report(&assembler.stream, &assembler.space, progress, &mut mistakes);
            mistakes.check_premises(assembler.names.tables().0);
        }
        let (program, sizer) = assembler.into_program(transcript);
        Reading { program, sizer, mistakes, abandoned, precedence_matters }
    }
}

fn end_of_file(source: &SourceLine, input: &mut InputStack, mistakes: &mut Mistakes) {
    input.close();
    if source.remainder().iter().any(u8::is_ascii_alphanumeric) {
        let message = "this Ctrl-Z ends the file, and the text after it is ignored";
        let warning = Mistake::warning(Lint::TextAfterEof, Span::new(0, 1), message);
        mistakes.report(source.place, warning);
    }
}
