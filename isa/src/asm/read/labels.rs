//! Defining symbols: labels, branch points, EQU and SET.

use super::comments::end_operand;
use super::line::{CurrentLine, Label};
use super::operands;
use crate::asm::denotation::Denotation;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::expression::ParsedValue;
use crate::asm::parse::fields::check_label;
use crate::asm::pragma::Pragma;
use crate::asm::program::AddressColumn;
use crate::asm::symbol::{Definition, IsAddress, SymbolKind};
use crate::asm::text::{SourcePlace, Span, TextOrigin, Texts};
use crate::asm::value::UnknownValue;
use crate::base::name::Quoted;

/// Defines `name` on behalf of the label at `span`.
pub fn define(
    name: &[u8],
    definition: Definition,
    span: Span,
    line: &CurrentLine<'_>,
    names: &mut Namespace,
    texts: &Texts,
) -> Fallible<()> {
    let Err(old) = names.define(name, definition, span, &line.context) else { return Ok(()) };
    let help = match (old.place, names.values.array(old.value)) {
        (None, Some(array)) => Some(line.options.array(array).usage()),
        _ => redefinition_help(&old, definition.kind, line.context.place, texts).map(str::to_owned),
    };
    Err(Mistake::error(span, format!("`{}` is already defined", Quoted(name)))
        .with_related("it was first defined", old.place)
        .with_optional_help(help))
}

fn redefinition_help(
    old: &Definition,
    kind: SymbolKind,
    place: SourcePlace,
    texts: &Texts,
) -> Option<&'static str> {
    let Some(first) = old.place else {
        return Some("the options define it; `ifndef` lets source give a default");
    };
    if first.text != place.text && texts.is_same_line(first, place) {
        return Some(match texts.get(place.text).origin {
            TextOrigin::Macro { .. } => {
                "a label with `@` in its name is local to each expansion of a macro"
            }
            _ => "this is read twice: include it once, or put `ifndef` and `endc` round it",
        });
    }
    (old.kind != SymbolKind::Label && kind != SymbolKind::Label)
        .then_some("a symbol can change only if every definition of it uses `set`")
}

/// Defines the label as the line's address, unless a directive has taken it.
pub fn define_label(line: &mut CurrentLine<'_>, names: &mut Namespace, texts: &Texts) {
    let Some(Label { span, value }) = line.label else { return };
    let outcome = match line.text(span) {
        b"!" => Ok(()),
        b"" if line.context.pragmas.has(Pragma::Motorola) => Ok(()),
        name => check_label(line.cursor.line, span).and_then(|()| {
            define(
                name,
                Definition::new(SymbolKind::Label, value, line.context.pragmas),
                span,
                line,
                names,
                texts,
            )
        }),
    };
    if let Err(error) = outcome {
        line.report(error);
    }
}

/// Takes the label if it is `!`, and says whether it was.
pub fn reach_branch_point(line: &mut CurrentLine<'_>, names: &mut Namespace) -> bool {
    let Some(label) = &line.label else { return false };
    let b"!" = line.text(label.span) else { return false };
    names.reach_branch_point(line.context.here);
    line.label = None;
    true
}

/// EQU and SET. After an error the symbol is still defined, so that its uses cause no more.
pub fn assign(
    kind: SymbolKind,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    texts: &Texts,
) -> Fallible<()> {
    let label = line.take_label()?;
    check_label(line.cursor.line, label)?;
    let parsed =
        operands::parsed(line, names).and_then(|parsed| end_operand(line, names).map(|()| parsed));
    let value = match &parsed {
        Ok(parsed) => names.values.simplify(parsed.value),
        Err(_) => names.values.unknown(UnknownValue::Failed),
    };
    line.effects.column = AddressColumn::Value(value, line.context.section);
    let definition = Definition {
        is_address: matches!(parsed, Ok(ParsedValue { is_address: IsAddress::Yes, .. })),
        is_offset: matches!(parsed, Ok(ParsedValue { denotation: Denotation::Offset, .. })),
        ..Definition::new(kind, value, line.context.pragmas)
    };
    let defined = define(line.text(label), definition, label, line, names, texts);
    parsed.and(defined)
}
