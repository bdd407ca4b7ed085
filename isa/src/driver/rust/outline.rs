//! Items with the right names and no values, for an editor that cannot assemble the source.
//!
//! An unknown part of a type is written `_`. An editor lets that match anything, and rustc refuses
//! it, so no program can be built from an outline.

use std::collections::HashSet;
use std::fmt::Write;

use super::names::identifier;
use super::{RUNTIME, SYMBOLS};
use crate::asm::Outlined;
use crate::base::name::rust_spelling;
use crate::output::format::Format;

pub fn expression() -> String {
    format!("{} BYTES", constant("BYTES", "[u8; _]"))
}

pub fn module_items(format: Format, symbols: &[Outlined]) -> String {
    let mut text = constant("BYTES", "[u8; _]");
    if format == Format::Obj {
        text += &constant("SECTIONS", &format!("&[{RUNTIME}::Section]"));
        text += &constant("EXPORTS", &format!("&[{RUNTIME}::Export]"));
        return text + &constant("IMPORTS", "&[&str]");
    }
    text.extend(["ORIGIN", "END", "ENTRY"].map(|name| constant(name, "u16")));
    text += &constant("PROGRAM", &format!("{RUNTIME}::Program"));
    let _ = write!(text, "pub mod {SYMBOLS} {{");
    let mut seen = HashSet::new();
    for Outlined { name, is_word } in symbols {
        let name = identifier(rust_spelling(name.as_bytes()));
        if seen.insert(name.clone()) {
            text += &constant(&name, if *is_word { "u16" } else { "_" });
        }
    }
    text + "}"
}

fn constant(name: &str, ty: &str) -> String {
    format!("pub const {name}: {ty} = loop {{}};")
}
