//! Sections, imports and exports.

use crate::asm::expand::input::InputStack;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::cursor::END;
use crate::asm::parse::fields::check_label;
use crate::asm::program::{AddressColumn, Dependency};
use crate::asm::read::line::CurrentLine;
use crate::asm::space::counter::Counter;
use crate::asm::space::sections::Sections;
use crate::asm::symbol::Scope;
use crate::asm::text::Span;
use crate::asm::value::ValueGraph;
use crate::base::diagnostic::Lint;
use crate::base::name::{Name, Quoted};
use crate::output::object::SectionKind;

fn require_object(line: &CurrentLine<'_>) -> Fallible<()> {
    if line.context.makes_object {
        return Ok(());
    }
    let operation = Quoted(line.text(line.operation));
    Err(line.error(format!("`{operation}` belongs in an object")).with_help(
        "for a program to link, choose the format `obj` or make this source a `unit`; \
        otherwise remove it, and place the code with `org`",
    ))
}

/// Carries out SECTION. A section with a wrong flag is opened all the same, so that its lines cause
/// no more errors.
pub fn begin(
    line: &mut CurrentLine<'_>,
    sections: &mut Sections,
    counter: &mut Counter,
    values: &mut ValueGraph,
    input: &mut InputStack,
) -> Fallible<()> {
    require_object(line)?;
    let span = line.cursor.list_item();
    let name = Name::new(line.text(span));
    if span.is_empty() || name.as_bytes().contains(&0) {
        return Err(Mistake::error(span, "expected the name of a section"));
    }
    let flags = line.cursor.eat(b',').then(|| line.cursor.word());
    let (id, outcome) = match (sections.find(&name), flags) {
        (Some(id), None) => (id, Ok(())),
        (Some(id), Some(flags)) => {
            let message = "flags count only where a section first appears";
            let warning = Mistake::warning(Lint::RepeatedFlags, flags, message);
            line.report(warning.with_related("that is", sections.get(id).place));
            (id, Ok(()))
        }
        (None, _) => {
            let implied = implied_kind(&name);
            let kind = flags.map_or(Ok(implied), |flags| flagged_kind(implied, flags, line));
            let id =
                sections.add(name, *kind.as_ref().unwrap_or(&implied), line.context.place, values);
            (id, kind.map(drop))
        }
    };
    sections.enter(id, counter);
    input.end_scope();
    if line.label.is_some() {
        line.move_label(counter.load());
        line.effects.column = AddressColumn::Address(counter.load());
    }
    outcome
}

fn implied_kind(name: &Name) -> SectionKind {
    match &name.as_bytes().to_ascii_lowercase()[..] {
        b"bss" | b".bss" => SectionKind::Bss,
        b"_constant" | b"_constants" => SectionKind::Constant,
        _ => SectionKind::Ordinary,
    }
}

fn flagged_kind(
    implied: SectionKind,
    flags: Span,
    line: &CurrentLine<'_>,
) -> Fallible<SectionKind> {
    let text = line.text(flags).to_ascii_lowercase();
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

pub fn end(
    line: &CurrentLine<'_>,
    sections: &mut Sections,
    counter: &mut Counter,
    input: &mut InputStack,
) -> Fallible<()> {
    require_object(line)?;
    if sections.current().is_none() {
        return Err(line.error("there is no section to end"));
    }
    sections.leave(counter);
    input.end_scope();
    Ok(())
}

/// The symbols that IMPORT, EXPORT or EXTDEP names: the label, or else the list in the operand.
fn named_symbols(line: &mut CurrentLine<'_>) -> Fallible<Vec<Span>> {
    line.effects.column = AddressColumn::Blank;
    let label = line.label.take();
    require_object(line)?;
    let mut spans = Vec::new();
    match label {
        Some(label) => spans.push(label.span),
        None => loop {
            line.cursor.skip_blanks();
            spans.push(line.cursor.list_item());
            if !line.cursor.eat(b',') {
                break;
            }
        },
    }
    for &span in &spans {
        match span.is_empty() {
            true => return Err(Mistake::error(span, "expected the name of a symbol")),
            false => check_label(line.cursor.line, span)?,
        }
    }
    Ok(spans)
}

pub fn import(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<()> {
    if line.label.is_none() && line.cursor.peek() == END {
        return require_object(line);
    }
    line.effects.hides_source |= !line.context.makes_object;
    for span in named_symbols(line)? {
        names.import(line.text(span));
    }
    Ok(())
}

pub fn export(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<()> {
    for span in named_symbols(line)? {
        let name = line.text(span);
        if line.context.scope_of(name) != Scope::GLOBAL {
            return Err(Mistake::error(span, format!("`{}` is a local symbol", Quoted(name)))
                .with_help("a name with `@`, `?` or `$` in it cannot be exported"));
        }
        names.export(name, span, &line.context);
    }
    Ok(())
}

/// EXTDEP.
pub fn depend(line: &mut CurrentLine<'_>, sections: &mut Sections) -> Fallible<()> {
    let spans = named_symbols(line)?;
    let Some(section) = sections.current() else {
        return Err(line.error("`extdep` must stand in a section"));
    };
    for span in spans {
        sections.add_dependency(Dependency { section, place: line.context.place, span });
    }
    Ok(())
}
