//! The prover: symbolic execution of the emulator's processor, with state merging. Values are
//! bit-blasted into a circuit, and queries go to exhaustive simulation or a CDCL SAT solver.

pub(crate) mod cost;
pub mod logic;
pub(crate) mod symbolic;
