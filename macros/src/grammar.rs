//! Where an argument starts and ends, and telling a list of them from bare lines.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Brace;
use syn::{Error, Lit, LitByteStr, Result, Token, braced};

use crate::condition::skip_attributes;
use crate::keyword::{ArgumentList, Keyword};
use crate::nesting;
use crate::string::is_string;

/// Whether the input is a list of arguments, and not bare lines.
pub fn starts_arguments(input: ParseStream<'_>) -> bool {
    reads_as_argument(&input.fork()).unwrap_or(false)
}

fn reads_as_argument(input: ParseStream<'_>) -> Result<bool> {
    skip_attributes(input)?;
    if is_source(input) {
        return Ok(true);
    }
    Ok(match Keyword::named(&Ident::parse_any(input)?.to_string()) {
        _ if input.peek(Brace) => true,
        Some(keyword @ (Keyword::Define | Keyword::Const)) => {
            is_string(input)
                || input.peek2(Token![=])
                || input.peek2(Token![:])
                || (keyword == Keyword::Define && input.peek2(Token![,]))
        }
        Some(Keyword::Test | Keyword::Proof) if input.peek2(Brace) => true,
        // An equate may open bare lines, and four of the keywords are likely names for one. A
        // misspelled argument has a string or a comma.
        None | Some(Keyword::Warn | Keyword::Deny | Keyword::Setup | Keyword::Proof) => {
            input.parse::<Token![=]>()?;
            is_string(input) || {
                input.parse::<Option<Token![$]>>()?;
                nesting::expression(input)?;
                input.parse::<Token![,]>()?;
                is_source(input)
            }
        }
        Some(_) => input.peek(Token![=]),
    })
}

fn is_source(input: ParseStream<'_>) -> bool {
    is_string(input) || input.peek(LitByteStr) || input.peek(Brace)
}

pub fn is_at_end_of_argument(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

/// The tokens of a Rust expression, as they were given.
///
/// What syn cannot read is taken up to the next comma, and left for rustc to judge. That is a
/// mistake, syntax that is newer than syn, a `$s:stmt` with no semicolon after it, or a deep nest.
pub fn expression(input: ParseStream<'_>) -> Result<TokenStream> {
    if is_at_end_of_argument(input) {
        return Err(input.error("expected a Rust constant expression"));
    }
    let ahead = input.fork();
    if nesting::expression(&ahead).is_err() {
        return tokens_until(input, is_at_end_of_argument);
    }
    let tokens = tokens_until(input, |input| input.cursor() >= ahead.cursor())?;
    // `const N = 5;` is how Rust writes it, so a semicolon may follow.
    input.parse::<Option<Token![;]>>()?;
    Ok(tokens)
}

fn tokens_until(
    input: ParseStream<'_>,
    stops: impl Fn(ParseStream<'_>) -> bool,
) -> Result<TokenStream> {
    let is_over = || input.is_empty() || stops(input);
    std::iter::from_fn(|| (!is_over()).then(|| input.parse::<TokenTree>())).collect()
}

/// Passes over an argument without judging it, and says whether a comma must follow.
pub fn skip_argument(input: ParseStream<'_>) -> Result<bool> {
    let keyword = input.cursor().ident().and_then(|(word, _)| Keyword::named(&word.to_string()));
    if keyword.is_some_and(Keyword::ends_in_block) {
        tokens_until(input, |input| input.peek(Brace))?;
        let block;
        braced!(block in input);
        return block.parse::<TokenStream>().map(|_| false);
    }
    if is_at_end_of_argument(input) {
        return Err(input.error("expected an argument after the attribute"));
    }
    if input.peek(Lit) || input.peek(Brace) {
        return input.parse::<TokenTree>().map(|_| true);
    }
    tokens_until(input, |input| input.peek(Token![=]) || input.peek(Token![,]))?;
    if input.parse::<Option<Token![=]>>()?.is_some() && !is_at_end_of_argument(input) {
        expression(input)?;
    }
    tokens_until(input, is_at_end_of_argument).map(|_| true)
}

pub fn missing_comma(rest: ParseStream<'_>, after_source: bool) -> Error {
    let help = match after_source && !starts_arguments(rest) {
        true => "\n = help: if the source has quotes of its own, put it in `r#\"...\"#`",
        false => "",
    };
    rest.error(format!("expected a comma between arguments{help}"))
}

/// After bare lines, `size = 16` would define a symbol, and pad nothing.
pub fn check_no_argument_follows(input: ParseStream<'_>, list: ArgumentList) -> Result<()> {
    let (lines, mut last_line) = (input.fork(), 0);
    while !lines.is_empty() {
        let line = lines.span().unwrap().line();
        if std::mem::replace(&mut last_line, line) != line
            && let Some((word, _)) = lines.cursor().ident()
            && list.keyword(&word.to_string()).is_some()
            && starts_arguments(&lines)
        {
            return Err(lines.error(
                "this argument is among bare lines, which take the rest of the macro\n \
                 = help: put the lines in braces, with a comma after them; for a symbol, use `equ`",
            ));
        }
        lines.parse::<TokenTree>()?;
    }
    Ok(())
}
