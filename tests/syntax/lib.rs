//! The macros' parser of tests, as a library.

#[path = "../../macros/src/syntax/mod.rs"]
mod syntax;

pub use syntax::*;
