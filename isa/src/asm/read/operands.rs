//! The operands that many directives share: expressions, alone or in a list.

use std::ops::Range;

use super::comments::end_operand;
use super::emitter::Emitter;
use super::line::CurrentLine;
use crate::asm::expand::input::LimitExceeded;
use crate::asm::mistake::Fallible;
use crate::asm::namespace::Namespace;
use crate::asm::parse::cursor::END;
use crate::asm::parse::expression::{self, ExpressionMode, ParsedValue};
use crate::asm::pragma::Pragma;
use crate::asm::statement::{Item, Pool};
use crate::asm::unresolved::Explainer;
use crate::asm::value::LazyValue;
use crate::base::limits;

pub fn parsed(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<ParsedValue> {
    let mut parsed =
        expression::expression(&mut line.cursor, ExpressionMode::PLAIN, &line.context, names);
    if let Ok(expression) = &mut parsed {
        line.note(&mut expression.findings);
    }
    parsed
}

pub fn expression(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<LazyValue> {
    Ok(parsed(line, names)?.value)
}

/// An expression that ends the operand.
pub fn last_expression(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<LazyValue> {
    let value = expression(line, names)?;
    end_operand(line, names)?;
    Ok(value)
}

/// An expression after a comma, if there is a comma.
pub fn further_expression(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
) -> Fallible<Option<LazyValue>> {
    Ok(if line.cursor.eat_comma() { Some(expression(line, names)?) } else { None })
}

/// An expression with its span.
pub fn item(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<Item> {
    line.cursor.token();
    let start = line.cursor.at;
    Ok(Item { value: parsed(line, names)?.value, span: line.cursor.since(start) })
}

/// A list of expressions that ends the operand, as a range of the pool's items.
pub fn items(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    pool: &mut Pool,
) -> Fallible<Range<u32>> {
    let start = pool.items.len() as u32;
    loop {
        pool.items.push(match line.cursor.peek() {
            // To Motorola's assemblers an item that is left out is zero.
            END | b',' | b';' if line.context.pragmas.has(Pragma::Motorola) => {
                Item { value: LazyValue::ZERO, span: line.cursor.since(line.cursor.at) }
            }
            _ => item(line, names)?,
        });
        if !line.cursor.eat_comma() {
            break;
        }
    }
    if pool.items.len() > limits::OUTPUT_BYTES {
        return Err(line.abandon(LimitExceeded::Output));
    }
    end_operand(line, names)?;
    Ok(start..pool.items.len() as u32)
}

/// A number that `purpose` needs before the next line can be read. Returns `None` if it depends on
/// a line whose error has been reported.
pub fn constant_now(
    value: LazyValue,
    purpose: &str,
    line: &CurrentLine<'_>,
    names: &mut Namespace,
    emitter: &mut Emitter,
) -> Fallible<Option<i32>> {
    let (symbols, values) = names.tables();
    if let Some(number) = emitter.number_now(value, values) {
        return Ok(Some(number));
    }
    let explainer = Explainer {
        symbols,
        options: line.options,
        source_is_hidden: line.earlier_mistakes.hides_source(),
        suggests: line.earlier_mistakes.are_few(),
    };
    explainer.too_early(values, value, purpose, line.operand()).map_or(Ok(None), Err)
}
