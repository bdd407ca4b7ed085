//! Tokens, read one after another.
//!
//! What a `macro_rules!` passes on as `$x:expr` and the like comes in unseen brackets. Words, signs
//! and literals are found through those; only a whole tree keeps them.

use std::rc::Rc;

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::error::{Error, Result, TokenRange};
use super::lexeme;
use super::literal::LiteralValue;

/// A clone is cheap, and reads on by itself.
#[derive(Clone)]
pub struct Tokens {
    list: Rc<Vec<Token>>,
    next: usize,
    /// What to blame when they run out.
    end: Span,
}

/// A place among some [`Tokens`].
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// A name or a keyword.
pub struct Word {
    pub written: String,
    pub span: Span,
}

impl Word {
    pub fn name(&self) -> &str {
        self.written.trim_start_matches("r#")
    }
}

struct Token {
    tree: TokenTree,
    meaning: Meaning,
}

enum Meaning {
    Word(String),
    Sign(char, Spacing),
    Literal(Option<LiteralValue>),
    Brackets,
    /// The contents follow it in the list, up to this index.
    UnseenBrackets {
        end: usize,
    },
}

fn flatten(stream: TokenStream, list: &mut Vec<Token>) {
    for tree in stream {
        let meaning = match &tree {
            TokenTree::Ident(word) => Meaning::Word(word.to_string()),
            TokenTree::Punct(sign) => Meaning::Sign(sign.as_char(), sign.spacing()),
            TokenTree::Literal(literal) => Meaning::Literal(LiteralValue::of(&literal.to_string())),
            TokenTree::Group(_) => Meaning::Brackets,
        };
        let index = list.len();
        list.push(Token { tree, meaning });
        if let TokenTree::Group(group) = &list[index].tree
            && group.delimiter() == Delimiter::None
        {
            flatten(group.stream(), list);
            list[index].meaning = Meaning::UnseenBrackets { end: list.len() };
        }
    }
}

impl Tokens {
    /// Gives `stream` to `parse`, which must read it all.
    pub fn parse<T>(stream: TokenStream, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Self::new(stream, Span::call_site()).read_all(Delimiter::None, parse)
    }

    fn new(stream: TokenStream, end: Span) -> Self {
        let mut list = Vec::new();
        flatten(stream, &mut list);
        Self { list: Rc::new(list), next: 0, end }
    }

    fn read_all<T>(
        mut self,
        around: Delimiter,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let parsed = parse(&mut self)?;
        if self.is_empty() { Ok(parsed) } else { Err(self.error(too_many(around))) }
    }

    /// The index of the next token that shows.
    fn seen(&self) -> usize {
        let mut index = self.next;
        while let Some(Meaning::UnseenBrackets { .. }) = self.meaning(index) {
            index += 1;
        }
        index
    }

    fn meaning(&self, index: usize) -> Option<&Meaning> {
        Some(&self.list.get(index)?.meaning)
    }

    pub fn is_empty(&self) -> bool {
        self.seen() == self.list.len()
    }

    /// Passes over one token that shows, or one pair of brackets.
    pub fn skip(&mut self) {
        self.next = self.list.len().min(self.seen() + 1);
    }

    pub fn after_one(&self) -> Self {
        let mut rest = self.clone();
        rest.skip();
        rest
    }

    /// The index past `text`, if that word or those signs come next. The last sign may have more
    /// joined to it.
    fn past(&self, text: &str) -> Option<usize> {
        let mut index = self.seen();
        if let Meaning::Word(word) = self.meaning(index)? {
            return (word == text).then_some(index + 1);
        }
        let mut spacing = Spacing::Joint;
        for wanted in text.chars() {
            match (spacing, self.meaning(index)?) {
                (Spacing::Joint, &Meaning::Sign(sign, next)) if sign == wanted => spacing = next,
                _ => return None,
            }
            index += 1;
        }
        Some(index)
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.past(text).is_some()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let past = self.past(text);
        self.next = past.unwrap_or(self.next);
        past.is_some()
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.error(&format!("expected `{text}`"))) }
    }

    /// The comma after an item of a list, which the last may lack.
    pub fn end_item(&mut self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { self.expect(",") }
    }

    pub fn peek_word(&self) -> Option<&str> {
        if let Meaning::Word(word) = self.meaning(self.seen())? { Some(word) } else { None }
    }

    pub fn word(&mut self) -> Result<Word> {
        let written = self.peek_word().ok_or_else(|| self.error("expected a name"))?.to_owned();
        let span = self.list[self.seen()].tree.span();
        self.skip();
        Ok(Word { written, span })
    }

    pub fn is_at_literal(&self) -> bool {
        matches!(self.meaning(self.seen()), Some(Meaning::Literal(_)))
    }

    pub fn peek_value(&self) -> Option<&LiteralValue> {
        if let Meaning::Literal(value) = self.meaning(self.seen())? { value.as_ref() } else { None }
    }

    /// The next token that shows.
    pub fn peek(&self) -> Option<&TokenTree> {
        Some(&self.list.get(self.seen())?.tree)
    }

    pub fn is_at_brackets(&self, delimiter: Delimiter) -> bool {
        self.peek_brackets(delimiter).is_some()
    }

    fn peek_brackets(&self, delimiter: Delimiter) -> Option<&Group> {
        let index = if delimiter == Delimiter::None { self.next } else { self.seen() };
        match &self.list.get(index)?.tree {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn brackets(&mut self, delimiter: Delimiter) -> Result<Group> {
        let Some(group) = self.peek_brackets(delimiter).cloned() else {
            return Err(self.error(match delimiter {
                Delimiter::Parenthesis | Delimiter::None => "expected parentheses",
                Delimiter::Bracket => "expected square brackets",
                Delimiter::Brace => "expected curly braces",
            }));
        };
        if delimiter != Delimiter::None {
            self.next = self.seen();
        }
        self.tree();
        Ok(group)
    }

    /// Gives what is in the next brackets to `parse`, which must read it all.
    pub fn within<T>(
        &mut self,
        delimiter: Delimiter,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let group = self.brackets(delimiter)?;
        Self::new(group.stream(), group.span_close()).read_all(delimiter, parse)
    }

    /// The next token, with any unseen brackets and all that they hold.
    pub fn tree(&mut self) -> Option<TokenTree> {
        let Token { tree, meaning } = self.list.get(self.next)?;
        self.next =
            if let Meaning::UnseenBrackets { end } = meaning { *end } else { self.next + 1 };
        Some(tree.clone())
    }

    pub fn rest(&mut self) -> TokenStream {
        let start = self.mark();
        self.next = self.list.len();
        TokenStream::from_iter(self.trees_since(start))
    }

    /// Of the next token, or of its opening bracket.
    pub fn span(&self) -> Span {
        match self.list.get(self.next) {
            Some(Token { tree: TokenTree::Group(group), .. }) => group.span_open(),
            Some(token) => token.tree.span(),
            None => self.end,
        }
    }

    /// Of the token that was read last.
    pub fn last_span(&self) -> Span {
        self.range_since(Mark(self.next.saturating_sub(1))).last
    }

    /// An error at the next token.
    pub fn error(&self, message: &str) -> Error {
        let prefix = if self.is_empty() { "unexpected end of input, " } else { "" };
        Error::new(self.span(), &format!("{prefix}{message}"))
    }

    pub fn mark(&self) -> Mark {
        Mark(self.next)
    }

    pub fn range_since(&self, start: Mark) -> TokenRange {
        let trees = self.trees_since(start);
        match trees.first().zip(trees.last()) {
            Some((first, last)) => TokenRange { first: first.span(), last: last.span() },
            None => self.span().into(),
        }
    }

    /// As it was written.
    pub fn text_since(&self, start: Mark) -> String {
        lexeme::quoted(TokenStream::from_iter(self.trees_since(start)))
    }

    fn trees_since(&self, start: Mark) -> Vec<TokenTree> {
        let (mut trees, mut rest) = (Vec::new(), Self { next: start.0, ..self.clone() });
        while rest.next < self.next {
            match rest.list[rest.next].meaning {
                Meaning::UnseenBrackets { end } if end > self.next => rest.next += 1,
                _ => trees.extend(rest.tree()),
            }
        }
        trees
    }
}

fn too_many(around: Delimiter) -> &'static str {
    match around {
        Delimiter::Parenthesis => "unexpected token, expected `)`",
        Delimiter::Bracket => "unexpected token, expected `]`",
        Delimiter::Brace => "unexpected token, expected `}`",
        Delimiter::None => "unexpected token",
    }
}
