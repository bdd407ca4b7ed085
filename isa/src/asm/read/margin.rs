//! Tells labels from operations in inline source, which has no column 0 to do that.

use super::vocabulary::{Vocabulary, WordMeaning};
use crate::asm::expand::input::SourceLine;
use crate::asm::parse::cursor::{Cursor, END, is_blank};
use crate::asm::parse::fields::{Fields, is_starred_pragma};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::text::Margin;
use crate::base::source::Inline;
use crate::cpu::Shape;

/// Decides what the margin of inline text holds. It is laid out like a file if it has operations,
/// and none of them is at the margin.
pub fn detect(inline: &Inline, vocabulary: Vocabulary<'_>) -> Margin {
    let pragmas = vocabulary.pragmas;
    let lines =
        || inline.lines.iter().map(|line| (&line.text[..], Fields::split(&line.text, pragmas)));
    let has_indented =
        lines().any(|(line, fields)| fields.operation.is_some() && is_blank(line[0]));
    let supposed = if has_indented { Margin::MostlyLabels } else { Margin::Operations };
    let at_margin = |(line, fields)| starts_with_operation(line, fields, supposed, vocabulary);
    match lines().any(|(_, fields)| fields.operation.is_some()) && !lines().any(at_margin) {
        true => Margin::MostlyLabels,
        false => Margin::Operations,
    }
}

/// Corrects fields that were split by the rules for files.
pub fn correct(fields: Fields, source: &SourceLine, vocabulary: Vocabulary<'_>) -> Fields {
    let (start, margin) = (Cursor::new(source.text(), source.pragmas), source.margin);
    let at = match fields.label {
        Some(label) if starts_with_operation(start.line, fields, margin, vocabulary) => label.start,
        None if margin == Margin::Operations && is_starred_pragma(start.line) => 0,
        _ => return fields,
    };
    Fields::default().with_operation_at(Cursor { at: at as usize, ..start })
}

fn starts_with_operation(
    line: &[u8],
    fields: Fields,
    margin: Margin,
    vocabulary: Vocabulary<'_>,
) -> bool {
    let Some(label) = fields.label.filter(|_| fields.label_is_bare) else { return false };
    let Some(first) = vocabulary.find(label.of(line)) else { return false };
    match fields.operation.and_then(|second| vocabulary.find(second.of(line))) {
        // These directives need a label, so the first word is one.
        Some(WordMeaning::Keyword(Keyword::Directive(
            Directive::Equ | Directive::Macro | Directive::Struct,
        ))) => false,
        // Among indented instructions, `fill ldx #0` and `end rts` have labels. `bra end` has not.
        Some(_) if margin == Margin::MostlyLabels => {
            let has_third_word = !matches!(line.get(fields.rest).unwrap_or(&END), &END | b';');
            needs_operand(&first) && !has_third_word
        }
        _ => true,
    }
}

fn needs_operand(operation: &WordMeaning) -> bool {
    matches!(operation, WordMeaning::Keyword(Keyword::Instruction(row))
        if !matches!(row.shape, Shape::Inherent(_) | Shape::Sequence(..)))
}
