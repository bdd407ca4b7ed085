//! Strings, and the standard macros that make them. rustc does not expand those for us.

use proc_macro::Delimiter::{Brace, Bracket, Parenthesis};
use proc_macro::TokenStream;

use super::error::{Error, Result};
use super::lexeme::{self, Lexeme};
use super::literal::LiteralValue;
use super::tokens::{Tokens, Word};

/// Reads strings, and remembers what they were made from.
#[derive(Default)]
pub struct Strings {
    /// The environment variables that the crate now depends on.
    pub variables: Vec<String>,
    /// The tokens of each `stringify!`.
    pub stringified: Vec<Vec<Lexeme>>,
    depth: usize,
}

/// Whether a macro call comes next, whatever its name.
pub fn is_macro_call(input: &Tokens) -> bool {
    macro_call(&mut input.clone()).is_some()
}

/// Whether a string comes next, or a macro call that may make one.
pub fn is_string(input: &Tokens) -> bool {
    matches!(input.peek_value(), Some(LiteralValue::Text(_))) || is_macro_call(input)
}

impl Strings {
    pub fn read(&mut self, input: &mut Tokens) -> Result<String> {
        if let Some(LiteralValue::Text(text)) = input.peek_value().cloned() {
            input.skip();
            return Ok(text);
        }
        let start = input.clone();
        let (name, tokens) = macro_call(input).ok_or_else(|| start.error("expected a string"))?;
        if self.depth == asm6809_isa::base::limits::EXPRESSION_DEPTH {
            return Err(Error::new(name.span, "this is nested deeper than the limit of 256"));
        }
        self.depth += 1;
        let text = match name.written.as_str() {
            "stringify" => {
                self.stringified.push(lexeme::lexemes(tokens.clone()));
                Ok(lexeme::quoted(tokens))
            }
            "concat" => self.list(tokens).map(|parts| parts.concat()),
            "env" => self.list(tokens).and_then(|parts| self.variable(&name, &parts)),
            _ => Err(Error::new(
                name.span,
                &format!(
                    "`{}!` cannot be expanded here\n = help: only `concat!`, `stringify!` and \
                     `env!` can; to read a file, write `file = \"path\"`",
                    name.written
                ),
            )),
        };
        self.depth -= 1;
        text
    }

    /// A word, or a string for what Rust cannot spell, like `F$Exit`.
    pub fn name(&mut self, input: &mut Tokens) -> Result<String> {
        match is_string(input) {
            true => self.read(input),
            false => Ok(input.word()?.name().to_owned()),
        }
    }

    fn list(&mut self, tokens: TokenStream) -> Result<Vec<String>> {
        Tokens::parse(tokens, |input| {
            let mut parts = Vec::new();
            while !input.is_empty() {
                parts.push(if is_macro_call(input) { self.read(input)? } else { literal(input)? });
                input.end_item()?;
            }
            Ok(parts)
        })
    }

    fn variable(&mut self, call: &Word, arguments: &[String]) -> Result<String> {
        let error = |message: &str| Error::new(call.span, message);
        let ([name] | [name, _]) = arguments else {
            return Err(error("`env!` takes a name, and perhaps a message"));
        };
        self.variables.push(name.clone());
        std::env::var(name).map_err(|cause| match (arguments, name.as_str()) {
            ([_, message], _) => error(message),
            (_, "OUT_DIR") => error("`OUT_DIR` is set only in a crate with a build script"),
            _ => error(&format!("cannot read `{}`: {cause}", name.escape_debug())),
        })
    }
}

/// The name and the contents of `name!(...)`, which may be reached through `core` or `std`.
fn macro_call(input: &mut Tokens) -> Option<(Word, TokenStream)> {
    input.eat("::");
    let mut name = input.word().ok()?;
    if matches!(name.name(), "core" | "std") && input.eat("::") {
        name = input.word().ok()?;
    }
    input.expect("!").ok()?;
    let delimiter =
        [Parenthesis, Bracket, Brace].into_iter().find(|it| input.is_at_brackets(*it))?;
    Some((name, input.brackets(delimiter).ok()?.stream()))
}

/// A literal as `concat!` writes it.
fn literal(input: &mut Tokens) -> Result<String> {
    let span = input.span();
    let sign = if input.eat("-") { "-" } else { "" };
    let text = match (sign, input.peek_value(), input.peek_word()) {
        (_, Some(LiteralValue::Integer { value, .. }), _) => format!("{sign}{value}"),
        (_, Some(LiteralValue::Float(digits)), _) => format!("{sign}{digits}"),
        ("", Some(LiteralValue::Text(text)), _) => text.clone(),
        ("", Some(LiteralValue::Character(character)), _) => character.to_string(),
        ("", _, Some(truth @ ("true" | "false"))) => truth.to_owned(),
        _ => {
            let message = "expected a literal\n = help: for a Rust constant, add the argument \
                           `const NAME = EXPR`";
            return Err(Error::new(span, message));
        }
    };
    input.skip();
    Ok(text)
}
