//! What a test can set or compare: registers, memory, and lists of bytes.

use super::expression::expression;
use super::range::range;
use super::{Parser, Result, SyntaxError, TokenCursor};
use crate::testing::Delimiter::{Bracket, Parenthesis};
use crate::testing::{AddressRange, ByteSource, Expression, Literal, Place, RegisterOrFlag};

/// A register, a flag, `byte[..]` or `word[..]`, if one comes next.
pub fn place(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Option<Place>> {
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
        let unknown = || SyntaxError::new(letter.span, "the flags are e, f, h, i, n, z, v and c");
        return Ok(Some(Place::Register(RegisterOrFlag::flag(&letter.text).ok_or_else(unknown)?)));
    }
    let memory = match name {
        "byte" if input.after_one().is_at_brackets(Bracket) => Place::Byte,
        "word" if input.after_one().is_at_brackets(Bracket) => Place::Word,
        _ => return Ok(None),
    };
    input.skip();
    let address = input.within(Bracket, |inside| parser.value(Some(16), inside))?;
    Ok(Some(memory(Box::new(address))))
}

/// `bytes[start]` or `bytes[start..end]`, if one comes next.
pub fn byte_range(
    parser: &mut Parser<'_>,
    input: &mut TokenCursor<'_>,
) -> Result<Option<AddressRange>> {
    if !input.is_at("bytes") || !input.after_one().is_at_brackets(Bracket) {
        return Ok(None);
    }
    input.skip();
    input.within(Bracket, |inside| range(parser, inside)).map(Some)
}

/// What the memory at `target` is set to or compared with: a list, or more memory.
pub fn bytes(
    parser: &mut Parser<'_>,
    target: &AddressRange,
    input: &mut TokenCursor<'_>,
) -> Result<ByteSource> {
    let start = *input;
    match byte_range(parser, input)? {
        Some(AddressRange { end: None, .. }) if target.end.is_none() => Err(SyntaxError::new(
            input.span_since(start),
            "neither side has a length: give one an end, as in `bytes[buf..buf + 8]`",
        )),
        Some(other) => Ok(ByteSource::Memory(other)),
        None => list(parser, Some(8), input).map(ByteSource::List),
    }
}

/// `[1, 2]`, `[0; 8]` or `b"HI"`. `bits` is the width of an item, if it has one.
pub fn list(
    parser: &mut Parser<'_>,
    bits: Option<u32>,
    input: &mut TokenCursor<'_>,
) -> Result<Vec<Expression>> {
    if let Some(Literal::Bytes(bytes)) = input.peek_literal() {
        input.skip();
        return Ok(bytes.iter().map(|&byte| Expression::Number(byte.into())).collect());
    }
    if !input.is_at_brackets(Bracket) {
        return Err(input.error("expected a list, like `[1, 2]` or `b\"HI\"`"));
    }
    input.within(Bracket, |inside| items(parser, bits, inside))
}

fn items(
    parser: &mut Parser<'_>,
    bits: Option<u32>,
    input: &mut TokenCursor<'_>,
) -> Result<Vec<Expression>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(parser.value(bits, input)?);
        if items.len() == 1 && input.eat(";") {
            let span = input.span();
            return match expression(parser, input)?.constant() {
                Some(count @ 0..=0x1_0000) => Ok(vec![items.remove(0); count as usize]),
                _ => Err(SyntaxError::new(span, "expected a literal count, up to 65536")),
            };
        }
        input.end_item()?;
    }
    Ok(items)
}
