//! The statements of a test.

use std::rc::Rc;

use asm6809_isa::emulate::processor::Interrupt;
use asm6809_isa::testing::{
    Action, AddressRange, Assertion, ByteSource, Expression, LoopValues, Place, RegisterOrFlag,
    Statement, Type, UnaryOp,
};
use proc_macro::Delimiter::{Brace, Bracket, Parenthesis};

use super::error::{Error, Result};
use super::expression::{compound_operator, condition, expression};
use super::function::{self, addresses};
use super::literal::LiteralValue;
use super::parser::TestParser;
use super::place;
use super::tokens::{Mark, Tokens};
use crate::position;

const STATEMENTS: &str = "expected a statement, like `call`, `assert`, `let` or `for`, or an assignment\n \
    = help: what can be assigned is a register, a flag like `cc.c`, `byte[..]`, `word[..]`, `bytes[..]` \
    or a variable; the other statements are `bank`, `const`, `device`, `firq`, `if`, `irq`, `limit`, \
    `print`, `rom`, `runs` and `stub`";

/// A block whose variables stay in scope after it.
pub fn open_block(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Vec<Statement>> {
    let depth = parser.depth;
    parser.descend(input)?;
    let mut statements = Vec::new();
    input.within(Brace, |inside| {
        while !inside.is_empty() {
            statements.push(statement(parser, inside)?);
        }
        Ok(())
    })?;
    parser.depth = depth;
    Ok(statements)
}

fn block(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Vec<Statement>> {
    let variables = parser.variables.len();
    let statements = open_block(parser, input)?;
    parser.variables.truncate(variables);
    Ok(statements)
}

fn statement(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Statement> {
    let (start, span) = (input.mark(), input.span());
    let action = match assignment(parser, input)? {
        Some(action) => action,
        None => command(parser, input)?,
    };
    if let Action::For(..) | Action::If(..) | Action::Stub(..) = action {
        input.eat(";");
        return Ok(Statement { site: parser.anchors.tag(span), action });
    }
    let site = parser.anchors.tag(input.range_since(start));
    if !input.is_empty() {
        input.expect(";")?;
    }
    Ok(Statement { site, action })
}

/// A statement that starts with its word.
fn command(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Action> {
    let span = input.span();
    let word = input.word().map(|word| word.written).unwrap_or_default();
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
        "bank" if !input.is_at("=") => Action::Bank(expression(parser, input)?),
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
        name if RegisterOrFlag::named_on_6309(name).is_some() && input.is_at("=") => {
            let message = format!(
                "`{name}` is not a register here\n = help: it is one with `cpu = 6309`, unless a \
                 symbol or a variable has its name"
            );
            return Err(Error::new(span, &message));
        }
        _ => return Err(Error::new(span, STATEMENTS)),
    })
}

/// Whether a `!` touches the word at `span`.
fn touches_bang(span: proc_macro::Span, input: &Tokens) -> bool {
    let (line, column, end) = position::of(span);
    let (next_line, next_column, _) = position::of(input.span());
    input.is_at("!") && (line, end) == (next_line, next_column) && column != next_column
}

fn assignment(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Option<Action>> {
    let (start, inputs) = (input.mark(), parser.mentions.inputs.len());
    if let Some(span) = place::byte_range(parser, input)? {
        return byte_assignment(parser, span, start, input).map(Some);
    }
    let Some(place) = place::place(parser, input)? else { return reassignment(parser, input) };
    if parser.mentions.inputs.len() > inputs && !input.is_at("=") {
        let message = "this would draw twice: name the value of `any` first, with `let`";
        return Err(Error::new(input.range_since(start), message));
    }
    let bits = match place {
        Place::Register(register) => register.bits(),
        Place::Byte(_) => 8,
        Place::Word(_) => 16,
    };
    let value = new_value(parser, Expression::Place(place.clone()), Some(bits), start, input)?;
    Ok(Some(Action::Assign(place, value)))
}

fn reassignment(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Option<Action>> {
    let start = input.mark();
    let (rest, Ok(word)) = (input.after_one(), input.clone().word()) else { return Ok(None) };
    let assigns = rest.is_at("=") || compound_operator(&rest).is_some();
    let variable = parser.variable(word.name()).filter(|_| assigns);
    let Some(variable) = variable.cloned() else { return Ok(None) };
    if !variable.is_mutable {
        let name = variable.name;
        let message = format!("`{name}` cannot change\n = help: declare it with `let mut {name}`");
        return Err(Error::new(word.span, &message));
    }
    input.skip();
    let old = Expression::Variable { index: variable.index, ty: variable.ty };
    let value = new_value(parser, old, None, start, input)?;
    if variable.ty == Type::Condition && value.ty() != Type::Condition {
        let message = format!("`{}` is a condition, and this is a number", variable.name);
        return Err(Error::new(input.range_since(start), &message));
    }
    Ok(Some(Action::Reassign(variable.index, value)))
}

/// `= VALUE`, or `+= VALUE` and its kin, after the place or variable that began at `start`.
fn new_value(
    parser: &mut TestParser<'_>,
    old: Expression,
    bits: Option<u32>,
    start: Mark,
    input: &mut Tokens,
) -> Result<Expression> {
    let (target, operator) = (input.clone(), compound_operator(input));
    if let Some((sign, _)) = operator {
        input.expect(sign)?;
    }
    input.expect("=")?;
    let value = parser.with_place_bits(bits, &mut |parser| expression(parser, input))?;
    Ok(match operator {
        Some((_, operator)) => Expression::Binary(operator, Box::new([old, value])),
        None => named(parser, value, &|| target.text_since(start)),
    })
}

fn byte_assignment(
    parser: &mut TestParser<'_>,
    span: AddressRange,
    start: Mark,
    input: &mut Tokens,
) -> Result<Action> {
    let target = input.clone();
    input.expect("=")?;
    if !function::is_next("any", input) {
        let bytes = place::bytes(parser, &span, input)?;
        return Ok(Action::AssignBytes(span, bytes));
    }
    if span.end.is_none() {
        return Err(Error::new(
            target.range_since(start),
            "give this an end, as in `bytes[buf..buf + 8]`",
        ));
    }
    let value = parser.with_place_bits(Some(8), &mut |parser| expression(parser, input))?;
    Ok(Action::AssignBytes(
        span,
        ByteSource::Each(named(parser, value, &|| target.text_since(start))),
    ))
}

/// An input that is the whole of a value is shown under the name of what it goes into.
fn named(parser: &mut TestParser<'_>, value: Expression, name: &dyn Fn() -> String) -> Expression {
    let uncast = if let Expression::Unary(UnaryOp::Cast { .. }, it) = &value { it } else { &value };
    if let Expression::Any(index, _) = uncast {
        parser.mentions.inputs[*index].0 = name();
    }
    value
}

fn declaration(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Action> {
    let is_mutable = input.eat("mut");
    let name = variable_name(input)?;
    input.expect("=")?;
    let value = expression(parser, input)?;
    let value = named(parser, value, &|| name.clone());
    Ok(Action::Let(parser.declare(name, value.ty(), is_mutable), value))
}

fn variable_name(input: &mut Tokens) -> Result<String> {
    let word = input.word()?;
    let name = word.name().to_owned();
    let problem = if word.written == "mut" {
        "only a variable of `let` can be `mut`".to_owned()
    } else if input.is_at(":") {
        "a variable has no type: write `let n = 5;`, or `5 as u8`".to_owned()
    } else if RegisterOrFlag::named(&name).is_some() || name == "cycles" {
        format!("`{name}` belongs to the machine; give the variable another name")
    } else {
        return Ok(name);
    };
    Err(Error::new(word.span, &problem))
}

fn assertion(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Action> {
    parser.refuses_inputs = true;
    let condition = condition(parser, input)?;
    parser.refuses_inputs = false;
    let message = if input.eat(",") { Some(parser.strings.read(input)?) } else { None };
    if input.is_at(",") {
        return Err(input.error("a message is only text: a failure shows the values itself"));
    }
    Ok(Action::Assert(Rc::new(Assertion { condition, message })))
}

fn print(
    parser: &mut TestParser<'_>,
    word: proc_macro::Span,
    input: &mut Tokens,
) -> Result<Action> {
    let (mut values, mut texts) = (Vec::new(), Vec::new());
    while values.is_empty() || input.eat(",") {
        let start = input.mark();
        values.push(expression(parser, input)?);
        texts.push(input.text_since(start));
    }
    parser.mentions.prints.push((texts, parser.anchors.tag(word)));
    Ok(Action::Print(parser.mentions.prints.len() - 1, values))
}

fn constant(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Action> {
    let (span, name) = (input.span(), parser.strings.name(input)?);
    let ids = parser.subject.map_or(Ok(Vec::new()), |subject| subject.constants_named(&name));
    let ids = ids.map_err(|message| Error::new(span, &message))?;
    if !input.eat("=") {
        return Err(Error::new(span, &format!("expected `{name} = VALUE`, with no type")));
    }
    let value = expression(parser, input)?;
    Ok(Action::Const(ids, named(parser, value, &|| name.clone())))
}

/// A number that must be at least 1. One that is not a literal is checked when it runs.
fn count(parser: &mut TestParser<'_>, rule: &str, input: &mut Tokens) -> Result<Expression> {
    let (start, count) = (input.mark(), expression(parser, input)?);
    match count.constant() {
        Some(..=0) => Err(Error::new(input.range_since(start), rule)),
        _ => Ok(count),
    }
}

fn repetition(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Action> {
    let name = variable_name(input)?;
    input.expect("in")?;
    let is_byte_string = matches!(input.peek_value(), Some(LiteralValue::Bytes(_)));
    let values = match input.is_at_brackets(Bracket) || is_byte_string {
        true => LoopValues::List(place::list(parser, None, input)?),
        false => range(parser, input)?,
    };
    let index = parser.declare(name, Type::Integer, false);
    let body = block(parser, input)?;
    parser.variables.pop();
    Ok(Action::For(index, values, body))
}

/// `start..end`, or `(start..end).step_by(step)`.
fn range(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<LoopValues> {
    let mut bounds =
        |input: &mut Tokens| Ok((expression(parser, input)?, place::range_end(parser, input)?));
    let (start, end) = match is_range_in_parentheses(input) {
        true => input.within(Parenthesis, bounds)?,
        false => bounds(input)?,
    };
    if !input.eat(".") {
        return Ok(LoopValues::Range { start, end, step: Expression::Number(1) });
    }
    let method = input.word()?;
    if method.written != "step_by" {
        return Err(Error::new(method.span, "the one method of a range is `step_by`"));
    }
    let step = input.within(Parenthesis, |inside| count(parser, "a step is at least 1", inside))?;
    Ok(LoopValues::Range { start, end, step })
}

fn is_range_in_parentheses(input: &Tokens) -> bool {
    let has_dots = input.clone().within(Parenthesis, |inside| {
        let mut has_dots = false;
        while !inside.is_empty() {
            has_dots |= inside.is_at("..");
            inside.tree();
        }
        Ok(has_dots)
    });
    has_dots.unwrap_or(false)
}

fn choice(parser: &mut TestParser<'_>, input: &mut Tokens) -> Result<Action> {
    parser.descend(input)?;
    let (condition, then) = (condition(parser, input)?, block(parser, input)?);
    let otherwise = match input.eat("else") {
        true if input.is_at("if") => vec![statement(parser, input)?],
        true => block(parser, input)?,
        false => Vec::new(),
    };
    parser.depth -= 1;
    Ok(Action::If(condition, then, otherwise))
}
