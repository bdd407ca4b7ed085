//! The statements that give a value to a register, to memory or to a variable.

use super::expression::compound_operator;
use super::{Parser, Result, SyntaxError, TokenCursor, function, place, range};
use crate::testing::{Action, AddressRange, ByteSource, Expression, Place, Type, UnaryOp};

/// An assignment, if one comes next.
pub fn assignment(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Option<Action>> {
    let (start, inputs) = (*input, parser.mentions.inputs.len());
    if let Some(range) = place::byte_range(parser, input)? {
        return byte_assignment(parser, range, start, input).map(Some);
    }
    let Some(place) = place::place(parser, input)? else { return reassignment(parser, input) };
    if parser.mentions.inputs.len() > inputs && !input.is_at("=") {
        let message = "this would draw twice: name the value of `any` first, with `let`";
        return Err(SyntaxError::new(input.span_since(start), message));
    }
    let bits = match place {
        Place::Register(register) => register.bits(),
        Place::Byte(_) => 8,
        Place::Word(_) => 16,
    };
    let value = new_value(parser, Expression::Place(place.clone()), Some(bits), start, input)?;
    Ok(Some(Action::Assign(place, value)))
}

fn reassignment(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Option<Action>> {
    let start = *input;
    let (rest, Ok(word)) = (input.after_one(), { start }.word()) else { return Ok(None) };
    let assigns = rest.is_at("=") || compound_operator(&rest).is_some();
    let variable = parser.variable(word.name()).filter(|_| assigns);
    let Some(variable) = variable.cloned() else { return Ok(None) };
    if !variable.is_mutable {
        let name = variable.name;
        let message = format!("`{name}` cannot change\n = help: declare it with `let mut {name}`");
        return Err(SyntaxError::new(word.span, message));
    }
    input.skip();
    let old = Expression::Variable { index: variable.index, ty: variable.ty };
    let value = new_value(parser, old, None, start, input)?;
    if variable.ty == Type::Condition && value.ty() != Type::Condition {
        let message = format!("`{}` is a condition, and this is a number", variable.name);
        return Err(SyntaxError::new(input.span_since(start), message));
    }
    Ok(Some(Action::Reassign(variable.index, value)))
}

/// `= VALUE`, or `+= VALUE` and its kin, after the place or variable that began at `start`.
fn new_value(
    parser: &mut Parser<'_>,
    old: Expression,
    bits: Option<u32>,
    start: TokenCursor<'_>,
    input: &mut TokenCursor<'_>,
) -> Result<Expression> {
    let (target, operator) = (*input, compound_operator(input));
    if let Some((sign, _)) = operator {
        input.expect(sign)?;
    }
    input.expect("=")?;
    let value = parser.value(bits, input)?;
    Ok(match operator {
        Some((_, operator)) => Expression::Binary(operator, Box::new([old, value])),
        None => named(parser, value, || target.text_since(start)),
    })
}

fn byte_assignment(
    parser: &mut Parser<'_>,
    range: AddressRange,
    start: TokenCursor<'_>,
    input: &mut TokenCursor<'_>,
) -> Result<Action> {
    let target = *input;
    input.expect("=")?;
    if !input.nest().any(|it| function::is_next("any", &it)) {
        let bytes = place::bytes(parser, &range, input)?;
        return Ok(Action::AssignBytes(range, bytes));
    }
    if range.end.is_none() {
        return Err(range::needs_end(target.span_since(start)));
    }
    let value = parser.value(Some(8), input)?;
    Ok(Action::AssignBytes(
        range,
        ByteSource::Each(named(parser, value, || target.text_since(start))),
    ))
}

/// An input that is the whole of a value is shown under the name of what it goes into.
pub fn named(
    parser: &mut Parser<'_>,
    value: Expression,
    name: impl FnOnce() -> String,
) -> Expression {
    let uncast = if let Expression::Unary(UnaryOp::Cast { .. }, it) = &value { it } else { &value };
    if let Expression::Any(index, _) = uncast {
        parser.mentions.inputs[*index].0 = name();
    }
    value
}
