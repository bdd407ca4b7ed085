//! Noticing what `rustfmt` has done to assembly.
//!
//! In a macro call with parentheses or brackets, it formats whatever parses as Rust. So `bra *-2`
//! becomes the product `bra * -2`, whose operand is `*` and whose comment is `-2`.

use asm6809_isa::asm::{Pragma, Pragmas, is_operation};
use syn::{Error, Result};

use crate::arguments::Arguments;
use crate::excerpt::Excerpt;
use crate::invocation::Invocation;
use crate::lexeme::{self, Lexeme};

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
    let Some(mark) = mark.filter(|_| invocation.module.is_none()) else { return Ok(()) };
    let help = match lexeme::lexemes(invocation.whole.clone()).first().and_then(is_left_alone) {
        Some(true) => return Ok(()),
        Some(false) => {
            "undo that, and call the macro with braces, which `rustfmt` leaves alone: \
             `asm6809! { bra *-2 }`"
        }
        None => "write it as it is meant, in a string, which `rustfmt` leaves alone",
    };
    Err(Error::new(mark[0].span, format!("{MESSAGE}\n = help: {help}")))
}

const MESSAGE: &str =
    "this assembly is laid out as Rust, as if by `rustfmt`, which changes its bytes";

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

/// Whether `rustfmt` leaves alone the call that starts with `first`. A macro is not told which
/// brackets it was called with, so this reads the file, and gives `None` if it cannot.
fn is_left_alone(first: &Lexeme) -> Option<bool> {
    let file = Excerpt::file_at(first.span)?;
    if !file.holds(&first.text, first.line, first.column) {
        // The call is in a doc test.
        return Some(true);
    }
    let own: String = file.line(first.line)?.chars().take(first.column - 1).collect();
    let above = (1..first.line).filter_map(|number| file.line(number));
    let code = above.map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    let before = code.chain([own.as_str()]).map(str::trim).rfind(|code| !code.is_empty());
    Some(before.is_some_and(|code| code.ends_with('{')))
}
