//! The tables that the macros write.

use super::Line;

/// Rows of four-byte fields, high byte first, so that each table is one literal. Addresses count
/// from `base`. A bank is given as its number plus one, or else 0.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Tables {
    pub base: u16,
    pub bytes: &'static [u8],
    /// Address, and start and end in `bytes`. Like `padding`, it has only the first banks.
    pub segments: &'static [u8],
    /// Address and length of the segments and of reserved space.
    pub used: &'static [u8],
    /// Address and length of what `fill` fills, beneath the segments.
    pub padding: &'static [u8],
    pub fill: u8,
    pub names: &'static str,
    /// Value, bank, and start and end in `names`. Labels come first.
    pub symbols: &'static [u8],
    pub files: &'static [&'static str],
    pub text: &'static str,
    /// Address, length, file, line number, start and end in `text`, and role. In order of address,
    /// whose high half is the bank.
    pub lines: &'static [u8],
    /// The lines under PHASE: where each runs, not counted from `base`, and then the same fields.
    pub phased: &'static [u8],
    /// The lines that reserve space, with the fields of `lines`.
    pub reserved: &'static [u8],
    /// Number, address, start and end in `banked`, and whether it is mapped in at the start.
    pub banks: &'static [u8],
    pub banked: &'static [u8],
}

impl Tables {
    /// The rows of `used` or `padding`.
    pub(crate) fn spans(&self, table: &'static [u8]) -> impl Iterator<Item = (u16, usize)> + use<> {
        let (base, rows) = (self.base, rows(table).iter().map(|row| row.map(number)));
        rows.map(move |[address, length]| (base.wrapping_add(address as u16), length))
    }

    /// The name, the value and the bank's field of each symbol whose value fits 16 bits.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = (&'static str, u16, usize)> + use<> {
        let Self { names, symbols, .. } = *self;
        rows(symbols).iter().filter_map(move |row| {
            let [value, bank, start, end] = row.map(number);
            Some((&names[start..end], u16::try_from(value).ok()?, bank))
        })
    }

    /// A symbol of this value that is in this bank, or in none.
    pub(super) fn symbol_at(&self, bank: Option<u16>, address: u16) -> Option<&'static str> {
        let mut symbols = rows(self.symbols).iter().map(|row| row.map(number));
        let [.., start, end] = symbols.find(|&[value, own, ..]: &[usize; 4]| {
            value == address.into() && (own == 0 || own == bank_field(bank))
        })?;
        Some(&self.names[start..end])
    }

    pub(super) fn line_at(&self, bank: Option<u16>, address: u16) -> Option<Line> {
        let (table, offset) = (rows::<7>(self.lines), address.wrapping_sub(self.base));
        let wanted = bank_field(bank) << 16 | usize::from(offset);
        let before = table.partition_point(|[start, ..]| number(*start) <= wanted);
        // The last line of all may wrap round memory.
        let in_place =
            table[..before].last().into_iter().chain(table.last()).map(|row| row.map(number));
        let phased = rows::<8>(self.phased).iter().rev().map(|row| row.map(number));
        // Each is a row, after the place at which it is to be found.
        let running = phased
            .clone()
            .map(|[runs_at, row @ ..]| ((runs_at as u16).wrapping_sub(self.base).into(), row));
        let stored = |row: [usize; 7]| (row[0], row);
        let (_, [address, _, file, line, start, end, _]) = in_place
            .map(stored)
            .chain(running)
            .chain(phased.map(|[_, row @ ..]| stored(row)))
            .find(|&(start, [_, length, ..])| {
                start >> 16 == wanted >> 16
                    && usize::from(offset.wrapping_sub(start as u16)) < length
            })?;
        let (text, bank) = (&self.text[start..end], bank_number(address >> 16));
        Some(Line { file: self.files[file], number: line as u32, text, bank })
    }
}

/// The rows of a table with `N` fields in each.
pub(crate) const fn rows<const N: usize>(table: &[u8]) -> &[[[u8; 4]; N]] {
    table.as_chunks().0.as_chunks().0
}

pub(crate) const fn number(field: [u8; 4]) -> usize {
    u32::from_be_bytes(field) as usize
}

/// The number in a field that has a bank.
pub(super) const fn bank_number(field: usize) -> Option<u16> {
    (field as u16).checked_sub(1)
}

fn bank_field(number: Option<u16>) -> usize {
    number.map_or(0, |number| usize::from(number) + 1)
}
