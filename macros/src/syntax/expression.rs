//! The expressions of a test: Rust's, over registers, memory, symbols and variables.

use asm6809_isa::testing::{Binary, Comparison, Expression, Type, Unary};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::{Bracket, Paren};
use syn::{Error, Lit, Result, Token, braced, parenthesized};

use super::anchors::Anchors;
use super::function::function;
use super::parser::{TestParser, Variable};
use super::string::Strings;
use super::{lexeme, place};

const MEMORY: &str = "\n = help: memory is `byte[ADDRESS]`, `word[ADDRESS]` or `bytes[START..END]`";

#[derive(Clone, Copy)]
enum Infix {
    Binary(Binary),
    Compare(Comparison),
}

/// With their precedence. One that starts like another stands after it.
const INFIXES: [(&str, u8, Infix); 18] = [
    ("||", 1, Infix::Binary(Binary::Or)),
    ("&&", 2, Infix::Binary(Binary::And)),
    ("<<", 7, Infix::Binary(Binary::ShiftLeft)),
    (">>", 7, Infix::Binary(Binary::ShiftRight)),
    ("==", 3, Infix::Compare(Comparison::Equal)),
    ("!=", 3, Infix::Compare(Comparison::NotEqual)),
    ("<=", 3, Infix::Compare(Comparison::LessOrEqual)),
    (">=", 3, Infix::Compare(Comparison::GreaterOrEqual)),
    ("<", 3, Infix::Compare(Comparison::Less)),
    (">", 3, Infix::Compare(Comparison::Greater)),
    ("|", 4, Infix::Binary(Binary::BitOr)),
    ("^", 5, Infix::Binary(Binary::BitXor)),
    ("&", 6, Infix::Binary(Binary::BitAnd)),
    ("+", 8, Infix::Binary(Binary::Add)),
    ("-", 8, Infix::Binary(Binary::Subtract)),
    ("*", 9, Infix::Binary(Binary::Multiply)),
    ("/", 9, Infix::Binary(Binary::Divide)),
    ("%", 9, Infix::Binary(Binary::Remainder)),
];

pub fn expression(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    above(parser, 0, input)
}

/// The value of the next expression, if it has only literals.
pub fn literal_arithmetic(input: ParseStream<'_>) -> Option<i64> {
    let (mut anchors, mut strings) = (Anchors::default(), Strings::default());
    expression(&mut TestParser::new(&mut anchors, &mut strings), input).ok()?.constant()
}

pub fn condition(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    let start = input.cursor();
    let condition = expression(parser, input)?;
    if input.peek(Token![=]) {
        return Err(input.error("`=` assigns; compare with `==`"));
    }
    match condition.ty() == Type::Condition {
        true => Ok(condition),
        false => Err(Error::new_range(
            start..input.cursor(),
            "expected a condition, like `a == 0`, and not a number",
        )),
    }
}

/// An expression whose operators all bind tighter than `floor`.
fn above(parser: &mut TestParser<'_>, floor: u8, input: ParseStream<'_>) -> Result<Expression> {
    let (start, depth) = (input.cursor(), parser.depth);
    parser.descend(input)?;
    let mut left = prefixed(parser, input)?;
    while input.parse::<Option<Token![as]>>()?.is_some() {
        parser.descend(input)?;
        let name: Ident = input.parse()?;
        let cast = cast(&name.to_string())
            .ok_or_else(|| Error::new(name.span(), "expected an integer type"))?;
        left = unary(cast, left);
    }
    while let Some(&(sign, precedence, infix)) =
        INFIXES.iter().find(|it| starts_with(input.cursor(), it.0)).filter(|it| it.1 > floor)
    {
        parser.descend(input)?;
        eat_sign(sign, input)?;
        let sides = Box::new([left, above(parser, precedence, input)?]);
        left = match infix {
            Infix::Binary(operator) => Expression::Binary(operator, sides),
            Infix::Compare(_)
                if INFIXES
                    .iter()
                    .find(|it| starts_with(input.cursor(), it.0))
                    .is_some_and(|it| it.1 == precedence) =>
            {
                return Err(input.error("comparisons cannot be chained; join them with `&&`"));
            }
            Infix::Compare(comparison) => {
                Expression::Compare(comparison, sides, text(start, input.cursor()))
            }
        };
    }
    parser.depth = depth;
    Ok(left)
}

fn prefixed(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    parser.descend(input)?;
    if input.parse::<Option<Token![-]>>()?.is_some() {
        return Ok(unary(Unary::Negate, prefixed(parser, input)?));
    }
    if input.parse::<Option<Token![!]>>()?.is_some() {
        let operand = prefixed(parser, input)?;
        return Ok(match operand.ty() {
            Type::Condition => unary(Unary::Not, operand),
            Type::Unsigned(bits) => {
                unary(Unary::Cast { bits, signed: false }, unary(Unary::Complement, operand))
            }
            Type::Integer => unary(Unary::Complement, operand),
        });
    }
    let mut operand = primary(parser, input)?;
    while input.peek(Token![.]) && !input.peek(Token![..]) {
        parser.descend(input)?;
        operand = method(parser, operand, input)?;
    }
    Ok(operand)
}

fn method(
    parser: &mut TestParser<'_>,
    receiver: Expression,
    input: ParseStream<'_>,
) -> Result<Expression> {
    input.parse::<Token![.]>()?;
    let name: Ident = input.parse()?;
    let argument;
    parenthesized!(argument in input);
    let operator = match name.to_string().as_str() {
        "abs" => return Ok(unary(Unary::Abs, receiver)),
        "count_ones" => return Ok(unary(Unary::CountOnes, receiver)),
        "min" => Binary::Min,
        "max" => Binary::Max,
        "pow" => Binary::Pow,
        "step_by" => {
            let message = "put the range in parentheses: `(0..256).step_by(16)`";
            return Err(Error::new(name.span(), message));
        }
        _ => {
            let message = "the methods are abs, count_ones, max, min and pow\n \
                           = help: arithmetic is exact here; to wrap, write `(a + b) as u8`";
            return Err(Error::new(name.span(), message));
        }
    };
    Ok(Expression::Binary(operator, Box::new([receiver, expression(parser, &argument)?])))
}

fn primary(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    // What a `macro_rules!` passes as `$x:expr` is one operand, though no parentheses show.
    if let Some((inside, ..)) = input.cursor().group(proc_macro2::Delimiter::None) {
        input.parse::<proc_macro2::TokenTree>()?;
        return syn::parse::Parser::parse2(
            |input: ParseStream<'_>| expression(parser, input),
            inside.token_stream(),
        );
    }
    if input.peek(Paren) {
        let content;
        parenthesized!(content in input);
        return expression(parser, &content);
    }
    if input.peek(Token![if]) {
        return choice(parser, input);
    }
    if input.peek(Lit) {
        return literal(&input.parse()?);
    }
    refuse_dollar(input)?;
    if !input.peek(Ident::peek_any) {
        let help = if input.peek(Bracket) { MEMORY } else { "" };
        return Err(
            input.error(format!("expected a number, a register, a symbol or a variable{help}"))
        );
    }
    if let Some(value) = function(parser, input)? {
        return Ok(value);
    }
    let start = input.cursor();
    if let Some(span) = place::byte_range(parser, input)? {
        let equal = input.parse::<Option<Token![==]>>()?.is_some();
        if !equal && input.parse::<Option<Token![!=]>>()?.is_none() {
            return Err(
                input.error("compare `bytes[..]` with `==` or `!=` to `[1, 2]` or `b\"HI\"`")
            );
        }
        let bytes = place::bytes(parser, &span, input)?;
        let holds = Expression::Holds(Box::new((span, bytes)), text(start, input.cursor()));
        return Ok(if equal { holds } else { unary(Unary::Not, holds) });
    }
    match place::place(parser, input)? {
        Some(place) => Ok(Expression::Place(place)),
        None if input.peek2(Bracket) => Err(input.error(format!("this cannot be indexed{MEMORY}"))),
        None => name(parser, input),
    }
}

/// `if a { b } else { c }`
fn choice(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    parser.descend(input)?;
    input.parse::<Token![if]>()?;
    let (condition, then) = (condition(parser, input)?, in_braces(parser, input)?);
    input.parse::<Token![else]>()?;
    let otherwise =
        if input.peek(Token![if]) { choice(parser, input)? } else { in_braces(parser, input)? };
    Ok(Expression::If(Box::new([condition, then, otherwise])))
}

fn in_braces(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    let content;
    braced!(content in input);
    expression(parser, &content)
}

fn name(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Expression> {
    let mut word = input.call(Ident::parse_any)?;
    let name = word.unraw().to_string();
    if input.parse::<Option<Token![::]>>()?.is_some() {
        if name != "sym" {
            let message = "a test runs before rustc knows any constant\n \
                           = help: give the value with `define NAME = 5`, and use that symbol";
            return Err(Error::new(word.span(), message));
        }
        word = input.call(Ident::parse_any)?;
    } else if let Some(&Variable { index, ty, .. }) = parser.variable(&name) {
        return Ok(Expression::Variable { index, ty });
    } else if name == "cycles" && input.peek(Paren) {
        return Err(input.error("write `cycles`, without parentheses"));
    } else if name == "cycles" {
        return Ok(Expression::Cycles);
    }
    parser.mentions.symbols.push((word.unraw().to_string(), parser.anchors.tag(word.span())));
    Ok(Expression::Symbol(parser.mentions.symbols.len() - 1))
}

pub fn refuse_dollar(input: ParseStream<'_>) -> Result<()> {
    match input.peek(Token![$]) {
        true => Err(input.error("this is a Rust expression: write hexadecimal as `0x1F`")),
        false => Ok(()),
    }
}

fn unary(operator: Unary, operand: Expression) -> Expression {
    Expression::Unary(operator, Box::new(operand))
}

pub fn cast(ty: &str) -> Option<Unary> {
    let (sign, width) = ty.split_at_checked(1).filter(|(sign, _)| matches!(*sign, "i" | "u"))?;
    let bits = match width {
        "8" | "16" | "32" | "64" | "128" => width.parse().ok()?,
        "size" => 64,
        _ => return None,
    };
    Some(Unary::Cast { bits, signed: sign == "i" })
}

fn literal(literal: &Lit) -> Result<Expression> {
    Ok(match literal {
        Lit::Int(number) => {
            let value = Expression::Number(number.base10_parse()?);
            match (number.suffix(), cast(number.suffix())) {
                ("", _) | (_, Some(Unary::Cast { signed: true, .. })) => value,
                (_, Some(cast)) if unary(cast, value.clone()).constant() == value.constant() => {
                    unary(cast, value)
                }
                (suffix, _) => {
                    return Err(Error::new(
                        number.span(),
                        format!("this is not a valid `{suffix}`"),
                    ));
                }
            }
        }
        Lit::Byte(byte) => Expression::Number(byte.value().into()),
        Lit::Char(character) => Expression::Number(u32::from(character.value()).into()),
        Lit::Bool(truth) => unary(Unary::Not, Expression::Number((!truth.value).into())),
        other => return Err(Error::new(other.span(), "expected an integer")),
    })
}

pub fn starts_with(mut cursor: Cursor<'_>, sign: &str) -> bool {
    sign.char_indices().all(|(index, c)| match cursor.punct() {
        Some((punct, rest)) if punct.as_char() == c => {
            cursor = rest;
            index + 1 == sign.len() || punct.spacing() == Spacing::Joint
        }
        _ => false,
    })
}

pub fn eat_sign(sign: &str, input: ParseStream<'_>) -> Result<()> {
    sign.chars().try_for_each(|_| input.parse::<Punct>().map(drop))
}

/// The sign and the meaning of the operator in a `+=` or one of its kin, if that comes next.
pub fn compound_operator(cursor: Cursor<'_>) -> Option<(&'static str, Binary)> {
    cursor.punct().filter(|(punct, _)| punct.as_char() != '=')?;
    INFIXES.iter().find_map(|&(sign, _, infix)| match infix {
        Infix::Binary(Binary::And | Binary::Or) | Infix::Compare(_) => None,
        Infix::Binary(operator) => {
            starts_with(cursor, &format!("{sign}=")).then_some((sign, operator))
        }
    })
}

/// The tokens from `cursor` up to `end`, as they were written.
pub fn text(mut cursor: Cursor<'_>, end: Cursor<'_>) -> String {
    let mut tokens = Vec::new();
    while let Some((token, rest)) = cursor.token_tree().filter(|_| cursor < end) {
        tokens.push(token);
        cursor = rest;
    }
    lexeme::quoted(TokenStream::from_iter(tokens))
}
