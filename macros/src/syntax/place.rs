//! What a test can set or compare: registers, memory, and lists of bytes.

use asm6809_isa::testing::{AddressRange, BinaryOp, ByteSource, Expression, Place, RegisterOrFlag};
use proc_macro::Delimiter::{Bracket, Parenthesis};

use super::error::{Error, Result};
use super::expression::expression;
use super::literal::LiteralValue;
use super::parser::TestParser;
use super::tokens::Tokens;

/// A register, a flag, `byte[..]` or `word[..]`, if one comes next.
pub fn place(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Option<Place>> {
    let name = input.peek_word().unwrap_or_default();
    if let Some(register) = parser.register(name) {
        input.skip();
        if register != RegisterOrFlag::CC
            || !input.is_at(".")
            || input.is_at("..")
            || input.after_one().after_one().is_at_brackets(Parenthesis)
        {
            return Ok(Some(Place::Register(register)));
        }
        input.expect(".")?;
        let letter = input.word()?;
        let unknown = || Error::new(letter.span, "the flags are e, f, h, i, n, z, v and c");
        return Ok(Some(Place::Register(
            RegisterOrFlag::flag(&letter.written).ok_or_else(unknown)?,
        )));
    }
    let memory = match name {
        "byte" if input.after_one().is_at_brackets(Bracket) => Place::Byte,
        "word" if input.after_one().is_at_brackets(Bracket) => Place::Word,
        _ => return Ok(None),
    };
    input.skip();
    let address = input.within(Bracket, |inside| {
        parser.with_place_bits(Some(16), &mut |parser| expression(parser, inside))
    })?;
    Ok(Some(memory(Box::new(address))))
}

/// `bytes[start]` or `bytes[start..end]`, if one comes next.
pub fn byte_range(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Option<AddressRange>> {
    if !input.is_at("bytes") || !input.after_one().is_at_brackets(Bracket) {
        return Ok(None);
    }
    input.skip();
    input.within(Bracket, |inside| span(parser, inside)).map(Some)
}

/// `start`, `start..end` or `start..=last`.
pub fn span(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<AddressRange> {
    let start = expression(parser, input)?;
    let end = if input.is_at("..") { Some(range_end(parser, input)?) } else { None };
    Ok(AddressRange { start, end })
}

/// `..end` or `..=last`, as the value past the range.
pub fn range_end(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Expression> {
    if input.eat("..=") {
        return Ok(plus(expression(parser, input)?, 1));
    }
    input.expect("..")?;
    expression(parser, input)
}

pub fn plus(value: Expression, number: i64) -> Expression {
    Expression::Binary(BinaryOp::Add, Box::new([value, Expression::Number(number)]))
}

/// A list, or more memory, for the memory of `span` to meet.
pub fn bytes(
    parser: &mut TestParser<'_>,
    span: &AddressRange,
    input: &mut Tokens,
) -> Result<ByteSource> {
    let start = input.mark();
    match byte_range(parser, input)? {
        Some(AddressRange { end: None, .. }) if span.end.is_none() => Err(Error::new(
            input.range_since(start),
            "neither side has a length: give one an end, as in `bytes[buf..buf + 8]`",
        )),
        Some(other) => Ok(ByteSource::Memory(other)),
        None => list(parser, Some(8), input).map(ByteSource::List),
    }
}

/// `[1, 2]`, `[0; 8]` or `b"HI"`. `bits` is the width of an item, if it has one.
pub fn list(
    parser: &mut TestParser<'_>,
    bits: Option<u32>,
    input: &mut Tokens,
) -> Result<Vec<Expression>> {
    if let Some(LiteralValue::Bytes(bytes)) = input.peek_value().cloned() {
        input.skip();
        return Ok(bytes.into_iter().map(|byte| Expression::Number(byte.into())).collect());
    }
    if !input.is_at_brackets(Bracket) {
        return Err(input.error("expected a list, like `[1, 2]` or `b\"HI\"`"));
    }
    input.within(Bracket, |inside| items(parser, bits, inside))
}

fn items(
    parser: &mut TestParser<'_>,
    bits: Option<u32>,
    input: &mut Tokens,
) -> Result<Vec<Expression>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(parser.with_place_bits(bits, &mut |parser| expression(parser, input))?);
        if items.len() == 1 && input.eat(";") {
            let span = input.span();
            return match expression(parser, input)?.constant() {
                Some(count @ 0..=0x1_0000) => Ok(vec![items.remove(0); count as usize]),
                _ => Err(Error::new(span, "expected a literal count, up to 65536")),
            };
        }
        input.end_item()?;
    }
    Ok(items)
}
