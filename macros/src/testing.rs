//! The tests of a macro: read once the program has assembled, and run.

use asm6809_isa::base::diagnostic::Lint;
use asm6809_isa::driver::request::Product;
use asm6809_isa::testing::Suite;
use proc_macro::TokenStream;

use crate::arguments::Arguments;
use crate::syntax::{Setup, TokenRange};

/// Gives the errors and warnings.
pub fn run(arguments: &mut Arguments, product: &Product) -> TokenStream {
    let Arguments { request, setups, tests, anchors, strings, .. } = arguments;
    if tests.is_empty() && setups.is_empty() && !product.lints.asks_for(Lint::Untested) {
        return TokenStream::new();
    }
    let Some(subject) = request.subject(product) else {
        let message = "an object has no addresses to run at\n = help: test it in `link6809!`";
        return tests
            .iter()
            .map(|(_, test)| TokenRange::from(test.name.span).error(message))
            .collect();
    };
    let setup = match Setup::parse(setups, &subject, anchors, strings) {
        Ok(setup) => setup,
        Err(error) => return error.into_compile_error(),
    };

    let (mut suite, mut tokens) = (Suite::new(&subject), TokenStream::new());
    for (kind, block) in tests {
        match setup.parse_test(*kind, block, anchors, strings) {
            Ok(test) => tokens.extend(anchors.report_all(&suite.run(&test))),
            Err(error) => {
                suite.skip();
                tokens.extend(error.into_compile_error());
            }
        }
    }
    tokens.extend(anchors.report_all(&suite.finish()));
    tokens
}
