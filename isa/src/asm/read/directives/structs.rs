//! Defining structures, and reserving space by them.

use crate::asm::expand::input::InputStack;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::fields::check_label;
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::program::AddressColumn;
use crate::asm::read::emitter::Emitter;
use crate::asm::read::labels;
use crate::asm::read::line::{CurrentLine, Label};
use crate::asm::read::operands::{constant_now, last_expression};
use crate::asm::space::structures::{Structure, Structures};
use crate::asm::statement::{Count, Statement};
use crate::asm::symbol::{Definition, SymbolKind};
use crate::asm::text::Span;
use crate::asm::value::LazyValue;
use crate::base::diagnostic::Lint;
use crate::base::name::{Name, Quoted};
use crate::cpu::DataSize;

pub fn begin(line: &mut CurrentLine<'_>, structures: &mut Structures) -> Fallible<()> {
    line.effects.column = AddressColumn::Blank;
    let label = line.take_label();
    if let Some(outer) = structures.unclosed() {
        return Err(line
            .error("a structure cannot be defined inside another")
            .with_related("the other starts", outer));
    }
    let label = label.and_then(|label| check_new(label, line, structures));
    structures
        .begin(label.as_ref().ok().map(|&label| Name::new(line.text(label))), line.context.place);
    check_label(line.cursor.line, label?)
}

fn check_new(label: Span, line: &CurrentLine<'_>, structures: &Structures) -> Fallible<Span> {
    let Some(old) = structures.find(line.text(label)) else { return Ok(label) };
    let message = format!("the structure `{}` is already defined", Quoted(line.text(label)));
    Err(Mistake::error(label, message).with_related("it was first defined", old.place))
}

/// Checks that a keyword may stand in a structure.
pub fn check_allowed(keyword: Keyword, line: &CurrentLine<'_>) -> Fallible<()> {
    use Directive::*;
    match keyword {
        Keyword::Directive(Reserve(_) | Struct | EndStruct | If(_) | Else | EndIf | ExitMacro)
        | Keyword::Directive(Include | IncludeString | SetString | Error | Warning | Ignored)
        | Keyword::Directive(Pragma | LenientPragma | PushPragma | PopPragma) => Ok(()),
        _ => Err(line.error("a structure can only reserve space").with_help(
            "use `rmb`, `rmd`, `rmq` or another structure, or close it with `endstruct`",
        )),
    }
}

/// Adds a field for RMB, RMD or RMQ in a structure.
pub fn field(
    unit: DataSize,
    line: &mut CurrentLine<'_>,
    structures: &mut Structures,
    names: &mut Namespace,
    emitter: &mut Emitter,
) -> Fallible<()> {
    let label = line.label.take().map(|label| label.span);
    let count = last_expression(line, names)?;
    let count = constant_now(count, "the size of a field", line, names, emitter)?.unwrap_or(0);
    if let Some(label) = label {
        check_label(line.cursor.line, label)?;
    }
    let (name, size) = (label.map(|label| line.text(label)), count.wrapping_mul(unit as i32));
    line.effects.column = AddressColumn::FieldOffset(structures.add_field(name, size, None));
    Ok(())
}

/// Adds a field whose type is another structure.
pub fn nested_field(
    inner: &Structure,
    line: &mut CurrentLine<'_>,
    structures: &mut Structures,
    input: &mut InputStack,
) -> Fallible<()> {
    let label = line.take_label()?;
    check_label(line.cursor.line, label)?;
    let name = line.text(label);
    charge_members(inner, name, line, input)?;
    line.effects.column =
        AddressColumn::FieldOffset(structures.add_field(Some(name), inner.size, Some(inner)));
    Ok(())
}

/// Counts a structure's members against the limit on lines, since nested structures multiply as
/// nested macros do.
fn charge_members(
    structure: &Structure,
    prefix: &[u8],
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
) -> Fallible<()> {
    let bytes = structure.members.iter().map(|member| member.path.len() + prefix.len()).sum();
    input.charge(structure.members.len(), bytes).map_err(|exceeded| line.abandon(exceeded))
}

pub fn end(
    line: &mut CurrentLine<'_>,
    structures: &mut Structures,
    names: &mut Namespace,
    input: &mut InputStack,
) -> Fallible<()> {
    let Some(structure) = structures.end() else {
        let (message, help) = ("there is no structure to end", "a section ends with `endsection`");
        line.warn(Lint::StrayEndstruct, line.operation, message, help);
        return Ok(());
    };
    line.effects.column = AddressColumn::FieldOffset(structure.size);
    let Some(name) = &structure.name else { return Ok(()) };
    define_members(&structure, name.as_bytes(), None, line, names, input)
}

/// The statement that reserves space for an instance of a structure.
pub fn space_for(structure: &Structure, line: &CurrentLine<'_>) -> Fallible<Statement> {
    line.needed_label()?;
    Ok(Statement::Reserve(Count::Units(LazyValue::number(structure.size), DataSize::Byte)))
}

/// Defines a symbol for each member of the instance that the line's label names.
pub fn name_instance(
    structure: &Structure,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    input: &mut InputStack,
) -> Fallible<()> {
    let label = line.needed_label()?;
    define_members(structure, line.text(label.span), Some(label), line, names, input)
}

/// Defines the addresses of the members of an instance, or with no instance, their offsets.
fn define_members(
    structure: &Structure,
    name: &[u8],
    instance: Option<Label>,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    input: &mut InputStack,
) -> Fallible<()> {
    charge_members(structure, name, line, input)?;
    let base = instance.unwrap_or(Label { span: line.operation, value: LazyValue::ZERO });
    let mut define = |name: &[&[u8]], value: LazyValue, is_offset: bool| {
        let equate = Definition::new(SymbolKind::Equate, value, line.context.pragmas);
        let definition = Definition { is_offset, ..equate };
        labels::define(&name.concat(), definition, base.span, line, names, input.texts())
    };
    for member in &structure.members {
        let defined =
            define(&[name, &member.path], base.value.plus(member.offset), instance.is_none());
        if !member.is_nameless() {
            defined?;
        }
        if let Some(size) = member.size {
            define(&[b"sizeof{", name, &member.path, b"}"], LazyValue::number(size), true)?;
        }
    }
    define(&[b"sizeof{", name, b"}"], LazyValue::number(structure.size), true)
}
