//! What the engine of [asm6809](https://docs.rs/asm6809) shares with the `no_std` code that runs in
//! a user's crate: the assembler's operators, and the rows of the generated tables.
//!
//! This crate has no stable API. Depend on `asm6809`.

#![no_std]

#[macro_use]
mod codec;

mod operator;
pub mod rows;

pub use codec::{Put, Row};
pub use operator::Operator;
