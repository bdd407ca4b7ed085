//! Guessing what was meant, for errors and warnings.

use super::dispatch::Operation;
use super::{Current, Reader};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::CHOOSE_6309;
use crate::asm::parse::cursor::{END, SEMICOLON, is_blank, is_symbol_byte};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::text::{Margin, Span};
use crate::cpu::{INSTRUCTIONS, Row, Set};
use crate::diagnostic::Lint;
use crate::name::{Quoted, did_you_mean};
use crate::source::looks_like_path;

impl Reader<'_> {
    pub(super) fn unknown_operation(
        &mut self,
        line: &mut Current<'_>,
        label_is_bare: bool,
    ) -> Mistake {
        let word = line.cursor.text(line.operation);
        // Unless it is a near miss, it may be a structure, whose fields are now missing.
        self.contents.has_holes |= line.label.is_some()
            && matches!(line.cursor.peek(), END | b';' | b'*')
            && self.suggestion(word).is_none()
            && Keyword::find_disabled(word).is_none();
        let label = line.label.filter(|_| label_is_bare);
        let is_operation = |span: Span| self.operation(line.cursor.text(span)).is_some();
        let next = { line.cursor }.word();
        match label {
            Some(label) if is_operation(label) => {
                let name = Quoted(line.cursor.text(label));
                line.label = None;
                Mistake::error(
                    label,
                    format!("`{name}` is taken as a label, since it starts the line"),
                )
                .with_help(match porting::has_numeric_label(line.cursor.line) {
                    true => porting::NUMERIC_LABEL,
                    false => "indent the line to make it an operation",
                })
            }
            Some(label) if self.is_typo(line, label) => {
                line.label = None;
                self.unknown_word(line.cursor.text(label), label)
            }
            None if line.label.is_none()
                && is_operation(next)
                && self.lookalike(word).is_none() =>
            {
                // Taking it as the label spares an error at each use.
                line.label = Some(line.operation);
                let other =
                    porting::operation(word).map(|help| format!("; if it is no label, {help}"));
                self.unknown_word(word, line.operation).with_help(format!(
                    "an indented label needs a colon: `{}:`; or start the line with it{}",
                    Quoted(word),
                    other.unwrap_or_default()
                ))
            }
            _ => self.unknown_word(word, line.operation),
        }
    }

    /// In `ldaa count`, whether the first word is the misspelt one.
    fn is_typo(&self, line: &Current<'_>, label: Span) -> bool {
        let (first, second) = (line.cursor.text(label), line.cursor.text(line.operation));
        match line.margin {
            _ if first.starts_with(b"//") => return true,
            Margin::Labels => return false,
            Margin::MostlyLabels if self.suggestion(second).is_some() => return false,
            Margin::MostlyLabels | Margin::Operations => {}
        }
        let has_operand = !matches!(line.cursor.peek(), END | b';');
        !second.iter().all(u8::is_ascii_alphanumeric)
            || Keyword::find_disabled(first).is_some()
            || (!has_operand && self.suggestion(first).is_some())
    }

    fn unknown_word(&self, word: &[u8], span: Span) -> Mistake {
        let (name, pragmas) = (Quoted(word), self.context.pragmas);
        let disabled = Keyword::find_disabled(word).and_then(|it| it.missing_pragma(pragmas));
        // A new spelling changes one line, where a pragma may change how others read.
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
        Mistake::error(span, message).with_any_help(help)
    }

    fn suggestion(&self, word: &[u8]) -> Option<String> {
        porting::operation(word).or_else(|| self.lookalike(word))
    }

    /// Help for a slip of the keyboard. Another assembler's word is none, however near it is to ours.
    fn lookalike(&self, word: &[u8]) -> Option<String> {
        if !self.mistakes.are_few() || porting::operation(word).is_some() {
            return None;
        }
        let stem = word.split(|&byte| !is_symbol_byte(byte)).next().unwrap_or_default();
        if stem.len() < word.len() && self.operation(stem).is_some() {
            return Some(match word[stem.len()] {
                b';' => SEMICOLON.to_owned(),
                _ => format!("put a blank after `{}`", Quoted(stem)),
            });
        }
        let enabled =
            Keyword::all().filter(|(_, it)| it.missing_pragma(self.context.pragmas).is_none());
        let macros = self.macros.names();
        did_you_mean(word, enabled.map(|(name, _)| name.as_bytes()).chain(macros))
    }

    /// A word at the margin with no operation after it, and no colon.
    pub(super) fn check_lone_label(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let Some(label) = line.label else { return Ok(()) };
        let name = line.cursor.text(label);
        if line.margin == Margin::Operations && looks_like_path(name) {
            line.label = None;
            return Err(Mistake::error(label, "this string is source, and not the name of a file")
                .with_help("name a file with `file`"));
        }
        let has_immediate = line.cursor.peek() == b'#' && !is_blank(line.cursor.peek_ahead(1));
        if line.margin == Margin::Operations || (line.margin != Margin::Labels && has_immediate) {
            let mistake = self.unknown_word(name, label);
            if has_immediate || Keyword::find_disabled(name).is_some() {
                return Err(mistake);
            }
            let joined =
                |guess: String| if guess.ends_with('?') { guess + " " } else { guess + "; " };
            let guess = self.suggestion(name).map(joined).unwrap_or_default();
            return Err(
                mistake.with_help(format!("{guess}a label needs a colon: `{}:`", Quoted(name)))
            );
        }
        // With no condition open, an indented ELSE would skip the rest of the source.
        let is_stray = match self.operation(name) {
            Some(Operation::Keyword(Keyword::Directive(Directive::Else | Directive::EndIf))) => {
                self.conditions.depth() == 0
            }
            Some(Operation::Keyword(
                Keyword::Instruction(_)
                | Keyword::Directive(Directive::Dephase | Directive::EndSection),
            )) => false,
            _ => return Ok(()),
        };
        // as9 has no conditions, so in its source those words are labels like any other.
        if !(is_stray && self.context.pragmas.has(Pragma::Motorola)) {
            let shown = Quoted(name);
            let message = format!("`{shown}` is taken as a label, since it starts the line");
            let help = match is_stray {
                true => format!("no condition is open: remove it, or write `{shown}:`"),
                false if porting::has_numeric_label(line.cursor.line) => {
                    porting::NUMERIC_LABEL.to_owned()
                }
                false => format!("indent it to make it an operation, or write `{shown}:`"),
            };
            let warning = Mistake::warning(Lint::MnemonicLabel, label, message).with_help(help);
            self.suspicions.suspect_label(self.context.symbol(name), line.place, warning);
        }
        Ok(())
    }

    /// `1b` is a binary number to us. It must be read as one, but elsewhere it is a label.
    pub(super) fn check_numeric_target(&mut self, row: &Row, line: &Current<'_>) {
        if (row.is_jump() || self.suspicions.has_numbered_line)
            && porting::is_numeric_reference(line.cursor.text(line.operand()))
        {
            let warning = Mistake::warning(
                Lint::NumericLabel,
                line.operand(),
                "this is a binary number, and no label",
            );
            self.context.warnings.push(warning.with_help(porting::NUMERIC_LABEL));
        }
    }
}

/// On a 6809, bytes for a 6309 would crash, so any stand-in is offered first.
fn without_6309(word: &[u8]) -> String {
    let is_stand_in = |row: &Row| {
        row.set == Set::Convenience6809 && row.mnemonic.as_bytes().eq_ignore_ascii_case(word)
    };
    match INSTRUCTIONS.iter().any(is_stand_in) {
        true => format!("`pragma 6809conv` makes it of 6809 instructions; {CHOOSE_6309}"),
        false => CHOOSE_6309.to_owned(),
    }
}
