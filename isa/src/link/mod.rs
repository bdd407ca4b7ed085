//! The linker.

mod banks;
mod cross_bank;
mod inputs;
mod layout;
#[cfg(feature = "reports")]
mod map;
mod module;
mod relocate;
mod resolve;
mod review;
mod script;
mod select;
mod symbols;

pub use inputs::{LinkInputs, Wanted};
pub use script::{EntryPoint, Script, hexadecimal};

use self::layout::Layout;
use self::resolve::Resolver;
use self::select::Selection;
use self::symbols::SymbolValues;
use crate::base::diagnostic::{Diagnostics, Lints};
use crate::base::name::Name;
use crate::output::format::Format;
use crate::program::image::Image;

pub struct LinkOptions {
    pub format: Format,
    /// The name of an OS-9 module, unless an object gives one.
    pub name: Name,
    pub lints: Lints,
}

pub struct Link<'a> {
    pub image: Image,
    pub warnings: Diagnostics,
    /// The symbols and the layout, which are kept for the map.
    #[cfg_attr(not(feature = "reports"), expect(dead_code))]
    symbols: SymbolValues<'a>,
}

pub fn link<'a>(
    inputs: &'a LinkInputs,
    script: &Script,
    options: &LinkOptions,
) -> Result<Link<'a>, Diagnostics> {
    let selection = Selection::new(inputs, script);
    let mut warnings = selection.duplicate_exports(options.lints);
    let layout = Layout::new(&selection, script).map_err(|error| warnings.then(error))?;
    let about_banks = banks::check(script, &layout, &selection, options);
    warnings.append(about_banks.map_err(|errors| warnings.then(errors))?);
    let symbols = SymbolValues::new(selection, layout, script);
    if symbols.every_synthetic.len() > symbols.synthetic.len() {
        warnings.warn_all(options.lints, script.fixed_patterns.clone());
    }
    let resolver = Resolver::new(&symbols);
    let mut image =
        relocate::build_image(&resolver, script).map_err(|errors| warnings.then(errors))?;
    warnings.warn_all(options.lints, cross_bank::warnings(&resolver, &image));
    let about_layout =
        review::review(&symbols.layout, &symbols.selection, options.format, options.lints);
    warnings.append(about_layout);
    if options.format == Format::Os9 {
        module::wrap(&mut image, &symbols.selection, &options.name)
            .map_err(|e| warnings.then(e))?;
    }
    Ok(Link { image, warnings, symbols })
}
