//! The generator of Rust source, which the macros and `Build` share.
//!
//! The code relies on names that the caller supplies: [`RUNTIME`], for the hidden module of the
//! `asm6809` crate, and a [`constant_name`] for each Rust constant. In a module those belong to the
//! type [`CONSTANTS`], and in an expression they are variables.

mod check;
mod items;
mod names;
pub mod outline;
mod tables;
mod template;
mod value;

pub use items::module_items;

use self::template::ByteTemplate;
use self::value::Within;
use crate::driver::request::Product;
use crate::program::formula::ConstantId;

pub const RUNTIME: &str = "__asm6809";
pub const CONSTANTS: &str = "__Constants";

/// Silences lints on generated items, which a user never wrote and need not use.
pub const ALLOW: &str = "#[allow(dead_code, unreachable_pub, unused_imports, clippy::all, \
                         clippy::pedantic, clippy::nursery, clippy::restriction)]";

pub fn constant_name(id: ConstantId) -> String {
    format!("__c{}", id.0)
}

/// The output as an array expression, for a macro that is used as an expression.
pub fn expression(product: &Product) -> String {
    let checks = check::checks(&product.assembled, Within::Block);
    let output = ByteTemplate::relocated(&product.output.bytes, &product.output.relocations);
    output.to_array(Within::Block, &checks)
}
