//! Symbols as Rust identifiers.

use std::collections::HashMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::base::name::rust_spelling;
use crate::program::image::Symbol;

/// A word from [`rust_spelling`], made raw if it is a keyword in any edition.
pub fn identifier(word: String) -> String {
    #[rustfmt::skip]
    let is_keyword = matches!(word.as_bytes(),
        b"abstract" | b"as" | b"async" | b"await" | b"become" | b"box" | b"break" | b"const"
        | b"continue" | b"do" | b"dyn" | b"else" | b"enum" | b"extern" | b"false" | b"final"
        | b"fn" | b"for" | b"gen" | b"if" | b"impl" | b"in" | b"let" | b"loop" | b"macro"
        | b"match" | b"mod" | b"move" | b"mut" | b"override" | b"priv" | b"pub" | b"ref"
        | b"return" | b"static" | b"struct" | b"trait" | b"true" | b"try" | b"type" | b"typeof"
        | b"unsafe" | b"unsized" | b"use" | b"virtual" | b"where" | b"while" | b"yield");
    if is_keyword { format!("r#{word}") } else { word }
}

/// An identifier for each symbol. If several would share one, only a symbol that is spelled exactly
/// so gets it, and the others draw a warning.
pub fn assign<'a>(
    symbols: &'a [Symbol],
    lints: Lints,
    warnings: &mut Diagnostics,
) -> Vec<(String, &'a Symbol)> {
    let words: Vec<(String, &Symbol)> =
        symbols.iter().map(|it| (rust_spelling(it.name.as_bytes()), it)).collect();
    let is_respelled = |word: &str, symbol: &Symbol| !symbol.name.is(word);
    // Only a word that some symbol was respelled to can be shared.
    let mut clashes: HashMap<&str, Vec<&Symbol>> = words
        .iter()
        .filter(|(word, symbol)| is_respelled(word, symbol))
        .map(|(word, _)| (word.as_str(), Vec::new()))
        .collect();
    for (word, symbol) in &words {
        if let Some(clashes) = clashes.get_mut(word.as_str()) {
            clashes.push(symbol);
        }
    }

    let mut assigned = Vec::with_capacity(words.len());
    for (word, symbol) in &words {
        let clashes = if is_respelled(word, symbol) { clashes.get(word.as_str()) } else { None };
        match clashes.into_iter().flatten().find(|other| other.name != symbol.name) {
            None => assigned.push((identifier(word.clone()), *symbol)),
            Some(other) => {
                let (name, other) = (&symbol.name, &other.name);
                let message =
                    format!("`{name}` has no constant: `{other}` would be `sym::{word}` too");
                let help = format!("rename one, or use `PROGRAM.symbol({:?})`", name.to_string());
                warnings
                    .warn(lints, Diagnostic::warning(Lint::SymbolClash, message).with_help(help));
            }
        }
    }
    assigned
}
