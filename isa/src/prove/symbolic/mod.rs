//! Symbolic execution with state merging.
//!
//! At a branch that depends on the inputs, a state forks, and where the paths meet their states are
//! merged again. This only finds whether a run can fail. A
//! [`Machine`](crate::emulate::machine::Machine) then replays the counterexample, and says how.
//!
//! ```text
//! call -> worklist -> order, merging
//!   |---> loop_detector
//!   `---> step -> fetch, host -> memory -> trie, access_log
//!          `----> state            `-----> access -> base_memory -> decoded
//!                                            `-----> solver -> path_condition, throttle
//! ```

#![expect(clippy::vec_box, reason = "a state is large, and moves between lists at each step")]

mod access;
mod access_log;
mod base_memory;
mod call;
mod decoded;
mod direct_page;
mod fetch;
mod halt;
mod host;
mod log;
mod loop_detector;
mod memory;
mod merging;
mod order;
mod path_condition;
mod shared;
mod solver;
mod state;
mod step;
mod summary;
mod throttle;
mod trie;
mod union;
mod worklist;

pub use access::{Access, Actor};
pub use base_memory::BaseMemory;
pub use call::{Call, CallProgress};
pub use halt::{Halt, OrHalt, Reason, Undecided, Violation, charge, if_feasible};
pub use log::ExecutionLog;
pub use memory::SymbolicMemory;
pub use merging::MergeStrategy;
pub use path_condition::PathCondition;
pub use shared::SharedState;
pub use solver::{Effort, InputKind, Solver, SymbolicInput};
pub use state::State;
pub use summary::CallSummary;
