//! The values of a test that are written as calls, so that they take no name from a program.

use asm6809_isa::cpu::Register::Pc;
use asm6809_isa::testing::{Claim, Expression, Place, Register, Span, Unary};
use proc_macro2::Ident;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::token::{Bracket, Paren};
use syn::{Error, Result, Token, parenthesized};

use super::anchors::TokenRange;
use super::expression::{cast, expression, text};
use super::parser::TestParser;
use super::place::{self, plus};

pub fn is_next(name: &str, input: ParseStream<'_>) -> bool {
    input.cursor().ident().is_some_and(|(word, _)| word == name) && input.peek2(Paren)
}

/// A call of one of them, if one comes next.
pub fn function(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Option<Expression>> {
    if !["any", "stack", "keeps", "writes_only"].iter().any(|name| is_next(name, input)) {
        return Ok(None);
    }
    let (start, name) = (input.cursor(), input.parse::<Ident>()?);
    let arguments;
    parenthesized!(arguments in input);
    let claim = match name.to_string().as_str() {
        "any" => return any(parser, start, &arguments, input).map(Some),
        "stack" if arguments.is_empty() => Claim::Stack,
        "stack" => return Err(arguments.error("`stack()` takes nothing")),
        "keeps" if arguments.is_empty() => {
            return Err(Error::new(name.span(), "say what is kept, as in `keeps(x, cc.c)`"));
        }
        "keeps" => keeps(parser, &arguments)?,
        _ => writes_only(parser, &arguments)?,
    };
    parser.mentions.has_claims = true;
    let site = parser.anchors.tag(TokenRange::between(start, input.cursor()));
    Ok(Some(Expression::Claim(Box::new(claim), site, text(start, input.cursor()))))
}

/// A range or one address. A range of literals must not be empty.
pub fn addresses(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Span> {
    let start = input.cursor();
    let span = place::span(parser, input)?;
    span.end.iter().try_for_each(|end| refuse_empty(&span.start, end, start, input))?;
    Ok(span)
}

fn refuse_empty(
    first: &Expression,
    end: &Expression,
    start: Cursor<'_>,
    input: ParseStream<'_>,
) -> Result<()> {
    match (first.constant(), end.constant()) {
        (Some(first), Some(end)) if first >= end => {
            Err(Error::new_range(start..input.cursor(), "this range is empty"))
        }
        _ => Ok(()),
    }
}

/// `rest` is what follows the call.
fn any(
    parser: &mut TestParser<'_>,
    start: Cursor<'_>,
    arguments: ParseStream<'_>,
    rest: ParseStream<'_>,
) -> Result<Expression> {
    let refuse = |message: &str| Err(Error::new_range(start..rest.cursor(), message));
    if parser.refuses_inputs {
        return refuse("`any` cannot stand here: name its value first, with `let`");
    }
    let range = if arguments.is_empty() {
        let (bits, signed) = match (cast_ahead(rest), parser.place_bits) {
            (Some(Unary::Cast { bits: bits @ ..=32, signed }), _) => (bits, signed),
            (None, Some(bits)) => (bits, false),
            _ => return refuse("nothing says how wide this is: give a range, as in `any(1..=32)`"),
        };
        let least = if signed { -(1 << (bits - 1)) } else { 0 };
        [least, least + (1 << bits)].map(Expression::Number)
    } else {
        let (cursor, first) = (arguments.cursor(), expression(parser, arguments)?);
        if !arguments.peek(Token![..]) {
            return refuse("`any` takes a range, as in `any(1..=32)`");
        }
        let end = place::range_end(parser, arguments)?;
        refuse_empty(&first, &end, cursor, arguments)?;
        [first, end]
    };
    let site = parser.anchors.tag(TokenRange::between(start, rest.cursor()));
    parser.mentions.inputs.push((text(start, rest.cursor()), site));
    Ok(Expression::Any(parser.mentions.inputs.len() - 1, Box::new(range)))
}

fn cast_ahead(input: ParseStream<'_>) -> Option<Unary> {
    let (_, rest) = input.cursor().ident().filter(|(word, _)| word == "as")?;
    cast(&rest.ident()?.0.to_string())
}

fn keeps(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Claim> {
    let (mut registers, mut memory) = (Vec::new(), Vec::new());
    while !input.is_empty() {
        let start = input.cursor();
        let refuse = |message: &str| Err(Error::new_range(start..input.cursor(), message));
        match place::byte_range(parser, input)? {
            Some(Span { end: None, .. }) => {
                return refuse("give this an end, as in `bytes[buf..buf + 8]`");
            }
            Some(span) => memory.push(span),
            None => match place::place(parser, input)? {
                Some(Place::Register(Register::Named(Pc))) => return refuse("no call keeps `pc`"),
                Some(Place::Register(register)) => registers.push(register),
                Some(Place::Byte(start)) => memory.push(Span { start: *start, end: None }),
                Some(Place::Word(start)) => {
                    memory.push(Span { end: Some(plus((*start).clone(), 2)), start: *start })
                }
                None => {
                    return Err(input.error(
                        "expected a register, a flag, `byte[..]`, `word[..]` or `bytes[..]`",
                    ));
                }
            },
        }
        comma(input)?;
    }
    parser.mentions.kept_registers.extend_from_slice(&registers);
    parser.mentions.keeps_memory |= !memory.is_empty();
    Ok(Claim::Keeps { registers, memory })
}

fn writes_only(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Claim> {
    let mut allowed = Vec::new();
    while !input.is_empty() {
        if input.cursor().ident().is_some_and(|(word, _)| word == "byte" || word == "bytes")
            && input.peek2(Bracket)
        {
            return Err(
                input.error("give the addresses alone, as in `writes_only(count, buf..buf + 8)`")
            );
        }
        allowed.push(addresses(parser, input)?);
        comma(input)?;
    }
    Ok(Claim::WritesOnly(allowed))
}

fn comma(input: ParseStream<'_>) -> Result<()> {
    if input.is_empty() { Ok(()) } else { input.parse::<Token![,]>().map(drop) }
}
