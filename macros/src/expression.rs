//! The expressions of a test: Rust's, over registers, memory, symbols and variables.

use asm6809_isa::testing::{Binary, Comparison, Expression, Type, Unary};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Paren;
use syn::{Error, Lit, Result, Token, braced, parenthesized};

use crate::function::function;
use crate::scope::{Scope, Variable};
use crate::{bare, place};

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

pub fn expression(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    above(scope, 0, input)
}

pub fn condition(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    let start = input.cursor();
    let condition = expression(scope, input)?;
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
fn above(scope: &mut Scope<'_>, floor: u8, input: ParseStream<'_>) -> Result<Expression> {
    let (start, depth) = (input.cursor(), scope.depth);
    scope.descend(input)?;
    let mut left = prefixed(scope, input)?;
    while input.parse::<Option<Token![as]>>()?.is_some() {
        scope.descend(input)?;
        let name: Ident = input.parse()?;
        let cast = cast(&name.to_string())
            .ok_or_else(|| Error::new(name.span(), "expected an integer type"))?;
        left = unary(cast, left);
    }
    while let Some(&(sign, precedence, infix)) =
        INFIXES.iter().find(|it| starts_with(input.cursor(), it.0)).filter(|it| it.1 > floor)
    {
        scope.descend(input)?;
        eat_sign(sign, input)?;
        let sides = Box::new([left, above(scope, precedence, input)?]);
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
    scope.depth = depth;
    Ok(left)
}

fn prefixed(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    scope.descend(input)?;
    if input.parse::<Option<Token![-]>>()?.is_some() {
        return Ok(unary(Unary::Negate, prefixed(scope, input)?));
    }
    if input.parse::<Option<Token![!]>>()?.is_some() {
        let operand = prefixed(scope, input)?;
        return Ok(match operand.ty() {
            Type::Condition => unary(Unary::Not, operand),
            Type::Unsigned(bits) => {
                unary(Unary::Cast { bits, signed: false }, unary(Unary::Complement, operand))
            }
            Type::Integer => unary(Unary::Complement, operand),
        });
    }
    let mut operand = primary(scope, input)?;
    while input.peek(Token![.]) && !input.peek(Token![..]) {
        scope.descend(input)?;
        operand = method(scope, operand, input)?;
    }
    Ok(operand)
}

fn method(
    scope: &mut Scope<'_>,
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
    Ok(Expression::Binary(operator, Box::new([receiver, expression(scope, &argument)?])))
}

fn primary(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    // What a `macro_rules!` passes as `$x:expr` is one operand, though no parentheses show.
    if let Some((inside, ..)) = input.cursor().group(proc_macro2::Delimiter::None) {
        input.parse::<proc_macro2::TokenTree>()?;
        return syn::parse::Parser::parse2(
            |input: ParseStream<'_>| expression(scope, input),
            inside.token_stream(),
        );
    }
    if input.peek(Paren) {
        let content;
        parenthesized!(content in input);
        return expression(scope, &content);
    }
    if input.peek(Token![if]) {
        return choice(scope, input);
    }
    if input.peek(Lit) {
        return literal(&input.parse()?);
    }
    refuse_dollar(input)?;
    if !input.peek(Ident::peek_any) {
        return Err(input.error("expected a number, a register, a symbol or a variable"));
    }
    if let Some(value) = function(scope, input)? {
        return Ok(value);
    }
    let start = input.cursor();
    if let Some(span) = place::memory(scope, input)? {
        let equal = input.parse::<Option<Token![==]>>()?.is_some();
        if !equal && input.parse::<Option<Token![!=]>>()?.is_none() {
            return Err(
                input.error("compare `bytes[..]` with `==` or `!=` to `[1, 2]` or `b\"HI\"`")
            );
        }
        let bytes = place::bytes(scope, &span, input)?;
        let holds = Expression::Holds(Box::new((span, bytes)), text(start, input.cursor()));
        return Ok(if equal { holds } else { unary(Unary::Not, holds) });
    }
    match place::place(scope, input)? {
        Some(place) => Ok(Expression::Place(place)),
        None => name(scope, input),
    }
}

/// `if a { b } else { c }`
fn choice(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    scope.descend(input)?;
    input.parse::<Token![if]>()?;
    let (condition, then) = (condition(scope, input)?, in_braces(scope, input)?);
    input.parse::<Token![else]>()?;
    let otherwise =
        if input.peek(Token![if]) { choice(scope, input)? } else { in_braces(scope, input)? };
    Ok(Expression::If(Box::new([condition, then, otherwise])))
}

fn in_braces(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    let content;
    braced!(content in input);
    expression(scope, &content)
}

fn name(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Expression> {
    let mut word = input.call(Ident::parse_any)?;
    let name = word.unraw().to_string();
    if input.parse::<Option<Token![::]>>()?.is_some() {
        if name != "sym" {
            let message = "a test runs before rustc knows any constant\n \
                           = help: give the value with `define NAME = 5`, and use that symbol";
            return Err(Error::new(word.span(), message));
        }
        word = input.call(Ident::parse_any)?;
    } else if let Some(&Variable { index, ty, .. }) = scope.variable(&name) {
        return Ok(Expression::Variable { index, ty });
    } else if name == "cycles" && input.peek(Paren) {
        return Err(input.error("write `cycles`, without parentheses"));
    } else if name == "cycles" {
        return Ok(Expression::Cycles);
    }
    scope.mentions.symbols.push((word.unraw().to_string(), scope.sites.tag(word.span())));
    Ok(Expression::Symbol(scope.mentions.symbols.len() - 1))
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
    bare::quoted(TokenStream::from_iter(tokens))
}
