//! Rust's tokens as those of the engine, whose parser reads the tests.

use asm6809_isa::base::limits;
use asm6809_isa::testing::{self, Literal, Token, TokenKind, TokenSpan};
use proc_macro2::extra::DelimSpan;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::parse::discouraged::AnyDelimiter;
use syn::{Error, Lit, Result};

use crate::condition::{self, Conditions};
use crate::fragment::Fragment;
use crate::lexeme::Lexeme;
use crate::string::{self, Strings};

pub struct Adapter<'a> {
    /// The span of every token so far. A [`TokenSpan`] is a range of indices into this list.
    spans: &'a mut Vec<Span>,
    conditions: &'a mut Conditions,
    strings: &'a mut Strings,
    tokens: Vec<Token>,
    /// What was written last, which tells whether a blank comes before the next token.
    last: Option<Lexeme>,
    /// Whether a blank comes before a fragment that has just begun. Its tokens were written
    /// elsewhere, so they cannot tell.
    blank_before_fragment: Option<bool>,
}

impl<'a> Adapter<'a> {
    pub fn new(
        spans: &'a mut Vec<Span>,
        conditions: &'a mut Conditions,
        strings: &'a mut Strings,
    ) -> Self {
        let (tokens, last, blank_before_fragment) = (Vec::new(), None, None);
        Self { spans, conditions, strings, tokens, last, blank_before_fragment }
    }

    /// Converts the next token, or the next brackets with all that they hold.
    pub fn convert(mut self, input: ParseStream<'_>) -> Result<Vec<Token>> {
        self.next(input, 0)?;
        Ok(self.tokens)
    }

    fn next(&mut self, input: ParseStream<'_>, depth: usize) -> Result<()> {
        let span = input.span();
        if input.cursor().any_group().is_some() {
            let (delimiter, brackets, inside) = input.parse_any_delimiter()?;
            self.group(delimiter, brackets, &inside, depth + 1)?;
        } else if condition::is_attribute(input) {
            if let Some(holds) = self.conditions.attribute(input)? {
                self.push(TokenKind::Cfg(holds), "", span);
            }
        } else if string::is_standard_macro(input) {
            let text = self.strings.message(&input.parse()?).map_err(|error| error.to_string());
            self.push(TokenKind::Literal(Literal::Text(text)), "", span);
        } else {
            let tree: TokenTree = input.parse()?;
            self.push(kind(&tree), &tree.to_string(), span);
        }
        Ok(())
    }

    fn group(
        &mut self,
        delimiter: Delimiter,
        brackets: DelimSpan,
        inside: ParseStream<'_>,
        depth: usize,
    ) -> Result<()> {
        if depth > limits::EXPRESSION_DEPTH {
            return Err(Error::new(brackets.open(), limits::DEPTH_EXCEEDED));
        }
        let (delimiter, [open, close]) = match delimiter {
            Delimiter::Parenthesis => (testing::Delimiter::Parenthesis, ["(", ")"]),
            Delimiter::Bracket => (testing::Delimiter::Bracket, ["[", "]"]),
            Delimiter::Brace => (testing::Delimiter::Brace, ["{", "}"]),
            Delimiter::None => return self.fragment(brackets.join(), inside, depth),
        };
        self.push(TokenKind::Open(delimiter), open, brackets.open());
        self.all(inside, depth)?;
        self.push(TokenKind::Close, close, brackets.close());
        Ok(())
    }

    /// What is added to a fragment has no text, so that messages quote just what the user wrote.
    fn fragment(&mut self, span: Span, inside: ParseStream<'_>, depth: usize) -> Result<()> {
        let whole = Lexeme::new("fragment".to_owned(), span);
        self.blank_before_fragment = Some(self.is_blank_before(&whole));
        match Fragment::of(inside.fork().parse::<TokenStream>()?) {
            Fragment::Operation | Fragment::NegativeLiteral => {
                self.push(TokenKind::Open(testing::Delimiter::Parenthesis), "", span);
                self.all(inside, depth)?;
                self.push(TokenKind::Close, "", span);
            }
            Fragment::Statement => {
                self.all(inside, depth)?;
                self.push(TokenKind::Sign { is_joint: false }, ";", span);
            }
            Fragment::Plain | Fragment::Unknown => self.all(inside, depth)?,
        }
        self.last = Some(whole);
        Ok(())
    }

    fn all(&mut self, input: ParseStream<'_>, depth: usize) -> Result<()> {
        while !input.is_empty() {
            self.next(input, depth)?;
        }
        Ok(())
    }

    fn push(&mut self, kind: TokenKind, text: &str, span: Span) {
        let lexeme = Lexeme::as_wide_as(text.to_owned(), span);
        let follows_blank = self.is_blank_before(&lexeme);
        let index = self.spans.len();
        self.spans.push(span);
        self.last = Some(lexeme);
        let span = TokenSpan { start: index, end: index + 1 };
        self.tokens.push(Token { kind, text: text.to_owned(), follows_blank, span });
    }

    fn is_blank_before(&mut self, next: &Lexeme) -> bool {
        let is_apart = self.last.as_ref().is_some_and(|last| last.is_apart_from(next));
        self.blank_before_fragment.take().unwrap_or(is_apart)
    }
}

fn kind(tree: &TokenTree) -> TokenKind {
    match tree {
        TokenTree::Punct(sign) => TokenKind::Sign { is_joint: sign.spacing() == Spacing::Joint },
        TokenTree::Literal(token) => TokenKind::Literal(literal(Lit::new(token.clone()))),
        _ => TokenKind::Word,
    }
}

fn literal(literal: Lit) -> Literal {
    match literal {
        Lit::Int(it) => it.base10_parse().map_or(Literal::Other, |value| Literal::Integer {
            value,
            suffix: it.suffix().to_owned(),
        }),
        Lit::Byte(it) => Literal::Byte(it.value()),
        Lit::Char(it) => Literal::Character(it.value()),
        Lit::Str(it) => Literal::Text(Ok(it.value())),
        Lit::ByteStr(it) => Literal::Bytes(it.value()),
        _ => Literal::Other,
    }
}
