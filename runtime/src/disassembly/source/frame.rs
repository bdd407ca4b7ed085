//! The directives that make an assembler lay out the same file again.

use std::format;
use std::string::String;

use asm6809_isa::output::format::Format;
use asm6809_isa::output::format::read::{Loadable, Segment};

use super::data::{self, Context, hex_list};
use crate::disassembly::file::line;

/// Under this symbol, the source of an odd file gives the headers itself, for the format `raw`.
const VERBATIM: &str = "VERBATIM";

/// The comment that says how to assemble the source.
pub fn instructions(file: &Loadable<'_>) -> String {
    let format = file.format.name();
    let options = match file.oddity() {
        None => format!("; Assemble with --{format} for the same file.\n"),
        Some(oddity) => format!(
            "; Assemble with --raw -D{VERBATIM} for the same file, or with --{format} for the same \
             program.\n; The file has {oddity}, which --{format} cannot write.\n"
        ),
    };
    match file.segments.windows(2).any(|pair| pair[0].end() == pair[1].address.into()) {
        true => {
            options
                + "; Origins above $FFFF keep segments apart: allow the warning `address-wrap`.\n"
        }
        false => options,
    }
}

pub struct Frame<'a> {
    file: &'a Loadable<'a>,
    is_odd: bool,
    /// The assembler's address after the last byte so far. It does not wrap.
    end: Option<usize>,
    is_phased: bool,
}

impl<'a> Frame<'a> {
    pub fn new(file: &'a Loadable<'a>) -> Self {
        Self { file, is_odd: file.oddity().is_some(), end: None, is_phased: false }
    }

    /// The lines before the bytes of a segment.
    pub fn open(&mut self, segment: &Segment<'_>) -> String {
        let header = self.verbatim(|| line("", "fcb", &hex_list(segment.header)));
        if segment.bytes.is_empty() {
            return format!("\n{header}");
        }
        // An assembler joins segments that touch. It keeps them apart if their addresses differ,
        // and then stores only the low 16 bits.
        let touches = self.end == Some(segment.address.into());
        let origin = usize::from(segment.address) + if touches { 0x1_0000 } else { 0 };
        self.end = Some(origin + segment.bytes.len());
        let org = line("", "org", &format!("${origin:04X}"));
        let phase = if touches { self.phase(segment.address) } else { String::new() };
        format!("\n{header}{org}{phase}")
    }

    /// The lines between the byte at $FFFF and the next one of the same segment.
    pub fn wrap(&mut self) -> String {
        self.close() + &self.phase(0)
    }

    /// The lines after the bytes of a segment.
    pub fn close(&mut self) -> String {
        match std::mem::take(&mut self.is_phased) {
            true => line("", "dephase", ""),
            false => String::new(),
        }
    }

    /// The last lines of the source. `entry` is the name of the file's entry, if it has one.
    pub fn finish(self, entry: Option<String>) -> String {
        let Loadable { format, postamble, padding, .. } = *self.file;
        if format == Format::Raw {
            return String::new();
        }
        let ending = self.verbatim(|| {
            let rows = [postamble, padding].into_iter();
            let rows = rows.flat_map(|bytes| data::rows(bytes, Context::Unknown));
            rows.map(|row| line("", row.mnemonic, &row.operand)).collect()
        });
        let entry = entry.unwrap_or_else(|| format!("${:04X}", self.file.entry));
        format!("\n{ending}{}", line("", "end", &entry))
    }

    fn phase(&mut self, address: u16) -> String {
        self.is_phased = true;
        line("", "phase", &format!("${address:04X}"))
    }

    fn verbatim(&self, lines: impl FnOnce() -> String) -> String {
        match self.is_odd {
            true => line("", "ifdef", VERBATIM) + &lines() + &line("", "endc", ""),
            false => String::new(),
        }
    }
}
