//! The values of symbols, once sections have their addresses.

use std::collections::{HashMap, HashSet};

use super::layout::Layout;
use super::script::Script;
use super::select::{PartId, PartOffset, Selection};
use crate::base::bank::Banks;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Name, did_you_mean};
use crate::output::object::SectionKind;
use crate::program::image::{Address, Symbol};

/// Whether an error is to come with help, which takes a search of every name.
#[derive(Clone, Copy)]
pub enum Advice {
    Wanted,
    Unwanted,
}

pub struct SymbolValues<'a> {
    pub selection: Selection<'a>,
    pub layout: Layout,
    pub banks: Banks,
    /// The base, length and bank symbols that the script defines. They take precedence over
    /// exports.
    pub synthetic: HashMap<Name, Address>,
    /// Every definition of such a symbol, in order, including those that a later one of the same
    /// name replaces.
    pub every_synthetic: Vec<(Name, Address)>,
}

impl<'a> SymbolValues<'a> {
    pub fn new(selection: Selection<'a>, layout: Layout, script: &Script) -> Self {
        let (mut extents, mut names) = (HashMap::new(), Vec::new());
        let mut measure = |part: PartId, address: Address| {
            let section = selection.section(part);
            let (base, length) = extents.entry(&section.name).or_insert_with(|| {
                names.push(&section.name);
                (address, 0)
            });
            base.offset = base.offset.min(address.offset);
            *length += usize::from(section.size);
        };
        for &part in &selection.used_constants {
            measure(part, Address::absolute(0));
        }
        for placed in &layout.placed {
            measure(placed.part, placed.address);
        }
        let (mut synthetic, mut every_synthetic) = (HashMap::new(), Vec::new());
        for name in names {
            let (base, length) = extents[name];
            let bank = base.bank.map(|bank| Address::absolute(bank.number().into()));
            for (template, value) in [
                (&script.base_symbols, Some(base)),
                (&script.length_symbols, Some(Address::absolute(length as i32))),
                (&script.bank_symbols, bank),
            ] {
                if let (Some(template), Some(value)) = (template, value) {
                    let name = template.apply(name);
                    synthetic.insert(name.clone(), value);
                    every_synthetic.push((name, value));
                }
            }
        }
        Self { selection, layout, banks: script.banks(), synthetic, every_synthetic }
    }

    /// The value of a symbol, unless the script leaves its section out.
    pub fn address(&self, PartOffset { part, offset }: PartOffset) -> Result<Address, Diagnostic> {
        let section = self.selection.section(part);
        let base = match section.kind {
            SectionKind::Constant => Some(Address::absolute(0)),
            _ => self.layout.address(part),
        };
        let address = base.ok_or_else(|| {
            let (name, owner) = (&section.name, self.selection.owner(part));
            Diagnostic::error(format!(
                "it lies in the section `{name}` of `{owner}`, which is not placed"
            ))
            .with_help(super::script::placement_help(name))
        })?;
        // An offset is an unsigned 16-bit number, so a symbol before the start of its section has a
        // very large one.
        let sum = match address.plus(offset.into()) {
            sum if offset <= section.size => return Ok(sum),
            sum @ Address { base: None, .. } => Address { offset: sum.offset & 0xFFFF, ..sum },
            _ if offset >= 0x8000 => address.plus(offset as i16 as usize),
            sum => sum,
        };
        let is_in_window = self.banks.get(sum.bank).is_some_and(|bank| bank.has(sum.offset as u16));
        Ok(Address { bank: sum.bank.filter(|_| is_in_window), ..sum })
    }

    /// The value of a name that `input` imports, or that the script gives.
    pub fn import(
        &self,
        name: &Name,
        input: Option<usize>,
        advice: Advice,
    ) -> Result<Address, Diagnostic> {
        if let Some(&address) = self.synthetic.get(name) {
            return Ok(address);
        }
        match self.selection.export(name, input) {
            Some(definition) => self.address(definition),
            None => Err(Diagnostic::error("no object exports it").with_help(match advice {
                Advice::Wanted => self.advice(name),
                Advice::Unwanted => None,
            })),
        }
    }

    fn advice(&self, name: &Name) -> Option<String> {
        for &(part, section) in self.selection.parts() {
            if section.locals.iter().any(|it| it.name == *name) {
                let owner = self.selection.owner(part);
                return Some(format!("`{owner}` defines it: add `export {name}` there"));
            }
        }
        let synthetic = self.every_synthetic.iter().map(|(name, _)| name);
        let names = self.selection.export_names().chain(synthetic);
        did_you_mean(name.as_bytes(), names.map(Name::as_bytes))
    }

    /// The exports that have values, and the symbols that the script defines.
    pub fn globals(&self) -> Vec<Symbol> {
        let symbol = |name: &Name, address: Address, is_label| Symbol {
            name: name.clone(),
            value: address.resolved(),
            is_label,
            bank: address.bank,
        };
        let mut seen = HashSet::new();
        let mut globals = Vec::new();
        for &(part, section) in self.selection.parts() {
            for export in section.exports.iter().rev() {
                if let Ok(address) = self.address(PartOffset { part, offset: export.offset })
                    && !self.synthetic.contains_key(&export.name)
                    && seen.insert(&export.name)
                {
                    globals.push(symbol(
                        &export.name,
                        address,
                        section.kind != SectionKind::Constant,
                    ));
                }
            }
        }
        for (name, _) in &self.every_synthetic {
            if seen.insert(name) {
                globals.push(symbol(name, self.synthetic[name], false));
            }
        }
        globals
    }
}
