//! The statements of a test.

use std::rc::Rc;

use asm6809_isa::processor::Interrupt;
use asm6809_isa::testing::{
    Action, Assertion, Bytes, Expression, Place, Register, Span, Statement, Type, Unary, Values,
};
use proc_macro2::{Delimiter, Ident};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Bracket;
use syn::{Error, LitByteStr, Result, Token, braced, parenthesized};

use super::anchors::TokenRange;
use super::expression::{compound_operator, condition, eat_sign, expression, starts_with, text};
use super::function::{self, addresses};
use super::lexeme::Lexeme;
use super::parser::TestParser;
use super::place;

const STATEMENTS: &str = "expected a statement, like `call`, `assert`, `let` or `for`, or an assignment\n \
    = help: what can be assigned is a register, a flag like `cc.c`, `byte[..]`, `word[..]`, `bytes[..]` \
    or a variable; the other statements are `bank`, `const`, `device`, `firq`, `if`, `irq`, `limit`, \
    `print`, `rom`, `runs` and `stub`";

/// A block whose variables stay in scope after it.
pub fn open_block(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Vec<Statement>> {
    let depth = parser.depth;
    parser.descend(input)?;
    let content;
    braced!(content in input);
    let mut statements = Vec::new();
    while !content.is_empty() {
        statements.push(statement(parser, &content)?);
    }
    parser.depth = depth;
    Ok(statements)
}

fn block(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Vec<Statement>> {
    let variables = parser.variables.len();
    let statements = open_block(parser, input)?;
    parser.variables.truncate(variables);
    Ok(statements)
}

fn statement(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Statement> {
    let (start, span) = (input.cursor(), input.span());
    let action = match assignment(parser, input)? {
        Some(action) => action,
        None => command(parser, input)?,
    };
    if let Action::For(..) | Action::If(..) | Action::Stub(..) = action {
        input.parse::<Option<Token![;]>>()?;
        return Ok(Statement { site: parser.anchors.tag(span), action });
    }
    let site = parser.anchors.tag(TokenRange::between(start, input.cursor()));
    if !input.is_empty() {
        input.parse::<Token![;]>()?;
    }
    Ok(Statement { site, action })
}

/// A statement that starts with its word.
fn command(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Action> {
    let span = input.span();
    let word = input.call(Ident::parse_any).map(|word| word.to_string()).unwrap_or_default();
    Ok(match word.as_str() {
        "assert_eq" => return Err(Error::new(span, "write `assert left == right;`")),
        // Rust's `assert!(x)` would read as `assert !(x)`, its very opposite.
        "assert" if touches_bang(span, input) => {
            return Err(Error::new(span, "write `assert condition;`, without the `!`"));
        }
        "print" if touches_bang(span, input) => {
            return Err(Error::new(span, "write `print a, cycles;`, without the `!`"));
        }
        "assert" => assertion(parser, input)?,
        "bank" if !input.peek(Token![=]) => Action::Bank(expression(parser, input)?),
        "call" => Action::Call(expression(parser, input)?, None),
        "const" => constant(parser, input)?,
        "device" => Action::Device(addresses(parser, input)?),
        "firq" => Action::Call(expression(parser, input)?, Some(Interrupt::Firq)),
        "for" => repetition(parser, input)?,
        "if" => choice(parser, input)?,
        "irq" => Action::Call(expression(parser, input)?, Some(Interrupt::Irq)),
        "let" => declaration(parser, input)?,
        "limit" => Action::Limit(expression(parser, input)?),
        "print" => print(parser, span, input)?,
        "rom" => Action::Rom(addresses(parser, input)?),
        "runs" => Action::Runs(count(parser, "a test runs at least once", input)?),
        "stub" => Action::Stub(expression(parser, input)?, block(parser, input)?),
        name if Register::named_on_6309(name).is_some() && input.peek(Token![=]) => {
            let message = format!(
                "`{name}` is not a register here\n = help: it is one with `cpu = 6309`, unless a \
                 symbol or a variable has its name"
            );
            return Err(Error::new(span, message));
        }
        _ => return Err(Error::new(span, STATEMENTS)),
    })
}

/// Whether a `!` touches the word at `span`.
fn touches_bang(span: proc_macro2::Span, input: ParseStream<'_>) -> bool {
    let [word, next] = [span, input.span()].map(|span| Lexeme::new(String::new(), span));
    let touches = (word.line, word.end) == (next.line, next.column);
    input.peek(Token![!]) && touches && word.column != next.column
}

fn assignment(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Option<Action>> {
    let (start, inputs) = (input.cursor(), parser.mentions.inputs.len());
    if let Some(span) = place::byte_range(parser, input)? {
        return byte_assignment(parser, span, start, input).map(Some);
    }
    let Some(place) = place::place(parser, input)? else { return reassignment(parser, input) };
    if parser.mentions.inputs.len() > inputs && !input.peek(Token![=]) {
        let message = "this would draw twice: name the value of `any` first, with `let`";
        return Err(Error::new_range(start..input.cursor(), message));
    }
    let bits = match place {
        Place::Register(register) => register.bits(),
        Place::Byte(_) => 8,
        Place::Word(_) => 16,
    };
    let value = new_value(parser, Expression::Place(place.clone()), Some(bits), start, input)?;
    Ok(Some(Action::Assign(place, value)))
}

fn reassignment(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Option<Action>> {
    let start = input.cursor();
    let Some((word, rest)) = start.ident() else { return Ok(None) };
    let assigns = starts_with(rest, "=") || compound_operator(rest).is_some();
    let variable = parser.variable(&word.unraw().to_string()).filter(|_| assigns);
    let Some(variable) = variable.cloned() else { return Ok(None) };
    if !variable.is_mutable {
        let name = variable.name;
        let message = format!("`{name}` cannot change\n = help: declare it with `let mut {name}`");
        return Err(Error::new(word.span(), message));
    }
    input.call(Ident::parse_any)?;
    let old = Expression::Variable { index: variable.index, ty: variable.ty };
    let value = new_value(parser, old, None, start, input)?;
    if variable.ty == Type::Condition && value.ty() != Type::Condition {
        let message = format!("`{}` is a condition, and this is a number", variable.name);
        return Err(Error::new_range(start..input.cursor(), message));
    }
    Ok(Some(Action::Reassign(variable.index, value)))
}

/// `= VALUE`, or `+= VALUE` and its kin, after the place or variable that began at `start`.
fn new_value(
    parser: &mut TestParser<'_>,
    old: Expression,
    bits: Option<u32>,
    start: Cursor<'_>,
    input: ParseStream<'_>,
) -> Result<Expression> {
    let (end, operator) = (input.cursor(), compound_operator(input.cursor()));
    operator.iter().try_for_each(|(sign, _)| eat_sign(sign, input))?;
    input.parse::<Token![=]>()?;
    let value = parser.with_place_bits(bits, &mut |parser| expression(parser, input))?;
    Ok(match operator {
        Some((_, operator)) => Expression::Binary(operator, Box::new([old, value])),
        None => named(parser, value, &|| text(start, end)),
    })
}

fn byte_assignment(
    parser: &mut TestParser<'_>,
    span: Span,
    start: Cursor<'_>,
    input: ParseStream<'_>,
) -> Result<Action> {
    let end = input.cursor();
    input.parse::<Token![=]>()?;
    if !function::is_next("any", input) {
        let bytes = place::bytes(parser, &span, input)?;
        return Ok(Action::AssignBytes(span, bytes));
    }
    if span.end.is_none() {
        return Err(Error::new_range(start..end, "give this an end, as in `bytes[buf..buf + 8]`"));
    }
    let value = parser.with_place_bits(Some(8), &mut |parser| expression(parser, input))?;
    Ok(Action::AssignBytes(span, Bytes::Each(named(parser, value, &|| text(start, end)))))
}

/// An input that is the whole of a value is shown under the name of what it goes into.
fn named(parser: &mut TestParser<'_>, value: Expression, name: &dyn Fn() -> String) -> Expression {
    let uncast = if let Expression::Unary(Unary::Cast { .. }, it) = &value { it } else { &value };
    if let Expression::Any(index, _) = uncast {
        parser.mentions.inputs[*index].0 = name();
    }
    value
}

fn declaration(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Action> {
    let is_mutable = input.parse::<Option<Token![mut]>>()?.is_some();
    let name = variable_name(input)?;
    input.parse::<Token![=]>()?;
    let value = expression(parser, input)?;
    let value = named(parser, value, &|| name.clone());
    Ok(Action::Let(parser.declare(name, value.ty(), is_mutable), value))
}

fn variable_name(input: ParseStream<'_>) -> Result<String> {
    let word = input.call(Ident::parse_any)?;
    let name = word.unraw().to_string();
    let problem = if word == "mut" {
        "only a variable of `let` can be `mut`".to_owned()
    } else if input.peek(Token![:]) {
        "a variable has no type: write `let n = 5;`, or `5 as u8`".to_owned()
    } else if Register::named(&name).is_some() || name == "cycles" {
        format!("`{name}` belongs to the machine; give the variable another name")
    } else {
        return Ok(name);
    };
    Err(Error::new(word.span(), problem))
}

fn assertion(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Action> {
    parser.refuses_inputs = true;
    let condition = condition(parser, input)?;
    parser.refuses_inputs = false;
    let message = match input.parse::<Option<Token![,]>>()? {
        Some(_) => Some(parser.strings.read(input)?),
        None => None,
    };
    if input.peek(Token![,]) {
        return Err(input.error("a message is only text: a failure shows the values itself"));
    }
    Ok(Action::Assert(Rc::new(Assertion { condition, message })))
}

fn print(
    parser: &mut TestParser<'_>,
    word: proc_macro2::Span,
    input: ParseStream<'_>,
) -> Result<Action> {
    let (mut values, mut texts) = (Vec::new(), Vec::new());
    while values.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
        let start = input.cursor();
        values.push(expression(parser, input)?);
        texts.push(text(start, input.cursor()));
    }
    parser.mentions.prints.push((texts, parser.anchors.tag(word)));
    Ok(Action::Print(parser.mentions.prints.len() - 1, values))
}

fn constant(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Action> {
    let (span, name) = (input.span(), parser.strings.name(input)?);
    let ids = parser.subject.map_or(Ok(Vec::new()), |subject| subject.constants_named(&name));
    let ids = ids.map_err(|message| Error::new(span, message))?;
    if input.parse::<Token![=]>().is_err() {
        return Err(Error::new(span, format!("expected `{name} = VALUE`, with no type")));
    }
    let value = expression(parser, input)?;
    Ok(Action::Const(ids, named(parser, value, &|| name.clone())))
}

/// A number that must be at least 1. One that is not a literal is checked when it runs.
fn count(parser: &mut TestParser<'_>, rule: &str, input: ParseStream<'_>) -> Result<Expression> {
    let (start, count) = (input.cursor(), expression(parser, input)?);
    match count.constant() {
        Some(..=0) => Err(Error::new_range(start..input.cursor(), rule)),
        _ => Ok(count),
    }
}

fn repetition(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Action> {
    let name = variable_name(input)?;
    input.parse::<Token![in]>()?;
    let values = match input.peek(Bracket) || input.peek(LitByteStr) {
        true => Values::List(place::list(parser, None, input)?),
        false => range(parser, input)?,
    };
    let index = parser.declare(name, Type::Integer, false);
    let body = block(parser, input)?;
    parser.variables.pop();
    Ok(Action::For(index, values, body))
}

/// `start..end`, or `(start..end).step_by(step)`.
fn range(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Values> {
    let mut bounds =
        |input| Ok::<_, Error>((expression(parser, input)?, place::range_end(parser, input)?));
    let content;
    let (start, end) = if is_range_in_parentheses(input.cursor()) {
        parenthesized!(content in input);
        bounds(&content)?
    } else {
        bounds(input)?
    };
    if input.parse::<Option<Token![.]>>()?.is_none() {
        return Ok(Values::Range { start, end, step: Expression::Number(1) });
    }
    let method: Ident = input.parse()?;
    if method != "step_by" {
        return Err(Error::new(method.span(), "the one method of a range is `step_by`"));
    }
    let argument;
    parenthesized!(argument in input);
    Ok(Values::Range { start, end, step: count(parser, "a step is at least 1", &argument)? })
}

fn is_range_in_parentheses(cursor: Cursor<'_>) -> bool {
    let Some((inside, ..)) = cursor.group(Delimiter::Parenthesis) else { return false };
    std::iter::successors(Some(inside), |it| Some(it.token_tree()?.1))
        .any(|it| starts_with(it, ".."))
}

fn choice(parser: &mut TestParser<'_>, input: ParseStream<'_>) -> Result<Action> {
    parser.descend(input)?;
    let (condition, then) = (condition(parser, input)?, block(parser, input)?);
    let otherwise = match input.parse::<Option<Token![else]>>()? {
        Some(_) if input.peek(Token![if]) => vec![statement(parser, input)?],
        Some(_) => block(parser, input)?,
        None => Vec::new(),
    };
    parser.depth -= 1;
    Ok(Action::If(condition, then, otherwise))
}
