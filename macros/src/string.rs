//! Strings, and the standard macros that make them. rustc does not expand those for us.

use asm6809_isa::base::limits;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Lit, LitStr, Macro, Result, Token};

use crate::lexeme::{self, Lexeme};

/// Reads strings, and remembers what they were made from.
#[derive(Default)]
pub struct Strings {
    /// The environment variables that the crate now depends on.
    pub variables: Vec<String>,
    /// The tokens of each `stringify!` in an argument.
    pub stringified: Vec<Vec<Lexeme>>,
    depth: usize,
}

#[derive(Clone, Copy)]
enum StandardMacro {
    Concat,
    Env,
    Stringify,
}

impl StandardMacro {
    /// The standard macro that a call names, perhaps through `core` or `std`.
    fn called_by(call: &Macro) -> Option<Self> {
        let path: Vec<String> = call.path.segments.iter().map(|it| it.ident.to_string()).collect();
        match path.join("::").trim_start_matches("core::").trim_start_matches("std::") {
            "concat" => Some(Self::Concat),
            "env" => Some(Self::Env),
            "stringify" => Some(Self::Stringify),
            _ => None,
        }
    }
}

fn peek_macro_call(input: ParseStream<'_>) -> Option<Macro> {
    let may_be_one = input.peek2(Token![!]) || input.peek(Token![::]) || input.peek2(Token![::]);
    may_be_one.then(|| input.fork().parse().ok()).flatten()
}

/// Whether a macro call comes next, whatever its name.
pub fn is_macro_call(input: ParseStream<'_>) -> bool {
    peek_macro_call(input).is_some()
}

/// Whether a call of `concat!`, `env!` or `stringify!` comes next.
pub fn is_standard_macro(input: ParseStream<'_>) -> bool {
    peek_macro_call(input).is_some_and(|call| StandardMacro::called_by(&call).is_some())
}

/// Whether a string comes next, or a macro call that may make one.
pub fn is_string(input: ParseStream<'_>) -> bool {
    input.peek(LitStr) || is_macro_call(input)
}

impl Strings {
    pub fn read(&mut self, input: ParseStream<'_>) -> Result<String> {
        if is_macro_call(input) {
            self.expand(&input.parse()?)
        } else if input.peek(LitStr) {
            Ok(input.parse::<LitStr>()?.value())
        } else {
            Err(input.error("expected a string"))
        }
    }

    /// A word, or a string for what Rust cannot spell, like `F$Exit`.
    pub fn name(&mut self, input: ParseStream<'_>) -> Result<String> {
        match is_string(input) {
            true => self.read(input),
            false => Ok(word(input)?.unraw().to_string()),
        }
    }

    /// Expands a call in a test. Its text is never source, so its spacing changes no byte.
    pub fn message(&mut self, call: &Macro) -> Result<String> {
        let count = self.stringified.len();
        let text = self.expand(call);
        self.stringified.truncate(count);
        text
    }

    fn expand(&mut self, call: &Macro) -> Result<String> {
        let name = &call.path.segments[call.path.segments.len() - 1].ident;
        if self.depth == limits::EXPRESSION_DEPTH {
            return Err(Error::new(name.span(), limits::DEPTH_EXCEEDED));
        }
        self.depth += 1;
        let text = match StandardMacro::called_by(call) {
            Some(StandardMacro::Stringify) => {
                self.stringified.push(lexeme::lexemes(call.tokens.clone()));
                Ok(lexeme::quoted(call.tokens.clone()))
            }
            Some(StandardMacro::Concat) => self.arguments(call).map(|parts| parts.concat()),
            Some(StandardMacro::Env) => {
                self.arguments(call).and_then(|parts| self.variable(name.span(), &parts))
            }
            None => Err(Error::new(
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

    fn arguments(&mut self, call: &Macro) -> Result<Vec<String>> {
        call.parse_body_with(|input: ParseStream<'_>| {
            let mut parts = Vec::new();
            while !input.is_empty() {
                parts.push(if is_macro_call(input) { self.read(input)? } else { literal(input)? });
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(parts)
        })
    }

    fn variable(&mut self, call: Span, arguments: &[String]) -> Result<String> {
        let ([name] | [name, _]) = arguments else {
            return Err(Error::new(call, "`env!` takes a name, and perhaps a message"));
        };
        self.variables.push(name.clone());
        std::env::var(name).map_err(|cause| match (arguments, name.as_str()) {
            ([_, message], _) => Error::new(call, message),
            (_, "OUT_DIR") => {
                Error::new(call, "`OUT_DIR` is set only in a crate with a build script")
            }
            _ => Error::new(call, format!("cannot read `{}`: {cause}", name.escape_debug())),
        })
    }
}

/// A name, which may be one of Rust's keywords.
pub fn word(input: ParseStream<'_>) -> Result<Ident> {
    if input.peek(Ident::peek_any) {
        Ident::parse_any(input)
    } else {
        Err(input.error("expected a name"))
    }
}

/// A literal as `concat!` writes it.
fn literal(input: ParseStream<'_>) -> Result<String> {
    let span = input.span();
    let sign = if input.parse::<Option<Token![-]>>()?.is_some() { "-" } else { "" };
    match (sign, input.parse()) {
        (_, Ok(Lit::Int(it))) => Ok(format!("{sign}{}", it.base10_digits())),
        (_, Ok(Lit::Float(it))) => {
            let written = it.to_string();
            Ok(format!("{sign}{}", written.trim_end_matches(it.suffix()).replace('_', "")))
        }
        ("", Ok(Lit::Str(it))) => Ok(it.value()),
        ("", Ok(Lit::Char(it))) => Ok(it.value().to_string()),
        ("", Ok(Lit::Bool(it))) => Ok(it.value.to_string()),
        _ => Err(Error::new(
            span,
            "expected a literal\n = help: for a Rust constant, add the argument `const NAME = EXPR`",
        )),
    }
}
