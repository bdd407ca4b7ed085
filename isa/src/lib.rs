//! The engine behind `asm6809`: an assembler and linker for the Motorola
//! 6809 and Hitachi 6309 in the dialect of LWTOOLS, and a machine to run what they make.
//!
//! This crate has no stable API. Depend on `asm6809`.
//!
//! ```text
//! source -> asm -> object -> link -> image -> format -> bytes -> media
//!            `-----------------------^  |---> rust   -> Rust items
//!                                       |---> machine -> unset -> processor
//!                                       `---> paths ---> logic ---^
//! ```
//!
//! [`request`] runs those steps for the macros, build scripts and the command line.

pub mod array;
pub mod asm;
pub mod bank;
#[cfg(feature = "reports")]
pub mod comments;
pub mod cpu;
pub mod diagnostic;
pub mod disassembly;
pub mod format;
pub mod formula;
pub mod image;
pub mod limits;
pub mod lines;
pub mod link;
pub mod logic;
pub mod machine;
#[cfg(feature = "media")]
pub mod media;
pub mod name;
mod noise;
pub mod object;
pub mod os9;
mod paths;
pub mod processor;
pub mod request;
pub mod rust;
#[cfg(feature = "reports")]
pub mod save;
pub mod source;
pub mod testing;
pub mod unset;
