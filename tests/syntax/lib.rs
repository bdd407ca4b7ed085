//! The macros' parser of tests, as a library.

#[path = "../../macros/src/syntax/mod.rs"]
mod syntax;

pub use syntax::*;

/// Only rustc knows where a token stands.
mod position {
    pub fn of(_: proc_macro::Span) -> (usize, usize, usize) {
        (1, 1, 1)
    }
}
