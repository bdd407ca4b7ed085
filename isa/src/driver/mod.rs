//! A whole job: a [`request`] runs the assembler and the linker, and [`rust`] writes what they made
//! as Rust items.

pub mod request;
pub mod rust;
