//! The values of arguments that are numbers.

use std::ops::RangeInclusive;

use asm6809_isa::base::limits;
use asm6809_isa::cpu::{Cpu, DataSize};
use syn::parse::ParseStream;
use syn::{Error, LitInt, Result, Token, bracketed};

use crate::string::word;
use crate::{arithmetic, grammar};

pub fn cpu(input: ParseStream<'_>) -> Result<Cpu> {
    let span = input.span();
    match input.parse::<LitInt>().and_then(|number| number.base10_parse()) {
        Ok(6809) => Ok(Cpu::Mc6809),
        Ok(6309) => Ok(Cpu::Hd6309),
        _ => Err(Error::new(span, "`cpu` is 6809 or 6309")),
    }
}

/// `[u8; N]` or `[u16; N]`, as the size of an element and the count.
pub fn array_type(input: ParseStream<'_>) -> Result<(DataSize, usize)> {
    let inside;
    bracketed!(inside in input);
    let span = inside.span();
    let element = match word(&inside) {
        Ok(ty) if ty == "u8" => DataSize::Byte,
        Ok(ty) if ty == "u16" => DataSize::Word,
        _ => {
            let message = "an array holds `u8`, for `fcb`, or `u16`, for `fdb`\n = help: convert \
                           each element with `as`";
            return Err(Error::new(span, message));
        }
    };
    if inside.parse::<Token![;]>().is_err() {
        let message = "expected `; LENGTH` after this: the macro must know the size";
        return Err(Error::new(span, message));
    }
    let most = limits::OUTPUT_BYTES as i128 / element as i128;
    Ok((element, number(&inside, "the length of an array", 0..=most)? as usize))
}

pub fn number(input: ParseStream<'_>, what: &str, range: RangeInclusive<i128>) -> Result<i128> {
    number_like("12 or 0xFF", input, what, range)
}

/// The value of a `define`, which may be written signed or unsigned.
pub fn defined(input: ParseStream<'_>) -> Result<i32> {
    let example = "12 or 0xFF00\n = help: for a Rust constant, use `const NAME = EXPR`";
    Ok(number_like(example, input, "`define`", i32::MIN.into()..=u32::MAX.into())? as i32)
}

fn number_like(
    example: &str,
    input: ParseStream<'_>,
    what: &str,
    range: RangeInclusive<i128>,
) -> Result<i128> {
    refuse_dollar(input)?;
    let span = input.span();
    let expression = grammar::expression(input).ok();
    let problem = match expression.clone().and_then(arithmetic::value) {
        Some(value) if range.contains(&value) => return Ok(value),
        Some(value) => {
            format!("{what} is {value}, which is outside {} to {}", range.start(), range.end())
        }
        None if expression.is_some_and(arithmetic::has_only_integers) => {
            format!("{what} has no value, since its arithmetic divides by zero or overflows")
        }
        None => format!("{what} needs a literal, like {example}"),
    };
    Err(Error::new(span, problem))
}

pub fn refuse_dollar(input: ParseStream<'_>) -> Result<()> {
    match input.peek(Token![$]) {
        true => Err(input.error("this is a Rust expression: write hexadecimal as `0x1F`")),
        false => Ok(()),
    }
}
