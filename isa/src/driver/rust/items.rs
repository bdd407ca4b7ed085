//! The items of a program's module.

use std::fmt::Write;

use super::check::checks;
use super::template::ByteTemplate;
use super::value::Within;
use super::{RUNTIME, SYMBOLS, names, tables};
use crate::asm::Assembled;
use crate::base::diagnostic::Diagnostics;
use crate::base::name::Name;
use crate::driver::request::{Caller, Product};
use crate::output::object::{Object, SectionKind};
use crate::program::formula::{Reference, Resolved};
use crate::program::image::{Image, Symbol};

/// The items, and warnings about symbols that get no constant.
pub fn module_items(product: &Product) -> (String, Diagnostics) {
    let (mut items, mut warnings) = (Items(String::new()), Diagnostics::default());
    items.bytes(product);
    match &product.assembled {
        Assembled::Image(image) => {
            items.addresses(image);
            items.symbols(&names::assign(&image.symbols, product.lints, &mut warnings));
            items.constant(
                "The segments, symbols and source lines, for emulators and debuggers.",
                &format!("PROGRAM: {RUNTIME}::Program"),
                &tables::program(image, &product.output),
            );
        }
        Assembled::Object(object) => items.object_tables(object),
    }
    // Each check is an item of its own, and so gets an error of its own.
    for check in checks(&product.assembled, Within::Module) {
        let _ = writeln!(items.0, "const _: () = {};", check.to_call());
    }
    match product.caller {
        // The items of a file would be linted as the user's own, unless a macro passed them on.
        Caller::Build => (format!("{RUNTIME}::items! {{\n{}}}\n", items.0), warnings),
        Caller::Macro | Caller::CommandLine => (items.0, warnings),
    }
}

struct Items(String);

impl Items {
    fn constant(&mut self, doc: &str, name_and_type: &str, value: &str) {
        let _ = writeln!(self.0, "/// {doc}\npub const {name_and_type} = {value};");
    }

    fn bytes(&mut self, Product { output, format, .. }: &Product) {
        self.constant(
            &format!("The output, in the format `{}`.", format.name()),
            &format!("BYTES: [u8; {}]", output.bytes.len()),
            &ByteTemplate::relocated(&output.bytes, &output.relocations)
                .to_array(Within::Module, &[]),
        );
    }

    fn addresses(&mut self, image: &Image) {
        let (origin, end) = (image.origin().resolved(), image.end().resolved());
        let mut address = |doc, name, value| {
            self.constant(doc, &format!("{name}: u16"), &Within::Module.address(value));
        };
        address("The lowest address of any byte.", "ORIGIN", &origin);
        address("The first free address after the program.", "END", &end);
        address("Where execution starts.", "ENTRY", image.entry.as_ref().unwrap_or(&origin));
    }

    fn symbols(&mut self, symbols: &[(String, &Symbol)]) {
        let text = &mut self.0;
        let _ = writeln!(text, "/// The global symbols.\npub mod {SYMBOLS} {{");
        for (name, symbol) in symbols {
            // `missing_docs` is one of the few lints that look into a macro's output.
            text.push_str(if symbol.is_label {
                "    /// A label.\n"
            } else {
                "    /// A value.\n"
            });
            let _ = write!(text, "    pub const {name}: ");
            let _ = match &symbol.value {
                Resolved::Known(value @ 0..=0xFFFF) => writeln!(text, "u16 = {value:#06x};"),
                Resolved::Known(value) => writeln!(text, "i32 = {value};"),
                value if symbol.is_label => {
                    writeln!(text, "u16 = {};", Within::Symbols.address(value))
                }
                // Only rustc knows whether this one is a `u16` or an `i32`.
                Resolved::Deferred(formula) => {
                    let value = Within::Symbols.value(formula, None);
                    let is_u16 = format!("super::{RUNTIME}::is_u16({value})");
                    writeln!(text, "super::{RUNTIME}::SymbolType<{{ {is_u16} }}> = {value} as _;")
                }
            };
        }
        text.push_str("}\n");
    }

    fn object_tables(&mut self, object: &Object) {
        let quoted = |name: &Name| format!("{:?}", String::from_utf8_lossy(name.as_bytes()));
        let (mut sections, mut exports, mut imports) = (Vec::new(), Vec::new(), Vec::new());
        for section in object.sections.iter().rev() {
            let (name, size) = (quoted(&section.name), section.size);
            let is_bss = section.kind == SectionKind::Bss;
            let is_constant = section.kind == SectionKind::Constant;
            sections.push(format!("{RUNTIME}::section({name}, {size}, {is_bss}, {is_constant})"));
            for export in section.distinct_exports().iter().rev() {
                let (symbol, offset) = (quoted(&export.name), export.offset);
                exports.push(format!("{RUNTIME}::export({symbol}, {name}, {offset})"));
            }
            for relocation in &section.relocations {
                for reference in relocation.formula.references() {
                    if let Reference::Import(name) = reference {
                        imports.push(quoted(name));
                    }
                }
            }
        }
        imports.sort_unstable();
        imports.dedup();

        let mut list = |doc, name, ty: &str, rows: &[String]| {
            self.constant(doc, &format!("{name}: &[{ty}]"), &format!("&[{}]", rows.join(", ")));
        };
        let (section, export) = (format!("{RUNTIME}::Section"), format!("{RUNTIME}::Export"));
        list("The sections, in source order.", "SECTIONS", &section, &sections);
        list("The symbols that other objects may use.", "EXPORTS", &export, &exports);
        list("The symbols that the linker must find, sorted.", "IMPORTS", "&str", &imports);
    }
}
