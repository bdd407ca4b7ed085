//! The tokens of a test. They are Rust's, in one flat list.

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: TokenKind,
    /// The token as it was written, for a message to quote.
    pub text: String,
    /// Whether white space parts it from the token before it.
    pub follows_blank: bool,
    pub span: TokenSpan,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    /// A name or a keyword.
    Word,
    /// One character of punctuation. It is joint if another follows at once, as in `<=`.
    Sign {
        is_joint: bool,
    },
    Literal(Literal),
    Open(Delimiter),
    Close,
    /// A `#[cfg]` attribute, with whether its condition holds.
    Cfg(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Parenthesis,
    Bracket,
    Brace,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer {
        value: u128,
        suffix: String,
    },
    Byte(u8),
    Character(char),
    /// A string, or why the macro call that stands for one could not be expanded. That is an error
    /// only in a statement that `cfg` keeps.
    Text(Result<String, String>),
    Bytes(Vec<u8>),
    /// A literal that no test has a use for, such as a float.
    Other,
}

/// The place of some tokens, from `start` up to `end`. The maker of the tokens chooses the unit:
/// the lexer counts bytes of its text, and a macro counts its own tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TokenSpan {
    pub start: usize,
    pub end: usize,
}

impl TokenSpan {
    /// The span from the start of this one to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl Token {
    /// The name that a word stands for, without the `r#` of a raw identifier.
    pub fn name(&self) -> &str {
        self.text.trim_start_matches("r#")
    }
}
