//! Evaluates the formulas of relocations, once symbols have their values.

use std::collections::HashMap;

use super::select::{PartId, PartOffset, Selection};
use super::symbols::{Advice, SymbolValues};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Name;
use crate::program::formula::{Formula, Leaf, Reference, Resolved};
use crate::program::image::Address;

pub struct Resolver<'a> {
    pub symbols: &'a SymbolValues<'a>,
    /// For each object, the local symbols that its relocations and its lines name.
    locals: Vec<HashMap<Name, Vec<PartOffset>>>,
}

impl<'a> Resolver<'a> {
    pub fn new(symbols: &'a SymbolValues<'a>) -> Self {
        Self { symbols, locals: index_locals(&symbols.selection) }
    }

    pub fn evaluate(
        &self,
        formula: &'a Formula,
        part: PartId,
        advice: Advice,
    ) -> Result<Resolved, Diagnostic> {
        let owner = self.symbols.selection.owner(part);
        let leaf = |operand: Leaf<'a>| match operand {
            Leaf::Number(number) => Ok(Resolved::Known(number)),
            Leaf::Reference(reference) => match self.look_up(reference, part, advice) {
                Ok(address) => Ok(address.resolved()),
                Err(cause) => {
                    let needed = match reference {
                        Reference::Import(name) => format!("`{name}`"),
                        _ => "a label".to_owned(),
                    };
                    let message = format!("`{owner}` needs {needed}, but {}", cause.message);
                    Err(Diagnostic { message, ..cause })
                }
            },
        };
        formula.compute(leaf, |operator, left, right| {
            left.combine(operator, right)
                .ok_or_else(|| Diagnostic::error(format!("`{owner}` divides by zero")))
        })
    }

    pub fn look_up(
        &self,
        reference: &Reference,
        part: PartId,
        advice: Advice,
    ) -> Result<Address, Diagnostic> {
        match reference {
            Reference::Constant(id) => Ok(Address::from_constant(*id, 0)),
            Reference::SectionBase => self.symbols.address(PartOffset { part, offset: 0 }),
            Reference::Import(name) => self.symbols.import(name, Some(part.input), advice),
            Reference::Local(name) => {
                let found = self.locals[part.input].get(name).map_or(&[][..], Vec::as_slice);
                let own = found.get(found.partition_point(|it| it.part.section < part.section));
                match own.filter(|it| it.part == part).or(found.first()) {
                    Some(&definition) => self.symbols.address(definition),
                    None => Err(Diagnostic::error(format!("it does not define `{name}`"))),
                }
            }
        }
    }
}

fn index_locals(selection: &Selection<'_>) -> Vec<HashMap<Name, Vec<PartOffset>>> {
    let mut locals: Vec<HashMap<Name, Vec<PartOffset>>> =
        selection.inputs.iter().map(|_| HashMap::new()).collect();
    for &(part, section) in selection.parts() {
        let mut note_names = |formula: &Formula| {
            for reference in formula.references() {
                if let Reference::Local(name) = reference {
                    locals[part.input].entry(name.clone()).or_default();
                }
            }
        };
        for relocation in &section.relocations {
            note_names(&relocation.formula);
        }
        for line in &section.lines.entries {
            for formula in line.extent.formulas() {
                note_names(formula);
            }
        }
    }
    for &(part, section) in selection.parts() {
        for symbol in &section.locals {
            if let Some(definitions) = locals[part.input].get_mut(&symbol.name) {
                definitions.push(PartOffset { part, offset: symbol.offset });
            }
        }
    }
    locals
}
