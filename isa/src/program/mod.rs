//! A program in memory: its bytes, symbols and source lines, and the values that it still waits for.

pub mod array;
pub mod formula;
pub mod image;
pub mod lines;
