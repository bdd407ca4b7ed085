//! Directives that emit bytes.

use std::ops::Range;

use super::{Current, Reader};
use crate::asm::clock::Timestamp;
use crate::asm::expand::include::FileKind;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::cursor::END;
use crate::asm::parse::expression::{expression, item};
use crate::asm::parse::keyword::{Directive, Ending};
use crate::asm::parse::strings;
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::statement::{Binary, Count, Item, Layout, Statement};
use crate::asm::value::Value;
use crate::cpu::DataSize;
use crate::diagnostic::Lint;
use crate::limits;
use crate::object::SectionKind;

impl Reader<'_> {
    /// An operand that is a list of expressions.
    pub(super) fn items(&mut self, line: &mut Current<'_>) -> Fallible<Range<u32>> {
        let items = &mut self.contents.pool.items;
        let start = items.len() as u32;
        loop {
            items.push(match line.cursor.peek() {
                // To Motorola's assemblers an item that is left out is zero.
                END | b',' | b';' if self.context.pragmas.has(Pragma::Motorola) => {
                    Item { value: Value::ZERO, span: line.cursor.since(line.cursor.at) }
                }
                _ => item(&mut line.cursor, &mut self.context)?,
            });
            if !line.cursor.eat_comma() {
                break;
            }
        }
        let end = items.len();
        if end > limits::OUTPUT_BYTES {
            self.state = super::State::Abandoned;
            return Err(line.error(limits::OUTPUT_EXCEEDED));
        }
        self.end_operand(line)?;
        Ok(start..end as u32)
    }

    pub(super) fn data(&mut self, layout: Layout, line: &mut Current<'_>) -> Fallible<()> {
        let items = self.items(line)?;
        let statement = match self.options.arrays.is_empty() {
            true => Statement::Data(layout, items),
            false => self.data_or_arrays(layout, items)?,
        };
        self.emit(line, statement);
        Ok(())
    }

    fn data_or_arrays(&self, layout: Layout, items: Range<u32>) -> Fallible<Statement> {
        let (mut length, mut element) = (0, None);
        for item in self.contents.pool.items(&items) {
            match self.context.values.array(item.value).map(|id| self.options.array(id)) {
                None => length += layout.bytes() as usize,
                Some(array) if layout == Layout::BigEndian(array.element) => {
                    (length, element) = (length + array.size(), Some(array.element));
                }
                Some(array) => {
                    let (name, bits) = (&array.name, 8 * array.element as u32);
                    let mistake =
                        Mistake::error(item.span, format!("`{name}` is an array of `u{bits}`"));
                    return Err(mistake.with_help(format!("emit it with `{}`", array.directive())));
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

    pub(super) fn text(&mut self, ending: Ending, line: &mut Current<'_>) -> Fallible<()> {
        let (pragmas, text) = (self.context.pragmas, &mut self.contents.pool.text);
        let start = text.len();
        strings::delimited(&mut line.cursor, pragmas.has(Pragma::CEscapes), text)?;
        match (ending, &mut text[start..]) {
            (Ending::Zero, _) => text.push(0),
            (Ending::HighBit, [.., last]) => *last |= 0x80,
            (Ending::HighBit, []) => {
                return Err(Mistake::error(line.operand(), "the string has no last byte to mark"));
            }
            (Ending::Plain, _) if pragmas.has(Pragma::M80Ext) && line.cursor.peek() == b',' => {
                return self.text_and_list(start, line);
            }
            (Ending::Plain, _) => {}
        }
        let range = start as u32..text.len() as u32;
        line.cursor.expect_operand_end().map_err(|mistake| match line.cursor.peek() {
            b',' if ending == Ending::Zero => mistake.with_help(
                "put the text on `fcc` lines and the bytes on `fcb` lines, and end with `fcb 0`",
            ),
            b',' => mistake.with_help(
                "put further bytes on an `fcb` line, and further text on a line like this one",
            ),
            _ => mistake,
        })?;
        if porting::starts_with_listed_number(line.cursor.text(line.operand())) {
            let message = "this number is taken as the delimiter of a string";
            let warning = Mistake::warning(Lint::TextDelimiter, line.operand(), message);
            self.context.warnings.push(warning.with_help(porting::NUMBERS_IN_TEXT));
        }
        self.emit(line, Statement::Text(range));
        Ok(())
    }

    /// `fcc "text",13,0`, whose text is in the pool from `start` on.
    fn text_and_list(&mut self, start: usize, line: &mut Current<'_>) -> Fallible<()> {
        let (pool, span) = (&mut self.contents.pool, line.operand());
        let first = pool.items.len() as u32;
        let bytes = pool.text.drain(start..).map(|byte| Value::number(byte.into()));
        pool.items.extend(bytes.map(|value| Item { value, span }));
        line.cursor.eat(b',');
        let items = first..self.items(line)?.end;
        self.emit(line, Statement::Data(Layout::BigEndian(DataSize::Byte), items));
        Ok(())
    }

    pub(super) fn zeros(&mut self, size: DataSize, line: &mut Current<'_>) -> Fallible<()> {
        let count = Count::Units(self.sole_expression(line)?, size);
        self.emit(line, Statement::Fill { byte: Value::ZERO, count });
        Ok(())
    }

    pub(super) fn fill(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let byte = expression(&mut line.cursor, &mut self.context)?;
        if !line.cursor.eat_comma() {
            return Err(line.cursor.expected("`,` and a count"));
        }
        let count = Count::Units(self.sole_expression(line)?, DataSize::Byte);
        self.emit(line, Statement::Fill { byte, count });
        Ok(())
    }

    pub(super) fn align(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let count = Count::Align(expression(&mut line.cursor, &mut self.context)?);
        let byte = self.further_expression(line)?.unwrap_or(Value::ZERO);
        self.end_operand(line)?;
        let holds_bytes =
            !self.options.makes_object() || self.section_kind() == Some(SectionKind::Ordinary);
        let padding =
            if holds_bytes { Statement::Fill { byte, count } } else { Statement::Reserve(count) };
        self.emit(line, padding);
        Ok(())
    }

    /// An expression after a comma, if there is a comma.
    fn further_expression(&mut self, line: &mut Current<'_>) -> Fallible<Option<Value>> {
        line.cursor.eat_comma().then(|| expression(&mut line.cursor, &mut self.context)).transpose()
    }

    pub(super) fn include_binary(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let name = strings::quoted_or_bare(&mut line.cursor, b",");
        let start = self.further_expression(line)?.unwrap_or(Value::ZERO);
        let length = self.further_expression(line)?;
        line.cursor.expect_operand_end()?;
        if let Some(found) = self.find_file(name, FileKind::Binary, line)? {
            self.emit(
                line,
                Statement::Binary(Box::new(Binary { bytes: found.bytes, start, length })),
            );
        }
        Ok(())
    }

    /// DTS and DTB.
    pub(super) fn date(&mut self, directive: Directive, line: &mut Current<'_>) -> Fallible<()> {
        let now = Timestamp::now(self.finder.files.source_date())
            .map_err(|message| line.error(message))?;
        let text = &mut self.contents.pool.text;
        let start = text.len() as u32;
        match directive {
            Directive::DateText => text.extend(now.to_string().bytes()),
            _ => text.extend(now.os9_bytes()),
        }
        let range = start..text.len() as u32;
        self.emit(line, Statement::Text(range));
        Ok(())
    }
}
