//! What a test can set or compare: registers, memory, and lists of bytes.

use asm6809_isa::testing::{Binary, Bytes, Expression, Place, Register, Span};
use proc_macro2::Ident;
use syn::parse::ParseStream;
use syn::token::{Bracket, Paren};
use syn::{Error, LitByteStr, Result, Token, bracketed};

use super::expression::expression;
use super::parser::TestParser;

/// A register, a flag, `byte[..]` or `word[..]`, if one comes next.
pub fn place(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Option<Place>> {
    let name = input.cursor().ident().map(|(word, _)| word.to_string()).unwrap_or_default();
    if let Some(register) = parser.register(&name) {
        input.parse::<Ident>()?;
        if register != Register::CC
            || !input.peek(Token![.])
            || input.peek(Token![..])
            || input.peek3(Paren)
        {
            return Ok(Some(Place::Register(register)));
        }
        input.parse::<Token![.]>()?;
        let letter: Ident = input.parse()?;
        let unknown = || Error::new(letter.span(), "the flags are e, f, h, i, n, z, v and c");
        return Ok(Some(Place::Register(Register::flag(&letter.to_string()).ok_or_else(unknown)?)));
    }
    let memory = match name.as_str() {
        "byte" if input.peek2(Bracket) => Place::Byte,
        "word" if input.peek2(Bracket) => Place::Word,
        _ => return Ok(None),
    };
    input.parse::<Ident>()?;
    let content;
    bracketed!(content in input);
    Ok(Some(memory(Box::new(
        parser.with_place_bits(Some(16), &mut |parser| expression(parser, &content))?,
    ))))
}

/// `bytes[start]` or `bytes[start..end]`, if one comes next.
pub fn byte_range(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Option<Span>> {
    if input.cursor().ident().is_none_or(|(word, _)| word != "bytes") || !input.peek2(Bracket) {
        return Ok(None);
    }
    input.parse::<Ident>()?;
    let content;
    bracketed!(content in input);
    span(parser, &content).map(Some)
}

/// `start`, `start..end` or `start..=last`.
pub fn span(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Span> {
    let start = expression(parser, input)?;
    let end = if input.peek(Token![..]) { Some(range_end(parser, input)?) } else { None };
    Ok(Span { start, end })
}

/// `..end` or `..=last`, as the value past the range.
pub fn range_end(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    if input.parse::<Option<Token![..=]>>()?.is_some() {
        return Ok(plus(expression(parser, input)?, 1));
    }
    input.parse::<Token![..]>()?;
    expression(parser, input)
}

pub fn plus(value: Expression, number: i64) -> Expression {
    Expression::Binary(Binary::Add, Box::new([value, Expression::Number(number)]))
}

/// A list, or more memory, for the memory of `span` to meet.
pub fn bytes(parser: &mut TestParser<'_>, span: &Span, input: ParseStream<'_>) -> Result<Bytes> {
    let start = input.cursor();
    match byte_range(parser, input)? {
        Some(Span { end: None, .. }) if span.end.is_none() => Err(Error::new_range(
            start..input.cursor(),
            "neither side has a length: give one an end, as in `bytes[buf..buf + 8]`",
        )),
        Some(other) => Ok(Bytes::Memory(other)),
        None => list(parser, Some(8), input).map(Bytes::List),
    }
}

/// `[1, 2]`, `[0; 8]` or `b"HI"`. `bits` is the width of an item, if it has one.
pub fn list(
    parser: &mut TestParser<'_>,
    bits: Option<u32>,
    input: ParseStream<'_>,
) -> Result<Vec<Expression>> {
    if let Some(text) = input.parse::<Option<LitByteStr>>()? {
        return Ok(text.value().into_iter().map(|byte| Expression::Number(byte.into())).collect());
    }
    if !input.peek(Bracket) {
        return Err(input.error("expected a list, like `[1, 2]` or `b\"HI\"`"));
    }
    let content;
    bracketed!(content in input);
    let mut items = Vec::new();
    while !content.is_empty() {
        items.push(parser.with_place_bits(bits, &mut |parser| expression(parser, &content))?);
        if items.len() == 1 && content.parse::<Option<Token![;]>>()?.is_some() {
            let span = content.span();
            return match expression(parser, &content)?.constant() {
                Some(count @ 0..=0x1_0000) => Ok(vec![items.remove(0); count as usize]),
                _ => Err(Error::new(span, "expected a literal count, up to 65536")),
            };
        }
        if !content.is_empty() {
            content.parse::<Token![,]>()?;
        }
    }
    Ok(items)
}
