//! Putting one value into the bytes, or leaving a relocation for it.

use super::Encoder;
use crate::asm::mistake::Mistake;
use crate::asm::program::Section;
use crate::asm::statement::{Item, Line};
use crate::asm::symbol::Symbols;
use crate::asm::text::{Place, Span};
use crate::asm::unresolved::Explainer;
use crate::asm::value::{self, Step, Unknown, Value, Values};
use crate::diagnostic::Lint;
use crate::formula::{Fit, Formula, Operator, Reference, Relocation, Resolved, Term, Width};
use crate::name::Name;
use crate::object;

/// A value as a number, or as a formula for the linker or rustc. `None` if it is neither.
pub fn resolve(
    value: Value,
    values: &mut Values,
    symbols: &Symbols,
    sections: &[Section],
) -> Option<Resolved> {
    if let Some(number) = values.number(value) {
        return Some(Resolved::Known(number));
    }
    let terms = value::postfix(values, value)?.into_iter().map(|step| {
        Some(match step {
            Step::Number(number) => Term::Number(number),
            Step::Operator(operator) => Term::Binary(operator),
            Step::Unknown(unknown, _) => Term::Reference(match unknown {
                Unknown::Base(id) => {
                    Reference::Local(object::base_symbol(&sections[id.0 as usize].name))
                }
                Unknown::Import(id) => Reference::Import(Name::new(symbols.name(id))),
                Unknown::Constant(id) => Reference::Constant(id),
                _ => return None,
            }),
        })
    });
    Formula::new(terms.collect::<Option<_>>()?).map(Resolved::Deferred)
}

impl Encoder<'_> {
    #[inline(always)]
    pub(super) fn put(&mut self, byte: u8) {
        self.code.bytes.push(byte);
    }

    /// Reports why `purpose` cannot have this value.
    pub(super) fn explain(&mut self, place: Place, value: Value, purpose: &str, span: Span) {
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

    /// A value that cannot be left to anyone else.
    pub(super) fn constant(&mut self, item: Item, purpose: &str, line: &Line) -> Option<i32> {
        let number = self.values.number(item.value);
        if number.is_none() {
            self.explain(line.place, item.value, purpose, item.span);
        }
        number
    }

    /// Appends a value's low bytes, and returns it if it is known, for the caller to check.
    /// Otherwise whoever works it out checks it against `fit`.
    pub(super) fn field(&mut self, item: Item, width: Width, fit: Fit, line: &Line) -> Option<i32> {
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

    /// A field that takes the low bytes of a value that is too large, with a warning.
    pub(super) fn truncating(&mut self, item: Item, width: Width, line: &Line) {
        let (fit, bits) = if let Width::Byte = width { (Fit::Byte, 8) } else { (Fit::Word, 16) };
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

    /// The bits of a value from `shift` up.
    pub(super) fn shifted(&mut self, item: Item, shift: i32) -> Item {
        Item {
            value: self.values.combine(Operator::ShiftRight, item.value, Value::number(shift)),
            ..item
        }
    }

    /// Whether a value is sound, but depends on an import or on where a section is placed.
    pub(super) fn is_for_linker(&mut self, value: Value) -> bool {
        match resolve(value, self.values, self.lookups.symbols, self.lookups.sections) {
            Some(Resolved::Deferred(formula)) => formula.needs_linker(),
            _ => false,
        }
    }

    fn defer(&mut self, item: Item, width: Width, fit: Fit, line: &Line) {
        let sections = self.lookups.sections;
        let formula = match resolve(item.value, self.values, self.lookups.symbols, sections) {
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
        let relocation = Relocation::new(self.code.bytes.len(), width, formula);
        self.relocate(Relocation { fit, ..relocation }, item, line);
    }

    pub(super) fn relocate(&mut self, relocation: Relocation, item: Item, line: &Line) {
        let site = self
            .lookups
            .options
            .debug_info
            .then(|| Box::new(self.lookups.texts.locate(line.place, item.span)));
        self.code.relocations.push((self.code.starts.len(), Relocation { site, ..relocation }));
    }
}

/// A number in both of the bases in which its author may have written it.
pub fn shown(number: i32) -> String {
    if number > 9 { format!("{number} (${number:X})") } else { number.to_string() }
}
