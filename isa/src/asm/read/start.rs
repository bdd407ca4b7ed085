//! The start of reading: predefined symbols, the origin, and opening each source.

use std::path::Path;
use std::rc::Rc;

use super::margin;
use super::vocabulary::Vocabulary;
use crate::asm::expand::Stream;
use crate::asm::expand::input::Opener;
use crate::asm::namespace::Namespace;
use crate::asm::options::Options;
use crate::asm::parse::cursor::is_symbol_byte;
use crate::asm::space::structures::Structures;
use crate::asm::symbol::{Definition, SymbolKind};
use crate::asm::text::{Margin, Text, TextOrigin};
use crate::asm::value::{ArrayId, LazyValue, UnknownValue};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Name;
use crate::base::source::{self, Content, Source, folder_of};
use crate::program::formula::ConstantId;

/// Defines the symbols that the options give, and returns the origin.
pub fn predefine(options: &Options, names: &mut Namespace) -> Result<LazyValue, Diagnostic> {
    let definition = |kind, value| Definition::new(kind, value, options.pragmas);
    let define = |name: &Name, definition: Definition, names: &mut Namespace| match names.predefine(
        name.as_bytes(),
        definition,
        options.pragmas,
    ) {
        true => Ok(()),
        false => Err(Diagnostic::error(format!("`{name}` is given more than once"))),
    };
    for (name, number) in &options.defines {
        define(name, definition(SymbolKind::Variable, LazyValue::number(*number)), names)?;
    }
    let mut origin = LazyValue::number(options.origin.offset);
    for (index, name) in options.constants.iter().enumerate() {
        let id = ConstantId(index);
        let value = names.values.unknown(UnknownValue::Constant(id));
        if options.origin.base == Some(id) {
            origin = value.plus(options.origin.offset);
        }
        // The constant behind `origin` has a name for messages only.
        let is_symbol = name.as_bytes().iter().all(|&byte| is_symbol_byte(byte));
        if is_symbol && !options.arrays.iter().any(|array| array.is(id)) {
            define(name, definition(SymbolKind::Equate, value), names)?;
        }
    }
    for (index, array) in options.arrays.iter().enumerate() {
        let unlisted =
            |value| Definition { listed: false, ..definition(SymbolKind::Equate, value) };
        let value = names.values.unknown(UnknownValue::Array(ArrayId(index as u32)));
        define(&array.name, unlisted(value), names)?;
        let size = unlisted(LazyValue::number(array.size() as i32));
        define(&Name::new(format!("sizeof{{{}}}", array.name)), size, names)?;
    }
    Ok(origin)
}

/// Makes one of the sources the next to be read.
pub fn open(
    source: &Source,
    stream: &mut Stream<'_>,
    structures: &Structures,
) -> Result<(), Diagnostic> {
    let tag = source.tag;
    let (bytes, origin, margin, folder) = match &source.content {
        Content::File(path) => {
            let bytes = stream.finder.read_root(path).map_err(|error| error.tagged(tag))?;
            let written = Name::new(path.as_os_str().as_encoded_bytes());
            let origin = TextOrigin::File { written, path: source::shown(path).into() };
            (bytes, origin, Margin::Labels, folder_of(path))
        }
        Content::Inline(inline) => {
            let (mut bytes, mut starts) = (Vec::new(), Vec::new());
            for line in &inline.lines {
                bytes.extend_from_slice(&line.text);
                bytes.push(b'\n');
                starts.push((line.line, line.column));
            }
            let origin = TextOrigin::Inline { file: inline.file.as_str().into(), starts };
            let margin = margin::detect(inline, Vocabulary::of(stream, structures));
            (bytes, origin, margin, Path::new("."))
        }
    };
    let text = Text { bytes: Rc::new(bytes), origin, parent: None, margin, tag };
    let opened = stream.input.open(text, Opener::Options, Some(folder));
    opened.map_err(|exceeded| Diagnostic::error(exceeded.message()).tagged(tag))
}
