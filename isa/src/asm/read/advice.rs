//! Guessing what was meant, for errors and warnings.

use super::dispatch::Operation;
use super::{Current, Reader};
use crate::asm::fault::{Fallible, Fault};
use crate::asm::parse::CHOOSE_6309;
use crate::asm::parse::cursor::{Cursor, END, is_blank, is_symbol_byte};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::parse::number::number;
use crate::asm::pragma::Pragma;
use crate::asm::text::{Margin, Span};
use crate::cpu::Register;
use crate::diagnostic::Lint;
use crate::name::{Quoted, nearest};

impl Reader<'_> {
    pub(super) fn unknown_operation(
        &mut self,
        line: &mut Current<'_>,
        label_is_bare: bool,
    ) -> Fault {
        let word = line.cursor.text(line.operation);
        // Unless it is a near miss, it may be a macro or a structure that was to define something.
        self.contents.has_holes |= line.label.is_some()
            && self.suggestion(word).is_none()
            && Keyword::find_disabled(word).is_none();
        let label = line.label.filter(|_| label_is_bare);
        let is_operation = |span: Span| self.operation(line.cursor.text(span)).is_some();
        let next = { line.cursor }.word();
        match label {
            Some(label) if is_operation(label) => {
                let name = Quoted(line.cursor.text(label));
                line.label = None;
                Fault::error(
                    label,
                    format!("`{name}` is taken as a label, since it starts the line"),
                )
                .with_help("indent the line to make it an operation")
            }
            Some(label) if line.margin == Margin::Operations && self.is_typo(line, label) => {
                line.label = None;
                self.unknown_word(line.cursor.text(label), label)
            }
            None if line.label.is_none()
                && is_operation(next)
                && self.suggestion(word).is_none() =>
            {
                // Taking it as the label spares an error at each use.
                line.label = Some(line.operation);
                self.unknown_word(word, line.operation).with_help(format!(
                    "an indented label needs a colon: `{}:`; or start the line with it",
                    Quoted(word)
                ))
            }
            _ => self.unknown_word(word, line.operation),
        }
    }

    /// In `ldaa count`, whether the first word is the misspelt one.
    fn is_typo(&self, line: &Current<'_>, label: Span) -> bool {
        let (first, second) = (line.cursor.text(label), line.cursor.text(line.operation));
        let has_operand = !matches!(line.cursor.peek(), END | b';');
        !second.iter().all(u8::is_ascii_alphanumeric)
            || Keyword::find_disabled(first).is_some()
            || (!has_operand && self.suggestion(first).is_some())
    }

    fn unknown_word(&self, word: &[u8], span: Span) -> Fault {
        let (name, pragmas) = (Quoted(word), self.context.pragmas);
        let disabled = Keyword::find_disabled(word).and_then(|it| it.missing_pragma(pragmas));
        let (message, help) = match disabled {
            Some("6309") => (format!("only the 6309 has `{name}`"), Some(CHOOSE_6309.to_owned())),
            Some(pragma) => (
                format!("`{name}` is not enabled"),
                Some(format!("`pragma {pragma}` makes it available")),
            ),
            None => (
                format!("`{name}` is not an instruction, a directive or a macro"),
                self.suggestion(word),
            ),
        };
        Fault::error(span, message).with_any_help(help)
    }

    fn suggestion(&self, word: &[u8]) -> Option<String> {
        if !self.faults.are_few() {
            return None;
        }
        let stem = word.split(|&byte| !is_symbol_byte(byte)).next().unwrap_or_default();
        if stem.len() < word.len() && self.operation(stem).is_some() {
            return Some(format!("put a blank after `{}`", Quoted(stem)));
        }
        let enabled =
            Keyword::all().filter(|(_, it)| it.missing_pragma(self.context.pragmas).is_none());
        let macros = self.macros.names();
        let near = nearest(word, enabled.map(|(name, _)| name.as_bytes()).chain(macros))?;
        Some(format!("did you mean `{}`?", Quoted(near)))
    }

    /// A word at the margin with no operation after it, and no colon.
    pub(super) fn check_lone_label(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let Some(label) = line.label else { return Ok(()) };
        let name = line.cursor.text(label);
        let has_immediate = line.cursor.peek() == b'#' && !is_blank(line.cursor.peek_ahead(1));
        if line.margin == Margin::Operations || (line.margin != Margin::Labels && has_immediate) {
            let fault = self.unknown_word(name, label);
            if has_immediate || Keyword::find_disabled(name).is_some() {
                return Err(fault);
            }
            let guess = self.suggestion(name).map(|guess| guess + " ").unwrap_or_default();
            return Err(
                fault.with_help(format!("{guess}a label needs a colon: `{}:`", Quoted(name)))
            );
        }
        let is_suspect = match self.operation(name) {
            Some(Operation::Keyword(Keyword::Directive(directive))) => matches!(
                directive,
                Directive::Else | Directive::EndIf | Directive::Dephase | Directive::EndSection
            ),
            Some(Operation::Keyword(Keyword::Instruction(_))) => true,
            _ => false,
        };
        if is_suspect {
            self.suspect_labels.push((self.context.symbol(name), line.place, label));
        }
        Ok(())
    }

    pub(super) fn report_suspect_labels(&mut self) {
        let symbols = &self.context.symbols;
        for &(id, place, span) in &self.suspect_labels {
            let mut spellings = symbols.other_spellings(id).into_iter().chain([id]);
            if !spellings.any(|id| symbols.get(id).used) {
                let name = Quoted(symbols.name(id));
                let message = format!("`{name}` is taken as a label, since it starts the line");
                let help = format!("indent it to make it an operation, or write `{name}:`");
                let warning = Fault::warning(Lint::MnemonicLabel, span, message);
                self.faults.report(place, warning.with_help(help));
            }
        }
    }

    /// Checks that the operand is over, and that what follows is not more of it.
    pub(super) fn end_operand(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if line.cursor.peek() == END {
            return Ok(());
        }
        line.cursor.expect_operand_end()?;
        let mut rest = line.cursor;
        rest.skip_blanks();
        let after_comma = line.cursor.line[line.cursor.at - 1] == b',';
        let start = rest.at;
        // A comment that is lined up in a column is meant as one.
        if matches!(line.cursor.line[line.cursor.at..start], [b' '] | [b' ', b' '])
            && (after_comma
                || matches!(rest.peek(), b'+' | b'-' | b'*' | b'/' | b'&' | b'|' | b','))
            && self.is_all_operand(&mut rest)
            && !self.context.pragmas.has(Pragma::NewSource)
        {
            let message = "this is taken as a comment, since a blank ends the operand";
            let warning = Fault::warning(Lint::SplitOperand, rest.since(start), message);
            let help = "remove the blanks, use `pragma newsource`, or start a comment with `;`";
            self.context.warnings.push(warning.with_help(help));
        }
        Ok(())
    }

    /// Whether only operators between numbers, registers and known symbols come before any `;`.
    fn is_all_operand(&self, rest: &mut Cursor<'_>) -> bool {
        let (start, mut terms, mut after_term) = (rest.at, 0, false);
        loop {
            let is_term = match rest.peek() {
                END | b';' => {
                    return after_term || matches!(rest.text(rest.since(start)), b"+" | b"++");
                }
                b'+' | b'-' | b'*' | b'/' | b'&' | b'|' | b',' | b'(' | b')' => {
                    after_term &= rest.next_byte() == Some(b')');
                    rest.skip_blanks();
                    continue;
                }
                b'0'..=b'9' | b'$' | b'%' => number(rest).is_ok(),
                _ => {
                    let name = rest.symbol();
                    let name = rest.text(name);
                    Register::named(name).is_some()
                        || name.eq_ignore_ascii_case(b"pcr")
                        || self.context.is_defined(name)
                }
            };
            terms += 1;
            if !is_term || after_term || terms > 64 {
                return false;
            }
            after_term = true;
            rest.skip_blanks();
        }
    }
}
