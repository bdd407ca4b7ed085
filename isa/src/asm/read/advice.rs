//! Errors and warnings about unknown or misplaced operations, with guesses at what was meant.

use super::line::{CurrentLine, Label};
use super::vocabulary::{Vocabulary, WordMeaning};
use crate::asm::expand::conditions::Conditions;
use crate::asm::mistake::{Fallible, Mistake, Premise};
use crate::asm::namespace::Namespace;
use crate::asm::parse::CHOOSE_6309;
use crate::asm::parse::cursor::{END, SEMICOLON, is_blank, is_symbol_byte};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::text::{Margin, Span};
use crate::base::diagnostic::Lint;
use crate::base::name::{Quoted, did_you_mean};
use crate::base::source::looks_like_path;
use crate::cpu::{INSTRUCTIONS, Row, Set};

pub fn unknown_operation(
    line: &mut CurrentLine<'_>,
    label_is_bare: bool,
    vocabulary: Vocabulary<'_>,
) -> Mistake {
    let (suggester, word) = (Suggester::new(vocabulary, line), line.text(line.operation));
    // Unless the word is a likely typo, it may name a structure, whose fields are then undefined.
    line.effects.hides_source |= line.label.is_some()
        && matches!(line.cursor.peek(), END | b';' | b'*')
        && suggester.suggestion(word).is_none()
        && Keyword::find_ignoring_pragmas(word).is_none();
    let next = line.text({ line.cursor }.word());
    match line.label {
        Some(Label { span, .. }) if label_is_bare && vocabulary.has(line.text(span)) => {
            line.label = None;
            Mistake::error(span, taken_as_label(line.text(span))).with_help(
                match porting::has_numeric_label(line.cursor.line) {
                    true => porting::NUMERIC_LABEL,
                    false => "indent the line to make it an operation",
                },
            )
        }
        Some(Label { span, .. }) if label_is_bare && is_typo(span, line, suggester) => {
            line.label = None;
            suggester.unknown_word(line.text(span), span)
        }
        None if vocabulary.has(next) && suggester.lookalike(word).is_none() => {
            // Taking the word as the label avoids an error at each use of it.
            line.label = Some(Label { span: line.operation, value: line.context.here });
            let other = porting::operation(word).map(|help| format!("; if it is no label, {help}"));
            suggester.unknown_word(word, line.operation).with_help(format!(
                "an indented label needs a colon: `{}:`; or start the line with it{}",
                Quoted(word),
                other.unwrap_or_default()
            ))
        }
        _ => suggester.unknown_word(word, line.operation),
    }
}

fn taken_as_label(word: &[u8]) -> String {
    format!("`{}` is taken as a label, since it starts the line", Quoted(word))
}

/// Whether the first word of a line like `ldaa count` is a misspelt operation, and not a label.
fn is_typo(label: Span, line: &CurrentLine<'_>, suggester: Suggester<'_>) -> bool {
    let (first, second) = (line.text(label), line.text(line.operation));
    match line.source.margin {
        _ if first.starts_with(b"//") => return true,
        Margin::Labels => return false,
        Margin::MostlyLabels if suggester.suggestion(second).is_some() => return false,
        Margin::MostlyLabels | Margin::Operations => {}
    }
    let has_operand = !matches!(line.cursor.peek(), END | b';');
    !second.iter().all(u8::is_ascii_alphanumeric)
        || Keyword::find_ignoring_pragmas(first).is_some()
        || (!has_operand && suggester.suggestion(first).is_some())
}

/// Checks a word at the margin that has neither a colon nor an operation after it.
pub fn check_lone_label(
    line: &mut CurrentLine<'_>,
    vocabulary: Vocabulary<'_>,
    conditions: &Conditions,
    names: &mut Namespace,
) -> Fallible<()> {
    let Some(Label { span: label, .. }) = line.label else { return Ok(()) };
    let (suggester, name) = (Suggester::new(vocabulary, line), line.text(label));
    if line.source.margin == Margin::Operations && looks_like_path(name) {
        line.label = None;
        return Err(Mistake::error(label, "this string is source, and not the name of a file")
            .with_help("name a file with `file`"));
    }
    let has_immediate = line.cursor.peek() == b'#' && !is_blank(line.cursor.peek_ahead(1));
    if line.source.margin == Margin::Operations
        || (line.source.margin != Margin::Labels && has_immediate)
    {
        let mistake = suggester.unknown_word(name, label);
        if has_immediate || Keyword::find_ignoring_pragmas(name).is_some() {
            return Err(mistake);
        }
        let joined = |guess: String| if guess.ends_with('?') { guess + " " } else { guess + "; " };
        let guess = suggester.suggestion(name).map(joined).unwrap_or_default();
        return Err(mistake.with_help(format!("{guess}a label needs a colon: `{}:`", Quoted(name))));
    }
    // With no condition open, an indented ELSE would skip the rest of the source.
    let is_stray = match vocabulary.find(name) {
        Some(WordMeaning::Keyword(Keyword::Directive(Directive::Else | Directive::EndIf))) => {
            conditions.depth() == 0
        }
        Some(WordMeaning::Keyword(
            Keyword::Instruction(_)
            | Keyword::Directive(Directive::Dephase | Directive::EndSection),
        )) => false,
        _ => return Ok(()),
    };
    // as9 has no conditions, so in its source those words are labels like any other.
    if !(is_stray && line.context.pragmas.has(Pragma::Motorola)) {
        let shown = Quoted(name);
        let help = match is_stray {
            true => format!("no condition is open: remove it, or write `{shown}:`"),
            false if porting::has_numeric_label(line.cursor.line) => {
                porting::NUMERIC_LABEL.to_owned()
            }
            false => format!("indent it to make it an operation, or write `{shown}:`"),
        };
        let warning = Mistake::warning(Lint::MnemonicLabel, label, taken_as_label(name));
        line.report(
            warning.with_help(help).with_premise(Premise::IsUnused(names.id(name, &line.context))),
        );
    }
    Ok(())
}

/// Finds what an unknown word may have been meant as.
#[derive(Clone, Copy)]
struct Suggester<'a> {
    vocabulary: Vocabulary<'a>,
    /// Whether a search for a likely spelling is still worth its time.
    may_search: bool,
}

impl<'a> Suggester<'a> {
    fn new(vocabulary: Vocabulary<'a>, line: &CurrentLine<'_>) -> Self {
        Self { vocabulary, may_search: line.earlier_mistakes.are_few() }
    }

    fn unknown_word(self, word: &[u8], span: Span) -> Mistake {
        let (name, pragmas) = (Quoted(word), self.vocabulary.pragmas);
        let disabled =
            Keyword::find_ignoring_pragmas(word).and_then(|it| it.missing_pragma(pragmas));
        // Prefer another spelling to a pragma: that changes one line, and a pragma may change how
        // other lines are read.
        let disabled = disabled.filter(|_| porting::operation(word).is_none());
        let (message, help) = match disabled {
            Some("6309") => (format!("only the 6309 has `{name}`"), Some(without_6309(word))),
            Some(pragma) => (
                format!("`{name}` is not enabled"),
                Some(format!("`pragma {pragma}` makes it available")),
            ),
            None => (
                format!("`{name}` is not an instruction, a directive or a macro"),
                self.suggestion(word),
            ),
        };
        Mistake::error(span, message).with_optional_help(help)
    }

    fn suggestion(self, word: &[u8]) -> Option<String> {
        porting::operation(word).or_else(|| self.lookalike(word))
    }

    /// Help for a typo. A word of another assembler is not a typo, however near it is to a keyword.
    fn lookalike(self, word: &[u8]) -> Option<String> {
        if !self.may_search || porting::operation(word).is_some() {
            return None;
        }
        let stem = word.split(|&byte| !is_symbol_byte(byte)).next().unwrap_or_default();
        if stem.len() < word.len() && self.vocabulary.has(stem) {
            return Some(match word[stem.len()] {
                b';' => SEMICOLON.to_owned(),
                _ => format!("put a blank after `{}`", Quoted(stem)),
            });
        }
        let enabled =
            Keyword::all().filter(|(_, it)| it.missing_pragma(self.vocabulary.pragmas).is_none());
        let macros = self.vocabulary.macros.names();
        did_you_mean(word, enabled.map(|(name, _)| name.as_bytes()).chain(macros))
    }
}

/// Help for a 6309 instruction in source for a 6809. Its bytes would crash a 6809, so any
/// equivalent made of 6809 instructions is offered first.
fn without_6309(word: &[u8]) -> String {
    let is_stand_in = |row: &Row| {
        row.set == Set::Convenience6809 && row.mnemonic.as_bytes().eq_ignore_ascii_case(word)
    };
    match INSTRUCTIONS.iter().any(is_stand_in) {
        true => format!("`pragma 6809conv` makes it of 6809 instructions; {CHOOSE_6309}"),
        false => CHOOSE_6309.to_owned(),
    }
}
