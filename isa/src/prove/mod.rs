//! The prover: it runs the emulator's processor on all inputs at once.

pub(crate) mod cost;
pub mod logic;
pub(crate) mod symbolic;
