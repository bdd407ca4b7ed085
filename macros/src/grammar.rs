//! Which words are arguments, and telling a list of them from bare lines.

use asm6809_isa::name::did_you_mean;
use proc_macro2::{Ident, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Brace;
use syn::{Error, Lit, LitByteStr, LitStr, Result, Token};

use crate::condition::skip_attributes;
use crate::constant;
use crate::string::is_macro_call;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Assemble,
    Link,
}

impl Kind {
    pub fn macro_name(self) -> &'static str {
        match self {
            Self::Assemble => "asm6809",
            Self::Link => "link6809",
        }
    }
}

/// What a list of arguments describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Script,
    Unit,
    Program(Kind),
}

/// Each scope takes the words of the one before it, and more.
const WORDS: [&[&str]; 4] = [
    &["file"],
    &["include", "cpu", "pragma", "allow", "warn", "deny", "define"],
    &["const", "origin", "format", "size", "fill", "setup", "test", "proof"],
    &["unit", "object", "library", "script"],
];
/// These end in a block, and need no comma after it.
pub const BLOCKS: [&str; 5] = ["setup", "test", "proof", "unit", "script"];
pub const SINGLE: [&str; 5] = ["cpu", "origin", "format", "size", "fill"];

impl Scope {
    fn words(self) -> impl Iterator<Item = &'static str> {
        let groups = match self {
            Self::Script => 1,
            Self::Unit => 2,
            Self::Program(Kind::Assemble) => 3,
            Self::Program(Kind::Link) => 4,
        };
        WORDS[..groups].iter().flat_map(|group| group.iter().copied())
    }
}

/// Whether the input is a list of arguments, and not bare lines.
pub fn starts_arguments(input: ParseStream<'_>) -> bool {
    let is_string = |input: ParseStream<'_>| input.peek(LitStr) || is_macro_call(input);
    let is_source =
        |input: ParseStream<'_>| is_string(input) || input.peek(LitByteStr) || input.peek(Brace);
    let rest = &input.fork();
    skip_attributes(rest);
    if is_source(rest) {
        return true;
    }
    let Ok(word) = rest.call(Ident::parse_any) else { return false };
    match word.to_string().as_str() {
        _ if rest.peek(Brace) => true,
        "define" | "const" => {
            is_string(rest)
                || rest.peek2(Token![=])
                || rest.peek2(Token![:])
                || (word == "define" && rest.peek2(Token![,]))
        }
        "test" | "proof" if rest.peek2(Brace) => true,
        key if rest.parse::<Token![=]>().is_ok() => {
            // An equate may open bare lines, and four of the words are likely names for one. A
            // misspelled argument has a string or a comma.
            let may_be_equate = matches!(key, "warn" | "deny" | "setup" | "proof");
            (WORDS.iter().any(|group| group.contains(&key)) && !may_be_equate)
                || is_string(rest)
                || (constant::expression(rest).is_ok()
                    && rest.parse::<Token![,]>().is_ok()
                    && is_source(rest))
        }
        _ => false,
    }
}

/// Passes over an argument without judging it, and says whether a comma must follow.
pub fn skip_argument(input: ParseStream<'_>) -> Result<bool> {
    if input.cursor().ident().is_some_and(|(word, _)| BLOCKS.iter().any(|key| word == key)) {
        while !input.peek(Brace) {
            input.parse::<TokenTree>()?;
        }
        return input.parse::<TokenTree>().map(|_| false);
    }
    if input.is_empty() || input.peek(Token![,]) {
        return Err(input.error("expected an argument after the attribute"));
    }
    match input.peek(Lit) || input.peek(Brace) {
        true => input.parse::<TokenTree>().map(|_| true),
        false => constant::expression(input).map(|_| true),
    }
}

pub fn missing_comma(rest: ParseStream<'_>, after_source: bool) -> Error {
    let help = match after_source && !starts_arguments(rest) {
        true => "\n = help: if the source has quotes of its own, put it in `r#\"...\"#`",
        false => "",
    };
    rest.error(format!("expected a comma between arguments{help}"))
}

/// After bare lines, `size = 16` would define a symbol, and pad nothing.
pub fn check_no_argument_follows(lines: ParseStream<'_>, scope: Scope) -> Result<()> {
    let mut line = 0;
    while !lines.is_empty() {
        let (span, word) = (lines.span(), lines.cursor().ident().map(|(word, _)| word));
        let starts_line = std::mem::replace(&mut line, span.unwrap().line()) != line;
        if starts_line
            && word.is_some_and(|word| scope.words().any(|key| word == key))
            && starts_arguments(lines)
        {
            let message = "this argument is among bare lines, which take the rest of the macro\n \
                           = help: put the lines in braces, with a comma after them; for a symbol, use `equ`";
            return Err(Error::new(span, message));
        }
        lines.parse::<TokenTree>()?;
    }
    Ok(())
}

pub fn known_word(word: &Ident, scope: Scope) -> Result<&'static str> {
    if let Some(key) = scope.words().find(|key| word == key) {
        return Ok(key);
    }
    let near = did_you_mean(word.to_string().as_bytes(), scope.words().map(str::as_bytes));
    let help = match near {
        _ if scope == Scope::Program(Kind::Assemble) && WORDS[3].iter().any(|key| word == key) => {
            "it is an argument of `link6809!`".to_owned()
        }
        Some(near) => near,
        None => format!(
            "the arguments are {}; bare lines among them go in braces",
            Vec::from_iter(scope.words()).join(", ")
        ),
    };
    Err(Error::new(word.span(), format!("`{word}` is not an argument here\n = help: {help}")))
}
