//! The output buffer of the encoder. It writes known values as bytes, and the others as
//! relocations.

use super::resolve::resolve;
use super::{EncodedProgram, Lookups};
use crate::asm::mistake::{Mistake, Mistakes};
use crate::asm::statement::{Item, Line};
use crate::asm::text::{SourcePlace, Span};
use crate::asm::unresolved::Explainer;
use crate::asm::value::{LazyValue, ValueGraph};
use crate::base::diagnostic::Lint;
use crate::cpu::DataSize;
use crate::output::format::Format;
use crate::output::object;
use crate::program::formula::{Fit, Formula, Operator, Relocation, Resolved, Term, Width};

/// How much had been written at some point.
#[derive(Clone, Copy)]
pub struct Mark {
    bytes: usize,
    relocations: usize,
}

pub struct CodeBuilder<'a> {
    pub lookups: Lookups<'a>,
    pub values: &'a mut ValueGraph,
    mistakes: &'a mut Mistakes,
    code: EncodedProgram,
    /// Whether a name may be missing only because of another error.
    source_is_hidden: bool,
    /// The bytes so far of the open OS-9 module, for its CRC.
    module: Option<Vec<u8>>,
}

impl<'a> CodeBuilder<'a> {
    pub fn new(
        lookups: Lookups<'a>,
        values: &'a mut ValueGraph,
        mistakes: &'a mut Mistakes,
    ) -> Self {
        let source_is_hidden = mistakes.hides_source();
        Self {
            lookups,
            values,
            mistakes,
            code: EncodedProgram::default(),
            source_is_hidden,
            module: None,
        }
    }

    pub fn finish(self) -> EncodedProgram {
        self.code
    }

    pub fn report(&mut self, line: &Line, mistake: Mistake) {
        self.mistakes.report(line.place, mistake);
    }

    /// How many mistakes have been reported.
    pub fn mistake_count(&self) -> usize {
        self.mistakes.count()
    }

    /// Suppresses all further errors about undefined names.
    pub fn expect_missing_names(&mut self) {
        self.source_is_hidden = true;
    }

    pub fn note_wrong_size(&mut self) {
        self.code.has_wrong_size = true;
    }

    pub fn mark(&self) -> Mark {
        Mark { bytes: self.code.bytes.len(), relocations: self.code.relocations.len() }
    }

    pub fn bytes_since(&self, mark: Mark) -> &[u8] {
        &self.code.bytes[mark.bytes..]
    }

    pub fn relocation_count(&self) -> usize {
        self.code.relocations.len()
    }

    pub fn has_relocations_since(&self, mark: Mark) -> bool {
        self.code.relocations.len() > mark.relocations
    }

    /// Drops what has been written since `mark`.
    pub fn rewind(&mut self, mark: Mark) {
        self.code.bytes.truncate(mark.bytes);
        self.code.relocations.truncate(mark.relocations);
    }

    /// Ends the line that began at `start`. Unless `has_bytes`, the line only takes space, and what
    /// it wrote is dropped.
    pub fn end_line(&mut self, line: &Line, start: Mark, has_bytes: bool) {
        let end = start.bytes + line.length as usize;
        if !has_bytes {
            self.rewind(start);
        } else if self.code.bytes.len() != end {
            // After an error, the line may have come out short.
            self.code.bytes.resize(end, 0);
        }
        if let Some(module) = &mut self.module {
            module.extend_from_slice(&self.code.bytes[start.bytes..]);
            // Only the format `os9` keeps reserved space out of the module.
            if !has_bytes && self.lookups.options.format != Format::Os9 && module.len() <= 0xFFFF {
                module.resize(module.len() + line.length.min(0xFFFF) as usize, 0);
            }
        }
        self.code.starts.push(if has_bytes { Some(start.bytes as u32) } else { None });
    }

    pub fn begin_module(&mut self) {
        self.module = Some(Vec::new());
    }

    pub fn in_module(&self) -> bool {
        self.module.is_some()
    }

    /// Closes the OS-9 module, and returns its bytes.
    pub fn end_module(&mut self) -> Vec<u8> {
        self.module.take().unwrap_or_default()
    }

    pub fn put(&mut self, byte: u8) {
        self.code.bytes.push(byte);
    }

    pub fn put_all(&mut self, bytes: &[u8]) {
        self.code.bytes.extend_from_slice(bytes);
    }

    pub fn resolve(&mut self, value: LazyValue) -> Option<Resolved> {
        resolve(value, self.values, self.lookups.symbols, self.lookups.sections)
    }

    /// Reports why `purpose` cannot have this value.
    pub fn explain(&mut self, place: SourcePlace, value: LazyValue, purpose: &str, span: Span) {
        let explainer = Explainer {
            symbols: self.lookups.symbols,
            options: self.lookups.options,
            source_is_hidden: self.source_is_hidden && self.mistakes.has_errors(),
            suggests: self.mistakes.are_few(),
        };
        match explainer.explain(self.values, value, purpose, span) {
            Some(mistake) => self.mistakes.report(place, mistake),
            None if self.mistakes.has_errors() => {}
            None => self
                .mistakes
                .report(place, Mistake::error(span, "this rests on a line that failed")),
        }
    }

    /// The number of a value that cannot be left to the linker or to rustc. If it is unknown, this
    /// reports why.
    pub fn constant(&mut self, item: Item, purpose: &str, line: &Line) -> Option<i32> {
        let number = self.values.number(item.value);
        if number.is_none() {
            self.explain(line.place, item.value, purpose, item.span);
        }
        number
    }

    /// Appends the low bytes of a value. A known value is returned, for the caller to check. An
    /// unknown one becomes a relocation, which the linker or rustc checks against `fit`.
    pub fn field(&mut self, item: Item, width: Width, fit: Fit, line: &Line) -> Option<i32> {
        let number = self.values.number(item.value);
        if number.is_none() {
            self.defer(item, width, fit, line);
        }
        let bits = number.unwrap_or(0);
        match width {
            Width::Zero | Width::Slice { .. } => {}
            Width::Byte => self.put(bits as u8),
            Width::Word => {
                self.put((bits >> 8) as u8);
                self.put(bits as u8);
            }
        }
        number
    }

    /// Appends a value, with a warning if it is too large and only its low bytes are kept.
    pub fn truncating(&mut self, item: Item, width: Width, line: &Line) {
        let (fit, bits) = if width == Width::Byte { (Fit::Byte, 8) } else { (Fit::Word, 16) };
        // Negative values get one more bit, for complements like `~$80`.
        if let Some(number) = self.field(item, width, fit, line)
            && !matches!(number >> bits, -1 | 0)
        {
            let message = format!("{} does not fit in {bits} bits", shown(number));
            let help = match item.span.of(self.lookups.texts.line(line.place)) {
                [b'"', ..] | [b'#', b'"', ..] => {
                    "`\"` takes two characters; write one as `'A`, and a string with `fcc`"
                        .to_owned()
                }
                _ => format!(
                    "the low bits are kept; if that is meant, write `(value)&${:X}`",
                    (1 << bits) - 1
                ),
            };
            self.report(
                line,
                Mistake::warning(Lint::Truncation, item.span, message)
                    .with_help(help)
                    .about_overflow(),
            );
        }
    }

    pub fn big_endian(&mut self, item: Item, size: DataSize, line: &Line) {
        match size {
            DataSize::Byte => self.truncating(item, Width::Byte, line),
            DataSize::Word => self.truncating(item, Width::Word, line),
            DataSize::Quad => {
                self.high_half(item, 16, Width::Word, line);
                self.field(item, Width::Word, Fit::LowBytes, line);
            }
        }
    }

    /// Appends the high half of a value that takes two fields. Any error is left for the low half
    /// to report.
    pub fn high_half(&mut self, item: Item, shift: i32, width: Width, line: &Line) {
        let value = if self.resolve(item.value).is_some() { item.value } else { LazyValue::ZERO };
        let value = self.values.combine(Operator::ShiftRight, value, LazyValue::number(shift));
        self.field(Item { value, ..item }, width, Fit::LowBytes, line);
    }

    /// Whether a value has no error, but depends on an import or on where a section is placed.
    pub fn is_for_linker(&mut self, value: LazyValue) -> bool {
        match self.resolve(value) {
            Some(Resolved::Deferred(formula)) => formula.needs_linker(),
            _ => false,
        }
    }

    fn defer(&mut self, item: Item, width: Width, fit: Fit, line: &Line) {
        let formula = match self.resolve(item.value) {
            Some(Resolved::Deferred(formula)) if self.module.is_none() => formula,
            _ if width == Width::Zero => return,
            _ => return self.explain(line.place, item.value, "an OS-9 module's CRC", item.span),
        };
        if formula.needs_linker() && object::lower(&formula).is_none() {
            return self.report(line, Mistake::error(item.span, object::UNKNOWN_SHIFT));
        }
        let is_complement =
            formula.terms().ends_with(&[Term::Number(-1), Term::Binary(Operator::Xor)]);
        let fit = match fit {
            Fit::Offset => fit,
            // By LWLINK's rule, a field takes the low bytes of an import without complaint.
            _ if formula.constant().is_none() || is_complement => Fit::LowBytes,
            _ => fit,
        };
        if width == Width::Zero && fit == Fit::LowBytes {
            return;
        }
        self.relocate(formula, width, fit, item, line);
    }

    /// Adds a relocation for the bytes that are appended next.
    pub fn relocate(&mut self, formula: Formula, width: Width, fit: Fit, item: Item, line: &Line) {
        let relocation = Relocation::new(self.code.bytes.len(), width, formula);
        let site = self
            .lookups
            .options
            .debug_info
            .then(|| Box::new(self.lookups.texts.locate(line.place, item.span)));
        self.code
            .relocations
            .push((self.code.starts.len(), Relocation { fit, site, ..relocation }));
    }
}

/// Shows a number in decimal and in hexadecimal, since its author may have written either.
pub fn shown(number: i32) -> String {
    if number > 9 { format!("{number} (${number:X})") } else { number.to_string() }
}
