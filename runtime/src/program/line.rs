//! A line of source.

use core::fmt::{self, Display};

/// A line of source, from [`Program::line_at`](crate::Program::line_at).
///
/// ```
/// asm6809::asm6809! { mod demo { "clra" } }
///
/// let line = demo::PROGRAM.line_at(0).unwrap();
/// assert!(line.file().ends_with(".rs"));
/// assert_eq!(line.to_string(), format!("{}:{}  clra", line.file(), line.number()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub(super) file: &'static str,
    pub(super) number: u32,
    pub(super) text: &'static str,
    pub(super) bank: Option<u16>,
}

impl Line {
    /// The file: for inline source, the Rust file. The name is the same on every machine, so a
    /// whole path is shortened, as to `asm/boot.asm` or `$OUT_DIR/table.asm`.
    pub const fn file(&self) -> &'static str {
        self.file
    }

    /// The line's number in that file, counted from 1.
    pub const fn number(&self) -> u32 {
        self.number
    }

    /// The statement, with the arguments of any macro put in.
    pub const fn text(&self) -> &'static str {
        self.text
    }

    /// The number of the bank that holds its bytes, if one does.
    pub const fn bank(&self) -> Option<u16> {
        self.bank
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}  {}", self.file, self.number, self.text)
    }
}
