//! Where an argument starts and ends, and telling a list of them from bare lines.

use proc_macro::Delimiter::Brace;

use crate::condition::skip_attributes;
use crate::constant;
use crate::keyword::{ArgumentList, Keyword};
use crate::syntax::{Error, LiteralValue, Result, Tokens, is_string};

/// Whether the input is a list of arguments, and not bare lines.
pub fn starts_arguments(input: &Tokens) -> bool {
    let rest = &mut input.clone();
    skip_attributes(rest);
    if is_source(rest) {
        return true;
    }
    let Ok(word) = rest.word() else { return false };
    match Keyword::named(&word.written) {
        _ if rest.is_at_brackets(Brace) => true,
        Some(keyword @ (Keyword::Define | Keyword::Const)) => {
            is_string(rest)
                || rest.after_one().is_at("=")
                || rest.after_one().is_at(":")
                || (keyword == Keyword::Define && rest.after_one().is_at(","))
        }
        Some(Keyword::Test | Keyword::Proof) if rest.after_one().is_at_brackets(Brace) => true,
        _ if !rest.eat("=") => false,
        // An equate may open bare lines, and four of the keywords are likely names for one. A
        // misspelled argument has a string or a comma.
        None | Some(Keyword::Warn | Keyword::Deny | Keyword::Setup | Keyword::Proof) => {
            is_string(rest)
                || (constant::expression(rest).is_ok() && rest.eat(",") && is_source(rest))
        }
        Some(_) => true,
    }
}

fn is_source(input: &Tokens) -> bool {
    is_string(input)
        || matches!(input.peek_value(), Some(LiteralValue::Bytes(_)))
        || input.is_at_brackets(Brace)
}

/// Passes over an argument without judging it, and says whether a comma must follow.
pub fn skip_argument(input: &mut Tokens) -> Result<bool> {
    if input.peek_word().and_then(Keyword::named).is_some_and(Keyword::ends_in_block) {
        while !input.is_empty() && !input.is_at_brackets(Brace) {
            input.tree();
        }
        return input.brackets(Brace).map(|_| false);
    }
    if input.is_empty() || input.is_at(",") {
        return Err(input.error("expected an argument after the attribute"));
    }
    if input.is_at_literal() || input.is_at_brackets(Brace) {
        input.tree();
    } else {
        constant::expression(input)?;
    }
    Ok(true)
}

pub fn missing_comma(rest: &Tokens, after_source: bool) -> Error {
    let help = match after_source && !starts_arguments(rest) {
        true => "\n = help: if the source has quotes of its own, put it in `r#\"...\"#`",
        false => "",
    };
    rest.error(&format!("expected a comma between arguments{help}"))
}

/// After bare lines, `size = 16` would define a symbol, and pad nothing.
pub fn check_no_argument_follows(mut lines: Tokens, list: ArgumentList) -> Result<()> {
    let mut line = 0;
    while !lines.is_empty() {
        let (span, word) = (lines.span(), lines.peek_word());
        let starts_line = std::mem::replace(&mut line, span.line()) != line;
        if starts_line
            && word.is_some_and(|word| list.keyword(word).is_some())
            && starts_arguments(&lines)
        {
            let message = "this argument is among bare lines, which take the rest of the macro\n \
                           = help: put the lines in braces, with a comma after them; for a symbol, use `equ`";
            return Err(Error::new(span, message));
        }
        lines.tree();
    }
    Ok(())
}
