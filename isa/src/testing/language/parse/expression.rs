//! The expressions of a test: Rust's, over registers, memory, symbols and variables.

use super::function::function;
use super::place;
use super::{Parser, Result, SyntaxError, TokenCursor, Variable};
use crate::testing::Delimiter::{self, Brace, Bracket, Parenthesis};
use crate::testing::{BinaryOp, Comparison, Expression, Literal, Type, UnaryOp};

const MEMORY: &str = "\n = help: memory is `byte[ADDRESS]`, `word[ADDRESS]` or `bytes[START..END]`";

#[derive(Clone, Copy)]
enum Infix {
    Binary(BinaryOp),
    Compare(Comparison),
}

/// The binary operators, each with its precedence. One whose sign starts another's stands after it.
const INFIXES: [(&str, u8, Infix); 18] = [
    ("||", 1, Infix::Binary(BinaryOp::Or)),
    ("&&", 2, Infix::Binary(BinaryOp::And)),
    ("<<", 7, Infix::Binary(BinaryOp::ShiftLeft)),
    (">>", 7, Infix::Binary(BinaryOp::ShiftRight)),
    ("==", 3, Infix::Compare(Comparison::Equal)),
    ("!=", 3, Infix::Compare(Comparison::NotEqual)),
    ("<=", 3, Infix::Compare(Comparison::LessOrEqual)),
    (">=", 3, Infix::Compare(Comparison::GreaterOrEqual)),
    ("<", 3, Infix::Compare(Comparison::Less)),
    (">", 3, Infix::Compare(Comparison::Greater)),
    ("|", 4, Infix::Binary(BinaryOp::BitOr)),
    ("^", 5, Infix::Binary(BinaryOp::BitXor)),
    ("&", 6, Infix::Binary(BinaryOp::BitAnd)),
    ("+", 8, Infix::Binary(BinaryOp::Add)),
    ("-", 8, Infix::Binary(BinaryOp::Subtract)),
    ("*", 9, Infix::Binary(BinaryOp::Multiply)),
    ("/", 9, Infix::Binary(BinaryOp::Divide)),
    ("%", 9, Infix::Binary(BinaryOp::Remainder)),
];

pub fn expression(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    above(parser, 0, input)
}

/// A number that must be at least 1. One that is not a literal is checked when it runs.
pub fn count(
    parser: &mut Parser<'_>,
    rule: &str,
    input: &mut TokenCursor<'_>,
) -> Result<Expression> {
    let (start, count) = (*input, expression(parser, input)?);
    match count.constant() {
        Some(..=0) => Err(SyntaxError::new(input.span_since(start), rule)),
        _ => Ok(count),
    }
}

pub fn condition(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    let start = *input;
    let condition = expression(parser, input)?;
    if input.is_at("=") {
        return Err(input.error("`=` assigns; compare with `==`"));
    }
    match condition.ty() == Type::Condition {
        true => Ok(condition),
        false => Err(SyntaxError::new(
            input.span_since(start),
            "expected a condition, like `a == 0`, and not a number",
        )),
    }
}

/// An expression whose operators all bind tighter than `floor`. This is precedence climbing.
fn above(parser: &mut Parser<'_>, floor: u8, input: &mut TokenCursor<'_>) -> Result<Expression> {
    let (start, depth) = (*input, parser.depth);
    parser.descend(input)?;
    let mut left = prefixed(parser, input)?;
    while input.eat("as") {
        parser.descend(input)?;
        let name = input.word()?;
        let cast = cast(&name.text)
            .ok_or_else(|| SyntaxError::new(name.span, "expected an integer type"))?;
        left = unary(cast, left);
    }
    while let Some(&(sign, precedence, infix)) = infix_ahead(input).filter(|it| it.1 > floor) {
        parser.descend(input)?;
        input.expect(sign)?;
        let sides = Box::new([left, above(parser, precedence, input)?]);
        left = match infix {
            Infix::Binary(operator) => Expression::Binary(operator, sides),
            Infix::Compare(_) if infix_ahead(input).is_some_and(|it| it.1 == precedence) => {
                return Err(input.error("comparisons cannot be chained; join them with `&&`"));
            }
            Infix::Compare(comparison) => {
                Expression::Compare(comparison, sides, input.text_since(start))
            }
        };
    }
    parser.depth = depth;
    Ok(left)
}

fn infix_ahead(input: &TokenCursor<'_>) -> Option<&'static (&'static str, u8, Infix)> {
    INFIXES.iter().find(|(sign, ..)| input.is_at(sign))
}

fn prefixed(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    parser.descend(input)?;
    if input.eat("-") {
        return Ok(unary(UnaryOp::Negate, prefixed(parser, input)?));
    }
    if input.eat("!") {
        let operand = prefixed(parser, input)?;
        return Ok(match operand.ty() {
            Type::Condition => unary(UnaryOp::Not, operand),
            Type::Unsigned(bits) => {
                unary(UnaryOp::Cast { bits, signed: false }, unary(UnaryOp::Complement, operand))
            }
            Type::Signed(_) | Type::Integer => unary(UnaryOp::Complement, operand),
        });
    }
    let mut operand = primary(parser, input)?;
    while input.is_at(".") && !input.is_at("..") {
        parser.descend(input)?;
        operand = method(parser, operand, input)?;
    }
    Ok(operand)
}

fn method(
    parser: &mut Parser<'_>,
    receiver: Expression,
    input: &mut TokenCursor<'_>,
) -> Result<Expression> {
    input.expect(".")?;
    let name = input.word()?;
    let operator = match name.name() {
        "abs" => return input.within(Parenthesis, |_| Ok(unary(UnaryOp::Abs, receiver))),
        "count_ones" => {
            let bits = receiver.signed_bits().unwrap_or(i64::BITS);
            return input.within(Parenthesis, |_| Ok(unary(UnaryOp::CountOnes { bits }, receiver)));
        }
        "min" => BinaryOp::Min,
        "max" => BinaryOp::Max,
        "pow" => BinaryOp::Pow,
        "step_by" => {
            let message = "put the range in parentheses: `(0..256).step_by(16)`";
            return Err(SyntaxError::new(name.span, message));
        }
        _ => {
            let message = "the methods are abs, count_ones, max, min and pow\n \
                           = help: arithmetic is exact here; to wrap, write `(a + b) as u8`";
            return Err(SyntaxError::new(name.span, message));
        }
    };
    Ok(Expression::Binary(operator, Box::new([receiver, enclosed(parser, Parenthesis, input)?])))
}

fn primary(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    if input.is_at_brackets(Parenthesis) {
        return enclosed(parser, Parenthesis, input);
    }
    if input.is_at("if") {
        return choice(parser, input);
    }
    if input.peek_literal().is_some() || input.is_at("true") || input.is_at("false") {
        return literal(input);
    }
    if input.is_at("$") {
        return Err(input.error("this is a Rust expression: write hexadecimal as `0x1F`"));
    }
    if input.peek_word().is_none() {
        let help = if input.is_at_brackets(Bracket) { MEMORY } else { "" };
        return Err(
            input.error(format!("expected a number, a register, a symbol or a variable{help}"))
        );
    }
    if let Some(value) = function(parser, input)? {
        return Ok(value);
    }
    let start = *input;
    if let Some(range) = place::byte_range(parser, input)? {
        let equal = input.eat("==");
        if !equal && !input.eat("!=") {
            return Err(
                input.error("compare `bytes[..]` with `==` or `!=` to `[1, 2]` or `b\"HI\"`")
            );
        }
        let bytes = place::bytes(parser, &range, input)?;
        let holds = Expression::Holds(Box::new((range, bytes)), input.text_since(start));
        return Ok(if equal { holds } else { unary(UnaryOp::Not, holds) });
    }
    match place::place(parser, input)? {
        Some(place) => Ok(Expression::Place(place)),
        None if input.after_one().is_at_brackets(Bracket) => {
            Err(input.error(format!("this cannot be indexed{MEMORY}")))
        }
        None => name(parser, input),
    }
}

/// `if a { b } else { c }`
fn choice(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    parser.descend(input)?;
    input.expect("if")?;
    let (condition, then) = (condition(parser, input)?, enclosed(parser, Brace, input)?);
    input.expect("else")?;
    let otherwise =
        if input.is_at("if") { choice(parser, input)? } else { enclosed(parser, Brace, input)? };
    Ok(Expression::If(Box::new([condition, then, otherwise])))
}

fn enclosed(
    parser: &mut Parser<'_>,
    delimiter: Delimiter,
    input: &mut TokenCursor<'_>,
) -> Result<Expression> {
    input.within(delimiter, |inside| expression(parser, inside))
}

fn name(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Expression> {
    let mut word = input.word()?;
    let name = word.name().to_owned();
    if input.eat("::") {
        if name != "sym" {
            let message = "a test runs before rustc knows any constant\n \
                           = help: give the value with `define NAME = 5`, and use that symbol";
            return Err(SyntaxError::new(word.span, message));
        }
        word = input.word()?;
    } else if let Some(&Variable { index, ty, .. }) = parser.variable(&name) {
        return Ok(Expression::Variable { index, ty });
    } else if name == "cycles" && input.is_at_brackets(Parenthesis) {
        return Err(input.error("write `cycles`, without parentheses"));
    } else if name == "cycles" {
        return Ok(Expression::Cycles);
    }
    let site = parser.site(word.span);
    parser.mentions.symbols.push((word.name().to_owned(), site));
    Ok(Expression::Symbol(parser.mentions.symbols.len() - 1))
}

fn unary(operator: UnaryOp, operand: Expression) -> Expression {
    Expression::Unary(operator, Box::new(operand))
}

pub fn cast(ty: &str) -> Option<UnaryOp> {
    let (sign, width) = ty.split_at_checked(1).filter(|(sign, _)| matches!(*sign, "i" | "u"))?;
    let bits = match width {
        "8" | "16" | "32" | "64" | "128" => width.parse().ok()?,
        "size" => 64,
        _ => return None,
    };
    Some(UnaryOp::Cast { bits, signed: sign == "i" })
}

fn literal(input: &mut TokenCursor<'_>) -> Result<Expression> {
    let literal = match (input.peek_literal(), input.peek_word()) {
        (Some(Literal::Integer { value, suffix }), _) => {
            integer(*value, suffix).map_err(|message| input.error(message))?
        }
        (Some(&Literal::Byte(byte)), _) => Expression::Number(byte.into()),
        (Some(&Literal::Character(character)), _) => {
            Expression::Number(u32::from(character).into())
        }
        (_, Some(truth)) => unary(UnaryOp::Not, Expression::Number((truth == "false").into())),
        _ => return Err(input.error("expected an integer")),
    };
    input.skip();
    Ok(literal)
}

fn integer(value: u128, suffix: &str) -> std::result::Result<Expression, String> {
    match (suffix, cast(suffix)) {
        (_, Some(cast)) if cast.apply(value.into()) == Some(value.into()) => {
            Ok(unary(cast, number(value)))
        }
        // The literal in `-128i8` does not fit by itself.
        ("", _) | (_, Some(UnaryOp::Cast { signed: true, .. })) => Ok(number(value)),
        _ => Err(format!("this is not a valid `{suffix}`")),
    }
}

/// An [`Expression::Number`] is an `i64`, so a larger literal is put together from parts.
fn number(value: u128) -> Expression {
    let binary = |operator, sides| Expression::Binary(operator, Box::new(sides));
    i64::try_from(value).map(Expression::Number).unwrap_or_else(|_| {
        let high = binary(BinaryOp::ShiftLeft, [number(value >> 32), number(32)]);
        binary(BinaryOp::BitOr, [high, number(value & 0xFFFF_FFFF)])
    })
}

/// The sign and the meaning of the operator in a `+=` or one of its kin, if that comes next.
pub fn compound_operator(input: &TokenCursor<'_>) -> Option<(&'static str, BinaryOp)> {
    match *infix_ahead(input)? {
        (_, _, Infix::Binary(BinaryOp::And | BinaryOp::Or) | Infix::Compare(_)) => None,
        (sign, _, Infix::Binary(operator)) => {
            input.is_at(&format!("{sign}=")).then_some((sign, operator))
        }
    }
}
