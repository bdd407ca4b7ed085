//! An assembled program, read from the tables that the macros write.

mod bank;
mod line;
mod tables;

use core::fmt::{self, Debug};

use asm6809_shared::Row;
use asm6809_shared::rows::{BankRow, SegmentRow, SymbolRow, bank_number};
pub use bank::Bank;
pub use line::Line;
pub use tables::Tables;

/// What an emulator or a debugger needs of a program: its bytes at their addresses, its symbols,
/// and the source line behind each byte. It is the `PROGRAM` of a macro's module.
///
/// ```
/// asm6809::asm6809! {
///     mod demo {
///         r#"
///                 org $1000
///         start   lda #1
///         done    rts
///                 org $2000
///         table   fcb 7,8
///         "#,
///     }
/// }
/// let program = demo::PROGRAM;
///
/// let mut memory = [0; 0x10000];
/// program.load_into(&mut memory);
/// assert_eq!(memory[0x2001], 8);
///
/// assert_eq!(program.segments().last(), Some((0x2000, &[7, 8][..])));
/// assert_eq!(program.symbols().count(), 3);
/// assert_eq!(program.symbol_at(0x1002), Some("done"));
/// assert_eq!(program.line_at(0x1001).unwrap().text(), "start   lda #1");
///
/// const TABLE: u16 = demo::PROGRAM.symbol("table").unwrap();
/// assert_eq!(TABLE, 0x2000);
/// ```
///
/// For a banked ROM, the methods that take or give addresses describe memory at the start, when
/// each window has its lowest bank. Use a [`Bank`] for the other banks.
#[derive(Clone, Copy)]
pub struct Program(pub(crate) Tables);

impl Program {
    /// Each run of bytes with its address, in source or link order. None wraps round memory.
    pub fn segments(&self) -> impl Iterator<Item = (u16, &'static [u8])> + use<> {
        let Tables { base, bytes, segments, .. } = self.0;
        SegmentRow::all(segments).map(move |SegmentRow { address, start, end }| {
            (base.wrapping_add(address), &bytes[start as usize..end as usize])
        })
    }

    /// Each global symbol whose value fits 16 bits, spelled as in the source.
    pub fn symbols(&self) -> impl Iterator<Item = (&'static str, u16)> + use<> {
        self.0.symbols().map(|(name, value, _)| (name, value))
    }

    /// The value of a global symbol, if it has one that fits 16 bits.
    pub const fn symbol(&self, name: &str) -> Option<u16> {
        match self.find(name) {
            Some(SymbolRow { value: value @ 0..=0xFFFF, .. }) => Some(value as u16),
            _ => None,
        }
    }

    /// A symbol whose value is exactly `address`. A label wins over an equate.
    pub fn symbol_at(&self, address: u16) -> Option<&'static str> {
        self.0.symbol_at(self.first_bank_at(address), address)
    }

    /// The source line that emitted the byte at `address`. An object read from a file has none.
    ///
    /// A line under `phase` is found both where it runs and where it is stored.
    pub fn line_at(&self, address: u16) -> Option<Line> {
        self.0.line_at(self.first_bank_at(address), address)
    }

    /// The banks of its link script, in order of number.
    pub fn banks(&self) -> impl Iterator<Item = Bank> + use<> {
        let program = *self;
        BankRow::all(self.0.banks).map(move |row| Bank::new(program, row))
    }

    /// The bank of this number.
    pub fn bank(&self, number: u16) -> Option<Bank> {
        self.banks().find(|bank| bank.number() == number)
    }

    /// The number of the bank that a global symbol is in, if it is in one.
    pub const fn bank_of(&self, name: &str) -> Option<u16> {
        match self.find(name) {
            Some(symbol) => bank_number(symbol.bank),
            None => None,
        }
    }

    /// Copies each segment to its address in `memory`, and leaves the rest alone. With `size` or
    /// `fill`, the gaps and the padding of the output are filled too, as far as `memory` goes.
    ///
    /// # Panics
    ///
    /// If `memory` ends before the program does. Nothing has been written then.
    #[track_caller]
    pub fn load_into(&self, memory: &mut [u8]) {
        let needed =
            self.segments().map(|(at, bytes)| usize::from(at) + bytes.len()).max().unwrap_or(0);
        assert!(
            needed <= memory.len(),
            "the program needs {needed} bytes of memory, not {}",
            memory.len()
        );
        for (address, length) in self.0.spans(self.0.padding) {
            let padded = memory.iter_mut().take(0x1_0000).skip(address.into()).take(length);
            padded.for_each(|byte| *byte = self.0.fill);
        }
        for (address, bytes) in self.segments() {
            memory[address.into()..][..bytes.len()].copy_from_slice(bytes);
        }
    }

    const fn find(&self, name: &str) -> Option<SymbolRow> {
        let (names, mut table) = (self.0.names.as_bytes(), self.0.symbols);
        while let Some((symbol, rest)) = SymbolRow::split_first(table) {
            let (start, end) = (symbol.name_start as usize, symbol.name_end as usize);
            if end - start == name.len() && starts_with(names.split_at(start).1, name.as_bytes()) {
                return Some(symbol);
            }
            table = rest;
        }
        None
    }

    fn first_bank_at(&self, address: u16) -> Option<u16> {
        self.banks()
            .find(|bank| bank.is_mapped_at_start && bank.has(address))
            .map(|bank| bank.number())
    }
}

const fn starts_with(mut text: &[u8], mut prefix: &[u8]) -> bool {
    while let ([left, more_text @ ..], [right, more_prefix @ ..]) = (text, prefix) {
        if *left != *right {
            return false;
        }
        (text, prefix) = (more_text, more_prefix);
    }
    prefix.is_empty()
}

impl Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("bytes", &self.0.bytes.len())
            .field("segments", &self.segments().count())
            .field("symbols", &self.symbols().count())
            .finish_non_exhaustive()
    }
}
