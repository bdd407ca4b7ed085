//! Compile-time tests and proofs: their language, and its two interpreters.
//!
//! `run` carries out a test on the machine, and `proof` on the symbolic executor. They are kept
//! apart so that each can be checked against the other.
//!
//! ```text
//! language -> suite -> sampling -> run -> evaluate -> machine
//!               |         |          `--> observations, report -> diagnostics
//!               |         `--> schedule, shrink -> inputs
//!               `--> proof -> symbolic, and run to replay a counterexample
//! ```

mod constants;
mod endless;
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
mod stopwatch;
mod subject;
mod suite;
mod untested;

pub use language::*;
pub use subject::{BuildSettings, Subject};
pub use suite::Suite;

pub use crate::emulate::machine::RegisterOrFlag;
