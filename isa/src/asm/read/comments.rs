//! Warnings about code that has slipped into a comment, which is easy since a comment needs no
//! marker.

use super::line::CurrentLine;
use crate::asm::expand::macros::Macros;
use crate::asm::mistake::Fallible;
use crate::asm::namespace::Namespace;
use crate::asm::parse::cursor::{Cursor, END};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::parse::number::number;
use crate::asm::text::Margin;
use crate::base::diagnostic::Lint;
use crate::cpu::{Register, Shape};

const OPERATORS: &[u8] = b"+-*/\\%&|^!<>=,";
const NEST_CONDITIONS: &str = "put `else` and `if` on lines of their own, and add an `endc`";

/// Checks that the operand is over, and that what follows is not more of it.
pub fn end_operand(line: &mut CurrentLine<'_>, names: &Namespace) -> Fallible<()> {
    if line.cursor.peek() == END {
        return Ok(());
    }
    line.cursor.expect_operand_end()?;
    let mut rest = line.cursor;
    // Most comments are lined up in a column, three or more blanks away, and need no check.
    if rest.spaced || (rest.peek_ahead(1) == b' ' && rest.peek_ahead(2) == b' ') {
        return Ok(());
    }
    rest.skip_blanks();
    let start = rest.at;
    if !is_close(line.cursor.at, rest) {
        return Ok(());
    }
    check_second_instruction(rest, line);
    let goes_on = match (rest.peek(), rest.peek_ahead(1)) {
        // `lda #13 = CR` explains a number.
        (b'=', next) if next != b'=' => matches!(
            Keyword::find(line.text(line.operation), line.context.pragmas),
            Some(Keyword::Directive(Directive::If(_)))
        ),
        // `fdb entry * $FC3E` notes an address, behind the marker of a comment.
        (b'*', _) if matches!(rest.line[start + 1..].trim_ascii(), [b'$', _, _, _, _]) => false,
        (first, _) => OPERATORS.contains(&first) || rest.line[line.cursor.at - 1] == b',',
    };
    if goes_on
        && is_all_operand(&mut rest, line, names)
        && !is_value_of(rest.text(rest.since(start)), line.text(line.operand()))
    {
        let message = "this is taken as a comment, since a blank ends the operand";
        let help = "remove the blanks, or use `pragma newsource`; if it is a comment, \
                start it with `;`";
        line.warn(Lint::SplitOperand, rest.since(start), message, help);
    }
    Ok(())
}

/// Checks what follows an instruction that takes no operand.
pub fn end_inherent(line: &mut CurrentLine<'_>) {
    if is_close(line.operation.end as usize, line.cursor) {
        check_second_instruction(line.cursor, line);
    }
}

/// Warns of a second instruction on a line. Only inline source is checked, since comments in files
/// often hold old code.
fn check_second_instruction(mut rest: Cursor<'_>, line: &mut CurrentLine<'_>) {
    if line.source.margin == Margin::Labels {
        return;
    }
    let word = rest.word();
    rest.skip_blanks();
    if let Some(Keyword::Instruction(row)) = Keyword::find(rest.text(word), line.context.pragmas)
        && (matches!(row.shape, Shape::Inherent(_)) || b"#$,[<>".contains(&rest.peek()))
    {
        let (message, help) = ("this is taken as a comment", "a line holds one instruction");
        line.warn(Lint::SecondInstruction, word, message, help);
    }
}

/// Checks what follows ELSE.
pub fn end_else(line: &mut CurrentLine<'_>, names: &Namespace) {
    let mut rest = line.cursor;
    let word = rest.word();
    rest.skip_blanks();
    if is_close(line.operation.end as usize, line.cursor)
        && let Some(Keyword::Directive(Directive::If(_))) =
            Keyword::find(rest.text(word), line.context.pragmas)
        && is_all_operand(&mut rest, line, names)
    {
        let (span, message) = (rest.since(line.cursor.at), "this is taken as a comment");
        line.warn(Lint::ElseIf, span, message, NEST_CONDITIONS);
    }
}

/// Checks a skipped line whose operation is no keyword.
pub fn check_skipped_word(line: &mut CurrentLine<'_>, macros: &Macros) {
    let word = line.text(line.operation);
    if matches!(&word.to_ascii_lowercase()[..], b"elif" | b"elsif" | b"elseif")
        && macros.find(word).is_none()
    {
        let message = "this is no directive, and is skipped with the lines around it";
        line.warn(Lint::ElseIf, line.operation, message, NEST_CONDITIONS);
    }
}

/// Whether `rest` reads as more of an operand: up to any true comment, it holds only numbers,
/// registers and defined symbols, with operators between them.
fn is_all_operand(rest: &mut Cursor<'_>, line: &CurrentLine<'_>, names: &Namespace) -> bool {
    let (start, mut terms, mut after_term) = (rest.at, 0, false);
    let mut has_comma = rest.line[..start].trim_ascii_end().ends_with(b",");
    loop {
        let is_term = match (rest.peek(), rest.peek_ahead(1)) {
            (END | b';', _) => {
                return after_term || matches!(rest.text(rest.since(start)), b"+" | b"++");
            }
            (b'0'..=b'9' | b'$', _) | (b'%', b'0' | b'1') => number(rest).is_ok(),
            (first, _) if OPERATORS.contains(&first) || matches!(first, b'(' | b')') => {
                has_comma |= first == b',';
                after_term &= rest.next_byte() == Some(b')');
                rest.skip_blanks();
                continue;
            }
            _ => {
                let name = rest.symbol();
                let name = rest.text(name);
                let is_register =
                    Register::named(name).is_some() || name.eq_ignore_ascii_case(b"pcr");
                (is_register && has_comma) || names.is_defined(name, &line.context)
            }
        };
        terms += 1;
        if !is_term || after_term || terms > 64 {
            return false;
        }
        after_term = true;
        let end = *rest;
        rest.skip_blanks();
        // A true comment may follow: in a column of its own, or after any list.
        if rest.at > end.at
            && rest.peek().is_ascii_alphabetic()
            && (has_comma || !is_close(end.at, *rest))
        {
            *rest = end;
            return true;
        }
    }
}

/// Whether only one or two spaces lie between `end` and `rest`. Text that is further away is lined
/// up in a column, and so is meant as a comment.
fn is_close(end: usize, rest: Cursor<'_>) -> bool {
    matches!(rest.line[end..rest.at], [b' '] | [b' ', b' '])
}

/// Whether a comment like `-1000` gives the decimal value of a hexadecimal operand. Five bytes may
/// be a floating-point number of BASIC, so after five any number is accepted.
fn is_value_of(comment: &[u8], operand: &[u8]) -> bool {
    let (mut digits, mut items) = (Vec::new(), 0);
    for item in operand.strip_prefix(b"#").unwrap_or(operand).split(|&byte| byte == b',') {
        let Some(item) = item.strip_prefix(b"$") else { return false };
        digits.extend_from_slice(item);
        items += 1;
    }
    let parse = |text: &[u8], radix| i64::from_str_radix(str::from_utf8(text).ok()?, radix).ok();
    let comment = comment.strip_prefix(b"*").unwrap_or(comment).trim_ascii();
    match (parse(&digits, 16), parse(comment, 10), digits.len()) {
        (Some(_), Some(_), 10) if items == 5 => true,
        (Some(bits), Some(value), length @ ..16) => {
            value == bits || value == bits - (1 << (4 * length))
        }
        _ => false,
    }
}
