//! Noticing what `rustfmt` has done to assembly.
//!
//! In a macro call with parentheses or brackets, it formats whatever parses as Rust. So `bra *-2`
//! becomes the product `bra * -2`, whose operand is `*` and whose comment is `-2`.

use asm6809_isa::asm::{Pragma, Pragmas, is_operation};
use proc_macro::Span;
use syn::{Error, Result};

use crate::arguments::Arguments;
use crate::invocation::Invocation;
use crate::lexeme::Lexeme;

pub fn check(invocation: &Invocation, arguments: &Arguments) -> Result<()> {
    let mut pragmas = Pragmas::default();
    arguments.request.main.pragmas.iter().for_each(|names| _ = pragmas.set_named(names));
    let mut blocks =
        arguments.rebuilt().filter(|lexemes| lexemes.len() > 1 && reads_as_rust(lexemes));
    let mark = blocks.find_map(|lexemes| {
        // The arguments of an assembler macro never hold blanks.
        let allows_blanks = pragmas.has(Pragma::NewSource)
            && (is_operation(&lexemes[0].text) || lexemes[1].text == "=");
        lexemes.windows(2).find(|pair| is_harmful(&pair[0], &pair[1], allows_blanks))
    });
    match (mark, invocation.whole.clone().into_iter().next()) {
        (Some(mark), Some(first))
            if invocation.module.is_none() && !follows_brace(first.span().unwrap()) =>
        {
            Err(Error::new(mark[0].span, MESSAGE))
        }
        _ => Ok(()),
    }
}

const MESSAGE: &str = "this assembly is laid out as Rust, as if by `rustfmt`, which changes its bytes\n \
    = help: undo that, and call the macro with braces, which `rustfmt` leaves alone: \
    `asm6809! { bra *-2 }`";

fn is_harmful(lexeme: &Lexeme, next: &Lexeme, allows_blanks: bool) -> bool {
    match lexeme.text.as_str() {
        // What followed the semicolon was a comment, and would now be code.
        ";" => next.line > lexeme.line,
        _ if allows_blanks || next.line != lexeme.line => false,
        sign => "+-*/%&|^<>,".contains(sign) && next.column > lexeme.end,
    }
}

/// Whether `rustfmt` could take these lexemes for Rust. Most assembly has two words side by side,
/// as in `lda count`, or a `#` or a `$`, and so is left alone.
fn reads_as_rust(lexemes: &[Lexeme]) -> bool {
    let is_term = |lexeme: &Lexeme| {
        lexeme.text.starts_with(|c: char| c.is_alphanumeric() || "_'\"".contains(c))
    };
    !lexemes.iter().any(|lexeme| "#$@".contains(&lexeme.text))
        && !lexemes.windows(2).any(|pair| pair.iter().all(is_term))
}

/// Whether a token comes right after a brace. A macro is not told which brackets it was called
/// with, so this reads the file.
fn follows_brace(token: Span) -> bool {
    let text = token.local_file().and_then(|path| std::fs::read_to_string(path).ok());
    let text = text.unwrap_or_default();
    let lines = Vec::from_iter(text.lines().take(token.line()));
    let Some((own, above)) = lines.split_last() else { return false };
    let own: String = own.chars().take(token.column() - 1).collect();
    let code = above.iter().map(|line| line.split_once("//").map_or(*line, |(code, _)| code));
    code.chain([own.as_str()])
        .map(str::trim)
        .rfind(|code| !code.is_empty())
        .is_some_and(|code| code.ends_with('{'))
}
