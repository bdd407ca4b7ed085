//! Compile-time tests: what they can say, and running them on the machine.
//!
//! ```text
//! suite -> run -> evaluate -> machine
//!   |        `--> notes, report -> diagnostics
//!   `--> trials, shrink -> inputs
//! ```

mod constants;
mod evaluate;
mod explain;
mod inputs;
mod notes;
mod number;
mod operator;
mod problem;
mod report;
mod run;
mod shrink;
mod subject;
mod suite;
mod syntax;
mod trials;
mod untested;

pub use operator::{Binary, Comparison, Unary};
pub use subject::Subject;
pub use suite::Suite;
pub use syntax::*;

pub use crate::machine::Register;
