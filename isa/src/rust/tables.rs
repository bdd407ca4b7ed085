//! The tables behind `asm6809::Program`, as a few literals.
//!
//! Every field is four bytes, high byte first. The address of a line has its bank in the high half.
//! The `asm6809` crate reads them back.

use super::RUNTIME;
use super::late::{self, Late, Site, Within, byte_literal, put};
use crate::bank::{Bank, BankId};
use crate::format::Filler;
use crate::formula::Resolved;
use crate::image::{Address, Image};
use crate::lines::{LineEntry, Role};
use crate::sort;

/// An expression of the type `Program`.
pub fn program(image: &Image, filler: &Filler, late: &mut Late<'_>) -> String {
    let base = late::address(&Address { offset: 0, ..image.origin() }.resolved(), Within::Module);
    let bytes = late.relocated(&image.bytes, &image.relocations);
    let (names, symbols) = symbols(image, late);
    let (segments, files) = (byte_literal(&segments(image)), &image.lines.files);
    let used = spans(image.pieces.iter().map(|piece| (piece.address, piece.length)));
    let padding = filler.spans.iter().filter(|(address, _)| image.banks.is_first(address.bank));
    let (padding, fill) = (spans(padding.copied()), filler.byte);
    let (banks, banked) = (banks(image), if image.banks.is_empty() { "[]" } else { "BYTES" });
    let ([lines, phased, reserved], text) = (lines(image, late), &image.lines.text);
    format!(
        "{RUNTIME}::program({RUNTIME}::Tables {{\n    base: {base},\n    bytes: &{bytes},\n    \
         segments: {segments},\n    used: {used},\n    padding: {padding},\n    fill: {fill},\n    \
         names: {names:?},\n    symbols: &{symbols},\n    \
         files: &{files:?},\n    text: {text:?},\n    lines: &{lines},\n    phased: &{phased},\n    \
         reserved: &{reserved},\n    banks: {banks},\n    banked: &{banked},\n}})"
    )
}

/// Address, start and end in the bytes, of what is in memory at the start. A run that wraps round
/// memory is cut there.
fn segments(image: &Image) -> Vec<u8> {
    let mut table = Vec::new();
    for run in image.runs().into_iter().filter(|run| image.banks.is_first(run.address.bank)) {
        let (mut address, mut start) = (usize::from(run.address.offset as u16), run.bytes.start);
        while start < run.bytes.end {
            let room = if run.address.base.is_some() { usize::MAX } else { 0x1_0000 - address };
            let end = start + room.min(run.bytes.end - start);
            [address, start, end].into_iter().for_each(|field| put(&mut table, field));
            (address, start) = (0, end);
        }
    }
    table
}

/// Address and length.
fn spans(spans: impl Iterator<Item = (Address, usize)>) -> String {
    let mut table = Vec::new();
    for (address, length) in spans {
        put(&mut table, address.offset as u16 as usize);
        put(&mut table, length);
    }
    byte_literal(&table)
}

/// Number, address, start and end in the output, and whether it is mapped in at the start.
fn banks(image: &Image) -> String {
    let mut table = Vec::new();
    for (&Bank { id, address, is_first, .. }, range) in image.banks.in_image() {
        let row = [id.number().into(), address.into(), range.start, range.end, is_first.into()];
        row.into_iter().for_each(|field| put(&mut table, field));
    }
    byte_literal(&table)
}

/// Value, bank, and start and end in the names. Labels come first, so that they win an address.
fn symbols(image: &Image, late: &mut Late<'_>) -> (String, String) {
    let (mut names, mut table, mut sites) = (String::new(), Vec::new(), Vec::new());
    for labels in [true, false] {
        for symbol in image.symbols.iter().filter(|symbol| symbol.is_label == labels) {
            put_value(&mut table, &symbol.value, &mut sites);
            put(&mut table, BankId::to_field(symbol.bank));
            put(&mut table, names.len());
            names.push_str(&String::from_utf8_lossy(symbol.name.as_bytes()));
            put(&mut table, names.len());
        }
    }
    (names, late.patched(&table, sites))
}

/// The lines that run where they are stored, in order of address; those under PHASE; and those
/// that reserve space.
fn lines(image: &Image, late: &mut Late<'_>) -> [String; 3] {
    let (mut in_place, mut phased, mut reserved) = (Vec::new(), Vec::new(), Vec::new());
    for entry in &image.lines.entries {
        match entry.extent.runs_at {
            Some(_) => phased.push(entry),
            None if entry.extent.role.is_space() => reserved.push(entry),
            None => in_place.push(entry),
        }
    }
    sort::by_key(&mut in_place, |entry| (entry.extent.bank, entry.extent.address as u16));
    [in_place, phased, reserved].map(|entries| {
        let (mut table, mut sites) = (Vec::with_capacity(32 * entries.len()), Vec::new());
        entries.into_iter().for_each(|entry| put_line(&mut table, entry, &mut sites));
        late.patched(&table, sites)
    })
}

/// Under PHASE, where it runs; then address, length, file, line number, start and end in the text,
/// and role.
fn put_line<'a>(table: &mut Vec<u8>, entry: &'a LineEntry, sites: &mut Vec<Site<'a>>) {
    let extent = &entry.extent;
    if let Some(runs_at) = &extent.runs_at {
        put_value(table, runs_at, sites);
    }
    put(table, BankId::to_field(extent.bank) << 16 | extent.address as u16 as usize);
    put(table, extent.length as usize);
    put(table, entry.file);
    put(table, entry.number as usize);
    put(table, entry.text.start);
    put(table, entry.text.end);
    table.extend_from_slice(&extent.role.to_field());
    if let Role::Direct { named, .. } = &extent.role
        && let Resolved::Deferred(formula) = &**named
    {
        sites.push(Site { offset: table.len() - 2, width: 2, formula });
    }
}

fn put_value<'a>(table: &mut Vec<u8>, value: &'a Resolved, sites: &mut Vec<Site<'a>>) {
    if let Resolved::Deferred(formula) = value {
        sites.push(Site { offset: table.len(), width: 4, formula });
    }
    put(table, value.known().unwrap_or(0) as usize);
}
