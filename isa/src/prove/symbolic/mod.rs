//! The machine, for all inputs at once.
//!
//! At a branch that the inputs decide it goes both ways, and where the ways meet it makes one
//! state of them again. It only finds whether a run can fail. A [`Machine`](crate::emulate::machine::Machine)
//! that is given those inputs then says how.
//!
//! ```text
//! call -> frontier -> order, merging
//!   `---> step -> fetch, bus -> memory -> store, recall, access -> common -> decoded
//!          `----> state                                    `-----> inquiry -> path -> logic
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
