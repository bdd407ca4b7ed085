//! The tokens that a macro call expands to.

use asm6809_isa::driver::rust;
use proc_macro::{Ident, Span, TokenStream};

use crate::arguments::Arguments;
use crate::constant::{self, Constant};
use crate::editor;
use crate::invocation::Invocation;
use crate::syntax::Error;

/// The generator's `code` after other `items`, with the names that it relies on. `length` is
/// that of the output, if it is known.
pub fn success(
    Invocation { module, runtime, .. }: &Invocation,
    arguments: &Arguments,
    mut items: TokenStream,
    code: &str,
    length: Option<usize>,
) -> TokenStream {
    let definition =
        |name: &str| arguments.anchors.label(name).or(module.as_ref().map(|it| it.brace));
    let code = editor::respanned(lex(code), &definition);
    let alias = Ident::new(rust::RUNTIME, Span::call_site());
    items.extend(tokens! { #[allow(unused_imports)] use #runtime::__private as #alias; });
    let (constants, request) = (&arguments.constants, &arguments.request);
    let Some(module) = module else {
        let variables = constant::variables(constants, request, runtime);
        return match length.filter(|_| !constants.iter().any(Constant::may_be_generic)) {
            Some(length) => {
                tokens! {{ #items const __BYTES: [u8; #length] = { #variables #code }; __BYTES }}
            }
            None => tokens! {{ #items const { #variables #code } }},
        };
    };
    let (holder, values) = constant::items(constants, request, runtime, &module.name);
    let mut tokens = module.around(tokens! { #items #code #holder });
    if !values.is_empty() {
        // They stand outside the module, where the user's names are in scope.
        for condition in module.attributes("cfg") {
            tokens.extend(tokens!(# #condition));
        }
        tokens.extend(values);
    }
    tokens
}

/// rustc reports no missing item of a module that holds a `compile_error!`, and no mismatch of a
/// block that ends in one, so a failure has no follow-on errors.
pub fn failure(invocation: &Invocation, errors: TokenStream) -> TokenStream {
    match &invocation.module {
        Some(module) => module.around(errors),
        None => tokens! {{ #errors }},
    }
}

pub fn lex(text: &str) -> TokenStream {
    match text.parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) => Error::new(Span::call_site(), &error.to_string()).into_compile_error(),
    }
}
