//! Compile-time tests and proofs: what they can say, and carrying that out.
//!
//! ```text
//! suite -> sampling -> run -> evaluate -> machine
//!   |         |          `--> notes, report -> diagnostics
//!   |         `--> trials, shrink -> inputs
//!   `--> proof -> paths, and run for a failure
//! ```

mod constants;
mod evaluate;
mod execution_path;
mod explain;
mod inputs;
mod labels;
mod language;
mod number;
mod observations;
mod patch;
mod problem;
mod proof;
mod report;
mod run;
mod sampling;
mod schedule;
mod shrink;
mod subject;
mod suite;
mod untested;

pub use language::*;
pub use subject::{BuildSettings, Subject};
pub use suite::Suite;

pub use crate::emulate::machine::RegisterOrFlag;
