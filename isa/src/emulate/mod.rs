//! The emulator: a [`machine`] is a [`processor`] with memory, and may track what is [`unset`].

pub mod machine;
pub mod processor;
pub mod unset;
