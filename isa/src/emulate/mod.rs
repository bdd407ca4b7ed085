//! The emulator: a [`machine`] is a [`processor`] with memory, and may track what is [`unset`].
//!
//! # Speed
//!
//! Compile-time tests run the emulator unoptimised, inside the macro. There each accessor, `==` and
//! step of an iterator is a call, unless it is `#[inline(always)]`. So the code that runs for every
//! instruction has that attribute, and prefers patterns and `as` to `==` and `From`. Without the
//! attribute a test takes nearly twice as long.

pub mod machine;
pub mod processor;
pub mod unset;
