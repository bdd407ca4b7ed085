//! The values of arguments that are numbers.

use std::ops::RangeInclusive;

use asm6809_isa::base::limits;
use asm6809_isa::cpu::{Cpu, DataSize};
use proc_macro::Delimiter::Bracket;

use crate::syntax::{Error, LiteralValue, Result, Tokens, literal_arithmetic, refuse_dollar};

pub fn cpu(input: &mut Tokens) -> Result<Cpu> {
    let cpu = match input.peek_value() {
        Some(LiteralValue::Integer { value: 6809, .. }) => Cpu::Mc6809,
        Some(LiteralValue::Integer { value: 6309, .. }) => Cpu::Hd6309,
        _ => return Err(Error::new(input.span(), "`cpu` is 6809 or 6309")),
    };
    input.skip();
    Ok(cpu)
}

/// `[u8; N]` or `[u16; N]`, as the size of an element and the count.
pub fn array_type(input: &mut Tokens) -> Result<(DataSize, usize)> {
    input.within(Bracket, element_and_count)
}

fn element_and_count(input: &mut Tokens) -> Result<(DataSize, usize)> {
    let span = input.span();
    let element = match input.peek_word() {
        Some("u8") => DataSize::Byte,
        Some("u16") => DataSize::Word,
        _ => {
            let message = "an array holds `u8`, for `fcb`, or `u16`, for `fdb`\n = help: convert \
                           each element with `as`";
            return Err(Error::new(span, message));
        }
    };
    input.skip();
    if !input.eat(";") {
        return Err(Error::new(
            span,
            "expected `; LENGTH` after this: the macro must know the size",
        ));
    }
    let most = limits::OUTPUT_BYTES as i64 / element as i64;
    Ok((element, number(input, "the length of an array", 0..=most)? as usize))
}

/// The value of an argument that is arithmetic on literals.
pub fn literal_value(input: &mut Tokens) -> Option<i64> {
    let value = literal_arithmetic(input)?;
    let is_at_text = matches!(input.peek_value(), Some(LiteralValue::Text(_)));
    (input.is_empty() || input.is_at(",") || input.peek_word().is_some() || is_at_text)
        .then_some(value)
}

pub fn number(input: &mut Tokens, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
    number_like("12 or 0xFF", input, what, range)
}

/// The value of a `define`, which may be written signed or unsigned.
pub fn defined(input: &mut Tokens) -> Result<i32> {
    let example = "12 or 0xFF00\n = help: for a Rust constant, use `const NAME = EXPR`";
    Ok(number_like(example, input, "`define`", i32::MIN.into()..=u32::MAX.into())? as i32)
}

fn number_like(
    example: &str,
    input: &mut Tokens,
    what: &str,
    range: RangeInclusive<i64>,
) -> Result<i64> {
    refuse_dollar(input)?;
    let span = input.span();
    let problem = match literal_value(input) {
        Some(value) if range.contains(&value) => return Ok(value),
        Some(value) => {
            format!("{what} is {value}, which is outside {} to {}", range.start(), range.end())
        }
        None => format!("{what} needs a literal, like {example}"),
    };
    Err(Error::new(span, &problem))
}
