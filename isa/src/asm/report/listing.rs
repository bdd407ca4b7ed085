//! The listing: each line of source beside its address and bytes.

use std::io::Write;

use super::columns::{align_fields, expand_tabs};
use super::cycles::Cost;
use crate::asm::Record;
use crate::asm::pragma::Pragma;
use crate::asm::program::{AddressColumn, ListingRole, TranscriptLine};
use crate::asm::statement::Statement;
use crate::asm::text::{SourcePlace, TextOrigin};
use crate::asm::value::{LazyValue, UnknownValue};
use crate::base::diagnostic::Lint;

#[derive(Clone, Copy, Debug)]
pub struct ListingStyle {
    pub file_names: bool,
    /// Zero keeps the tabs.
    pub tab_width: usize,
    /// Where the label, the operation, the operand and the comment go.
    pub columns: Option<[usize; 4]>,
}

impl Default for ListingStyle {
    fn default() -> Self {
        Self { file_names: true, tab_width: 8, columns: None }
    }
}

const BYTES_PER_ROW: usize = 8;
const NAME_WIDTH: usize = 17;

/// One line of the listing, before it is laid out.
struct Row<'a> {
    entry: &'a TranscriptLine,
    /// The address or the value.
    lead: String,
    bytes: Vec<u8>,
    cycles: String,
    total: Option<u32>,
}

impl Record {
    /// Writes the listing. The assembly must have been run with the option `transcript`.
    pub fn listing(&mut self, style: ListingStyle) -> Vec<u8> {
        let transcript = std::mem::take(&mut self.program.contents.transcript);
        let mut warnings: Vec<_> = self.warnings.iter().filter_map(listed_warning).collect();
        warnings.sort_by_key(|&(order, _)| std::cmp::Reverse(order));
        let (mut out, mut total) = (Vec::new(), 0);
        // A NOEXPAND call and its expansion make one row.
        for entries in transcript.chunk_by(|_, next| next.is_noexpand) {
            let row = self.row(entries, &mut total);
            while let Some((_, text)) = warnings.pop_if(|it| it.0 <= row.entry.place.order) {
                if is_listed(&row) {
                    out.extend(format!("Warning: {text}\n").bytes());
                }
            }
            if is_listed(&row) {
                self.write_row(&row, style, &mut out);
            }
        }
        self.program.contents.transcript = transcript;
        out
    }

    fn bytes_of(&self, index: usize) -> Vec<u8> {
        let line = &self.program.contents.lines[index];
        let length = line.length as usize;
        match (self.code.starts[index], &line.statement) {
            (Some(start), _) => self.code.bytes[start as usize..][..length].to_vec(),
            (None, Statement::Reserve(_)) => Vec::new(),
            (None, _) if line.pragmas.has(Pragma::NoOutput) => Vec::new(),
            // Zeros in a section that holds no bytes are listed all the same.
            (None, _) => vec![0; length],
        }
    }

    fn row<'a>(&mut self, entries: &'a [TranscriptLine], total: &mut u32) -> Row<'a> {
        let entry = &entries[0];
        let lines = || entries.iter().filter_map(|entry| entry.line);
        let bytes: Vec<u8> = lines().flat_map(|index| self.bytes_of(index)).collect();
        let has_length =
            entry.line.is_some_and(|index| self.program.contents.lines[index].length > 0);
        let lead = match (entry.column, lines().next()) {
            (AddressColumn::Space(address), _) if has_length => self.address(address),
            (AddressColumn::Blank | AddressColumn::Address(_), Some(first))
                if !bytes.is_empty() =>
            {
                self.address(self.program.contents.lines[first].address)
            }
            (AddressColumn::Blank, Some(first)) if has_length => {
                self.address(self.program.contents.lines[first].address)
            }
            (AddressColumn::Blank | AddressColumn::Space(_), _) => String::new(),
            (AddressColumn::Address(address), _) => self.address(address),
            (AddressColumn::DataAddress(address), _) if has_length || entry.label.is_some() => {
                self.address(address) + "."
            }
            (AddressColumn::DataAddress(_), _) => String::new(),
            (AddressColumn::FieldOffset(offset), _) => format!("{:04X}s", offset as u16),
            (AddressColumn::Page(page), _) => format!("     {page:02X}"),
            (AddressColumn::Value(value, section), _) => {
                match self.program.values.offset_and_base(value) {
                    Some((number, base))
                        if base.is_none() || base == section.map(UnknownValue::Base) =>
                    {
                        format!("     {:04X}", number as u16)
                    }
                    _ => "     ????".to_owned(),
                }
            }
        };

        if entry.role == ListingRole::ClearsCycles {
            *total = 0;
        }
        let mut row = Row { entry, lead, bytes, cycles: String::new(), total: None };
        if let Some(line) = entry.line.map(|index| &self.program.contents.lines[index])
            && let Some(cost) = Cost::of(line, &row.bytes)
        {
            row.cycles = cost.shown(line);
            // The total counts only the cycles that the listing has shown.
            *total = total.wrapping_add(if row.cycles.is_empty() { 0 } else { cost.total() });
            row.total = Some(*total);
        }
        row
    }

    fn address(&mut self, address: LazyValue) -> String {
        match self.program.values.offset_and_base(address) {
            // LWASM's sign for an address that only the linker will know.
            Some((_, Some(UnknownValue::Import(_)))) => "FFFF".to_owned(),
            offset_and_base => {
                format!("{:04X}", offset_and_base.map_or(0, |(offset, _)| offset as u16))
            }
        }
    }

    fn write_row(&self, row: &Row<'_>, style: ListingStyle, out: &mut Vec<u8>) {
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>();
        let (place, texts) = (row.entry.place, &self.program.texts);
        let mut rows = row.bytes.chunks(BYTES_PER_ROW);
        let lead =
            rows.next().map_or(row.lead.clone(), |bytes| format!("{} {}", row.lead, hex(bytes)));
        let _ = write!(out, "{lead:22}");
        if style.file_names {
            let name = match &texts.get(place.text).origin {
                TextOrigin::File { written: name, .. } | TextOrigin::Macro { name, .. } => {
                    name.as_bytes()
                }
                TextOrigin::Inline { file, .. } => file.as_bytes(),
                TextOrigin::String => b"INCLUDESTR",
            };
            let name = &name[name.len().saturating_sub(NAME_WIDTH)..];
            out.extend([b"(", &b" ".repeat(NAME_WIDTH - name.len())[..], name, b"):"].concat());
        }
        let _ = write!(out, "{:05} {:8}", place.line, row.cycles);
        if row.entry.pragmas.has(Pragma::CycleTotal) {
            let _ =
                write!(out, "{:8}", row.total.map(|total| total.to_string()).unwrap_or_default());
        }
        out.extend(match style.columns {
            Some(columns) => align_fields(texts.line(place), columns),
            None => expand_tabs(texts.line(place), style.tab_width),
        });
        out.push(b'\n');
        rows.for_each(|bytes| out.extend(format!("     {}\n", hex(bytes)).bytes()));
    }
}

fn is_listed(row: &Row<'_>) -> bool {
    let pragmas = row.entry.pragmas;
    match row.entry.role {
        ListingRole::Unlisted => false,
        ListingRole::Condition | ListingRole::Skipped if pragmas.has(Pragma::NoExpandCond) => false,
        _ if pragmas.has(Pragma::NoListCode) => false,
        _ => !pragmas.has(Pragma::NoList) || !row.bytes.is_empty(),
    }
}

/// The warnings that LWASM has too, in the words that tools expect in its listings.
fn listed_warning((place, lint, text): &(SourcePlace, Lint, String)) -> Option<(u32, String)> {
    let text = match lint {
        Lint::User => format!("Error {text}"),
        Lint::Ifp1 => "Not supported IFP1".to_owned(),
        Lint::OperandSize => "Operand size larger than required".to_owned(),
        Lint::RepeatedFlags | Lint::StrayEndstruct => text.clone(),
        _ => return None,
    };
    Some((place.order, text))
}
