//! A cursor over the bytes of one line, which serves the parsers as their lexer.
//!
//! Every byte of code passes through here, and the macros run it unoptimised, so the smallest
//! functions are always inlined and the loops use no iterators.

use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::text::Span;
use crate::base::name::Quoted;

/// The byte that [`Cursor::peek`] gives at the end of the line. No line contains it.
pub const END: u8 = b'\n';

/// Help for a `;` that touches the word before it.
pub const SEMICOLON: &str =
    "a line holds one instruction; `;` starts a comment, and needs a blank before it";

const BLANK: &str = "a blank ends the operand: remove it, or use `pragma newsource` and start \
    every comment with `;`";

#[inline(always)]
pub const fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

#[inline(always)]
pub const fn is_symbol_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'?'..=b'Z' | b'0'..=b'9' | b'_' | b'.' | b'$')
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub line: &'a [u8],
    pub at: usize,
    /// Whether blanks may stand inside an operand, as under `pragma newsource`.
    pub spaced: bool,
    /// Whether a `;` may touch the word before it, as under `pragma newsource` and
    /// `pragma motorola`.
    pub semicolon_ends: bool,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(line: &'a [u8], pragmas: Pragmas) -> Self {
        let spaced = pragmas.has(Pragma::NewSource);
        Self { line, at: 0, spaced, semicolon_ends: spaced || pragmas.has(Pragma::Motorola) }
    }

    #[inline(always)]
    pub fn peek(&self) -> u8 {
        if self.at < self.line.len() { self.line[self.at] } else { END }
    }

    #[inline(always)]
    pub fn peek_ahead(&self, distance: usize) -> u8 {
        if self.at + distance < self.line.len() { self.line[self.at + distance] } else { END }
    }

    /// Takes one byte, whatever it is.
    pub fn next_byte(&mut self) -> Option<u8> {
        let byte = *self.line.get(self.at)?;
        self.at += 1;
        Some(byte)
    }

    /// The first byte of the next token.
    #[inline(always)]
    pub fn token(&mut self) -> u8 {
        if self.spaced {
            self.skip_blanks();
        }
        self.peek()
    }

    /// Takes the next token if it is `byte`.
    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        // Not `self.at += found as usize`: rustc 1.95 miscompiles a comparison that is both
        // used as a number and branched on, when it optimises (rust-lang/rust#158206).
        if self.token() != byte {
            return false;
        }
        self.at += 1;
        true
    }

    /// Takes the comma of a list. Under `pragma motorola`, blanks may follow it.
    pub fn eat_comma(&mut self) -> bool {
        if !self.eat(b',') {
            return false;
        }
        if self.semicolon_ends {
            self.skip_blanks();
        }
        true
    }

    pub fn expect(&mut self, byte: u8, purpose: &str) -> Fallible<()> {
        match self.eat(byte) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{}` {purpose}", char::from(byte)))),
        }
    }

    pub fn skip_blanks(&mut self) {
        if !is_blank(self.peek()) || self.at >= self.line.len() {
            return;
        }
        let mut rest = &self.line[self.at..];
        // Source in columns is mostly spaces.
        while let [b' ', b' ', b' ', b' ', after @ ..] = rest {
            rest = after;
        }
        while let [b' ' | b'\t'..=b'\r', after @ ..] = rest {
            rest = after;
        }
        self.at = self.line.len() - rest.len();
    }

    #[inline(always)]
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Span {
        let (line, start) = (self.line, self.at);
        let mut at = start;
        while at < line.len() && wanted(line[at]) {
            at += 1;
        }
        self.at = at;
        Span::new(start, at)
    }

    /// Takes the bytes that a symbol may hold.
    pub fn symbol(&mut self) -> Span {
        let (line, start) = (self.line, self.at);
        let mut at = start;
        while at < line.len() && is_symbol_byte(line[at]) {
            at += 1;
        }
        self.at = at;
        Span::new(start, at)
    }

    /// Takes everything up to the next blank.
    pub fn word(&mut self) -> Span {
        self.take_while(|byte| !is_blank(byte))
    }

    /// Takes everything up to the next blank or comma.
    pub fn list_item(&mut self) -> Span {
        self.token();
        let semicolon_ends = self.semicolon_ends;
        self.take_while(|byte| !is_blank(byte) && byte != b',' && !(semicolon_ends && byte == b';'))
    }

    /// Takes the rest of the line.
    pub fn rest(&mut self) -> Span {
        let start = std::mem::replace(&mut self.at, self.line.len());
        self.since(start)
    }

    #[inline(always)]
    pub fn text(&self, span: Span) -> &'a [u8] {
        span.of(self.line)
    }

    /// The span from `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        let mut end = self.at;
        while end > start + 1 && is_blank(self.line[end - 1]) {
            end -= 1;
        }
        Span::new(start, end)
    }

    /// Whether nothing but a comment is left.
    pub fn at_operand_end(&mut self) -> bool {
        let next = self.token();
        is_blank(next) || (self.semicolon_ends && next == b';')
    }

    /// An error that says what was expected at the cursor, and what was found.
    pub fn expected(&self, wanted: &str) -> Mistake {
        let mut ahead = *self;
        ahead.token();
        let found = ahead.word();
        if !found.is_empty() {
            let message = format!("expected {wanted}, found `{}`", Quoted(self.text(found)));
            return Mistake::error(found, message);
        }
        ahead.skip_blanks();
        let mistake = Mistake::error(found, format!("expected {wanted}"));
        match ahead.peek() {
            END | b';' => mistake,
            _ => mistake.with_help(BLANK),
        }
    }

    pub fn expect_operand_end(&mut self) -> Fallible<()> {
        if self.at_operand_end() {
            return Ok(());
        }
        let help = match self.peek() {
            _ if self.spaced => Some("under `newsource`, a comment starts with `;`"),
            b';' => Some(SEMICOLON),
            _ => None,
        };
        Err(self.expected("the end of the operand").with_optional_help(help.map(str::to_owned)))
    }
}
