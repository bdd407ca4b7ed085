//! Directives that move the address or reserve space, and OS-9 modules.

use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::pragma::Pragma;
use crate::asm::program::AddressColumn;
use crate::asm::read::emitter::Emitter;
use crate::asm::read::line::CurrentLine;
use crate::asm::read::operands::{constant_now, items, last_expression};
use crate::asm::space::counter::Counter;
use crate::asm::space::sections::Sections;
use crate::asm::statement::{Count, Pool, Statement};
use crate::asm::text::Span;
use crate::asm::value::{LazyValue, ValueGraph};
use crate::base::diagnostic::Lint;
use crate::cpu::DataSize;
use crate::output::object::SectionKind;

pub fn reserve(
    size: DataSize,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    counter: &mut Counter,
    emitter: &mut Emitter,
) -> Fallible<()> {
    let statement = Statement::Reserve(Count::Units(last_expression(line, names)?, size));
    let dot = line.context.dot;
    if let Some(data) = counter.module_data() {
        line.move_label(dot);
        line.effects.column = AddressColumn::DataAddress(dot);
        *data = emitter.emit_at(dot, statement, line, &mut names.values);
    } else {
        line.effects.column = if line.label.is_some() {
            AddressColumn::Address(dot)
        } else {
            AddressColumn::Space(dot)
        };
        emitter.emit(statement, line, counter, &mut names.values);
    }
    Ok(())
}

pub fn org(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    counter: &mut Counter,
    sections: &Sections,
    emitter: &mut Emitter,
) -> Fallible<()> {
    check_movable(line, sections)?;
    let address = last_expression(line, names)?;
    counter.org(address, &mut names.values);
    mark_origin(line, &mut names.values, counter, emitter);
    Ok(())
}

pub fn reorg(
    line: &mut CurrentLine<'_>,
    values: &mut ValueGraph,
    counter: &mut Counter,
    sections: &Sections,
    emitter: &mut Emitter,
) -> Fallible<()> {
    check_movable(line, sections)?;
    if !counter.reorg(values) {
        return Err(line.error("there is no `org` to return from"));
    }
    mark_origin(line, values, counter, emitter);
    Ok(())
}

fn check_movable(line: &CurrentLine<'_>, sections: &Sections) -> Fallible<()> {
    match sections.current_kind() {
        None | Some(SectionKind::Constant) => Ok(()),
        Some(_) => Err(line
            .error("the linker decides where this section goes")
            .with_help("give its address in the link script, as in `section code load C000`")),
    }
}

/// Gives the line, and its label, the address that it has just set.
fn mark_origin(
    line: &mut CurrentLine<'_>,
    values: &mut ValueGraph,
    counter: &Counter,
    emitter: &mut Emitter,
) {
    let (here, dot) = counter.here_and_dot(values);
    // as9 leaves the label at the old address.
    if line.label.is_some() && !line.context.pragmas.has(Pragma::Motorola) {
        line.move_label(here);
        line.effects.column = AddressColumn::Address(counter.load());
    }
    emitter.emit_at(dot, Statement::Origin, line, values);
}

pub fn phase(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    counter: &mut Counter,
) -> Fallible<()> {
    if counter.in_phase() {
        return Err(line.error("a phase is already open").with_help("end it with `dephase`"));
    }
    let here = last_expression(line, names)?;
    counter.set_phase(Some(here), &mut names.values);
    line.move_label(here);
    Ok(())
}

pub fn dephase(
    line: &mut CurrentLine<'_>,
    values: &mut ValueGraph,
    counter: &mut Counter,
) -> Fallible<()> {
    if !counter.in_phase() {
        return Err(line.error("there is no phase to end"));
    }
    counter.set_phase(None, values);
    line.move_label(counter.load());
    Ok(())
}

pub fn set_direct_page(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    counter: &mut Counter,
    emitter: &mut Emitter,
) -> Fallible<()> {
    if line.context.makes_object {
        return Err(line
            .error("`setdp` cannot be used in an object")
            .with_help("write `<` before each address that lies in the direct page"));
    }
    let page = last_expression(line, names)?;
    if let Some(page) = constant_now(page, "the direct page", line, names, emitter)? {
        counter.direct_page = page as u8;
        if let Some(warning) = check_page(page, line.operand()) {
            line.report(warning);
        }
    }
    if line.label.is_none() {
        line.effects.column = AddressColumn::Page(counter.direct_page);
    }
    Ok(())
}

/// Warns of a SETDP operand that is not a byte. Other assemblers take a negative page to turn
/// direct addressing off, and some take a whole address.
fn check_page(page: i32, span: Span) -> Option<Mistake> {
    let help = match page {
        0..=0xFF => return None,
        ..0 => "no value turns direct addressing off: write `>` before each address that must be \
            extended; for the last page, write `setdp $FF`"
            .to_owned(),
        _ => format!("it takes the high byte of an address: `setdp ${:02X}`", page >> 8 & 0xFF),
    };
    let message = format!("this makes ${:02X} the direct page", page as u8);
    Some(Mistake::warning(Lint::DirectPage, span, message).with_help(help))
}

pub fn begin_module(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    counter: &mut Counter,
    pool: &mut Pool,
) -> Fallible<Statement> {
    if let Some(open) = counter.open_module() {
        return Err(line.error("a module is already open").with_related("it starts", open));
    }
    counter.begin_module(line.context.place, line.options.format);
    if !line.context.makes_object {
        (line.context.here, line.context.dot) = (LazyValue::ZERO, LazyValue::ZERO);
        line.move_label(LazyValue::ZERO);
    }
    let items = items(line, names, pool)?;
    if !matches!(items.len(), 4 | 6) {
        return Err(Mistake::error(line.operand(), "`mod` takes four or six operands")
            .with_help("they are size, name, type, attributes, and then entry and data size"));
    }
    Ok(Statement::ModuleHeader(items))
}

pub fn end_module(
    line: &CurrentLine<'_>,
    values: &mut ValueGraph,
    counter: &mut Counter,
    emitter: &mut Emitter,
) -> Fallible<()> {
    if counter.open_module().is_none() {
        return Err(line.error("there is no module to end"));
    }
    emitter.emit(Statement::ModuleCrc, line, counter, values);
    counter.end_module(values);
    Ok(())
}
