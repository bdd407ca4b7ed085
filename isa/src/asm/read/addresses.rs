//! Directives that move the address or reserve space, and OS-9 modules.

use super::{Current, Reader};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::expression::expression;
use crate::asm::pragma::Pragma;
use crate::asm::program::AddressColumn;
use crate::asm::statement::{Count, Statement};
use crate::asm::text::Span;
use crate::asm::value::Value;
use crate::cpu::DataSize;
use crate::diagnostic::Lint;
use crate::format::Format;
use crate::object::SectionKind;

impl Reader<'_> {
    /// An operand that is one expression.
    pub(super) fn sole_expression(&mut self, line: &mut Current<'_>) -> Fallible<Value> {
        let value = expression(&mut line.cursor, &mut self.context)?;
        self.end_operand(line)?;
        Ok(value)
    }

    pub(super) fn reserve(&mut self, size: DataSize, line: &mut Current<'_>) -> Fallible<()> {
        let statement = Statement::Reserve(Count::Units(self.sole_expression(line)?, size));
        let dot = self.context.dot;
        if self.counter.module_data().is_none() {
            line.column = if line.label.is_some() {
                AddressColumn::Address(dot)
            } else {
                AddressColumn::Space(dot)
            };
            self.emit(line, statement);
            return Ok(());
        }
        (line.label_value, line.column) = (dot, AddressColumn::DataAddress(dot));
        let end = self.emit_at(dot, line, statement);
        self.counter.module_data().into_iter().for_each(|data| *data = end);
        Ok(())
    }

    pub(super) fn org(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        self.check_movable(line)?;
        let address = self.sole_expression(line)?;
        self.counter.org(address, &mut self.context.values);
        self.moved(line);
        Ok(())
    }

    pub(super) fn reorg(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        self.check_movable(line)?;
        if !self.counter.reorg(&mut self.context.values) {
            return Err(line.error("there is no `org` to return from"));
        }
        self.moved(line);
        Ok(())
    }

    fn check_movable(&self, line: &Current<'_>) -> Fallible<()> {
        match self.section_kind() {
            None | Some(SectionKind::Constant) => Ok(()),
            Some(_) => Err(line
                .error("the linker decides where this section goes")
                .with_help("give its address in the link script, as in `section code load C000`")),
        }
    }

    /// Gives the line, and its label, the address that it has just set.
    fn moved(&mut self, line: &mut Current<'_>) {
        let (star, dot) = self.counter.star_and_dot(&mut self.context.values);
        // as9 leaves the label at the old address.
        if line.label.is_some() && !self.context.pragmas.has(Pragma::Motorola) {
            (line.label_value, line.column) = (star, AddressColumn::Address(self.counter.load()));
        }
        self.emit_at(dot, line, Statement::Origin);
    }

    pub(super) fn phase(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if self.counter.in_phase() {
            return Err(line.error("a phase is already open").with_help("end it with `dephase`"));
        }
        line.label_value = self.sole_expression(line)?;
        self.counter.set_phase(Some(line.label_value), &mut self.context.values);
        Ok(())
    }

    pub(super) fn dephase(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if !self.counter.in_phase() {
            return Err(line.error("there is no phase to end"));
        }
        self.counter.set_phase(None, &mut self.context.values);
        line.label_value = self.counter.load();
        Ok(())
    }

    pub(super) fn set_direct_page(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if self.options.makes_object() {
            return Err(line
                .error("`setdp` cannot be used in an object")
                .with_help("write `<` before each address that lies in the direct page"));
        }
        let page = self.sole_expression(line)?;
        if let Some(page) = self.constant_now(page, "the direct page", line)? {
            self.context.direct_page = page as u8;
            self.context.warnings.extend(check_page(page, line.operand()));
        }
        if line.label.is_none() {
            line.column = AddressColumn::Page(self.context.direct_page);
        }
        Ok(())
    }

    pub(super) fn begin_module(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if let Some(open) = self.open_module {
            return Err(line.error("a module is already open").with_related("it starts", open));
        }
        self.open_module = Some(line.place);
        if !self.options.makes_object() {
            self.counter.begin_module(self.options.format == Format::Os9);
            (self.context.here, self.context.dot) = (Value::ZERO, Value::ZERO);
            line.label_value = Value::ZERO;
        }
        let items = self.items(line)?;
        if !matches!(items.len(), 4 | 6) {
            return Err(Mistake::error(line.operand(), "`mod` takes four or six operands")
                .with_help("they are size, name, type, attributes, and then entry and data size"));
        }
        self.emit(line, Statement::ModuleHeader(items));
        Ok(())
    }

    pub(super) fn end_module(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        self.open_module.take().ok_or_else(|| line.error("there is no module to end"))?;
        self.emit(line, Statement::ModuleCrc);
        self.counter.end_module(&mut self.context.values);
        Ok(())
    }

    pub(super) fn system_call(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if !matches!(self.options.format, Format::Os9 | Format::Obj) {
            return Err(line
                .error("`os9` needs the format `os9` or `obj`")
                .with_help("elsewhere, write `swi2` and then the code with `fcb`"));
        }
        let code = self.sole_expression(line)?;
        self.emit(line, Statement::SystemCall(code));
        Ok(())
    }
}

/// Other assemblers take a negative page for none, and some take a whole address.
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
