//! Conditional assembly.

use super::{Current, Purpose, Reader, State};
use crate::asm::expand::conditions::Branch;
use crate::asm::expand::macros::Draft;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::cursor::{is_blank, is_symbol_byte};
use crate::asm::parse::expression::expression;
use crate::asm::parse::keyword::{Directive, Keyword, Test};
use crate::asm::parse::strings::quoted_or_bare;
use crate::asm::pragma::Pragma;
use crate::asm::program::ListingRole;
use crate::asm::unresolved::Explainer;
use crate::asm::value::{self, Unknown, Value};
use crate::diagnostic::Lint;

impl Reader<'_> {
    /// A line in a false condition. Only what opens or closes something is looked at.
    pub(super) fn skipped_line(&mut self, line: &mut Current<'_>) {
        line.role = if line.role == ListingRole::Comment {
            ListingRole::SkippedComment
        } else {
            ListingRole::Skipped
        };
        match Keyword::find(line.cursor.text(line.operation), self.context.pragmas) {
            Some(Keyword::Directive(Directive::If(_))) => {
                self.conditions.open(line.place, Branch::Dead);
            }
            Some(Keyword::Directive(directive @ (Directive::Else | Directive::EndIf))) => {
                return self.continue_condition(directive, line);
            }
            Some(Keyword::Directive(Directive::Macro)) => {
                self.draft = Some(Draft::new(None, line.place, line.margin, false));
            }
            Some(_) => {}
            None => self.check_skipped_word(line),
        }
        line.label = None;
    }

    pub(super) fn condition(&mut self, test: Test, line: &mut Current<'_>) -> Fallible<()> {
        let outcome = self.test(test, line);
        let branch = match outcome {
            Ok(Some(true)) => Branch::Taken,
            Ok(Some(false)) => Branch::Skipped,
            Ok(None) | Err(_) => match self.purpose {
                Purpose::Assemble => Branch::Dead,
                // A file that is yet to be made may decide it. LWASM makes the same guess.
                Purpose::Depend | Purpose::DependOnMissing => Branch::Taken,
                Purpose::Preprocess => {
                    self.state = State::Abandoned;
                    Branch::Dead
                }
            },
        };
        self.contents.has_holes |= branch == Branch::Dead;
        self.conditions.open(line.place, branch);
        self.mark_condition(line);
        outcome.map(drop)
    }

    /// ELSE and ENDC.
    pub(super) fn continue_condition(&mut self, directive: Directive, line: &mut Current<'_>) {
        match directive {
            Directive::Else => {
                self.end_else(line);
                self.conditions.switch(line.place);
            }
            _ => self.conditions.close(),
        }
        self.mark_condition(line);
    }

    /// The label of a conditional line counts if the lines after it do.
    fn mark_condition(&self, line: &mut Current<'_>) {
        line.role = ListingRole::Condition;
        if self.conditions.are_skipping() {
            line.label = None;
        }
    }

    /// `None` if the test rests on a line whose error has been reported.
    fn test(&mut self, test: Test, line: &mut Current<'_>) -> Fallible<Option<bool>> {
        let holds = match test {
            Test::Sign(wanted) => {
                let mut value = self.sole_expression(line)?;
                if self.context.pragmas.has(Pragma::CondUndefZero) && value.plain().is_none() {
                    let zero = |unknown| {
                        matches!(unknown, Unknown::Symbol(_) | Unknown::Import(_))
                            .then_some(Value::ZERO)
                    };
                    value = value::substitute(&mut self.context.values, value, zero);
                }
                let number = self.constant_now(value, "a condition", line)?;
                return Ok(number.map(|number| wanted[(number.signum() + 1) as usize]));
            }
            Test::Defined | Test::Undefined => {
                self.is_any_defined(line)? == (test == Test::Defined)
            }
            Test::Pragma => alternatives(line).iter().try_fold(false, |holds, name| {
                let (pragma, on) = self.named_pragma(name, line)?;
                Ok(holds || self.context.pragmas.has(pragma) == on)
            })?,
            Test::Strings => self.compare_strings(line)?,
            Test::SameText | Test::DifferentText => {
                let [left, right] = two_strings(line)?;
                (left == right) == (test == Test::SameText)
            }
            Test::Pass => {
                let message = "this is always true, since the source is read only once";
                self.context.warnings.push(Mistake::warning(Lint::Ifp1, line.operation, message));
                true
            }
        };
        Ok(Some(holds))
    }

    /// The operand of IFDEF: names between bars. Anything else ends it.
    fn is_any_defined(&mut self, line: &mut Current<'_>) -> Fallible<bool> {
        let mut is_defined = false;
        loop {
            line.cursor.token();
            let name = line
                .cursor
                .take_while(|byte| is_symbol_byte(byte) || matches!(byte, b'{' | b'}' | 0x80..));
            if name.is_empty() {
                return Err(line.cursor.expected("the name of a symbol"));
            }
            is_defined |= self.context.is_defined(line.cursor.text(name));
            if !line.cursor.eat(b'|') {
                break;
            }
            line.cursor.eat(b'|');
        }
        if !line.cursor.at_operand_end() && line.cursor.peek() != b';' {
            let message = "this is taken as a comment, since only `|` joins the names here";
            self.context.warnings.push(Mistake::warning(
                Lint::SplitOperand,
                line.cursor.word(),
                message,
            ));
        }
        Ok(is_defined)
    }

    /// IFSTR. Its first operand is `[i][p|s](eq|ne)`: ignoring case, of a prefix or of a suffix.
    fn compare_strings(&mut self, line: &mut Current<'_>) -> Fallible<bool> {
        let span = line.cursor.list_item();
        let how = line.cursor.text(span).to_ascii_lowercase();
        let (any_case, how) = how.strip_prefix(b"i").map_or((false, &how[..]), |rest| (true, rest));
        let (part, wanted) = match how {
            [part @ .., b'e', b'q'] if matches!(part, b"" | b"p" | b"s") => (part, true),
            [part @ .., b'n', b'e'] if matches!(part, b"" | b"p" | b"s") => (part, false),
            _ => {
                return Err(Mistake::error(span, "expected a comparison").with_help(
                    "they are eq, ne, peq, pne, seq and sne, and each with `i` in front",
                ));
            }
        };
        line.cursor.expect(b',', "and what to compare")?;
        let mut length = usize::MAX;
        if !part.is_empty() {
            let value = expression(&mut line.cursor, &mut self.context)?;
            let number = self.constant_now(value, "the length", line)?;
            length = number.map_or(0, |number| number.max(0) as usize);
            line.cursor.expect(b',', "and two strings")?;
        }
        let [left, right] = two_strings(line)?.map(|text| match part {
            b"s" => &text[text.len().saturating_sub(length)..],
            _ => &text[..text.len().min(length)],
        });
        Ok(wanted == if any_case { left.eq_ignore_ascii_case(right) } else { left == right })
    }

    /// A number that `purpose` needs before the next line can be read. `None` if it rests on a
    /// line whose error has been reported.
    pub(super) fn constant_now(
        &mut self,
        value: Value,
        purpose: &str,
        line: &Current<'_>,
    ) -> Fallible<Option<i32>> {
        let values = &mut self.context.values;
        if values.number(value).is_none() {
            self.sizer.sweep(&mut self.contents.lines, values);
        }
        if let Some(number) = values.number(value) {
            return Ok(Some(number));
        }
        let explainer = Explainer {
            symbols: &self.context.symbols,
            options: self.options,
            has_holes: self.contents.has_holes,
            suggests: self.mistakes.are_few(),
        };
        explainer.too_early(values, value, purpose, line.operand()).map_or(Ok(None), Err)
    }
}

/// The words of an operand like `a|b|c`.
fn alternatives<'a>(line: &mut Current<'a>) -> Vec<&'a [u8]> {
    let spaced = line.cursor.spaced;
    let operand =
        line.cursor.take_while(|byte| if spaced { byte != b';' } else { !is_blank(byte) });
    line.cursor.text(operand).split(|&byte| byte == b'|').map(<[u8]>::trim_ascii).collect()
}

fn two_strings<'a>(line: &mut Current<'a>) -> Fallible<[&'a [u8]; 2]> {
    let left = quoted_or_bare(&mut line.cursor, b",");
    line.cursor.eat(b',');
    let right = quoted_or_bare(&mut line.cursor, b",");
    line.cursor.eat(b',');
    line.cursor.expect_operand_end()?;
    Ok([left, right].map(|span| line.cursor.text(span)))
}
