//! The statements of a test.

use std::rc::Rc;

use super::assignment::{assignment, named};
use super::expression::{condition, count, expression};
use super::{Parser, Result, SyntaxError, TokenCursor};
use super::{place, range};
use crate::emulate::processor::Interrupt;
use crate::testing::Delimiter::{Brace, Bracket, Parenthesis};
use crate::testing::{
    Action, Assertion, Expression, Literal, LoopValues, RegisterOrFlag, TestStatement, TokenSpan,
    Type,
};

const STATEMENTS: &str = "expected a statement, like `call`, `assert`, `let` or `for`, or an assignment\n \
    = help: what can be assigned is a register, a flag like `cc.c`, `byte[..]`, `word[..]`, `bytes[..]` \
    or a variable; the other statements are `bank`, `const`, `device`, `firq`, `if`, `irq`, `limit`, \
    `print`, `rom`, `runs` and `stub`";

/// A block whose variables stay in scope after it.
pub fn open_block(
    parser: &mut Parser<'_>,
    input: &mut TokenCursor<'_>,
) -> Result<Vec<TestStatement>> {
    parser.nested(input, |parser, input| input.within(Brace, |inside| statements(parser, inside)))
}

fn statements(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Vec<TestStatement>> {
    let mut statements = Vec::new();
    while !input.is_empty() {
        if input.eat(";") {
            continue;
        }
        match input.cfg_attributes() {
            true => statements.push(statement(parser, input)?),
            false => skip_statement(input)?,
        }
    }
    Ok(statements)
}

/// Passes over a statement that `cfg` has taken away, which need not make sense in this program.
fn skip_statement(input: &mut TokenCursor<'_>) -> Result<()> {
    if input.is_empty() {
        return Err(input.error("expected a statement after the attribute"));
    }
    if input.is_at_brackets(Brace) || matches!(input.peek_word(), Some("for" | "if" | "stub")) {
        skip_through_block(input);
    } else {
        while !input.is_empty() && !input.eat(";") {
            input.skip();
        }
    }
    Ok(())
}

/// Passes over the head of a statement, its block, and the blocks of any `else`.
fn skip_through_block(input: &mut TokenCursor<'_>) {
    input.eat("if");
    // An `if` in the head is an expression, whose own blocks come before the statement's.
    let mut blocks_due = 1;
    while blocks_due > 0 && !input.is_empty() && !input.eat(";") {
        let (is_if, is_block) = (input.is_at("if"), input.is_at_brackets(Brace));
        input.skip();
        if is_if {
            blocks_due += 1;
        } else if is_block && input.eat("else") {
            input.eat("if");
        } else if is_block {
            blocks_due -= 1;
        }
    }
}

fn block(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Vec<TestStatement>> {
    let variables = parser.variables.len();
    let statements = open_block(parser, input)?;
    parser.variables.truncate(variables);
    Ok(statements)
}

fn statement(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<TestStatement> {
    let (start, span) = (*input, input.span());
    let action = action(parser, input)?;
    if let Action::For(..) | Action::If(..) | Action::Stub(..) = action {
        input.eat(";");
        return Ok(TestStatement { site: parser.site(span), action });
    }
    let site = parser.site(input.span_since(start));
    if !input.is_empty() {
        input.expect(";")?;
    }
    Ok(TestStatement { site, action })
}

fn action(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    if input.is_at_brackets(Parenthesis) {
        return input.within(Parenthesis, |inside| parser.nested(inside, action));
    }
    if input.is_at_brackets(Brace) {
        // A block by itself runs as `if true` would.
        return Ok(Action::If(Expression::Number(1), block(parser, input)?, Vec::new()));
    }
    assignment(parser, input)?.map_or_else(|| command(parser, input), Ok)
}

/// A statement that starts with a keyword.
fn command(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    let span = input.span();
    let word = input.word().map_or("", |word| &word.text);
    let touches_bang = input.is_at("!") && input.peek().is_some_and(|it| !it.follows_blank);
    Ok(match word {
        "assert_eq" => return Err(SyntaxError::new(span, "write `assert left == right;`")),
        // Rust's `assert!(x)` would read as `assert !(x)`, its very opposite.
        "assert" if touches_bang => {
            return Err(SyntaxError::new(span, "write `assert condition;`, without the `!`"));
        }
        "print" if touches_bang => {
            return Err(SyntaxError::new(span, "write `print a, cycles;`, without the `!`"));
        }
        "assert" => assertion(parser, input)?,
        "bank" if !input.is_at("=") => Action::Bank(expression(parser, input)?),
        "call" => Action::Call(expression(parser, input)?, None),
        "const" => constant(parser, input)?,
        "device" => Action::Device(range::nonempty(parser, input)?),
        "firq" => Action::Call(expression(parser, input)?, Some(Interrupt::Firq)),
        "for" => repetition(parser, input)?,
        "if" => parser.nested(input, choice)?,
        "irq" => Action::Call(expression(parser, input)?, Some(Interrupt::Irq)),
        "let" => declaration(parser, input)?,
        "limit" => Action::Limit(expression(parser, input)?),
        "print" => print(parser, span, input)?,
        "rom" => Action::Rom(range::nonempty(parser, input)?),
        "runs" => Action::Runs(count(parser, "a test runs at least once", input)?),
        "stub" => Action::Stub(expression(parser, input)?, block(parser, input)?),
        name if RegisterOrFlag::named_on_6309(name).is_some() && input.is_at("=") => {
            let message = format!(
                "`{name}` is not a register here\n = help: it is one with `cpu = 6309`, unless a \
                 symbol or a variable has its name"
            );
            return Err(SyntaxError::new(span, message));
        }
        _ => return Err(SyntaxError::new(span, STATEMENTS)),
    })
}

fn declaration(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    let is_mutable = input.eat("mut");
    let name = variable_name(input)?;
    input.expect("=")?;
    let value = expression(parser, input)?;
    let value = named(parser, value, || name.clone());
    Ok(Action::Let(parser.declare(name, value.ty(), is_mutable), value))
}

fn variable_name(input: &mut TokenCursor<'_>) -> Result<String> {
    let word = input.word()?;
    let name = word.name().to_owned();
    let problem = if word.text == "mut" {
        "only a variable of `let` can be `mut`".to_owned()
    } else if input.is_at(":") {
        "a variable has no type: write `let n = 5;`, or `5 as u8`".to_owned()
    } else if RegisterOrFlag::named(&name).is_some() || name == "cycles" {
        format!("`{name}` belongs to the machine; give the variable another name")
    } else {
        return Ok(name);
    };
    Err(SyntaxError::new(word.span, problem))
}

fn assertion(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    parser.refuses_inputs = true;
    let condition = condition(parser, input)?;
    parser.refuses_inputs = false;
    let message = if input.eat(",") { Some(input.string()?) } else { None };
    if input.is_at(",") {
        return Err(input.error("a message is only text: a failure shows the values itself"));
    }
    Ok(Action::Assert(Rc::new(Assertion { condition, message })))
}

fn print(parser: &mut Parser<'_>, word: TokenSpan, input: &mut TokenCursor<'_>) -> Result<Action> {
    let (mut values, mut texts) = (Vec::new(), Vec::new());
    while values.is_empty() || input.eat(",") {
        let start = *input;
        values.push(expression(parser, input)?);
        texts.push(input.text_since(start));
    }
    let site = parser.site(word);
    parser.mentions.prints.push((texts, site));
    Ok(Action::Print(parser.mentions.prints.len() - 1, values))
}

fn constant(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    let span = input.span();
    // A name that Rust cannot spell, like `F$Exit`, is written as a string.
    let name = match input.peek_literal() {
        Some(Literal::Text(_)) => input.string()?,
        _ => input.word()?.name().to_owned(),
    };
    let ids = parser.subject.map_or(Ok(Vec::new()), |subject| subject.constants_named(&name));
    let ids = ids.map_err(|message| SyntaxError::new(span, message))?;
    if !input.eat("=") {
        return Err(SyntaxError::new(span, format!("expected `{name} = VALUE`, with no type")));
    }
    let value = expression(parser, input)?;
    Ok(Action::Const(ids, named(parser, value, || name.clone())))
}

fn repetition(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    let name = variable_name(input)?;
    input.expect("in")?;
    let is_byte_string = matches!(input.peek_literal(), Some(Literal::Bytes(_)));
    let values = match input.is_at_brackets(Bracket) || is_byte_string {
        true => LoopValues::List(place::list(parser, None, input)?),
        false => range::stepped(parser, input)?,
    };
    let index = parser.declare(name, Type::Integer, false);
    let body = block(parser, input)?;
    parser.variables.pop();
    Ok(Action::For(index, values, body))
}

fn choice(parser: &mut Parser<'_>, input: &mut TokenCursor<'_>) -> Result<Action> {
    let (condition, then) = (condition(parser, input)?, block(parser, input)?);
    let otherwise = match input.eat("else") {
        true if input.is_at("if") => vec![statement(parser, input)?],
        true => block(parser, input)?,
        false => Vec::new(),
    };
    Ok(Action::If(condition, then, otherwise))
}
