//! The writer of LWOBJ16 objects.

use super::lower::{lower, without_zero_widths};
use super::{MAGIC, OPERATORS, Object, ObjectSymbol, Section, SectionKind, code, width_flag};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Name;
use crate::output::format::Output;
use crate::program::formula::{Formula, Operator, Reference, Relocation, Term, Width};

/// The file, with relocations of its own where Rust constants go.
pub fn write(object: &Object) -> Result<Output, Diagnostic> {
    let rewritten = without_zero_widths(object);
    let mut file = ObjectWriter(Output { bytes: MAGIC.to_vec(), ..Output::default() });
    for section in &rewritten.as_ref().unwrap_or(object).sections {
        file.section(section)?;
    }
    file.put(&[0]);
    Ok(file.0)
}

fn is_for_rustc(Relocation { formula, .. }: &Relocation) -> bool {
    formula.constant().is_some() && !formula.needs_linker()
}

struct ObjectWriter(Output);

impl ObjectWriter {
    fn put(&mut self, bytes: &[u8]) {
        self.0.bytes.extend_from_slice(bytes);
    }

    fn name(&mut self, name: &Name) {
        self.put(name.as_bytes());
        self.put(&[0]);
    }

    fn section(&mut self, section: &Section) -> Result<(), Diagnostic> {
        self.name(&section.name);
        self.put(match section.kind {
            SectionKind::Ordinary => &[0],
            SectionKind::Bss => &[code::BSS, 0],
            SectionKind::Constant => &[code::CONSTANT, 0],
        });
        self.symbols(&section.locals);
        self.symbols(&section.exports);

        for relocation in &section.relocations {
            if !is_for_rustc(relocation) {
                self.relocation(relocation)?;
            }
        }
        self.put(&[code::END]);

        self.put(&section.size.to_be_bytes());
        let start = self.0.bytes.len();
        for relocation @ Relocation { offset, width, formula, .. } in &section.relocations {
            if is_for_rustc(relocation) {
                self.0.relocations.push(Relocation::new(start + offset, *width, formula.clone()));
            }
        }
        self.put(&section.bytes);
        Ok(())
    }

    fn symbols(&mut self, symbols: &[ObjectSymbol]) {
        for symbol in symbols {
            self.name(&symbol.name);
            self.put(&symbol.offset.to_be_bytes());
        }
        self.put(&[0]);
    }

    fn relocation(&mut self, relocation: &Relocation) -> Result<(), Diagnostic> {
        if let Some(flag) = width_flag(relocation.width) {
            self.put(&[code::FLAG, flag]);
        }
        let formula = lower(&relocation.formula).ok_or_else(|| {
            Diagnostic::error(super::UNKNOWN_SHIFT).at(relocation.site.as_deref().cloned())
        })?;
        for term in formula.terms() {
            self.term(term);
        }
        self.put(&[code::END]);
        self.put(&(relocation.offset as u16).to_be_bytes());
        Ok(())
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Number(number) => {
                self.put(&[code::NUMBER]);
                self.put(&(*number as i16).to_be_bytes());
            }
            Term::Reference(Reference::Import(name)) => {
                self.put(&[code::IMPORT]);
                self.name(name);
            }
            Term::Reference(Reference::Local(name)) => {
                self.put(&[code::LOCAL]);
                self.name(name);
            }
            Term::Reference(Reference::SectionBase) => self.put(&[code::SECTION_BASE]),
            Term::Reference(constant @ Reference::Constant(_)) => self.constant(constant),
            Term::Unary(_) | Term::Binary(_) => {
                let index = OPERATORS.iter().position(|operator| operator == term);
                self.put(&[code::OPERATOR, index.expect("shifts were lowered") as u8 + 1]);
            }
        }
    }

    /// Writes a Rust constant within a linker's expression as `(high * 256 + middle) * 256 + low`,
    /// whose three numbers rustc fills in.
    fn constant(&mut self, constant: &Reference) {
        for (shift, width) in [(16, Width::Word), (8, Width::Byte), (0, Width::Byte)] {
            if width == Width::Byte {
                self.term(&Term::Number(256));
                self.term(&Term::Binary(Operator::Multiply));
            }
            self.term(&Term::Number(0));
            let part = Formula::reference(constant.clone());
            let part = part.combine(Operator::ShiftRight, Formula::number(shift));
            self.0.relocations.push(Relocation::new(
                self.0.bytes.len() - width.bytes(),
                width,
                part,
            ));
            if width == Width::Byte {
                self.term(&Term::Binary(Operator::Add));
            }
        }
    }
}
