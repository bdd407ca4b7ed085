//! The values of a test that are written as calls, so that they take no name from a program.

use asm6809_isa::cpu::Register::Pc;
use asm6809_isa::testing::{AddressRange, Claim, Expression, Place, RegisterOrFlag, UnaryOp};
use proc_macro::Delimiter::{Bracket, Parenthesis};

use super::error::{Error, Result};
use super::expression::{cast, expression};
use super::parser::TestParser;
use super::place::{self, plus};
use super::tokens::{Mark, Tokens};

pub fn is_next(name: &str, input: &Tokens) -> bool {
    input.is_at(name) && input.after_one().is_at_brackets(Parenthesis)
}

/// A call of one of them, if one comes next.
pub fn function(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Option<Expression>> {
    if !["any", "stack", "keeps", "writes_only"].iter().any(|name| is_next(name, input)) {
        return Ok(None);
    }
    let (start, name) = (input.mark(), input.word()?);
    if name.written == "any" {
        return any(parser, start, input).map(Some);
    }
    let claim = input.within(Parenthesis, |arguments| match name.name() {
        "stack" if arguments.is_empty() => Ok(Claim::Stack),
        "stack" => Err(arguments.error("`stack()` takes nothing")),
        "keeps" if arguments.is_empty() => {
            Err(Error::new(name.span, "say what is kept, as in `keeps(x, cc.c)`"))
        }
        "keeps" => keeps(parser, arguments),
        _ => writes_only(parser, arguments),
    })?;
    parser.mentions.has_claims = true;
    let site = parser.anchors.tag(input.range_since(start));
    Ok(Some(Expression::Claim(Box::new(claim), site, input.text_since(start))))
}

/// A range or one address. A range of literals must not be empty.
pub fn addresses(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<AddressRange> {
    let start = input.mark();
    let span = place::span(parser, input)?;
    span.end.iter().try_for_each(|end| refuse_empty(&span.start, end, start, input))?;
    Ok(span)
}

fn refuse_empty(first: &Expression, end: &Expression, start: Mark, input: &Tokens) -> Result<()> {
    match (first.constant(), end.constant()) {
        (Some(first), Some(end)) if first >= end => {
            Err(Error::new(input.range_since(start), "this range is empty"))
        }
        _ => Ok(()),
    }
}

/// From its parentheses on.
fn any(parser: &mut TestParser<'_>, start: Mark, input: &mut Tokens) -> Result<Expression> {
    let rest = input.after_one();
    let call = rest.range_since(start);
    let refuse = |message: &str| Err(Error::new(call, message));
    let range = input.within(Parenthesis, |arguments| {
        if parser.refuses_inputs {
            return refuse("`any` cannot stand here: name its value first, with `let`");
        }
        if arguments.is_empty() {
            let message = "nothing says how wide this is: give a range, as in `any(1..=32)`";
            return whole_range(cast_ahead(&rest), parser.place_bits).map_or(refuse(message), Ok);
        }
        let (start, first) = (arguments.mark(), expression(parser, arguments)?);
        if !arguments.is_at("..") {
            return refuse("`any` takes a range, as in `any(1..=32)`");
        }
        let end = place::range_end(parser, arguments)?;
        refuse_empty(&first, &end, start, arguments)?;
        Ok([first, end])
    })?;
    parser.mentions.inputs.push((input.text_since(start), parser.anchors.tag(call)));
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

fn cast_ahead(input: &Tokens) -> Option<UnaryOp> {
    if input.is_at("as") { cast(input.after_one().peek_word()?) } else { None }
}

fn keeps(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Claim> {
    let (mut registers, mut memory) = (Vec::new(), Vec::new());
    while !input.is_empty() {
        let start = input.mark();
        match place::byte_range(parser, input)? {
            Some(AddressRange { end: None, .. }) => {
                let message = "give this an end, as in `bytes[buf..buf + 8]`";
                return Err(Error::new(input.range_since(start), message));
            }
            Some(span) => memory.push(span),
            None => match place::place(parser, input)? {
                Some(Place::Register(RegisterOrFlag::Named(Pc))) => {
                    return Err(Error::new(input.range_since(start), "no call keeps `pc`"));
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

fn writes_only(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Claim> {
    let mut allowed = Vec::new();
    while !input.is_empty() {
        if matches!(input.peek_word(), Some("byte" | "bytes"))
            && input.after_one().is_at_brackets(Bracket)
        {
            return Err(
                input.error("give the addresses alone, as in `writes_only(count, buf..buf + 8)`")
            );
        }
        allowed.push(addresses(parser, input)?);
        input.end_item()?;
    }
    Ok(Claim::WritesOnly(allowed))
}
