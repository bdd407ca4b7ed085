//! The procedural macros behind [asm6809](https://docs.rs/asm6809). Depend on that crate.
//!
//! ```text
//! tokens -> invocation, arguments -> expand, which runs the engine -> emit -> tokens
//! ```

mod arguments;
mod bare;
mod condition;
mod constant;
mod editor;
mod emit;
mod expand;
mod expression;
mod formatting;
mod function;
mod generics;
mod grammar;
mod invocation;
mod literal;
mod place;
mod scope;
mod sites;
mod statement;
mod string;
mod testing;
mod value;

use asm6809_isa::rust;
use proc_macro::TokenStream;

use self::grammar::Kind;

/// Takes the path of the `asm6809` crate, what is known of `cfg` in brackets, and the user's tokens
/// in braces.
#[doc(hidden)]
#[proc_macro]
pub fn asm6809(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Kind::Assemble).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn link6809(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Kind::Link).into()
}

/// The rows of the generated tables, for the `asm6809` crate to read as the engine writes them.
#[doc(hidden)]
#[proc_macro]
pub fn layout(_: TokenStream) -> TokenStream {
    emit::lex(rust::LAYOUT_SOURCE).into()
}

/// The assembler's `Operator`, for the `asm6809` crate to apply to Rust constants.
#[doc(hidden)]
#[proc_macro]
pub fn operator(_: TokenStream) -> TokenStream {
    emit::lex(rust::OPERATOR_SOURCE).into()
}
