//! Tokens, read one after another.

use super::{Result, SyntaxError};
use crate::base::limits;
use crate::testing::language::{Delimiter, Literal, Token, TokenKind, TokenSpan};

/// A place in a list of tokens. A copy reads on by itself, and so can look ahead or mark a start.
#[derive(Clone, Copy)]
pub struct TokenCursor<'t> {
    rest: &'t [Token],
    /// What an error points at when the tokens have run out.
    end: TokenSpan,
}

impl<'t> TokenCursor<'t> {
    pub fn new(tokens: &'t [Token]) -> Self {
        Self { rest: tokens, end: tokens.last().map(|last| last.span).unwrap_or_default() }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self) -> Option<&'t Token> {
        self.rest.first()
    }

    fn peek_kind(&self) -> Option<&'t TokenKind> {
        Some(&self.peek()?.kind)
    }

    /// Passes over one token, or over a pair of brackets with all that they hold.
    pub fn skip(&mut self) {
        let mut depth = 0;
        while let Some(token) = self.rest.split_off_first() {
            match token.kind {
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
    }

    pub fn after_one(mut self) -> Self {
        self.skip();
        self
    }

    /// How many tokens spell `text`, if that word or those signs come next. The last sign may have
    /// more joined to it.
    fn length_of(&self, text: &str) -> Option<usize> {
        let first = self.peek()?;
        if first.kind == TokenKind::Word {
            return (first.text == text).then_some(1);
        }
        let signs = self.rest.get(..text.len()).filter(|_| text.starts_with(&first.text))?;
        let spells = |(index, token): (usize, &Token)| match token.kind {
            TokenKind::Sign { is_joint } => {
                token.text == text[index..=index] && (is_joint || index + 1 == text.len())
            }
            _ => false,
        };
        signs.iter().enumerate().all(spells).then_some(text.len())
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.length_of(text).is_some()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let length = self.length_of(text);
        self.rest = &self.rest[length.unwrap_or(0)..];
        length.is_some()
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.error(format!("expected `{text}`"))) }
    }

    /// Reads the comma after an item of a list, which the last item may lack.
    pub fn end_item(&mut self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { self.expect(",") }
    }

    pub fn peek_word(&self) -> Option<&'t str> {
        self.peek().filter(|token| token.kind == TokenKind::Word).map(|word| word.text.as_str())
    }

    pub fn word(&mut self) -> Result<&'t Token> {
        let word = self.peek().filter(|token| token.kind == TokenKind::Word);
        word.ok_or_else(|| self.error("expected a name")).inspect(|_| self.skip())
    }

    pub fn peek_literal(&self) -> Option<&'t Literal> {
        if let TokenKind::Literal(literal) = self.peek_kind()? { Some(literal) } else { None }
    }

    pub fn string(&mut self) -> Result<String> {
        let text = match (self.peek_literal(), self.peek_word()) {
            (Some(Literal::Text(text)), _) => text.clone(),
            (_, Some(name)) if self.after_one().is_at("!") => {
                Err(format!("expected a string, and `{name}!` cannot be expanded here"))
            }
            _ => Err("expected a string".to_owned()),
        };
        text.map_err(|message| self.error(message)).inspect(|_| self.skip())
    }

    /// Reads any `#[cfg]` attributes, and says whether all their conditions hold.
    pub fn cfg_attributes(&mut self) -> bool {
        let mut all_hold = true;
        while let Some(&TokenKind::Cfg(holds)) = self.peek_kind() {
            all_hold &= holds;
            self.skip();
        }
        all_hold
    }

    pub fn is_at_brackets(&self, delimiter: Delimiter) -> bool {
        self.peek_kind() == Some(&TokenKind::Open(delimiter))
    }

    /// The next brackets with all that they hold, if they are of this kind.
    pub fn brackets(&self, delimiter: Delimiter) -> Option<&'t [Token]> {
        self.is_at_brackets(delimiter).then(|| self.after_one().since(*self))
    }

    /// What the next brackets hold, if they are of this kind.
    pub fn inside(&self, delimiter: Delimiter) -> Option<Self> {
        let [_, contents @ .., close] = self.brackets(delimiter)? else { return None };
        Some(Self { rest: contents, end: close.span })
    }

    /// This place, and then the inside of each pair of parentheses that opens here.
    pub fn nest(self) -> impl Iterator<Item = Self> {
        let nest = std::iter::successors(Some(self), |outer| outer.inside(Delimiter::Parenthesis));
        nest.take(limits::EXPRESSION_DEPTH)
    }

    /// Gives what the next brackets hold to `parse`, which must read it all.
    pub fn within<T>(
        &mut self,
        delimiter: Delimiter,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (brackets, close) = match delimiter {
            Delimiter::Parenthesis => ("parentheses", ')'),
            Delimiter::Bracket => ("square brackets", ']'),
            Delimiter::Brace => ("curly braces", '}'),
        };
        let mut inside =
            self.inside(delimiter).ok_or_else(|| self.error(format!("expected {brackets}")))?;
        self.rest = &self.rest[inside.rest.len() + 2..];
        let parsed = parse(&mut inside)?;
        match inside.is_empty() {
            true => Ok(parsed),
            false => Err(inside.error(format!("unexpected token, expected `{close}`"))),
        }
    }

    /// The span of the next token.
    pub fn span(&self) -> TokenSpan {
        self.peek().map_or(self.end, |token| token.span)
    }

    /// An error at the next token.
    pub fn error(&self, message: impl AsRef<str>) -> SyntaxError {
        let prefix = if self.is_empty() { "unexpected end of input, " } else { "" };
        SyntaxError::new(self.span(), format!("{prefix}{}", message.as_ref()))
    }

    /// The tokens that have been read since this cursor stood at `start`.
    fn since(&self, start: Self) -> &'t [Token] {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    pub fn span_since(&self, start: Self) -> TokenSpan {
        self.since(start).last().map_or(start.span(), |last| start.span().to(last.span))
    }

    /// The tokens since `start` on one line, spaced as they were written.
    pub fn text_since(&self, start: Self) -> String {
        let mut text = String::new();
        for token in self.since(start) {
            if token.follows_blank && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(&token.text);
        }
        text
    }
}
