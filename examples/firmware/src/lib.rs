//! Routines that are tested and proved when they compile: break one, and `cargo check` fails.

#![no_std]

mod math;
mod serial;

pub use math::{crc, decimal, divide};
pub use serial::{ACIA, driver};
