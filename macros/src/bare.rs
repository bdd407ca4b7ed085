//! Bare lines, rebuilt from the positions of tokens.

use asm6809_isa::base::source::{Inline, InlineLine};
use syn::{Error, Result};

use crate::lexeme::Lexeme;

/// Refuses `#[cfg]` on a bare line. The assembler would take it for a comment, and would assemble
/// the next line whatever the condition.
pub fn refuse_cfg(lexemes: &[Lexeme]) -> Result<()> {
    let is_cfg = |lexemes: &&[Lexeme]| lexemes.iter().map(|it| &it.text).eq(["#", "[", "cfg", "("]);
    let message = "`#[cfg]` goes on an argument, and not on a bare line\n = help: put those lines in \
        braces of their own, or use `#[cfg(..)] define NAME` and `ifdef NAME`";
    lexemes.windows(4).find(is_cfg).map_or(Ok(()), |it| Err(Error::new(it[2].span, message)))
}

/// The lines that these lexemes stood on. `after_blanks` has the numbers of those that follow a
/// blank line, in order.
pub fn lines(lexemes: &[Lexeme], mut after_blanks: &[usize]) -> Result<Inline> {
    let Some(first) = lexemes.first() else { return Ok(Inline::new("", Vec::new())) };
    let mut lines: Vec<InlineLine> = Vec::new();
    let (mut line, mut column) = (0, 1);
    for lexeme in lexemes {
        if (lexeme.line, lexeme.column) < (line, column)
            || lexeme.end <= lexeme.column
            || lexeme.text.contains('\n')
        {
            return Err(Error::new(lexeme.span, NO_POSITIONS));
        }
        if lexeme.line > line {
            if let [next, rest @ ..] = after_blanks
                && *next == lexeme.line
            {
                after_blanks = rest;
                lines.push(InlineLine { text: Vec::new(), line: line as u32 + 1, column: 1 });
            }
            lines.push(InlineLine { text: Vec::new(), line: lexeme.line as u32, column: 1 });
            (line, column) = (lexeme.line, 1);
        }
        if let Some(InlineLine { text, .. }) = lines.last_mut() {
            text.resize(text.len() + lexeme.column - column, b' ');
            text.extend_from_slice(lexeme.text.as_bytes());
        }
        column = lexeme.end;
    }
    Ok(Inline::new(first.span.unwrap().file(), lines))
}

const NO_POSITIONS: &str = "bare lines are rebuilt from the positions of their tokens, and these have none that fit\n \
    = help: put the source in a string, which works in every tool and through other macros";
