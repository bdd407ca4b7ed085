//! Data directives, which emit bytes.

use std::ops::Range;

use crate::asm::clock::Timestamp;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::options::Options;
use crate::asm::parse::keyword::{DateForm, Ending};
use crate::asm::parse::strings;
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::read::comments::end_operand;
use crate::asm::read::line::CurrentLine;
use crate::asm::read::operands::{expression, further_expression, items, last_expression};
use crate::asm::space::sections::Sections;
use crate::asm::statement::{Count, DataFormat, Item, Pool, Statement};
use crate::asm::value::{LazyValue, ValueGraph};
use crate::base::diagnostic::Lint;
use crate::base::limits;
use crate::base::source::Files;
use crate::cpu::DataSize;
use crate::output::format::Format;
use crate::output::object::SectionKind;

/// Parses the list of FCB, FDB, FQB or FDBS.
pub fn list(
    layout: DataFormat,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    pool: &mut Pool,
) -> Fallible<Statement> {
    let items = items(line, names, pool)?;
    match line.options.arrays.is_empty() {
        true => Ok(Statement::Data(layout, items)),
        false => list_with_arrays(layout, items, pool, &names.values, line.options),
    }
}

fn list_with_arrays(
    layout: DataFormat,
    items: Range<u32>,
    pool: &Pool,
    values: &ValueGraph,
    options: &Options,
) -> Fallible<Statement> {
    let (mut length, mut element) = (0, None);
    for item in pool.items(&items) {
        match values.array(item.value).map(|id| options.array(id)) {
            None => length += layout.bytes() as usize,
            Some(array) if layout == DataFormat::BigEndian(array.element) => {
                (length, element) = (length + array.size(), Some(array.element));
            }
            Some(array) => {
                let (name, bits) = (&array.name, 8 * array.element as u32);
                let error = Mistake::error(item.span, format!("`{name}` is an array of `u{bits}`"));
                return Err(error.with_help(format!("emit it with `{}`", array.directive())));
            }
        }
        if length > limits::OUTPUT_BYTES {
            return Err(Mistake::error(item.span, limits::OUTPUT_EXCEEDED));
        }
    }
    Ok(match element {
        Some(element) => Statement::Arrays(element, items, length as u32),
        None => Statement::Data(layout, items),
    })
}

/// Parses the string of FCC, FCN or FCS.
pub fn text(
    ending: Ending,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    pool: &mut Pool,
) -> Fallible<Statement> {
    let (pragmas, start) = (line.context.pragmas, pool.text.len());
    strings::delimited(&mut line.cursor, pragmas.has(Pragma::CEscapes), &mut pool.text)?;
    match (ending, &mut pool.text[start..]) {
        (Ending::Zero, _) => pool.text.push(0),
        (Ending::HighBit, [.., last]) => *last |= 0x80,
        (Ending::HighBit, []) => {
            return Err(Mistake::error(line.operand(), "the string has no last byte to mark"));
        }
        (Ending::Plain, _) if pragmas.has(Pragma::M80Ext) && line.cursor.peek() == b',' => {
            return text_and_list(start, line, names, pool);
        }
        (Ending::Plain, _) => {}
    }
    line.cursor.expect_operand_end().map_err(|error| match line.cursor.peek() {
        b',' if ending == Ending::Zero => error.with_help(
            "put the text on `fcc` lines and the bytes on `fcb` lines, and end with `fcb 0`",
        ),
        b',' => error.with_help(
            "put further bytes on an `fcb` line, and further text on a line like this one",
        ),
        _ => error,
    })?;
    if porting::starts_with_listed_number(line.text(line.operand())) {
        let message = "this number is taken as the delimiter of a string";
        line.warn(Lint::TextDelimiter, line.operand(), message, porting::NUMBERS_IN_TEXT);
    }
    Ok(Statement::Text(start as u32..pool.text.len() as u32))
}

/// Parses the numbers of `fcc "text",13,0`. The text is already in the pool, from `start` on.
fn text_and_list(
    start: usize,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    pool: &mut Pool,
) -> Fallible<Statement> {
    let (first, span) = (pool.items.len() as u32, line.operand());
    let bytes = pool.text.drain(start..);
    pool.items.extend(bytes.map(|byte| Item { value: LazyValue::number(byte.into()), span }));
    line.cursor.eat(b',');
    Ok(Statement::Data(DataFormat::BigEndian(DataSize::Byte), first..items(line, names, pool)?.end))
}

pub fn zeros(
    size: DataSize,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
) -> Fallible<Statement> {
    let count = Count::Units(last_expression(line, names)?, size);
    Ok(Statement::Fill { byte: LazyValue::ZERO, count })
}

pub fn fill(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<Statement> {
    let byte = expression(line, names)?;
    if !line.cursor.eat_comma() {
        return Err(line.cursor.expected("`,` and a count"));
    }
    Ok(Statement::Fill { byte, count: Count::Units(last_expression(line, names)?, DataSize::Byte) })
}

pub fn align(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    sections: &Sections,
) -> Fallible<Statement> {
    let count = Count::Align(expression(line, names)?);
    let byte = further_expression(line, names)?.unwrap_or(LazyValue::ZERO);
    end_operand(line, names)?;
    let holds_bytes =
        !line.context.makes_object || sections.current_kind() == Some(SectionKind::Ordinary);
    Ok(if holds_bytes { Statement::Fill { byte, count } } else { Statement::Reserve(count) })
}

/// DTS and DTB.
pub fn date(
    form: DateForm,
    line: &CurrentLine<'_>,
    files: &mut dyn Files,
    pool: &mut Pool,
) -> Fallible<Statement> {
    let now = Timestamp::now(files.source_date()).map_err(|message| line.error(message))?;
    let start = pool.text.len() as u32;
    match form {
        DateForm::Text => pool.text.extend_from_slice(now.to_string().as_bytes()),
        DateForm::Os9 => pool.text.extend_from_slice(&now.os9_bytes()),
    }
    Ok(Statement::Text(start..pool.text.len() as u32))
}

pub fn system_call(line: &mut CurrentLine<'_>, names: &mut Namespace) -> Fallible<Statement> {
    if !matches!(line.options.format, Format::Os9 | Format::Obj) {
        return Err(line
            .error("`os9` needs the format `os9` or `obj`")
            .with_help("elsewhere, write `swi2` and then the code with `fcb`"));
    }
    Ok(Statement::SystemCall(last_expression(line, names)?))
}
