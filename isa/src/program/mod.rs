//! A program in memory: its bytes, symbols, line table and relocations.

pub mod array;
pub mod formula;
pub mod image;
pub mod lines;
