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

use crate::expression::{compound_operator, condition, eat_sign, expression, starts_with, text};
use crate::function::{self, addresses};
use crate::place;
use crate::scope::Scope;
use crate::sites::Extent;

const STATEMENTS: &str = "expected a statement, like `call`, `assert`, `let` or `for`, or an assignment\n \
    = help: what can be assigned is a register, a flag like `cc.c`, `byte[..]`, `word[..]`, `bytes[..]` \
    or a variable; the other statements are `bank`, `const`, `device`, `firq`, `if`, `irq`, `limit`, \
    `print`, `rom`, `runs` and `stub`";

/// A block whose variables stay in scope after it.
pub fn open_block(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Vec<Statement>> {
    let depth = scope.depth;
    scope.descend(input)?;
    let content;
    braced!(content in input);
    let mut statements = Vec::new();
    while !content.is_empty() {
        statements.push(statement(scope, &content)?);
    }
    scope.depth = depth;
    Ok(statements)
}

fn block(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Vec<Statement>> {
    let variables = scope.variables.len();
    let statements = open_block(scope, input)?;
    scope.variables.truncate(variables);
    Ok(statements)
}

fn statement(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Statement> {
    let (start, span) = (input.cursor(), input.span());
    let action = match assignment(scope, input)? {
        Some(action) => action,
        None => command(scope, input)?,
    };
    if let Action::For(..) | Action::If(..) | Action::Stub(..) = action {
        input.parse::<Option<Token![;]>>()?;
        return Ok(Statement { site: scope.sites.tag(span), action });
    }
    let site = scope.sites.tag(Extent::between(start, input.cursor()));
    if !input.is_empty() {
        input.parse::<Token![;]>()?;
    }
    Ok(Statement { site, action })
}

/// A statement that starts with its word.
fn command(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Action> {
    let span = input.span();
    let word = input.call(Ident::parse_any).map(|word| word.to_string()).unwrap_or_default();
    Ok(match word.as_str() {
        "assert_eq" => return Err(Error::new(span, "write `assert left == right;`")),
        // Rust's `assert!(x)` would read as `assert !(x)`, its very opposite.
        "assert" if is_macro_call(span, input) => {
            return Err(Error::new(span, "write `assert condition;`, without the `!`"));
        }
        "print" if is_macro_call(span, input) => {
            return Err(Error::new(span, "write `print a, cycles;`, without the `!`"));
        }
        "assert" => assertion(scope, input)?,
        "bank" if !input.peek(Token![=]) => Action::Bank(expression(scope, input)?),
        "call" => Action::Call(expression(scope, input)?, None),
        "const" => constant(scope, input)?,
        "device" => Action::Device(addresses(scope, input)?),
        "firq" => Action::Call(expression(scope, input)?, Some(Interrupt::Firq)),
        "for" => repetition(scope, input)?,
        "if" => choice(scope, input)?,
        "irq" => Action::Call(expression(scope, input)?, Some(Interrupt::Irq)),
        "let" => declaration(scope, input)?,
        "limit" => Action::Limit(expression(scope, input)?),
        "print" => print(scope, span, input)?,
        "rom" => Action::Rom(addresses(scope, input)?),
        "runs" => Action::Runs(count(scope, "a test runs at least once", input)?),
        "stub" => Action::Stub(expression(scope, input)?, block(scope, input)?),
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
fn is_macro_call(span: proc_macro2::Span, input: ParseStream<'_>) -> bool {
    let (word, next) = (span.unwrap(), input.span().unwrap());
    let touches = (word.end().line(), word.end().column()) == (next.line(), next.column());
    input.peek(Token![!]) && touches && word.column() != next.column()
}

fn assignment(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Option<Action>> {
    let (start, inputs) = (input.cursor(), scope.mentions.inputs.len());
    if let Some(span) = place::memory(scope, input)? {
        return byte_assignment(scope, span, start, input).map(Some);
    }
    let Some(place) = place::place(scope, input)? else { return reassignment(scope, input) };
    if scope.mentions.inputs.len() > inputs && !input.peek(Token![=]) {
        let message = "this would draw twice: name the value of `any` first, with `let`";
        return Err(Error::new_range(start..input.cursor(), message));
    }
    let bits = match place {
        Place::Register(register) => register.bits(),
        Place::Byte(_) => 8,
        Place::Word(_) => 16,
    };
    let value = new_value(scope, Expression::Place(place.clone()), Some(bits), start, input)?;
    Ok(Some(Action::Assign(place, value)))
}

fn reassignment(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Option<Action>> {
    let start = input.cursor();
    let Some((word, rest)) = start.ident() else { return Ok(None) };
    let assigns = starts_with(rest, "=") || compound_operator(rest).is_some();
    let variable = scope.variable(&word.unraw().to_string()).filter(|_| assigns);
    let Some(variable) = variable.cloned() else { return Ok(None) };
    if !variable.is_mutable {
        let name = variable.name;
        let message = format!("`{name}` cannot change\n = help: declare it with `let mut {name}`");
        return Err(Error::new(word.span(), message));
    }
    input.call(Ident::parse_any)?;
    let old = Expression::Variable { index: variable.index, ty: variable.ty };
    let value = new_value(scope, old, None, start, input)?;
    if variable.ty == Type::Condition && value.ty() != Type::Condition {
        let message = format!("`{}` is a condition, and this is a number", variable.name);
        return Err(Error::new_range(start..input.cursor(), message));
    }
    Ok(Some(Action::Reassign(variable.index, value)))
}

/// `= VALUE`, or `+= VALUE` and its kin, after the place or variable that began at `start`.
fn new_value(
    scope: &mut Scope<'_>,
    old: Expression,
    bits: Option<u32>,
    start: Cursor<'_>,
    input: ParseStream<'_>,
) -> Result<Expression> {
    let (end, operator) = (input.cursor(), compound_operator(input.cursor()));
    operator.iter().try_for_each(|(sign, _)| eat_sign(sign, input))?;
    input.parse::<Token![=]>()?;
    let value = scope.filling(bits, &mut |scope| expression(scope, input))?;
    Ok(match operator {
        Some((_, operator)) => Expression::Binary(operator, Box::new([old, value])),
        None => named(scope, value, &|| text(start, end)),
    })
}

fn byte_assignment(
    scope: &mut Scope<'_>,
    span: Span,
    start: Cursor<'_>,
    input: ParseStream<'_>,
) -> Result<Action> {
    let end = input.cursor();
    input.parse::<Token![=]>()?;
    if !function::is_next("any", input) {
        let bytes = place::bytes(scope, &span, input)?;
        return Ok(Action::AssignBytes(span, bytes));
    }
    if span.end.is_none() {
        return Err(Error::new_range(start..end, "give this an end, as in `bytes[buf..buf + 8]`"));
    }
    let value = scope.filling(Some(8), &mut |scope| expression(scope, input))?;
    Ok(Action::AssignBytes(span, Bytes::Each(named(scope, value, &|| text(start, end)))))
}

/// An input that is the whole of a value is shown under the name of what it goes into.
fn named(scope: &mut Scope<'_>, value: Expression, name: &dyn Fn() -> String) -> Expression {
    let uncast = if let Expression::Unary(Unary::Cast { .. }, it) = &value { it } else { &value };
    if let Expression::Any(index, _) = uncast {
        scope.mentions.inputs[*index].0 = name();
    }
    value
}

fn declaration(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Action> {
    let is_mutable = input.parse::<Option<Token![mut]>>()?.is_some();
    let name = variable_name(input)?;
    input.parse::<Token![=]>()?;
    let value = expression(scope, input)?;
    let value = named(scope, value, &|| name.clone());
    Ok(Action::Let(scope.declare(name, value.ty(), is_mutable), value))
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

fn assertion(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Action> {
    scope.refuses_inputs = true;
    let condition = condition(scope, input)?;
    scope.refuses_inputs = false;
    let message = match input.parse::<Option<Token![,]>>()? {
        Some(_) => Some(scope.strings.read(input)?),
        None => None,
    };
    if input.peek(Token![,]) {
        return Err(input.error("a message is only text: a failure shows the values itself"));
    }
    Ok(Action::Assert(Rc::new(Assertion { condition, message })))
}

fn print(scope: &mut Scope<'_>, word: proc_macro2::Span, input: ParseStream<'_>) -> Result<Action> {
    let (mut values, mut texts) = (Vec::new(), Vec::new());
    while values.is_empty() || input.parse::<Option<Token![,]>>()?.is_some() {
        let start = input.cursor();
        values.push(expression(scope, input)?);
        texts.push(text(start, input.cursor()));
    }
    scope.mentions.prints.push((texts, scope.sites.tag(word)));
    Ok(Action::Print(scope.mentions.prints.len() - 1, values))
}

fn constant(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Action> {
    let (span, name) = (input.span(), scope.strings.name(input)?);
    let ids = scope.subject.map_or(Ok(Vec::new()), |subject| subject.constants_named(&name));
    let ids = ids.map_err(|message| Error::new(span, message))?;
    if input.parse::<Token![=]>().is_err() {
        return Err(Error::new(span, format!("expected `{name} = VALUE`, with no type")));
    }
    let value = expression(scope, input)?;
    Ok(Action::Const(ids, named(scope, value, &|| name.clone())))
}

/// A number that must be at least 1. One that is not a literal is checked when it runs.
fn count(scope: &mut Scope<'_>, rule: &str, input: ParseStream<'_>) -> Result<Expression> {
    let (start, count) = (input.cursor(), expression(scope, input)?);
    match count.constant() {
        Some(..=0) => Err(Error::new_range(start..input.cursor(), rule)),
        _ => Ok(count),
    }
}

fn repetition(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Action> {
    let name = variable_name(input)?;
    input.parse::<Token![in]>()?;
    let values = match input.peek(Bracket) || input.peek(LitByteStr) {
        true => Values::List(place::list(scope, None, input)?),
        false => range(scope, input)?,
    };
    let index = scope.declare(name, Type::Integer, false);
    let body = block(scope, input)?;
    scope.variables.pop();
    Ok(Action::For(index, values, body))
}

/// `start..end`, or `(start..end).step_by(step)`.
fn range(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Values> {
    let mut bounds =
        |input| Ok::<_, Error>((expression(scope, input)?, place::range_end(scope, input)?));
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
    Ok(Values::Range { start, end, step: count(scope, "a step is at least 1", &argument)? })
}

fn is_range_in_parentheses(cursor: Cursor<'_>) -> bool {
    let Some((inside, ..)) = cursor.group(Delimiter::Parenthesis) else { return false };
    std::iter::successors(Some(inside), |it| Some(it.token_tree()?.1))
        .any(|it| starts_with(it, ".."))
}

fn choice(scope: &mut Scope<'_>, input: ParseStream<'_>) -> Result<Action> {
    scope.descend(input)?;
    let (condition, then) = (condition(scope, input)?, block(scope, input)?);
    let otherwise = match input.parse::<Option<Token![else]>>()? {
        Some(_) if input.peek(Token![if]) => vec![statement(scope, input)?],
        Some(_) => block(scope, input)?,
        None => Vec::new(),
    };
    scope.depth -= 1;
    Ok(Action::If(condition, then, otherwise))
}
