//! Builds an image from the encoded lines.

use super::encode::{EncodedProgram, address, resolve};
use super::options::Options;
use super::program::Program;
use super::statement::Statement;
use super::symbol::{Scope, SymbolKind};
use super::to_lines::add_line;
use crate::base::bank::Banks;
use crate::base::name::Name;
use crate::output::format::Format;
use crate::program::image::{Image, Piece, Producer, Symbol};
use crate::program::lines::LineTable;

pub fn to_image(program: &mut Program, code: &EncodedProgram, options: &Options) -> Image {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut lines = LineTable::default();
    let (mut first_raw_piece, mut has_bytes, mut start) = (0, false, options.origin);
    let mut may_join = false;
    for (index, &first_byte) in code.starts.iter().enumerate() {
        let line = &program.contents.lines[index];
        let address = address(line, &mut program.values).unwrap_or_default();
        if matches!(line.statement, Statement::Origin) && !has_bytes {
            (first_raw_piece, start, may_join) = (pieces.len(), address, false);
        }
        if line.length == 0 {
            continue;
        }
        let (length, is_emitted) = (line.length as usize, first_byte.is_some());
        match pieces.last_mut() {
            Some(last)
                if may_join && last.start.is_some() == is_emitted && last.end() == address =>
            {
                last.length += length;
            }
            _ => {
                // Only the format `image` has errors that point at a piece, so the others skip this
                // work unless debug information is wanted.
                let site = (options.format == Format::Image || options.debug_info).then(|| {
                    let span = program.texts.statement_span(line.place, line.operand);
                    Box::new(program.texts.locate(line.place, span))
                });
                let start = first_byte.map(|start| start as usize);
                pieces.push(Piece { address, length, start, section: None, site });
            }
        }
        (has_bytes, may_join) = (has_bytes || is_emitted, true);
        if options.debug_info {
            add_line(&mut lines, program, index, address.offset, is_emitted, options);
        }
    }
    if options.format == Format::Os9 {
        lines.forget_direct_addresses();
    }
    Image {
        producer: Producer::Assembler { first_raw_piece },
        bytes: code.bytes.clone(),
        pieces,
        relocations: code.relocations.iter().map(|(_, relocation)| relocation.clone()).collect(),
        entry: code.entry.clone(),
        symbols: if options.debug_info { global_symbols(program) } else { Vec::new() },
        lines,
        start,
        banks: Banks::default(),
    }
}

/// The global symbols, in source order. An unused equate may name an undefined symbol; it then has
/// no value, and is left out.
fn global_symbols(program: &mut Program) -> Vec<Symbol> {
    let Program { symbols, values, contents, .. } = program;
    let mut globals = Vec::new();
    for id in symbols.in_source_order() {
        let symbol = symbols.get(id);
        if let (Scope::GLOBAL, Some(definition)) = (symbol.scope, &symbol.definition)
            && let Some(value) = resolve(definition.value, values, symbols, &contents.sections)
        {
            let is_label = definition.kind == SymbolKind::Label;
            globals.push(Symbol { name: Name::new(symbols.name(id)), value, is_label, bank: None });
        }
    }
    globals
}
