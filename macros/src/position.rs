//! Where a token stands in its file. `tests/syntax`, which runs without rustc, has a stand-in.

use proc_macro::Span;

/// Its line, its column, and the column just past it.
pub fn of(span: Span) -> (usize, usize, usize) {
    (span.line(), span.column(), span.end().column())
}
