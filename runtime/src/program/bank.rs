//! One bank of a ROM.

use core::fmt::{self, Debug};

use asm6809_shared::rows::BankRow;

use super::{Line, Program};

/// A bank of a [`Program`], from a `bank` line of its link script.
///
/// ```
/// asm6809::link6809! {
///     mod cart {
///         "section title", "export title", "title: lda #1", "rts",
///         "section maze", "export maze", "maze: clra", "rts",
///         script { "bank 0 C000 4", "section title", "bank 1 C000 4", "section maze" },
///         fill = 0xFF,
///     }
/// }
///
/// assert_eq!(cart::PROGRAM.bank_of("maze"), Some(1));
/// let bank = cart::PROGRAM.bank(1).unwrap();
/// assert_eq!((bank.address(), bank.bytes()), (0xC000, &[0x4F, 0x39, 0xFF, 0xFF][..]));
/// assert_eq!(bank.symbol_at(0xC000), Some("maze"));
/// assert_eq!(bank.line_at(0xC001).unwrap().text(), "rts");
/// ```
#[derive(Clone, Copy)]
pub struct Bank {
    program: Program,
    number: u16,
    address: u16,
    bytes: &'static [u8],
    pub(crate) is_mapped_at_start: bool,
}

impl Bank {
    pub(super) fn new(program: Program, row: BankRow) -> Self {
        let BankRow { number, address, start, end, is_mapped_at_start } = row;
        let bytes = &program.0.banked[start as usize..end as usize];
        Self { program, number, address, bytes, is_mapped_at_start: is_mapped_at_start != 0 }
    }

    /// Its number.
    pub const fn number(&self) -> u16 {
        self.number
    }

    /// Where its window starts.
    pub const fn address(&self) -> u16 {
        self.address
    }

    /// Its part of the image, padded to its size.
    pub const fn bytes(&self) -> &'static [u8] {
        self.bytes
    }

    /// Like [`Program::symbol_at`], for an address in this bank.
    pub fn symbol_at(&self, address: u16) -> Option<&'static str> {
        self.program.0.symbol_at(Some(self.number), address).filter(|_| self.has(address))
    }

    /// Like [`Program::line_at`], for an address in this bank.
    pub fn line_at(&self, address: u16) -> Option<Line> {
        self.program.0.line_at(Some(self.number), address)
    }

    pub(super) fn has(&self, address: u16) -> bool {
        address.checked_sub(self.address).is_some_and(|it| usize::from(it) < self.bytes.len())
    }
}

impl Debug for Bank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bank")
            .field("number", &self.number)
            .field("address", &self.address)
            .field("bytes", &self.bytes.len())
            .finish_non_exhaustive()
    }
}
