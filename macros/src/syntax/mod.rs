//! Tests and proofs from their tokens, and what their parser shares with that of the arguments.
//!
//! Of the rest of this crate it needs only `position`. So the package in `tests/syntax` can compile it
//! as a library, for fuzzing.

#[macro_use]
mod template;

mod anchors;
mod error;
mod expression;
mod function;
mod lexeme;
mod literal;
mod parser;
mod place;
mod statement;
mod string;
mod test;
mod tokens;

pub use anchors::Anchors;
pub use error::{Error, Result, TokenRange};
pub use expression::{literal_arithmetic, refuse_dollar};
pub use lexeme::{Lexeme, lexemes, quoted};
pub use literal::LiteralValue;
pub use string::{Strings, is_macro_call, is_string};
pub use template::fill;
pub use test::{Block, Setup};
pub use tokens::{Tokens, Word};
