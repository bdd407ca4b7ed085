//! Conditional assembly.

use super::switches::named_pragma;
use crate::asm::expand::conditions::{Branch, Conditions};
use crate::asm::expand::macros::{Draft, Macros};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::cursor::{is_blank, is_symbol_byte};
use crate::asm::parse::keyword::{ConditionTest, Directive, Keyword};
use crate::asm::parse::strings::quoted_or_bare;
use crate::asm::pragma::Pragma;
use crate::asm::program::ListingRole;
use crate::asm::read::comments;
use crate::asm::read::emitter::Emitter;
use crate::asm::read::line::{CurrentLine, Progress};
use crate::asm::read::operands::{constant_now, expression, last_expression};
use crate::asm::value::{self, LazyValue, UnknownValue};
use crate::base::diagnostic::Lint;

/// Handles a line in a false condition. Only conditionals and MACRO have any effect there.
pub fn skipped_line(
    line: &mut CurrentLine<'_>,
    conditions: &mut Conditions,
    macros: &mut Macros,
    names: &Namespace,
) {
    line.effects.role = match line.effects.role {
        ListingRole::Comment => ListingRole::SkippedComment,
        _ => ListingRole::Skipped,
    };
    match Keyword::find(line.text(line.operation), line.context.pragmas) {
        Some(Keyword::Directive(Directive::If(_))) => {
            conditions.open(line.context.place, Branch::Dead)
        }
        Some(Keyword::Directive(directive @ (Directive::Else | Directive::EndIf))) => {
            return else_or_end(directive, line, conditions, names);
        }
        Some(Keyword::Directive(Directive::Macro)) => {
            macros.begin(Draft::nameless(line.context.place))
        }
        Some(_) => {}
        None => comments::check_skipped_word(line, macros),
    }
    line.label = None;
}

/// Opens a condition: IF, IFEQ, IFDEF and the like.
pub fn open(
    test: ConditionTest,
    line: &mut CurrentLine<'_>,
    conditions: &mut Conditions,
    names: &mut Namespace,
    emitter: &mut Emitter,
) -> Fallible<()> {
    let outcome = answer(test, line, names, emitter);
    let answer = *outcome.as_ref().unwrap_or(&None);
    if answer.is_none() && conditions.must_be_decided() {
        line.effects.progress = Progress::Abandoned;
    }
    let branch = conditions.branch_for(answer);
    line.effects.hides_source |= branch == Branch::Dead;
    conditions.open(line.context.place, branch);
    mark(line, conditions);
    outcome.map(drop)
}

/// ELSE and ENDC.
pub fn else_or_end(
    directive: Directive,
    line: &mut CurrentLine<'_>,
    conditions: &mut Conditions,
    names: &Namespace,
) {
    if directive == Directive::Else {
        comments::end_else(line, names);
        conditions.switch(line.context.place);
    } else {
        conditions.close();
    }
    mark(line, conditions);
}

/// Marks the line as a conditional. Its label is defined only if the lines after it are assembled.
fn mark(line: &mut CurrentLine<'_>, conditions: &Conditions) {
    line.effects.role = ListingRole::Condition;
    if conditions.are_skipping() {
        line.label = None;
    }
}

/// Evaluates a test. Returns `None` if it depends on a line whose error has been reported.
fn answer(
    test: ConditionTest,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    emitter: &mut Emitter,
) -> Fallible<Option<bool>> {
    Ok(Some(match test {
        ConditionTest::Sign(wanted) => {
            let Some(number) = tested_number(line, names, emitter)? else { return Ok(None) };
            wanted[(number.signum() + 1) as usize]
        }
        ConditionTest::Defined => is_any_defined(line, names)?,
        ConditionTest::Undefined => !is_any_defined(line, names)?,
        ConditionTest::Pragma => is_any_in_force(line)?,
        ConditionTest::Strings => compare_strings(line, names, emitter)?,
        ConditionTest::SameText | ConditionTest::DifferentText => {
            let [left, right] = two_strings(line)?;
            (left == right) == (test == ConditionTest::SameText)
        }
        ConditionTest::Pass => {
            let message = "this is always true, since the source is read only once";
            line.report(Mistake::warning(Lint::Ifp1, line.operation, message));
            true
        }
    }))
}

fn tested_number(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    emitter: &mut Emitter,
) -> Fallible<Option<i32>> {
    let mut value = last_expression(line, names)?;
    if line.context.pragmas.has(Pragma::CondUndefZero) && value.plain().is_none() {
        value = value::substitute(&mut names.values, value, |unknown| {
            matches!(unknown, UnknownValue::Symbol(_) | UnknownValue::Import(_))
                .then_some(LazyValue::ZERO)
        });
    }
    emitter.size_early(&mut names.values);
    constant_now(value, "a condition", line, names, emitter)
}

/// The operand of IFDEF: names between bars. Anything else ends it.
fn is_any_defined(line: &mut CurrentLine<'_>, names: &Namespace) -> Fallible<bool> {
    let mut is_defined = false;
    loop {
        line.cursor.token();
        let name = line
            .cursor
            .take_while(|byte| is_symbol_byte(byte) || matches!(byte, b'{' | b'}' | 0x80..));
        if name.is_empty() {
            return Err(line.cursor.expected("the name of a symbol"));
        }
        is_defined |= names.is_defined(line.text(name), &line.context);
        if !line.cursor.eat(b'|') {
            break;
        }
        line.cursor.eat(b'|');
    }
    if !line.cursor.at_operand_end() && line.cursor.peek() != b';' {
        let message = "this is taken as a comment, since only `|` joins the names here";
        let span = line.cursor.word();
        line.report(Mistake::warning(Lint::SplitOperand, span, message));
    }
    Ok(is_defined)
}

/// The operand of IFPRAGMA: names between bars.
fn is_any_in_force(line: &mut CurrentLine<'_>) -> Fallible<bool> {
    let (spaced, mut holds) = (line.cursor.spaced, false);
    let operand =
        line.cursor.take_while(|byte| if spaced { byte != b';' } else { !is_blank(byte) });
    for name in line.text(operand).split(|&byte| byte == b'|') {
        let (pragma, on) = named_pragma(name.trim_ascii(), line)?;
        holds |= line.context.pragmas.has(pragma) == on;
    }
    Ok(holds)
}

/// IFSTR. Its first operand is `[i][p|s](eq|ne)`: ignoring case, of a prefix or of a suffix.
fn compare_strings(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    emitter: &mut Emitter,
) -> Fallible<bool> {
    let span = line.cursor.list_item();
    let how = line.text(span).to_ascii_lowercase();
    let (any_case, how) = how.strip_prefix(b"i").map_or((false, &how[..]), |rest| (true, rest));
    let (part, wanted) = match how {
        [part @ .., b'e', b'q'] if matches!(part, b"" | b"p" | b"s") => (part, true),
        [part @ .., b'n', b'e'] if matches!(part, b"" | b"p" | b"s") => (part, false),
        _ => {
            return Err(Mistake::error(span, "expected a comparison")
                .with_help("they are eq, ne, peq, pne, seq and sne, and each with `i` in front"));
        }
    };
    line.cursor.expect(b',', "and what to compare")?;
    let mut length = usize::MAX;
    if !part.is_empty() {
        let value = expression(line, names)?;
        let number = constant_now(value, "the length", line, names, emitter)?;
        length = number.map_or(0, |number| number.max(0) as usize);
        line.cursor.expect(b',', "and two strings")?;
    }
    let [left, right] = two_strings(line)?.map(|text| match part {
        b"s" => &text[text.len().saturating_sub(length)..],
        _ => &text[..text.len().min(length)],
    });
    Ok(wanted == if any_case { left.eq_ignore_ascii_case(right) } else { left == right })
}

fn two_strings<'a>(line: &mut CurrentLine<'a>) -> Fallible<[&'a [u8]; 2]> {
    let left = quoted_or_bare(&mut line.cursor, b",");
    line.cursor.eat(b',');
    let right = quoted_or_bare(&mut line.cursor, b",");
    line.cursor.eat(b',');
    line.cursor.expect_operand_end()?;
    Ok([line.text(left), line.text(right)])
}
