//! The three forms of the symbol table: in a listing, as a map, and as source.

use crate::asm::Record;
use crate::asm::symbol::{Definition, Scope, SymbolKind};
use crate::asm::value::{self, LazyValue, PostfixStep, SectionId, UnknownValue, ValueGraph};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locals {
    Shown,
    Hidden,
}

struct Listed {
    name: Vec<u8>,
    is_local: bool,
    is_variable: bool,
    is_number: bool,
    /// The value with every section at address zero, or `None` if it depends on another unknown.
    value: Option<i32>,
    section: Option<SectionId>,
}

impl Record {
    /// Every value of every symbol, by name, and the newest value first.
    fn listed(&mut self) -> Vec<Listed> {
        let (symbols, values) = (&self.program.symbols, &mut self.program.values);
        let all = symbols.definitions().chain(symbols.superseded.iter().rev().copied());
        let mut all: Vec<_> = all.filter(|(_, definition)| definition.listed).collect();
        // Names that differ only in case stand in the order of their definitions.
        let defined = |it: &Definition| {
            it.place.filter(|_| it.kind != SymbolKind::Variable).map(|at| at.order)
        };
        all.sort_by(|left, right| {
            symbols.listing_order(left.0, right.0).then(defined(&left.1).cmp(&defined(&right.1)))
        });
        let listed = all.into_iter().map(|(id, definition)| {
            let at_zero =
                |unknown| matches!(unknown, UnknownValue::Base(_)).then_some(LazyValue::ZERO);
            let value = value::substitute(values, definition.value, at_zero);
            Listed {
                name: symbols.name(id).to_vec(),
                is_local: symbols.get(id).scope != Scope::GLOBAL,
                is_variable: definition.kind == SymbolKind::Variable,
                is_number: values.number(definition.value).is_some(),
                value: values.number(value),
                section: first_section(definition.value, values),
            }
        });
        listed.collect()
    }

    /// The table at the end of a listing.
    pub fn symbol_table(&mut self, locals: Locals) -> Vec<u8> {
        const NAME_WIDTH: usize = 32;
        let mut out = b"\nSymbol Table:\n".to_vec();
        for mut symbol in
            self.listed().into_iter().filter(|it| !it.is_local || locals == Locals::Shown)
        {
            let set = if symbol.is_variable { "S" } else { " " };
            let kind = match (self.makes_object, symbol.is_number) {
                (false, _) => "",
                (true, true) => "c",
                (true, false) => "s",
            };
            let scope = if symbol.is_local { "L" } else { "G" };
            symbol.name.resize(symbol.name.len().max(NAME_WIDTH), b' ');
            out.extend([format!("[{set}{kind}{scope}] ").as_bytes(), &symbol.name].concat());
            match (symbol.value, symbol.section) {
                (None, _) => out.extend(b" <<incomplete>>"),
                (Some(value), None) => out.extend(format!(" {value:04X}").bytes()),
                (Some(value), Some(id)) => {
                    let section = self.program.contents.sections[id.index()].name.as_bytes();
                    out.extend([format!(" {value:04X} (").as_bytes(), section, b")"].concat());
                }
            }
            out.push(b'\n');
        }
        out
    }

    /// A map for debuggers. `output` is the name of the output file.
    pub fn map(&mut self, output: &[u8]) -> Vec<u8> {
        let lines = self.listed().into_iter().filter_map(|symbol| {
            let value = symbol.value?;
            let suffix = if symbol.is_local { format!("_{value:04X}") } else { String::new() };
            let (middle, end) = (format!("{suffix} ("), format!(") = {value:04X}\n"));
            Some(
                [b"Symbol: ", &symbol.name[..], middle.as_bytes(), output, end.as_bytes()].concat(),
            )
        });
        lines.flatten().collect()
    }

    /// The global symbols as source.
    pub fn symbol_dump(&mut self) -> Vec<u8> {
        let lines = self.listed().into_iter().filter(|symbol| !symbol.is_local).map(|symbol| {
            let directive = if symbol.is_variable { "SET" } else { "EQU" };
            dump_line(&symbol.name, directive, symbol.value)
        });
        lines.flatten().collect()
    }
}

pub fn dump_line(name: &[u8], directive: &str, value: Option<i32>) -> Vec<u8> {
    let value = value.map_or("0 ; <<incomplete>>".to_owned(), |it| format!("${it:04X}"));
    [name, format!(" {directive} {value}\n").as_bytes()].concat()
}

fn first_section(value: LazyValue, values: &mut ValueGraph) -> Option<SectionId> {
    value::postfix(values, value)?.into_iter().find_map(|step| match step {
        PostfixStep::Unknown(UnknownValue::Base(section), _) => Some(section),
        _ => None,
    })
}
