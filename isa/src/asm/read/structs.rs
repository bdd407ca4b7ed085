//! Structures: a shorthand for many symbols.

use std::rc::Rc;

use super::{Current, Reader};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::fields::check_label;
use crate::asm::program::AddressColumn;
use crate::asm::statement::{Count, Statement};
use crate::asm::symbol::Kind;
use crate::asm::text::{Place, Span};
use crate::asm::value::Value;
use crate::cpu::DataSize;
use crate::diagnostic::Lint;
use crate::name::{Name, Quoted};
use crate::table::Table;

/// A field, or a field of a field.
struct Member {
    /// Its names, each after a dot.
    path: Vec<u8>,
    offset: i32,
    /// Only a member that is itself a structure has a `sizeof`.
    size: Option<i32>,
}

pub struct Structure {
    name: Vec<u8>,
    place: Place,
    size: i32,
    members: Vec<Member>,
}

#[derive(Default)]
pub struct Structs {
    defined: Table<Rc<Structure>>,
    draft: Option<Structure>,
}

impl Structs {
    #[inline(always)]
    pub fn is_defining(&self) -> bool {
        matches!(self.draft, Some(Structure { .. }))
    }

    pub fn unclosed(&self) -> Option<Place> {
        self.draft.as_ref().map(|draft| draft.place)
    }

    pub fn find(&self, name: &[u8]) -> Option<Rc<Structure>> {
        self.defined.get(name).cloned()
    }
}

impl Reader<'_> {
    pub(super) fn begin_struct(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        line.column = AddressColumn::Blank;
        let label = self.take_label(line);
        if let Some(outer) = self.structs.unclosed() {
            return Err(line
                .error("a structure cannot be defined inside another")
                .with_related("the other starts", outer));
        }
        // After an error the fields are still gathered, under no name, so that they cause no more.
        let draft = Structure { name: Vec::new(), place: line.place, size: 0, members: Vec::new() };
        let draft = self.structs.draft.insert(draft);
        let label = label?;
        let name = line.cursor.text(label);
        if let Some(old) = self.structs.defined.get(name) {
            let message = format!("the structure `{}` is already defined", Quoted(name));
            return Err(
                Mistake::error(label, message).with_related("it was first defined", old.place)
            );
        }
        draft.name = name.to_vec();
        check_label(line.cursor.line, label)
    }

    pub(super) fn field(&mut self, unit: DataSize, line: &mut Current<'_>) -> Fallible<()> {
        let label = line.label.take();
        let count = self.sole_expression(line)?;
        let count = self.constant_now(count, "the size of a field", line)?.unwrap_or(0);
        // A negative count goes back, which makes a union.
        self.add_field(label, count.wrapping_mul(unit as i32), None, line)
    }

    fn add_field(
        &mut self,
        label: Option<Span>,
        size: i32,
        inner: Option<&Structure>,
        line: &mut Current<'_>,
    ) -> Fallible<()> {
        label.map_or(Ok(()), |label| check_label(line.cursor.line, label))?;
        let inner_members = inner.map_or(&[][..], |inner| &inner.members);
        self.spend_on(inner_members, label.map_or(0, |label| label.end - label.start), line)?;
        let Some(draft) = &mut self.structs.draft else { return Ok(()) };
        let offset = draft.size;
        let path = match label {
            Some(label) => [b".", line.cursor.text(label)].concat(),
            None => format!(".____{offset}").into_bytes(),
        };
        draft.members.extend(inner_members.iter().map(|member| Member {
            path: [&path[..], &member.path].concat(),
            offset: offset.wrapping_add(member.offset),
            size: member.size,
        }));
        draft.members.push(Member { path, offset, size: inner.map(|inner| inner.size) });
        draft.size = offset.wrapping_add(size);
        line.column = AddressColumn::FieldOffset(offset);
        Ok(())
    }

    /// Nested structures multiply like nested macros, so their members count as lines.
    fn spend_on(&mut self, members: &[Member], prefix: u32, line: &Current<'_>) -> Fallible<()> {
        let bytes = members.iter().map(|member| member.path.len() + prefix as usize).sum();
        self.input
            .spend(members.len(), bytes)
            .map_err(|excess| self.abandon(excess, line.operation))
    }

    pub(super) fn end_struct(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let Some(structure) = self.structs.draft.take() else {
            let message = "there is no structure to end";
            let warning = Mistake::warning(Lint::StrayEndstruct, line.operation, message);
            self.context.warnings.push(warning.with_help("a section ends with `endsection`"));
            return Ok(());
        };
        line.column = AddressColumn::FieldOffset(structure.size);
        if structure.name.is_empty() {
            return Ok(());
        }
        let structure = Rc::new(structure);
        self.structs.defined.set(&Name::new(&structure.name), Rc::clone(&structure));
        self.define_members(&structure, &structure.name, Value::ZERO, line.operation, line)
    }

    /// A line whose operation is the name of a structure.
    pub(super) fn instance(
        &mut self,
        structure: &Structure,
        line: &mut Current<'_>,
    ) -> Fallible<()> {
        let label = self.take_label(line)?;
        if self.structs.is_defining() {
            return self.add_field(Some(label), structure.size, Some(structure), line);
        }
        line.label = Some(label);
        let count = Count::Units(Value::number(structure.size), DataSize::Byte);
        self.emit(line, Statement::Reserve(count));
        self.define_members(structure, line.cursor.text(label), line.label_value, label, line)
    }

    fn define_members(
        &mut self,
        structure: &Structure,
        name: &[u8],
        base: Value,
        span: Span,
        line: &Current<'_>,
    ) -> Fallible<()> {
        self.spend_on(&structure.members, name.len() as u32, line)?;
        let mut define =
            |name: &[&[u8]], value| self.define(&name.concat(), Kind::Equate, value, line, span);
        for Member { path, offset, size } in &structure.members {
            let defined = define(&[name, path], base.plus(*offset));
            // Two fields without names may share an offset.
            if !path.windows(5).any(|part| part == b".____") {
                defined?;
            }
            if let Some(size) = size {
                define(&[b"sizeof{", name, path, b"}"], Value::number(*size))?;
            }
        }
        define(&[b"sizeof{", name, b"}"], Value::number(structure.size)).map(drop)
    }
}
