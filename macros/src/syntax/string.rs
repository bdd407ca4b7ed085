//! Strings, and the standard macros that make them. rustc does not expand those for us.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Bracket, Paren};
use syn::{Error, Lit, LitStr, Result, Token};

use super::lexeme::{self, Lexeme};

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
pub fn is_macro_call(input: ParseStream<'_>) -> bool {
    macro_call(&input.fork()).is_ok()
}

impl Strings {
    pub fn read(&mut self, input: ParseStream<'_>) -> Result<String> {
        if !is_macro_call(input) {
            return Ok(input.parse::<LitStr>()?.value());
        }
        let (name, tokens) = macro_call(input)?;
        if self.depth == asm6809_isa::limits::EXPRESSION_DEPTH {
            return Err(Error::new(name.span(), "this is nested deeper than the limit of 256"));
        }
        self.depth += 1;
        let text = match name.to_string().as_str() {
            "stringify" => {
                self.stringified.push(lexeme::lexemes(tokens.clone()));
                Ok(lexeme::quoted(tokens))
            }
            "concat" => self.list(tokens).map(|parts| parts.concat()),
            "env" => self.list(tokens).and_then(|parts| self.variable(&name, &parts)),
            _ => Err(Error::new(
                name.span(),
                format!(
                    "`{name}!` cannot be expanded here\n = help: only `concat!`, `stringify!` and \
                     `env!` can; to read a file, write `file = \"path\"`"
                ),
            )),
        };
        self.depth -= 1;
        text
    }

    /// A word, or a string for what Rust cannot spell, like `F$Exit`.
    pub fn name(&mut self, input: ParseStream<'_>) -> Result<String> {
        match input.peek(LitStr) || is_macro_call(input) {
            true => self.read(input),
            false => Ok(input.call(Ident::parse_any)?.unraw().to_string()),
        }
    }

    fn list(&mut self, tokens: TokenStream) -> Result<Vec<String>> {
        let parser = |input: ParseStream<'_>| {
            let mut parts = Vec::new();
            while !input.is_empty() {
                parts.push(if is_macro_call(input) { self.read(input)? } else { literal(input)? });
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(parts)
        };
        parser.parse2(tokens)
    }

    fn variable(&mut self, call: &Ident, arguments: &[String]) -> Result<String> {
        let error = |message: String| Error::new(call.span(), message);
        let ([name] | [name, _]) = arguments else {
            return Err(error("`env!` takes a name, and perhaps a message".to_owned()));
        };
        self.variables.push(name.clone());
        std::env::var(name).map_err(|cause| match (arguments, name.as_str()) {
            ([_, message], _) => error(message.clone()),
            (_, "OUT_DIR") => {
                error("`OUT_DIR` is set only in a crate with a build script".to_owned())
            }
            _ => error(format!("cannot read `{}`: {cause}", name.escape_debug())),
        })
    }
}

/// The name and the contents of `name!(...)`, which may be reached through `core` or `std`.
fn macro_call(input: ParseStream<'_>) -> Result<(Ident, TokenStream)> {
    input.parse::<Option<Token![::]>>()?;
    let mut name = input.call(Ident::parse_any)?;
    if (name == "core" || name == "std") && input.parse::<Option<Token![::]>>()?.is_some() {
        name = input.parse()?;
    }
    input.parse::<Token![!]>()?;
    let contents;
    if input.peek(Paren) {
        syn::parenthesized!(contents in input);
    } else if input.peek(Bracket) {
        syn::bracketed!(contents in input);
    } else if input.peek(Brace) {
        syn::braced!(contents in input);
    } else {
        return Err(input.error("expected the arguments of a macro"));
    }
    Ok((name, contents.parse()?))
}

/// A literal as `concat!` writes it.
fn literal(input: ParseStream<'_>) -> Result<String> {
    let span = input.span();
    match input.parse() {
        Ok(Lit::Str(text)) => Ok(text.value()),
        Ok(Lit::Char(character)) => Ok(character.value().to_string()),
        Ok(Lit::Int(number)) => Ok(number.base10_digits().to_owned()),
        Ok(Lit::Float(number)) => Ok(number.base10_digits().to_owned()),
        Ok(Lit::Bool(truth)) => Ok(truth.value.to_string()),
        _ => Err(Error::new(
            span,
            "expected a literal\n = help: for a Rust constant, add the argument `const NAME = EXPR`",
        )),
    }
}
