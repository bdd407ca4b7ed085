//! The prover: it runs the emulator's processor on all inputs at once.

pub mod logic;
pub(crate) mod symbolic;
