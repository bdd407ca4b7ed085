//! Where an argument starts and ends, and telling a list of them from bare lines.

use proc_macro2::{Ident, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Brace;
use syn::{Error, Lit, LitByteStr, LitStr, Result, Token};

use crate::condition::skip_attributes;
use crate::constant;
use crate::keyword::{ArgumentList, Keyword};
use crate::syntax::is_macro_call;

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
    match Keyword::named(&word) {
        _ if rest.peek(Brace) => true,
        Some(keyword @ (Keyword::Define | Keyword::Const)) => {
            is_string(rest)
                || rest.peek2(Token![=])
                || rest.peek2(Token![:])
                || (keyword == Keyword::Define && rest.peek2(Token![,]))
        }
        Some(Keyword::Test | Keyword::Proof) if rest.peek2(Brace) => true,
        _ if rest.parse::<Token![=]>().is_err() => false,
        // An equate may open bare lines, and four of the keywords are likely names for one. A
        // misspelled argument has a string or a comma.
        None | Some(Keyword::Warn | Keyword::Deny | Keyword::Setup | Keyword::Proof) => {
            is_string(rest)
                || (constant::expression(rest).is_ok()
                    && rest.parse::<Token![,]>().is_ok()
                    && is_source(rest))
        }
        Some(_) => true,
    }
}

/// Passes over an argument without judging it, and says whether a comma must follow.
pub fn skip_argument(input: ParseStream<'_>) -> Result<bool> {
    let keyword = input.cursor().ident().and_then(|(word, _)| Keyword::named(&word));
    if keyword.is_some_and(Keyword::ends_in_block) {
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
pub fn check_no_argument_follows(lines: ParseStream<'_>, list: ArgumentList) -> Result<()> {
    let mut line = 0;
    while !lines.is_empty() {
        let (span, word) = (lines.span(), lines.cursor().ident().map(|(word, _)| word));
        let starts_line = std::mem::replace(&mut line, span.unwrap().line()) != line;
        if starts_line
            && word.is_some_and(|word| list.keyword(&word).is_some())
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
