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
mod excerpt;
mod expand;
mod formatting;
mod fragment;
mod gaps;
mod generics;
mod grammar;
mod invocation;
mod keyword;
mod lexeme;
mod lints;
mod literal;
mod nesting;
mod string;
mod testing;
mod value;

use proc_macro::{TokenStream, TokenTree};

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

/// Gives back the items that `Build` has written, as its own output, which lints pass over.
#[doc(hidden)]
#[proc_macro]
pub fn items(input: TokenStream) -> TokenStream {
    emit::adopted(input.into()).into()
}

/// Takes an enum whose one variant is the name of a program's module, and gives an alias of the
/// type that holds its constants.
#[doc(hidden)]
#[proc_macro_derive(HolderAlias)]
pub fn holder_alias(input: TokenStream) -> TokenStream {
    match input.into_iter().last() {
        Some(TokenTree::Group(name)) => emit::holder_alias(&name.stream().to_string()).into(),
        _ => TokenStream::new(),
    }
}
