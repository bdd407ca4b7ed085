//! Tokens as they were written, each with its place in the file.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// One token, or one delimiter of a group.
pub struct Lexeme {
    pub text: String,
    pub span: Span,
    /// Lines and columns are counted from 1.
    pub line: usize,
    pub column: usize,
    /// The column just past the lexeme.
    pub end: usize,
}

impl Lexeme {
    pub fn new(text: String, span: Span) -> Self {
        let place = span.unwrap();
        Self { text, span, line: place.line(), column: place.column(), end: place.end().column() }
    }

    /// A lexeme that is taken to be as wide as its text. Each question to rustc about a position is
    /// slow, and this asks half as many.
    pub fn as_wide_as(text: String, span: Span) -> Self {
        let (line, column) = (span.unwrap().line(), span.unwrap().column());
        Self { end: column + text.chars().count(), text, span, line, column }
    }

    /// Whether a blank stands between this lexeme and the next.
    pub fn is_apart_from(&self, next: &Self) -> bool {
        if self.line == next.line && self.column < self.end && self.end <= next.column {
            return self.end < next.column;
        }
        // Positions tell nothing in rust-analyzer, or of what another macro has put in.
        !"#$([,".contains(&self.text) && !")],".contains(&next.text)
    }
}

/// The lexemes of some tokens, without doc comments.
pub fn lexemes(tokens: TokenStream) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut open = vec![(tokens.into_iter().peekable(), None)];
    while let Some((tokens, closer)) = open.last_mut() {
        let Some(token) = tokens.next() else {
            lexemes.extend(closer.take());
            open.pop();
            continue;
        };
        let mut lexeme = match &token {
            TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                let [opener, closer] = match group.delimiter() {
                    Delimiter::Parenthesis => ["(", ")"],
                    Delimiter::Bracket => ["[", "]"],
                    _ => ["{", "}"],
                };
                let closer = Lexeme::new(closer.to_owned(), group.span_close());
                open.push((group.stream().into_iter().peekable(), Some(closer)));
                lexemes.push(Lexeme::new(opener.to_owned(), group.span_open()));
                continue;
            }
            _ => Lexeme::new(token.to_string(), token.span()),
        };
        match lexeme.text.as_str() {
            // Rust takes `'A` for a lifetime, and passes it as two tokens in one place.
            "'" => lexeme.text.extend(tokens.next().map(|name| name.to_string())),
            // A doc comment arrives as an attribute, each token of which covers all of it.
            "#" if lexeme.end != lexeme.column + 1 && is_doc_comment(tokens.clone()) => {
                tokens.find(|token| matches!(token, TokenTree::Group(_)));
                continue;
            }
            _ => {}
        }
        lexemes.push(lexeme);
    }
    lexemes
}

/// Whether the tokens after a `#` make it a `doc` attribute.
fn is_doc_comment(mut rest: impl Iterator<Item = TokenTree>) -> bool {
    let next = rest.find(|token| !matches!(token, TokenTree::Punct(sign) if sign.as_char() == '!'));
    matches!(next, Some(TokenTree::Group(group)) if group.to_string().starts_with("[doc"))
}

/// Tokens on one line, spaced as they were written.
pub fn quoted(tokens: TokenStream) -> String {
    let lexemes = lexemes(tokens);
    let mut text = lexemes.first().map(|first| first.text.clone()).unwrap_or_default();
    for pair in lexemes.windows(2) {
        text.push_str(if pair[0].is_apart_from(&pair[1]) { " " } else { "" });
        text.push_str(&pair[1].text);
    }
    text
}
