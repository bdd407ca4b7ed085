//! Ranges: of addresses, of inputs and of loops. As in Rust, one may stand in parentheses.

use std::iter::successors;

use super::expression::{count, expression};
use super::{Parser, Result, SyntaxError, TokenCursor};
use crate::testing::Delimiter::Parenthesis;
use crate::testing::{AddressRange, BinaryOp, Expression, LoopValues, TokenSpan};

/// `start`, `start..end` or `start..=last`.
pub fn range(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<AddressRange> {
    if is_in_parentheses(*input) {
        return input.within(Parenthesis, |inside| parser.nested(inside, range));
    }
    let start = expression(parser, input)?;
    let end = if input.is_at("..") { Some(end(parser, input)?) } else { None };
    Ok(AddressRange { start, end })
}

/// A range or a start alone. A range of literals must not be empty.
pub fn nonempty(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<AddressRange> {
    let start = *input;
    let range = range(parser, input)?;
    match (range.start.constant(), range.end.as_ref().and_then(Expression::constant)) {
        (Some(first), Some(end)) if first >= end => {
            Err(SyntaxError::new(input.span_since(start), "this range is empty"))
        }
        _ => Ok(range),
    }
}

/// `start..end`, or `(start..end).step_by(step)`.
pub fn stepped(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<LoopValues> {
    let mut values = if is_in_parentheses(*input) {
        input.within(Parenthesis, |inside| parser.nested(inside, stepped))?
    } else {
        let (start, end) = (expression(parser, input)?, end(parser, input)?);
        LoopValues::Range { start, end, step: Expression::Number(1) }
    };
    if !input.eat(".") {
        return Ok(values);
    }
    let method = input.word()?;
    match &mut values {
        LoopValues::Range { step: step @ Expression::Number(1), .. }
            if method.text == "step_by" =>
        {
            *step = input.within(Parenthesis, |it| count(parser, "a step is at least 1", it))?;
            Ok(values)
        }
        _ => Err(SyntaxError::new(method.span, "the one method of a range is `step_by`")),
    }
}

/// `..end` or `..=last`, as the first value past the range.
fn end(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    if input.eat("..=") {
        return Ok(plus(expression(parser, input)?, 1));
    }
    input.expect("..")?;
    expression(parser, input)
}

pub fn plus(value: Expression, number: i64) -> Expression {
    Expression::Binary(BinaryOp::Add, Box::new([value, Expression::Number(number)]))
}

/// The error for `bytes[start]` where nothing else gives a length.
pub fn needs_end(span: TokenSpan) -> SyntaxError {
    SyntaxError::new(span, "give this an end, as in `bytes[buf..buf + 8]`")
}

/// Whether the parentheses that come next hold a range, and not just the value that starts one.
fn is_in_parentheses(input: TokenCursor<'_>) -> bool {
    let has_dots = |inside: TokenCursor<'_>| {
        let places = successors(Some(inside), |it| Some(it.after_one()));
        places.take_while(|it| !it.is_empty()).any(|it| it.is_at(".."))
    };
    input.nest().skip(1).any(has_dots)
}
