//! Runs the engine, and the tests.

use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{HostFiles, SOURCE_DATE};
use asm6809_isa::driver::rust;
use proc_macro2::TokenStream;
use quote::quote;

use crate::arguments::Arguments;
use crate::condition::Conditions;
use crate::gaps::{self, Guess};
use crate::invocation::Invocation;
use crate::keyword::Macro;
use crate::{editor, emit, formatting};

pub fn expand(input: TokenStream, called: Macro) -> TokenStream {
    let invocation = match Invocation::split(input) {
        Ok(invocation) => invocation,
        Err(error) => return error.into_compile_error(),
    };
    let mut conditions = Conditions::new(invocation.verdicts.clone());
    let arguments = Arguments::parse(&invocation, called, Guess::Blank, &mut conditions);
    if let Some(condition) = conditions.undecided() {
        return invocation.fork(called.name(), &condition);
    }
    let mut files = HostFiles::in_crate(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let arguments = arguments.and_then(|it| formatting::check(&invocation, &it).map(|()| it));
    let arguments = match arguments {
        Ok(blank) if blank.gaps.first_guessed.is_some() => {
            if invocation.enclosure.is_none() {
                return invocation.widened(called.name());
            }
            let mut conditions = Conditions::new(invocation.verdicts.clone());
            Arguments::parse(&invocation, called, Guess::Comment, &mut conditions)
                .and_then(|comment| gaps::settle(blank, comment, &mut files))
        }
        other => other,
    };
    match arguments {
        Ok(arguments) => assemble(&invocation, arguments, files),
        Err(error) => emit::failure(&invocation, error.into_compile_error()),
    }
}

fn assemble(
    invocation: &Invocation,
    mut arguments: Arguments,
    mut files: HostFiles,
) -> TokenStream {
    if let Some(module) = &invocation.module {
        arguments.request.name = Name::new(module.name.to_string());
        arguments.anchors.set_whole(module.name.span());
    }

    if editor::lacks_positions() && arguments.rebuilt().next().is_some() {
        let code = match invocation.module {
            Some(_) => rust::outline::module_items(
                arguments.request.format,
                &arguments.request.outline(&mut files),
            ),
            None => rust::outline::expression(),
        };
        return emit::success(invocation, &arguments, TokenStream::new(), &code, None);
    }
    let outcome = arguments.request.run(&mut files);
    let product = match outcome {
        Ok(product) => product,
        Err(diagnostics) => {
            let mut items = watch(&files, &arguments.strings.variables);
            // An error must come last, or an expression would have the type of a warning.
            for is_error in [false, true] {
                for diagnostic in diagnostics.iter().filter(|it| it.is_error() == is_error) {
                    items.extend(arguments.anchors.report(diagnostic));
                }
            }
            return emit::failure(invocation, items);
        }
    };
    let (code, clashes) = match invocation.module {
        Some(_) => rust::module_items(&product),
        None => (rust::expression(&product), Default::default()),
    };
    let mut items = arguments.anchors.report_all(&product.warnings);
    items.extend(arguments.anchors.report_all(&clashes));
    items.extend(arguments.tests.run(&arguments.request, &product, &mut arguments.anchors));
    items.extend(watch(&files, &arguments.strings.variables));
    emit::success(invocation, &arguments, items, &code, Some(product.output.bytes.len()))
}

/// Makes the crate depend on every file and environment variable that was read.
fn watch(files: &HostFiles, variables: &[String]) -> TokenStream {
    let mut items = TokenStream::new();
    for path in files.files_read() {
        if let Ok(path) = std::path::absolute(path)
            && path.is_file()
            && let Some(path) = path.to_str()
        {
            items.extend(quote! { const _: &[u8] = ::core::include_bytes!(#path); });
        }
    }
    let date = files.has_told_date().then_some(SOURCE_DATE);
    for variable in variables.iter().map(String::as_str).chain(date) {
        items.extend(quote! {
            const _: ::core::option::Option<&str> = ::core::option_env!(#variable);
        });
    }
    items
}
