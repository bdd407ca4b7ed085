//! From sized lines to bytes, and relocations for what is still unknown.

mod compact;
mod data;
mod field;
mod instruction;

use super::mistake::{Mistake, Mistakes};
use super::options::Options;
use super::pragma::Pragma;
use super::program::{Program, Section};
use super::statement::{Item, Line, Pool, Statement};
use super::symbol::Symbols;
use super::text::{Place, Texts};
use super::value::{Unknown, Values};
use crate::diagnostic::Lint;
use crate::format::Format;
use crate::formula::{Relocation, Resolved};
use crate::image::Address;
use crate::limits;
use crate::object::SectionKind;

pub use compact::compact;
pub use field::resolve;

#[derive(Default)]
pub struct Code {
    pub bytes: Vec<u8>,
    /// For each line, where it starts in `bytes`. `None` if it only takes space.
    pub starts: Vec<Option<u32>>,
    /// In `bytes`, each with the index of its line.
    pub relocations: Vec<(usize, Relocation)>,
    pub entry: Option<Resolved>,
    /// Whether the sizer chose a form that the final value does not fit.
    pub misjudged: bool,
}

/// Where a line stands; in a section, its offset. `None` only after an error.
pub fn address(line: &Line, values: &mut Values) -> Option<Address> {
    if let Some(offset) = line.address.plain() {
        return Some(Address::absolute(offset));
    }
    match values.anchored(line.address)? {
        (offset, None | Some(Unknown::Base(_))) => Some(Address::absolute(offset)),
        (offset, Some(Unknown::Constant(id))) => Some(Address::from_constant(id, offset)),
        _ => None,
    }
}

pub fn encode(program: &mut Program, options: &Options, mistakes: &mut Mistakes) -> Code {
    let Program { texts, symbols, values, contents } = program;
    let lookups = Lookups { texts, symbols, sections: &contents.sections, options };
    let mut encoder = Encoder::new(lookups, &contents.lines, &contents.pool, values, mistakes);
    encoder.code.starts.reserve(contents.lines.len());
    encoder.check_origins();
    let mut total = 0;
    for line in &contents.lines {
        total += if encoder.makes_bytes(line) { line.length as usize } else { 0 };
        if total > limits::OUTPUT_BYTES {
            encoder.report(line, Mistake::error(line.operand, limits::OUTPUT_EXCEEDED));
            break;
        }
        encoder.line(line);
    }
    if let Some((place, item)) = contents.entry {
        encoder.entry(place, item);
    }
    encoder.code
}

/// What the encoder reads beside the lines.
#[derive(Clone, Copy)]
pub struct Lookups<'a> {
    pub texts: &'a Texts,
    pub symbols: &'a Symbols,
    pub sections: &'a [Section],
    pub options: &'a Options,
}

struct Encoder<'a> {
    lookups: Lookups<'a>,
    lines: &'a [Line],
    pool: &'a Pool,
    values: &'a mut Values,
    mistakes: &'a mut Mistakes,
    code: Code,
    source_is_hidden: bool,
    /// The open OS-9 module so far, for its CRC.
    module: Option<Vec<u8>>,
    /// Whether the last bytes stood where none may. One error covers a run of such lines.
    was_misplaced: bool,
}

impl<'a> Encoder<'a> {
    fn new(
        lookups: Lookups<'a>,
        lines: &'a [Line],
        pool: &'a Pool,
        values: &'a mut Values,
        mistakes: &'a mut Mistakes,
    ) -> Self {
        let (code, source_is_hidden) = (Code::default(), mistakes.hides_source());
        Self {
            lookups,
            lines,
            pool,
            values,
            mistakes,
            code,
            source_is_hidden,
            module: None,
            was_misplaced: false,
        }
    }

    fn report(&mut self, line: &Line, mistake: Mistake) {
        self.mistakes.report(line.place, mistake);
    }

    /// An unknown origin leaves every label after it unknown, and is the one error worth giving.
    fn check_origins(&mut self) {
        for line in self.lines {
            // In an object, ORG only lays out symbols, and may as well start from an import.
            if matches!(line.statement, Statement::Origin)
                && address(line, self.values).is_none()
                && !self.is_for_linker(line.address)
            {
                self.explain(line.place, line.address, "the origin", line.operand);
                self.source_is_hidden = true;
            }
        }
    }

    /// Bytes that are made and then dropped count too, and an object stores reserved space as zeros.
    fn makes_bytes(&self, line: &Line) -> bool {
        match (&line.statement, line.section) {
            (Statement::Reserve(_), None) => false,
            (Statement::Reserve(_), Some(id)) => {
                self.lookups.sections[id.0 as usize].kind == SectionKind::Ordinary
            }
            _ => true,
        }
    }

    fn line(&mut self, line: &Line) {
        let address = address(line, self.values).unwrap_or_default();
        let (start, relocations) = (self.code.bytes.len(), self.code.relocations.len());
        match &line.statement {
            Statement::Instruction(instruction) => self.instruction(instruction, line),
            _ => self.directive(line),
        }
        let has_bytes = !matches!(line.statement, Statement::Reserve(_))
            && !line.pragmas.has(Pragma::NoOutput)
            && line.length > 0
            && self.check_place(line, address, start, relocations);
        if has_bytes {
            // After an error, the line may have come out short.
            self.code.bytes.resize(start + line.length as usize, 0);
            if line.pragmas.has(Pragma::TestMode) {
                self.check_expected_bytes(line, start);
            }
        } else {
            self.code.bytes.truncate(start);
            self.code.relocations.truncate(relocations);
        }
        if let Some(module) = &mut self.module {
            module.extend_from_slice(&self.code.bytes[start..]);
            // Only the format `os9` keeps reserved space out of the module.
            if !has_bytes && self.lookups.options.format != Format::Os9 && module.len() <= 0xFFFF {
                module.extend(vec![0; line.length.min(0xFFFF) as usize]);
            }
        }
        self.code.starts.push(if has_bytes { Some(start as u32) } else { None });
    }

    /// Checks that bytes may stand where this line does, and says whether they are kept.
    fn check_place(
        &mut self,
        line: &Line,
        address: Address,
        start: usize,
        relocations: usize,
    ) -> bool {
        let (mistake, kept) = if self.lookups.options.makes_object() {
            let is_zeros = || {
                !matches!(line.statement, Statement::Instruction(_))
                    && self.code.relocations.len() == relocations
                    && self.code.bytes[start..].iter().all(|&byte| byte == 0)
            };
            (self.section_mistake(line, is_zeros), false)
        } else {
            (self.address_mistake(line, address), true)
        };
        let Some((mistake, is_error)) = mistake else {
            self.was_misplaced = false;
            return true;
        };
        if !self.was_misplaced {
            self.report(line, mistake);
        }
        self.was_misplaced = is_error;
        kept
    }

    /// The mistake, and whether it stands for the lines after it too.
    fn section_mistake(&self, line: &Line, is_zeros: impl Fn() -> bool) -> Option<(Mistake, bool)> {
        let span = self.lookups.texts.statement_span(line.place, line.operand);
        let Some(section) = line.section.map(|id| &self.lookups.sections[id.0 as usize]) else {
            let mistake = Mistake::error(span, "in an object, bytes must stand in a section");
            return Some((mistake.with_help("open one above this line: `section code`"), true));
        };
        let kind = match section.kind {
            SectionKind::Ordinary => return None,
            SectionKind::Bss => "bss",
            SectionKind::Constant => "constant",
        };
        let message = format!("`{}` is a {kind} section, which holds no bytes", section.name);
        Some(match is_zeros() {
            true => {
                let help = "nothing sets this space to zero; reserve it with `rmb`";
                (Mistake::warning(Lint::BssZeros, span, message).with_help(help), false)
            }
            false => {
                let help = "reserve space with `rmb`, or move this line to another section";
                (Mistake::error(span, message).with_help(help), true)
            }
        })
    }

    fn address_mistake(&self, line: &Line, address: Address) -> Option<(Mistake, bool)> {
        let end = address.offset as i64 + line.length as i64;
        if (address.offset >= 0 && end <= 0x1_0000) || address.base.is_some() {
            return None;
        }
        let span = self.lookups.texts.statement_span(line.place, line.operand);
        let message = "these bytes lie outside $0000 to $FFFF";
        match self.lookups.options.format {
            Format::Image => {
                let help = "lower the `org`, or shorten the program; only a format without \
                    addresses, like `raw`, can pass the end of memory";
                Some((Mistake::error(span, message).with_help(help), true))
            }
            format if format.has_addresses() => {
                let warning = Mistake::warning(Lint::AddressWrap, span, message);
                Some((warning.with_help("their addresses wrap round"), true))
            }
            _ => None,
        }
    }

    /// Under `pragma testmode`, a comment `;.8601` gives the bytes that the line must have.
    fn check_expected_bytes(&mut self, line: &Line, start: usize) {
        let text = self.lookups.texts.line(line.place);
        let Some(at) = text.windows(2).position(|window| window == b";.") else { return };
        let wanted: Vec<u8> =
            text[at + 2..].iter().copied().take_while(u8::is_ascii_hexdigit).collect();
        let actual: String =
            self.code.bytes[start..].iter().map(|byte| format!("{byte:02X}")).collect();
        if !wanted.eq_ignore_ascii_case(actual.as_bytes()) {
            let message = format!("this line assembles to {actual:.64}");
            self.report(line, Mistake::warning(Lint::TestMode, line.operand, message));
        }
    }

    fn entry(&mut self, place: Place, item: Item) {
        self.code.entry =
            resolve(item.value, self.values, self.lookups.symbols, self.lookups.sections);
        if self.code.entry.is_none() && self.lookups.options.format.has_entry() {
            self.explain(place, item.value, "the entry address", item.span);
        }
    }
}
