//! The tests of a macro: read once the program has assembled, and run.

use asm6809_isa::asm::Assembled;
use asm6809_isa::diagnostic::Lint;
use asm6809_isa::request::Product;
use asm6809_isa::testing::{Statement, Subject, Suite, Test};
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::Result;
use syn::parse::{ParseStream, Parser};
use syn::token::Brace;

use crate::arguments::Arguments;
use crate::scope::Scope;
use crate::sites::Extent;
use crate::statement::open_block;

/// A test, a proof or `setup`. It waits for the program, whose symbols decide what some words mean.
pub struct Unread {
    name: Ident,
    body: TokenTree,
}

impl Unread {
    /// `input` has its braces next.
    pub fn new(name: Ident, input: ParseStream<'_>) -> Result<Self> {
        match input.peek(Brace) {
            true => Ok(Self { name, body: input.parse()? }),
            false => Err(input.error("expected curly braces")),
        }
    }

    fn read(&self, scope: &mut Scope<'_>) -> Result<Vec<Statement>> {
        (|input: ParseStream<'_>| open_block(scope, input)).parse2(self.body.clone().into())
    }
}

/// Gives the errors and warnings.
pub fn run(arguments: &mut Arguments, product: &Product) -> TokenStream {
    let Arguments { request, setups, tests, sites, strings, .. } = arguments;
    let Assembled::Image(image) = &product.assembled else {
        let message = "an object has no addresses to run at\n = help: test it in `link6809!`";
        return tests
            .iter()
            .map(|(_, test)| Extent::from(test.name.span()).error(message))
            .collect();
    };
    if tests.is_empty() && setups.is_empty() && !product.lints.asks_for(Lint::Untested) {
        return TokenStream::new();
    }
    let subject = Subject::new(image, &product.output.filler, request, product.lints);
    let mut scope = Scope { subject: Some(&subject), ..Scope::new(sites, strings) };
    let mut setup = Vec::new();
    for block in setups {
        match block.read(&mut scope) {
            Ok(statements) => setup.extend(statements),
            Err(error) => return error.into_compile_error(),
        }
    }

    let (variables, mentions) = (scope.variables.clone(), scope.mentions.clone());
    let (mut suite, mut tokens) = (Suite::new(&subject), TokenStream::new());
    for &(kind, ref test) in tests.iter() {
        let (variables, mentions) = (variables.clone(), mentions.clone());
        let mut scope =
            Scope { subject: Some(&subject), variables, mentions, ..Scope::new(sites, strings) };
        match test.read(&mut scope) {
            Ok(own) => {
                let (name, body) = (test.name.to_string(), [setup.clone(), own].concat());
                let (site, mentions) = (scope.sites.tag(test.name.span()), scope.mentions);
                let diagnostics = suite.run(&Test { kind, name, site, body, mentions });
                tokens.extend(diagnostics.iter().map(|it| sites.report(it)));
            }
            Err(error) => {
                suite.skip();
                tokens.extend(error.into_compile_error());
            }
        }
    }
    tokens.extend(suite.finish().iter().map(|it| sites.report(it)));
    tokens
}
