//! The tables that the macros write.

use asm6809_shared::Row;
use asm6809_shared::rows::{LineRow, PhasedRow, SpanRow, SymbolRow, bank_field, bank_number};

use super::Line;

/// The data behind a [`Program`](super::Program). Each table of rows is one byte string, and
/// addresses count from `base`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Tables {
    pub base: u16,
    pub bytes: &'static [u8],
    /// `SegmentRow`s into `bytes`. This and `padding` cover only the banks that are mapped at the
    /// start.
    pub segments: &'static [u8],
    /// `SpanRow`s of the segments and of reserved space.
    pub used: &'static [u8],
    /// `SpanRow`s of what `fill` fills, beneath the segments.
    pub padding: &'static [u8],
    pub fill: u8,
    pub names: &'static str,
    /// `SymbolRow`s into `names`. Labels come first.
    pub symbols: &'static [u8],
    pub files: &'static [&'static str],
    pub text: &'static str,
    /// `LineRow`s into `files` and `text`, in order of bank and address.
    pub lines: &'static [u8],
    /// `PhasedRow`s. Their `runs_at` is absolute, and does not count from `base`.
    pub phased: &'static [u8],
    /// `LineRow`s of the lines that reserve space.
    pub reserved: &'static [u8],
    /// `BankRow`s into `banked`.
    pub banks: &'static [u8],
    pub banked: &'static [u8],
}

impl Tables {
    /// The rows of `used` or `padding`.
    pub(crate) fn spans(&self, table: &'static [u8]) -> impl Iterator<Item = (u16, usize)> + use<> {
        let base = self.base;
        SpanRow::all(table).map(move |span| (base.wrapping_add(span.address), span.length as usize))
    }

    /// The name, the value and the bank of each symbol whose value fits 16 bits.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = (&'static str, u16, Option<u16>)> + use<> {
        let tables = *self;
        SymbolRow::all(self.symbols).filter_map(move |symbol| {
            Some((tables.name_of(symbol), symbol.value.try_into().ok()?, bank_number(symbol.bank)))
        })
    }

    /// A symbol of this value that is in this bank, or in none.
    pub(super) fn symbol_at(&self, bank: Option<u16>, address: u16) -> Option<&'static str> {
        let symbol =
            SymbolRow::all(self.symbols).find(|&SymbolRow { value, bank: own, .. }| {
                value == address.into() && [None, bank].contains(&bank_number(own))
            });
        Some(self.name_of(symbol?))
    }

    pub(super) fn line_at(&self, bank: Option<u16>, address: u16) -> Option<Line> {
        let (bank, offset) = (bank_field(bank), address.wrapping_sub(self.base));
        let (table, _) = self.lines.as_chunks::<{ size_of::<LineRow>() }>();
        let before = table.partition_point(|row| {
            LineRow::first(row).is_some_and(|line| (line.bank, line.address) <= (bank, offset))
        });
        // The last line of all may wrap round memory.
        let in_place = [table[..before].last(), table.last()].map(|row| LineRow::first(row?));
        let mut phased = PhasedRow::all(self.phased).rev();

        let is_stored_here = |line: &LineRow| {
            line.bank == bank && u32::from(offset.wrapping_sub(line.address)) < line.length
        };
        // Code that runs elsewhere has been copied out of any bank.
        let runs_here = |&PhasedRow { runs_at, line }: &PhasedRow| {
            bank == bank_field(None)
                && u32::from(address.wrapping_sub(runs_at as u16)) < line.length
        };
        let line = (in_place.into_iter().flatten().find(is_stored_here))
            .or_else(|| Some(phased.clone().find(runs_here)?.line))
            .or_else(|| Some(phased.find(|row| is_stored_here(&row.line))?.line))?;
        Some(self.line(line))
    }

    pub(crate) fn line(&self, row: LineRow) -> Line {
        Line {
            file: self.files[row.file_index as usize],
            number: row.number,
            text: &self.text[row.text_start as usize..row.text_end as usize],
            bank: bank_number(row.bank),
        }
    }

    fn name_of(&self, symbol: SymbolRow) -> &'static str {
        &self.names[symbol.name_start as usize..symbol.name_end as usize]
    }
}
