//! The language of tests and proofs: its tokens, its parser and its syntax tree.
//!
//! ```text
//! a macro's tokens --.
//!                     :-> token -> parse -> syntax
//! text -> lexer -----'
//! ```

#[cfg(feature = "lexer")]
mod lexer;
mod operator;
mod parse;
mod syntax;
mod token;

#[cfg(feature = "lexer")]
pub use lexer::lex;
pub use operator::{BinaryOp, Comparison, UnaryOp};
pub use parse::{Block, Setup, Sites, SyntaxError, literal_arithmetic};
pub use syntax::*;
pub use token::{Delimiter, Literal, Token, TokenKind, TokenSpan};
