//! A product as Rust source: the one generator behind the macros and `Build`.
//!
//! The code relies on names that the caller supplies: [`RUNTIME`], for the hidden module of the
//! `asm6809` crate, and a [`constant_name`] for each Rust constant. In a module those belong to the
//! type [`CONSTANTS`], and in an expression they are variables.

mod late;
mod names;
pub mod outline;
mod tables;

pub use names::spelled;

use std::fmt::Write;

use self::late::{Late, Within};
use crate::asm::Assembled;
use crate::diagnostic::Diagnostics;
use crate::formula::{ConstantId, Reference, Resolved};
use crate::image::{Image, Symbol};
use crate::name::Name;
use crate::object::{Object, SectionKind};
use crate::request::Product;
use crate::sort;

pub const RUNTIME: &str = "__asm6809";
pub const CONSTANTS: &str = "__Constants";

/// A user is free to ignore an item, and never wrote it.
pub const ALLOW: &str = "#[allow(dead_code, unreachable_pub, unused_imports, clippy::all, \
                         clippy::pedantic, clippy::nursery, clippy::restriction)]";

pub fn constant_name(id: ConstantId) -> String {
    format!("__c{}", id.0)
}

/// The inside of a block whose value is the output, for a macro that is an expression.
pub fn expression(product: &Product) -> String {
    let mut late = Late::new(&product.assembled, Within::Block);
    let bytes = late.relocated(&product.output.bytes, &product.output.relocations);
    late.statement() + &bytes
}

/// The items of a module, and warnings about symbols that get no constant.
pub fn module_items(product: &Product) -> (String, Diagnostics) {
    let mut module =
        Module { text: String::new(), late: Late::new(&product.assembled, Within::Module) };
    let bytes = module.late.relocated(&product.output.bytes, &product.output.relocations);
    let doc = format!("The output, in the format `{}`.", product.format.name());
    module.constant(&doc, "BYTES", &format!("[u8; {}]", product.output.bytes.len()), &bytes);
    let mut warnings = Diagnostics::default();
    match &product.assembled {
        Assembled::Image(image) => {
            module.addresses(image);
            module.symbols(names::assign(&image.symbols, product.lints, &mut warnings));
            let program = tables::program(image, &product.output.filler, &mut module.late);
            let doc = "The segments, symbols and source lines, for emulators and debuggers.";
            module.constant(doc, "PROGRAM", &format!("{RUNTIME}::Program"), &program);
        }
        Assembled::Object(object) => module.object_tables(object),
    }
    (module.text + &module.late.items(), warnings)
}

struct Module<'a> {
    text: String,
    late: Late<'a>,
}

impl Module<'_> {
    fn constant(&mut self, doc: &str, name: &str, ty: &str, value: &str) {
        let _ = writeln!(self.text, "#[doc = {doc:?}]\n{ALLOW}\npub const {name}: {ty} = {value};");
    }

    fn addresses(&mut self, image: &Image) {
        let origin = image.origin().resolved();
        let entry = image.entry.clone().unwrap_or(origin.clone());
        for (doc, name, value) in [
            ("The lowest address of any byte.", "ORIGIN", origin),
            ("The first free address after the program.", "END", image.end().resolved()),
            ("Where execution starts.", "ENTRY", entry),
        ] {
            self.constant(doc, name, "u16", &late::address(&value, Within::Module));
        }
    }

    fn symbols(&mut self, symbols: Vec<(String, &Symbol)>) {
        let text = &mut self.text;
        let _ = writeln!(text, "#[doc = \"The global symbols.\"]\n{ALLOW}");
        text.push_str("#[allow(missing_docs, non_upper_case_globals)]\npub mod sym {\n");
        for (name, symbol) in symbols {
            let _ = match &symbol.value {
                Resolved::Known(value @ 0..=0xFFFF) => {
                    writeln!(text, "    pub const {name}: u16 = {value:#06x};")
                }
                Resolved::Known(value) => writeln!(text, "    pub const {name}: i32 = {value};"),
                value if symbol.is_label => {
                    writeln!(
                        text,
                        "    pub const {name}: u16 = {};",
                        late::address(value, Within::Symbols)
                    )
                }
                // Only rustc knows whether this one is a `u16` or an `i32`.
                Resolved::Deferred(formula) => {
                    let value = late::value(formula, Within::Symbols, None);
                    let pick =
                        format!("super::{RUNTIME}::Pick<{{ super::{RUNTIME}::is_u16({value}) }}>");
                    let ty = format!("<{pick} as super::{RUNTIME}::Picked>::Type");
                    writeln!(text, "    pub const {name}: {ty} = ({value}) as _;")
                }
            };
        }
        text.push_str("}\n");
    }

    fn object_tables(&mut self, object: &Object) {
        let text = |name: &Name| format!("{:?}", String::from_utf8_lossy(name.as_bytes()));
        let (mut sections, mut exports, mut imports) = (Vec::new(), Vec::new(), Vec::new());
        for section in object.sections.iter().rev() {
            let (name, size) = (text(&section.name), section.size);
            let [bss, constant] =
                [SectionKind::Bss, SectionKind::Constant].map(|it| section.kind == it);
            sections.push(format!("{RUNTIME}::section({name}, {size}, {bss}, {constant})"));
            exports.extend(section.distinct_exports().iter().rev().map(|export| {
                format!("{RUNTIME}::export({}, {name}, {})", text(&export.name), export.offset)
            }));
            for reference in section.relocations.iter().flat_map(|it| it.formula.references()) {
                if let Reference::Import(name) = reference {
                    imports.push(text(name));
                }
            }
        }
        sort::by(&mut imports, Ord::cmp);
        imports.dedup();
        for (doc, name, ty, rows) in [
            ("The sections, in source order.", "SECTIONS", format!("{RUNTIME}::Section"), sections),
            (
                "The symbols that other objects may use.",
                "EXPORTS",
                format!("{RUNTIME}::Export"),
                exports,
            ),
            (
                "The symbols that the linker must find, sorted.",
                "IMPORTS",
                "&str".to_owned(),
                imports,
            ),
        ] {
            self.constant(doc, name, &format!("&[{ty}]"), &format!("&[{}]", rows.join(", ")));
        }
    }
}
