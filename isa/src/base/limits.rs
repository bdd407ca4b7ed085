//! Bounds on input. Each is far beyond real programs, and stops a runaway one with a message.

/// How deeply includes may be nested.
pub const INCLUDE_DEPTH: usize = 200;
/// How deeply macro calls may be nested.
pub const MACRO_DEPTH: usize = 4096;
/// How deeply parentheses and unary operators may be nested.
pub const EXPRESSION_DEPTH: usize = 256;
/// Bytes in one line.
pub const LINE_BYTES: usize = 1 << 20;
/// Lines after expansion.
pub const LINES: usize = 2_000_000;
/// Bytes of source after expansion, and in any one file.
pub const SOURCE_BYTES: usize = 64 << 20;
/// Bytes of output.
pub const OUTPUT_BYTES: usize = 16 << 20;
/// Bytes of input to the disassembler. The source that it writes is then always within the limits
/// above.
pub const DISASSEMBLED_BYTES: usize = 1 << 20;
/// Terms in an expression that is left to the linker or to rustc.
pub const FORMULA_TERMS: usize = 1024;
/// Bytes in a link script.
pub const SCRIPT_BYTES: usize = 1 << 20;
/// Bytes on a tape. This many play for over an hour and a half.
pub const TAPE_BYTES: usize = 1 << 20;
/// Hours for which a tape waits for the machine. No tape of data within the limit above takes more.
pub const TAPE_PAUSE_HOURS: u64 = 6;
/// How deeply archives may be nested.
pub const ARCHIVE_DEPTH: usize = 16;
/// Errors reported in one run. Warnings are counted separately, against the same limit.
pub const DIAGNOSTICS: usize = 1000;

pub const OUTPUT_EXCEEDED: &str = "the output would be larger than the limit of 16 MiB";
/// The message for an expression of Rust or of a test that passes [`EXPRESSION_DEPTH`].
pub const DEPTH_EXCEEDED: &str = "this is nested deeper than the limit of 256";

/// The bits of an integer in a test or a proof, with its sign. They hold any `i128` or `u128`.
pub const INTEGER_BITS: u32 = 129;
