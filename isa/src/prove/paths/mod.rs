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
mod bus;
mod call;
mod common;
mod decoded;
mod fetch;
mod frontier;
mod guarded;
mod halt;
mod inquiry;
mod memory;
mod merging;
mod order;
mod pages;
mod path;
mod rations;
mod recall;
mod repetition;
mod state;
mod step;
mod store;
mod summary;
mod world;

pub use access::{Access, Actor};
pub use call::{Call, Pause};
pub use common::CommonMemory;
pub use halt::{Halt, Impasse, OrHalt, Reason, Violation, if_reached};
pub use inquiry::{Effort, InputKind, Inquiry, Unknown};
pub use memory::Memory;
pub use merging::Merging;
pub use path::Path;
pub use state::State;
pub use summary::CallSummary;
pub use world::World;
