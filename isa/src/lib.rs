//! The engine behind `asm6809`: an assembler and linker for the Motorola
//! 6809 and Hitachi 6309 in the dialect of LWTOOLS, and a machine to run what they make.
//!
//! This crate has no stable API. Depend on `asm6809`.
//!
//! Each module uses only those that stand before it in this list.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`base`] | Source text, names, diagnostics and limits. |
//! | [`cpu`] | The instruction set. |
//! | [`program`] | What the assembler and the linker make. |
//! | [`output`] | The files that hold a program. |
//! | [`asm`] | The assembler. |
//! | [`link`] | The linker. |
//! | [`emulate`] | Running a program. |
//! | [`prove`] | Running a program for all inputs at once. |
//! | [`testing`] | The language of tests and proofs. |
//! | [`driver`] | A whole job, for the macros, build scripts and the command line. |

pub mod asm;
pub mod base;
pub mod cpu;
pub mod driver;
pub mod emulate;
pub mod link;
pub mod output;
pub mod program;
pub mod prove;
pub mod testing;
