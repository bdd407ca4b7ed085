//! Converts the assembler's values to the formulas and addresses that images and objects hold.

use crate::asm::program::SourceSection;
use crate::asm::statement::Line;
use crate::asm::symbol::SymbolTable;
use crate::asm::value::{self, LazyValue, PostfixStep, UnknownValue, ValueGraph};
use crate::base::name::Name;
use crate::output::object;
use crate::program::formula::{Formula, Reference, Resolved, Term};
use crate::program::image::Address;

/// Converts a value to a number, or to a formula for the linker or rustc. Returns `None` if it can
/// be neither.
pub fn resolve(
    value: LazyValue,
    values: &mut ValueGraph,
    symbols: &SymbolTable,
    sections: &[SourceSection],
) -> Option<Resolved> {
    if let Some(number) = values.number(value) {
        return Some(Resolved::Known(number));
    }
    let mut terms = Vec::new();
    for step in value::postfix(values, value)? {
        terms.push(match step {
            PostfixStep::Number(number) => Term::Number(number),
            PostfixStep::Operator(operator) => Term::Binary(operator),
            PostfixStep::Unknown(unknown, _) => Term::Reference(match unknown {
                UnknownValue::Base(id) => {
                    Reference::Local(object::base_symbol(&sections[id.index()].name))
                }
                UnknownValue::Import(id) => Reference::Import(Name::new(symbols.name(id))),
                UnknownValue::Constant(id) => Reference::Constant(id),
                _ => return None,
            }),
        });
    }
    Formula::new(terms).map(Resolved::Deferred)
}

/// The address of a line, which in a section is its offset. It is `None` only after an error.
pub fn address(line: &Line, values: &mut ValueGraph) -> Option<Address> {
    if let Some(offset) = line.address.plain() {
        return Some(Address::absolute(offset));
    }
    match values.offset_and_base(line.address)? {
        (offset, None | Some(UnknownValue::Base(_))) => Some(Address::absolute(offset)),
        (offset, Some(UnknownValue::Constant(id))) => Some(Address::from_constant(id, offset)),
        _ => None,
    }
}
