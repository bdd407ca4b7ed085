//! 6809 assembly in Rust.
