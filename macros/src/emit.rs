//! The tokens that a macro call expands to.

use asm6809_isa::driver::rust;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Error;

use crate::arguments::Arguments;
use crate::constant::{self, Constant};
use crate::editor;
use crate::invocation::{Invocation, ModuleHeader};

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
        |name: &str| arguments.anchors.label(name).or(module.as_ref().map(|it| it.braces.open()));
    let code = editor::respanned(lex(code), &definition);
    let alias = Ident::new(rust::RUNTIME, Span::call_site());
    items.extend(quote! { use #runtime::__private as #alias; });
    let (constants, request) = (&arguments.constants, &arguments.request);
    let Some(module) = module else {
        let variables = constant::variables(constants, request, runtime);
        return match length.filter(|_| !constants.iter().any(Constant::may_be_generic)) {
            Some(length) => {
                quote! {{ #items const __BYTES: [u8; #length] = { #variables #code }; __BYTES }}
            }
            None => quote! {{ #items const { #variables #code } }},
        };
    };
    if constants.is_empty() {
        return module.around(quote! { #items #code });
    }
    let holder = Ident::new(rust::CONSTANTS, Span::call_site());
    let mut tokens = module.around(quote! { #items #code pub(super) struct #holder; });
    // The values stand outside the module, where the user's names are in scope.
    let (conditions, import) = (module.attributes("cfg"), import_holder(module, runtime));
    let values = constant::associated(constants, request, runtime, &holder);
    tokens.extend(quote! { #(#conditions)* const _: () = { #import #values }; });
    tokens
}

/// Items that bring the type that holds a module's constants into scope.
fn import_holder(module: &ModuleHeader, runtime: &TokenStream) -> TokenStream {
    let mut name = module.name.clone();
    name.set_span(Span::call_site());
    match module.may_be_deprecated() {
        // The type is deprecated with its module, and only a derive may name it without a warning.
        true => quote! { #[derive(#runtime::__private::HolderAlias)] enum __Module { #name } },
        false => holder_alias(&name.to_string()),
    }
}

/// An alias of the type that holds the constants of `module`.
pub fn holder_alias(module: &str) -> TokenStream {
    editor::respanned(lex(&format!("type {0} = {module}::{0};", rust::CONSTANTS)), &|_| None)
}

/// The generator's code from a file, with the spans that it would have in [`success`].
pub fn adopted(code: TokenStream) -> TokenStream {
    editor::respanned(lex(&code.to_string()), &|_| None)
}

/// rustc reports no missing item of a module that holds a `compile_error!`, and no mismatch of a
/// block that ends in one, so a failure has no follow-on errors.
pub fn failure(invocation: &Invocation, errors: TokenStream) -> TokenStream {
    match &invocation.module {
        Some(module) => module.around(errors),
        None => quote! {{ #errors }},
    }
}

/// Lexes with rustc's lexer alone. `proc-macro2` would first lex the text itself, unoptimised.
pub fn lex(text: &str) -> TokenStream {
    match text.parse::<proc_macro::TokenStream>() {
        Ok(tokens) => tokens.into(),
        Err(error) => Error::new(Span::call_site(), error).into_compile_error(),
    }
}
