//! Checks at the end of the source, for unclosed constructs and for sources that were never read.

use super::line::Progress;
use crate::asm::expand::Stream;
use crate::asm::expand::conditions::Branch;
use crate::asm::mistake::{Mistake, Mistakes};
use crate::asm::space::AddressSpace;
use crate::asm::text::{SourcePlace, Span, Texts};
use crate::base::diagnostic::Lint;

/// Reports whatever is still open.
pub fn report(
    stream: &Stream<'_>,
    space: &AddressSpace,
    progress: Progress,
    mistakes: &mut Mistakes,
) {
    let (texts, condition) = (stream.input.texts(), stream.conditions.unclosed());
    let hiding = condition.filter(|&(_, branch)| branch != Branch::Taken);
    let unclosed = [
        (stream.macros.unclosed(), "macro", "endm"),
        (hiding.map(|(place, _)| place), "condition", "endc"),
        (space.structures.unclosed(), "structure", "endstruct"),
        (space.counter.open_module(), "module", "emod"),
    ];
    for (place, what, closer) in unclosed {
        let Some(place) = place else { continue };
        let error =
            Mistake::error(whole_line(place, texts), format!("this {what} is never closed"));
        mistakes.report(place, error.with_help(format!("end it with an indented `{closer}`")));
        mistakes.note_hidden_source();
    }
    if let (Some((place, Branch::Taken)), Progress::Reading) = (condition, progress) {
        let (span, message) = (whole_line(place, texts), "this condition is never closed");
        let warning = Mistake::warning(Lint::OpenCondition, span, message);
        mistakes.report(place, warning.with_help("end it with an indented `endc`"));
    }
}

/// The warning for an END that comes before the last of the sources.
pub fn unread_source(end: SourcePlace, texts: &Texts) -> Mistake {
    let message = "this ends the source, so the files and strings after it are not read";
    Mistake::warning(Lint::UnreadSource, whole_line(end, texts), message)
}

fn whole_line(place: SourcePlace, texts: &Texts) -> Span {
    let line = texts.line(place);
    Span::new(line.len() - line.trim_ascii_start().len(), line.trim_ascii_end().len())
}
