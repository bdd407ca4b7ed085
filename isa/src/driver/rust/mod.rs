//! The generator of Rust source, which the macros and `Build` share.
//!
//! The code relies on names that the caller supplies: [`RUNTIME`], for the hidden module of the
//! `asm6809` crate, and a [`constant_name`] for each Rust constant. In a module those belong to the
//! type [`CONSTANTS`], and in an expression they are variables.
//!
//! The code has no `allow`, which would be an error in a crate that forbids the lint. Lints pass
//! over it since it is the output of another crate's macro.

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
/// The name of the module that holds the symbols.
pub const SYMBOLS: &str = "sym";

pub fn constant_name(id: ConstantId) -> String {
    format!("__c{}", id.0)
}

/// The output as an array expression, for a macro that is used as an expression.
pub fn expression(product: &Product) -> String {
    let checks = check::checks(&product.assembled, Within::Block);
    let output = ByteTemplate::relocated(&product.output.bytes, &product.output.relocations);
    output.to_array(Within::Block, &checks)
}
