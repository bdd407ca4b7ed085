//! The values of a test that are written as calls, so that they take no name from a program.

use super::expression::cast;
use super::place;
use super::range::{self, plus};
use super::{Parser, Result, SyntaxError, TokenCursor};
use crate::cpu::Register::Pc;
use crate::testing::Delimiter::{Bracket, Parenthesis};
use crate::testing::{AddressRange, Claim, Expression, Place, RegisterOrFlag, UnaryOp};

pub fn is_next(name: &str, input: &TokenCursor<'_>) -> bool {
    input.is_at(name) && input.after_one().is_at_brackets(Parenthesis)
}

/// A call of one of the built-in functions, if one comes next.
pub fn function(
    parser: &mut Parser<'_>,
    input: &mut TokenCursor<'_>,
) -> Result<Option<Expression>> {
    if !["any", "stack", "keeps", "writes_only"].iter().any(|name| is_next(name, input)) {
        return Ok(None);
    }
    let (start, name) = (*input, input.word()?);
    if name.text == "any" {
        return any(parser, start, input).map(Some);
    }
    let claim = input.within(Parenthesis, |arguments| match name.name() {
        "stack" if arguments.is_empty() => Ok(Claim::Stack),
        "stack" => Err(arguments.error("`stack()` takes nothing")),
        "keeps" if arguments.is_empty() => {
            Err(SyntaxError::new(name.span, "say what is kept, as in `keeps(x, cc.c)`"))
        }
        "keeps" => keeps(parser, arguments),
        _ => writes_only(parser, arguments),
    })?;
    parser.mentions.has_claims = true;
    let site = parser.site(input.span_since(start));
    Ok(Some(Expression::Claim(Box::new(claim), site, input.text_since(start))))
}

/// A call of `any` that began at `start`, from its parentheses on.
fn any(
    parser: &mut Parser<'_>,
    start: TokenCursor<'_>,
    input: &mut TokenCursor<'_>,
) -> Result<Expression> {
    let rest = input.after_one();
    let call = rest.span_since(start);
    let refuse = |message: &str| Err(SyntaxError::new(call, message));
    let range = input.within(Parenthesis, |arguments| {
        if parser.refuses_inputs {
            return refuse("`any` cannot stand here: name its value first, with `let`");
        }
        if arguments.is_empty() {
            let message = "nothing says how wide this is: give a range, as in `any(1..=32)`";
            return whole_range(cast_ahead(&rest), parser.place_bits).map_or(refuse(message), Ok);
        }
        match range::nonempty(parser, arguments)? {
            AddressRange { start, end: Some(end) } => Ok([start, end]),
            _ => refuse("`any` takes a range, as in `any(1..=32)`"),
        }
    })?;
    let site = parser.site(call);
    parser.mentions.inputs.push((input.text_since(start), site));
    Ok(Expression::Any(parser.mentions.inputs.len() - 1, Box::new(range)))
}

/// All the values of the type that is cast to, or else of the place.
fn whole_range(cast: Option<UnaryOp>, place_bits: Option<u32>) -> Option<[Expression; 2]> {
    let (bits, signed) = match cast {
        Some(UnaryOp::Cast { bits: bits @ ..=32, signed }) => (bits, signed),
        Some(_) => return None,
        None => (place_bits?, false),
    };
    let least = if signed { -(1 << (bits - 1)) } else { 0 };
    Some([Expression::Number(least), Expression::Number(least + (1 << bits))])
}

fn cast_ahead(input: &TokenCursor<'_>) -> Option<UnaryOp> {
    if input.is_at("as") { cast(input.after_one().peek_word()?) } else { None }
}

fn keeps(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Claim> {
    let (mut registers, mut memory) = (Vec::new(), Vec::new());
    while !input.is_empty() {
        let start = *input;
        match place::byte_range(parser, input)? {
            Some(AddressRange { end: None, .. }) => {
                return Err(range::needs_end(input.span_since(start)));
            }
            Some(range) => memory.push(range),
            None => match place::place(parser, input)? {
                Some(Place::Register(RegisterOrFlag::Named(Pc))) => {
                    return Err(SyntaxError::new(input.span_since(start), "no call keeps `pc`"));
                }
                Some(Place::Register(register)) => registers.push(register),
                Some(Place::Byte(start)) => memory.push(AddressRange { start: *start, end: None }),
                Some(Place::Word(start)) => memory
                    .push(AddressRange { end: Some(plus((*start).clone(), 2)), start: *start }),
                None => {
                    return Err(input.error(
                        "expected a register, a flag, `byte[..]`, `word[..]` or `bytes[..]`",
                    ));
                }
            },
        }
        input.end_item()?;
    }
    parser.mentions.kept_registers.extend_from_slice(&registers);
    parser.mentions.keeps_memory |= !memory.is_empty();
    Ok(Claim::Keeps { registers, memory })
}

fn writes_only(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Claim> {
    let mut allowed = Vec::new();
    while !input.is_empty() {
        if matches!(input.peek_word(), Some("byte" | "bytes"))
            && input.after_one().is_at_brackets(Bracket)
        {
            return Err(
                input.error("give the addresses alone, as in `writes_only(count, buf..buf + 8)`")
            );
        }
        allowed.push(range::nonempty(parser, input)?);
        input.end_item()?;
    }
    Ok(Claim::WritesOnly(allowed))
}
