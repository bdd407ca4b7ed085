//! The tables behind `asm6809::Program`, as a few literals.

use std::mem::offset_of;

use asm6809_shared::Put;
use asm6809_shared::rows::{
    BankRow, LineRow, PhasedRow, SegmentRow, SpanRow, SymbolRow, bank_field,
};

use super::RUNTIME;
use super::template::{ByteTemplate, Field, byte_literal};
use super::value::Within;
use crate::base::bank::BankId;
use crate::base::source::portable::Package;
use crate::output::format::{Filler, Output};
use crate::program::image::{Address, Image};
use crate::program::lines::{LineEntry, LineTable, Role};

const SYMBOL_VALUE: Field = Field { offset: offset_of!(SymbolRow, value), width: 4 };
const RUNS_AT: Field = Field { offset: offset_of!(PhasedRow, runs_at), width: 4 };

/// An expression of the type `Program`, for the module whose `BYTES` are `output`.
pub fn program(image: &Image, output: &Output) -> String {
    let base = Within::Module.address(&Address { offset: 0, ..image.origin() }.resolved());
    let bytes = match ByteTemplate::relocated(&image.bytes, &image.relocations) {
        same if same == ByteTemplate::relocated(&output.bytes, &output.relocations) => {
            "BYTES".into()
        }
        other => array(&other),
    };
    let (segments, used) = (segments(image), used(image));
    let (padding, fill) = (padding(image, &output.filler), output.filler.byte);
    let (names, symbols) = symbols(image);
    let (package, table) = (Package::current(), image.lines.without_whole_paths());
    let files = Vec::from_iter(table.files.iter().map(|file| package.portable_name(file)));
    let (text, [lines, phased, reserved]) = (&table.text, lines(&table));
    let (banks, banked) = (banks(image), if image.banks.is_empty() { "[]" } else { "BYTES" });
    // What a `const` block borrows lives for ever. In a bare argument it would do so only if rustc
    // could promote it.
    format!(
        "{RUNTIME}::program(const {{ {RUNTIME}::Tables {{\n    \
         base: {base},\n    bytes: &{bytes},\n    \
         segments: {segments},\n    used: {used},\n    padding: {padding},\n    fill: {fill},\n    \
         names: {names:?},\n    symbols: &{symbols},\n    \
         files: &{files:?},\n    text: {text:?},\n    \
         lines: &{lines},\n    phased: &{phased},\n    \
         reserved: &{reserved},\n    banks: {banks},\n    banked: &{banked},\n}} }})"
    )
}

/// A table that has no holes, as a byte string.
fn literal(rows: impl Iterator<Item = impl Put>) -> String {
    let mut table = Vec::new();
    for row in rows {
        row.put(&mut table);
    }
    byte_literal(&table)
}

fn array(template: &ByteTemplate<'_>) -> String {
    template.to_array(Within::Module, &[])
}

/// The runs of bytes that are in memory at the start. A run that wraps round memory is cut there.
fn segments(image: &Image) -> String {
    let mut table = Vec::new();
    for run in &image.runs() {
        let (mut address, mut start) = (run.address.offset as u16, run.bytes.start);
        while start < run.bytes.end && image.banks.is_mapped_at_start(run.address.bank) {
            let end = match run.address.base {
                Some(_) => run.bytes.end,
                None => run.bytes.end.min(start + 0x1_0000 - usize::from(address)),
            };
            SegmentRow { address, start: start as u32, end: end as u32 }.put(&mut table);
            (address, start) = (0, end);
        }
    }
    byte_literal(&table)
}

fn used(image: &Image) -> String {
    literal(image.pieces.iter().map(|piece| span(piece.address, piece.length)))
}

fn padding(image: &Image, filler: &Filler) -> String {
    let spans =
        filler.spans.iter().filter(|(address, _)| image.banks.is_mapped_at_start(address.bank));
    literal(spans.map(|&(address, length)| span(address, length)))
}

fn span(address: Address, length: usize) -> SpanRow {
    SpanRow { address: address.offset as u16, length: length as u32 }
}

fn banks(image: &Image) -> String {
    literal(image.banks.in_image().map(|(bank, range)| BankRow {
        number: bank.id.number(),
        address: bank.address,
        start: range.start as u32,
        end: range.end as u32,
        is_mapped_at_start: bank.is_mapped_at_start.into(),
    }))
}

/// The names end to end, and the rows. Labels come first, so that a search by address finds them
/// before equates.
fn symbols(image: &Image) -> (String, String) {
    let (mut names, mut table) = (String::new(), ByteTemplate::default());
    for is_label in [true, false] {
        for symbol in image.symbols.iter().filter(|symbol| symbol.is_label == is_label) {
            let name_start = names.len() as u32;
            names.push_str(&String::from_utf8_lossy(symbol.name.as_bytes()));
            table.defer(SYMBOL_VALUE, &symbol.value);
            table.push(&SymbolRow {
                value: symbol.value.known().unwrap_or(0),
                bank: bank_field(symbol.bank.map(BankId::number)),
                name_start,
                name_end: names.len() as u32,
            });
        }
    }
    (names, array(&table))
}

/// The lines that run where they are stored, in order of address; those under PHASE; and those
/// that reserve space.
fn lines(table: &LineTable) -> [String; 3] {
    let (mut phased, mut reserved) = (ByteTemplate::default(), ByteTemplate::default());
    let mut in_place = Vec::new();
    for entry in &table.entries {
        match &entry.extent.runs_at {
            Some(runs_at) => {
                phased.defer(RUNS_AT, runs_at);
                let line = line_row(entry, offset_of!(PhasedRow, line), &mut phased);
                phased.push(&PhasedRow { runs_at: runs_at.known().unwrap_or(0), line });
            }
            None if entry.extent.role.is_space() => push_line(entry, &mut reserved),
            None => in_place.push(entry),
        }
    }
    in_place.sort_by_key(|entry| (entry.extent.bank, entry.extent.address as u16));
    let mut sorted = ByteTemplate::default();
    for entry in in_place {
        push_line(entry, &mut sorted);
    }
    [array(&sorted), array(&phased), array(&reserved)]
}

fn push_line<'a>(entry: &'a LineEntry, table: &mut ByteTemplate<'a>) {
    let row = line_row(entry, 0, table);
    table.push(&row);
}

/// The fields of a line, which are to stand at `offset` in the next row of `table`.
fn line_row<'a>(entry: &'a LineEntry, offset: usize, table: &mut ByteTemplate<'a>) -> LineRow {
    let extent = &entry.extent;
    if let Role::Direct { named, .. } = &extent.role {
        // The last two bytes of this role are the address that the line names.
        table.defer(Field { offset: offset + offset_of!(LineRow, role) + 2, width: 2 }, named);
    }
    LineRow {
        bank: bank_field(extent.bank.map(BankId::number)),
        address: extent.address as u16,
        length: extent.length,
        file_index: entry.file as u32,
        number: entry.number,
        text_start: entry.text.start as u32,
        text_end: entry.text.end as u32,
        role: u32::from_be_bytes(extent.role.to_field()),
    }
}
