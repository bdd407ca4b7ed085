//! Defining symbols: labels, branch points, EQU and SET.

use super::{Current, Reader};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::cursor::is_symbol_byte;
use crate::asm::parse::expression::{Flavour, flavoured};
use crate::asm::parse::fields::check_label;
use crate::asm::parse::grouping::IsAddress;
use crate::asm::pragma::Pragma;
use crate::asm::program::{AddressColumn, Export};
use crate::asm::symbol::{Definition, Kind, Scope};
use crate::asm::text::{Origin, Span};
use crate::asm::value::{ArrayId, SymbolId, Unknown, Value};
use crate::diagnostic::Diagnostic;
use crate::formula::ConstantId;
use crate::name::{Name, Quoted};

impl Reader<'_> {
    /// Defines the symbols that the options give, and goes to the origin.
    pub(super) fn predefine(&mut self) -> Result<(), Diagnostic> {
        let options = self.options;
        for (name, number) in &options.defines {
            self.define_given(name, self.definition(Kind::Variable, Value::number(*number)))?;
        }
        let mut origin = Value::number(options.origin.offset);
        for (index, name) in options.constants.iter().enumerate() {
            let value = self.context.values.unknown(Unknown::Constant(ConstantId(index)));
            if options.origin.base == Some(ConstantId(index)) {
                origin = value.plus(options.origin.offset);
            }
            // The constant behind `origin` has a name for messages only.
            let is_symbol = name.as_bytes().iter().all(|&byte| is_symbol_byte(byte));
            if is_symbol && !options.arrays.iter().any(|array| array.is(ConstantId(index))) {
                self.define_given(name, self.definition(Kind::Equate, value))?;
            }
        }
        for (index, array) in options.arrays.iter().enumerate() {
            let value = self.context.values.unknown(Unknown::Array(ArrayId(index as u32)));
            let definition = Definition { listed: false, ..self.definition(Kind::Equate, value) };
            self.define_given(&array.name, definition)?;
            let size = Definition { value: Value::number(array.size() as i32), ..definition };
            self.define_given(&Name::new(format!("sizeof{{{}}}", array.name)), size)?;
        }
        self.counter.restart(origin);
        Ok(())
    }

    fn define_given(&mut self, name: &Name, definition: Definition) -> Result<(), Diagnostic> {
        let id = self.context.symbol(name.as_bytes());
        let outcome = self.context.symbols.define(id, definition, &mut self.context.values);
        outcome.map_err(|_| Diagnostic::error(format!("`{name}` is given more than once")))
    }

    fn definition(&self, kind: Kind, value: Value) -> Definition {
        let pragmas = self.context.pragmas;
        Definition {
            kind,
            value,
            is_address: matches!(kind, Kind::Label),
            place: None,
            section: None,
            any_case: pragmas.has(Pragma::SymbolNoCase),
            listed: !pragmas.has(Pragma::NoList),
        }
    }

    /// Defines `name` on behalf of the label at `span`.
    pub(super) fn define(
        &mut self,
        name: &[u8],
        kind: Kind,
        value: Value,
        line: &Current<'_>,
        span: Span,
    ) -> Fallible<SymbolId> {
        let place = line.place;
        let definition = Definition {
            place: Some(place),
            section: line.section,
            ..self.definition(kind, value)
        };
        let (context, texts) = (&mut self.context, &self.input.texts);
        context.scope = line.scope;
        let id = context.symbol(name);
        if let Err(old) = context.symbols.define(id, definition, &mut context.values) {
            let help = match (old.place, old.kind, kind) {
                (None, ..) => Some("the options define it; `ifndef` lets source give a default"),
                (Some(first), ..)
                    if first.text != place.text && texts.is_same_line(first, place) =>
                {
                    Some(match texts.get(place.text).origin {
                        Origin::Macro { .. } => {
                            "a label with `@` in its name is local to each expansion of a macro"
                        }
                        _ => {
                            "this is read twice: include it once, or put `ifndef` and `endc` \
                             round it"
                        }
                    })
                }
                (_, Kind::Equate | Kind::Variable, Kind::Equate | Kind::Variable) => {
                    Some("a symbol can change only if every definition of it uses `set`")
                }
                _ => None,
            };
            let array = context.values.array(old.value).filter(|_| old.place.is_none());
            let usage = array.map(|id| self.options.array(id).usage());
            return Err(Mistake::error(span, format!("`{}` is already defined", Quoted(name)))
                .with_related("it was first defined", old.place)
                .with_any_help(usage.or(help.map(str::to_owned))));
        }
        if let Kind::Variable = kind {
            let is_early = |id| context.symbols.get(id).forward.is_some();
            context.has_early_variables |= is_early(id)
                || (definition.any_case
                    && context.symbols.other_spellings(id).into_iter().any(is_early));
        }
        if context.pragmas.has(Pragma::Export) && context.symbols.get(id).scope == Scope::GLOBAL {
            self.contents.exports.push(Export {
                symbol: id,
                place,
                span,
                by_name: false,
                may_import: false,
            });
        }
        Ok(id)
    }

    /// Defines the label as the line's address, unless a directive has taken it.
    pub(super) fn define_label(&mut self, line: &mut Current<'_>) {
        let Some(span) = line.label else { return };
        let name = line.cursor.text(span);
        let outcome = match name {
            b"!" => Ok(()),
            b"" if self.context.pragmas.has(Pragma::Motorola) => Ok(()),
            _ => check_label(line.cursor.line, span).and_then(|()| {
                self.define(name, Kind::Label, line.label_value, line, span).map(drop)
            }),
        };
        if let Err(mistake) = outcome {
            self.mistakes.report(line.place, mistake);
        }
    }

    /// If the label is `!`, makes this line the target of each `>` so far.
    pub(super) fn open_branch_point(&mut self, line: &mut Current<'_>) -> bool {
        let Some(b"!") = line.label.map(|label| line.cursor.text(label)) else { return false };
        if let Some(waiting) = self.context.next_point.take() {
            self.context.values.bind(waiting, self.context.here);
        }
        line.label = None;
        true
    }

    /// Takes the label, for a directive that needs one to name something.
    pub(super) fn take_label(&self, line: &mut Current<'_>) -> Fallible<Span> {
        line.label.take().ok_or_else(|| {
            let operation = Quoted(line.cursor.text(line.operation));
            line.error(format!("`{operation}` needs a label"))
                .with_help(format!("start the line with a name: `name {operation} ...`"))
        })
    }

    /// EQU and SET.
    pub(super) fn assign(&mut self, kind: Kind, line: &mut Current<'_>) -> Fallible<()> {
        let label = self.take_label(line)?;
        check_label(line.cursor.line, label)?;
        let parsed = flavoured(&mut line.cursor, &mut self.context, Flavour::PLAIN)
            .and_then(|parsed| self.end_operand(line).map(|()| parsed));
        let value = match &parsed {
            Ok(parsed) => self.context.values.simplify(parsed.value),
            Err(_) => self.context.values.unknown(Unknown::Failed),
        };
        line.column = AddressColumn::Value(value, line.section);
        let defined = self.define(line.cursor.text(label), kind, value, line, label);
        let (parsed, id) = (parsed?, defined?);
        if let (IsAddress::Yes, Some(definition)) =
            (parsed.form.is_address, &mut self.context.symbols.get_mut(id).definition)
        {
            definition.is_address = true;
        }
        Ok(())
    }
}
