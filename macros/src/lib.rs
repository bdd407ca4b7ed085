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
