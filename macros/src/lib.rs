//! The procedural macros behind [asm6809](https://docs.rs/asm6809). Depend on that crate.
//!
//! ```text
//! tokens -> invocation, arguments -> expand, which runs the engine -> emit -> tokens
//!                         `--> adapter, which hands tests to the engine's parser
//! ```

mod adapter;
mod anchors;
mod arguments;
mod arithmetic;
mod bare;
mod condition;
mod constant;
mod editor;
mod emit;
mod expand;
mod formatting;
mod fragment;
mod generics;
mod grammar;
mod invocation;
mod keyword;
mod lexeme;
mod literal;
mod nesting;
mod string;
mod testing;
mod value;

use proc_macro::TokenStream;

use self::keyword::Macro;

/// Takes the path of the `asm6809` crate, what is known of `cfg` in brackets, and the user's tokens
/// in braces.
#[doc(hidden)]
#[proc_macro]
pub fn asm6809(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Macro::Asm6809).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn link6809(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Macro::Link6809).into()
}
