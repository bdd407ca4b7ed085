//! What every other part uses: source text, names, banked addresses, diagnostics and limits.

pub mod bank;
pub mod diagnostic;
pub mod limits;
pub mod name;
pub(crate) mod noise;
pub mod source;
