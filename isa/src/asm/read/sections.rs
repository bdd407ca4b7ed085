//! Sections, imports and exports.

use super::{Current, Reader};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::cursor::END;
use crate::asm::parse::fields::check_label;
use crate::asm::pragma::Pragma;
use crate::asm::program::{AddressColumn, Export, Section};
use crate::asm::symbol::{Import, Scope};
use crate::asm::text::Span;
use crate::asm::value::{SectionId, Unknown, Value};
use crate::diagnostic::Lint;
use crate::name::{Name, Quoted};
use crate::object::SectionKind;

impl Reader<'_> {
    pub(super) fn section_kind(&self) -> Option<SectionKind> {
        self.section.map(|id| self.contents.sections[id.0 as usize].kind)
    }

    fn require_object(&self, line: &Current<'_>) -> Fallible<()> {
        if self.options.makes_object() {
            return Ok(());
        }
        let operation = Quoted(line.cursor.text(line.operation));
        Err(line.error(format!("`{operation}` belongs in an object")).with_help(
            "for a program to link, choose the format `obj` or make this source a `unit`; \
                otherwise remove it, and place the code with `org`",
        ))
    }

    pub(super) fn begin_section(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        self.require_object(line)?;
        let span = line.cursor.list_item();
        let name = Name::new(line.cursor.text(span));
        if span.is_empty() || name.as_bytes().contains(&0) {
            return Err(Mistake::error(span, "expected the name of a section"));
        }
        let flag = line.cursor.eat(b',').then(|| line.cursor.word());
        self.leave_section();

        let mut outcome = Ok(());
        let id = match (self.section_ids.get(name.as_bytes()), flag) {
            (Some(&id), None) => id,
            (Some(&id), Some(flag)) => {
                let message = "flags count only where a section first appears";
                let first = self.contents.sections[id.0 as usize].place;
                let warning = Mistake::warning(Lint::RepeatedFlags, flag, message);
                self.context.warnings.push(warning.with_related("that is", first));
                id
            }
            (None, _) => {
                let implied = implied_kind(&name);
                let kind = flag.map_or(Ok(implied), |flag| flagged_kind(implied, flag, line));
                let id = self.add_section(name, *kind.as_ref().unwrap_or(&implied), line);
                outcome = kind.map(drop);
                id
            }
        };
        let section = &self.contents.sections[id.0 as usize];
        line.label_value =
            if section.kind == SectionKind::Constant { Value::ZERO } else { section.end };
        if line.label.is_some() {
            line.column = AddressColumn::Address(line.label_value);
        }
        self.counter.restart(line.label_value);
        self.section = Some(id);
        outcome
    }

    fn add_section(&mut self, name: Name, kind: SectionKind, line: &Current<'_>) -> SectionId {
        let id = SectionId(self.contents.sections.len() as u32);
        let end = self.context.values.unknown(Unknown::Base(id));
        self.section_ids.set(&name, id);
        self.contents.sections.push(Section { name, kind, place: line.place, end });
        id
    }

    fn leave_section(&mut self) {
        if let Some(id) = self.section.take() {
            self.contents.sections[id.0 as usize].end = self.counter.load();
        }
        self.counter.restart(Value::ZERO);
        self.input.end_scope();
    }

    pub(super) fn end_section(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        self.require_object(line)?;
        self.section.ok_or_else(|| line.error("there is no section to end"))?;
        self.leave_section();
        Ok(())
    }

    /// The label, or else the list of names in the operand.
    fn names(&self, line: &mut Current<'_>) -> Fallible<Vec<Span>> {
        line.column = AddressColumn::Blank;
        let mut names = Vec::from_iter(line.label.take());
        self.require_object(line)?;
        if names.is_empty() {
            loop {
                line.cursor.skip_blanks();
                names.push(line.cursor.list_item());
                if !line.cursor.eat(b',') {
                    break;
                }
            }
        }
        for &name in &names {
            match name.is_empty() {
                true => return Err(Mistake::error(name, "expected the name of a symbol")),
                false => check_label(line.cursor.line, name)?,
            }
        }
        Ok(names)
    }

    pub(super) fn import(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if line.label.is_none() && line.cursor.peek() == END {
            return self.require_object(line);
        }
        self.contents.has_holes |= !self.options.makes_object();
        for name in self.names(line)? {
            let id = self.context.symbols.intern(line.cursor.text(name), Scope::GLOBAL);
            let import = &mut self.context.symbols.get_mut(id).import;
            if !matches!(import, Import::Declared(_)) {
                *import = Import::Declared(self.context.values.unknown(Unknown::Import(id)));
            }
        }
        Ok(())
    }

    pub(super) fn export(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        for span in self.names(line)? {
            let name = line.cursor.text(span);
            if self.context.scope_of(name) != Scope::GLOBAL {
                return Err(Mistake::error(span, format!("`{}` is a local symbol", Quoted(name)))
                    .with_help("a name with `@`, `?` or `$` in it cannot be exported"));
            }
            let id = self.context.symbol(name);
            let symbol = self.context.symbols.get_mut(id);
            symbol.used = true;
            if self.context.pragmas.has(Pragma::ImportUndefExport)
                && matches!(symbol.import, Import::No)
            {
                symbol.import = Import::Implied;
            }
            let may_import = self.context.pragmas.has(Pragma::ImportUndefExport);
            let place = line.place;
            self.contents.exports.push(Export {
                symbol: id,
                place,
                span,
                by_name: true,
                may_import,
            });
        }
        Ok(())
    }

    /// EXTDEP.
    pub(super) fn depend(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let names = self.names(line)?;
        let section = self.section.ok_or_else(|| line.error("`extdep` must stand in a section"))?;
        let names = names.into_iter().map(|name| (section, line.place, name));
        self.contents.dependencies.extend(names);
        Ok(())
    }
}

fn implied_kind(name: &Name) -> SectionKind {
    match &name.as_bytes().to_ascii_lowercase()[..] {
        b"bss" | b".bss" => SectionKind::Bss,
        b"_constant" | b"_constants" => SectionKind::Constant,
        _ => SectionKind::Ordinary,
    }
}

fn flagged_kind(implied: SectionKind, flags: Span, line: &Current<'_>) -> Fallible<SectionKind> {
    let text = line.cursor.text(flags).to_ascii_lowercase();
    text.split(|&byte| byte == b',').try_fold(implied, |kind, flag| match (flag, kind) {
        (b"bss", SectionKind::Ordinary) => Ok(SectionKind::Bss),
        (b"constant", _) => Ok(SectionKind::Constant),
        (b"!bss", SectionKind::Bss) | (b"!constant", SectionKind::Constant) => {
            Ok(SectionKind::Ordinary)
        }
        (b"bss" | b"!bss" | b"!constant", _) => Ok(kind),
        _ => Err(Mistake::error(flags, format!("`{}` is not a section flag", Quoted(flag)))
            .with_help("the flags are `bss`, `!bss`, `constant` and `!constant`")),
    })
}
