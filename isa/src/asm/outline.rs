//! The symbols of source that may not assemble, for an editor.

use super::options::{Options, Purpose};
use super::program::Program;
use super::read::read;
use super::size::SizePolicy;
use super::symbol::{Scope, SymbolKind};
use crate::base::name::Name;
use crate::base::source::{Files, Source};

pub struct Outlined {
    pub name: Name,
    /// Whether the symbol is sure to be an address or some other 16-bit number.
    pub is_word: bool,
}

/// Lists the global symbols, ignoring every error in the source.
pub fn outline(sources: &[Source], options: &Options, files: &mut dyn Files) -> Vec<Outlined> {
    let reading = read(sources, options, files, SizePolicy::LikeLwasm, Purpose::DependOnMissing);
    let Ok(Program { symbols, values, .. }) = reading.map(|it| it.program) else {
        return Vec::new();
    };
    let globals = symbols.definitions().filter(|&(id, definition)| {
        symbols.get(id).scope == Scope::GLOBAL && values.array(definition.value).is_none()
    });
    let outlined = globals.map(|(id, definition)| Outlined {
        name: Name::new(symbols.name(id)),
        is_word: definition.kind == SymbolKind::Label
            || matches!(definition.value.plain(), Some(0..=0xFFFF)),
    });
    outlined.collect()
}
