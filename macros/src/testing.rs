//! The tests of a macro: kept as tokens until the program has assembled, and then run.

use asm6809_isa::base::diagnostic::Lint;
use asm6809_isa::driver::request::{Product, Request};
use asm6809_isa::testing::{Block, Setup, Suite, SyntaxError, TestKind, TokenSpan};
use proc_macro2::{Ident, Span, TokenStream};
use syn::Result;
use syn::parse::ParseStream;
use syn::token::Brace;

use crate::adapter::Adapter;
use crate::anchors::{Anchors, SpanRange};
use crate::condition::Conditions;
use crate::string::Strings;

#[derive(Default)]
pub struct Tests {
    pub setups: Vec<Block>,
    pub tests: Vec<(TestKind, Block)>,
    /// The span of each token of those blocks.
    spans: Vec<Span>,
}

impl Tests {
    /// Reads the braces that follow `name`.
    pub fn block(
        &mut self,
        name: &Ident,
        input: ParseStream<'_>,
        conditions: &mut Conditions,
        strings: &mut Strings,
    ) -> Result<Block> {
        if !input.peek(Brace) {
            return Err(input.error("expected curly braces"));
        }
        let span = TokenSpan { start: self.spans.len(), end: self.spans.len() + 1 };
        self.spans.push(name.span());
        let body = Adapter::new(&mut self.spans, conditions, strings).convert(input)?;
        Ok(Block { name: name.to_string(), span, body })
    }

    /// Gives the errors and warnings.
    pub fn run(&self, request: &Request, product: &Product, anchors: &mut Anchors) -> TokenStream {
        let Self { setups, tests, .. } = self;
        if tests.is_empty() && setups.is_empty() && !product.lints.asks_for(Lint::Untested) {
            return TokenStream::new();
        }
        let Some(subject) = request.subject(product) else {
            let message = "an object has no addresses to run at\n = help: test it in `link6809!`";
            let refuse = |test: &Block| self.report(&SyntaxError::new(test.span, message));
            return tests.iter().map(|(_, test)| refuse(test)).collect();
        };
        let setup = match Setup::parse(setups, &subject, &mut |it| anchors.tag(self.range(it))) {
            Ok(setup) => setup,
            Err(error) => return self.report(&error),
        };

        let (mut suite, mut tokens) = (Suite::new(&subject), TokenStream::new());
        for (kind, block) in tests {
            match setup.parse_test(*kind, block, &mut |it| anchors.tag(self.range(it))) {
                Ok(test) => tokens.extend(anchors.report_all(&suite.run(&test))),
                Err(error) => {
                    suite.skip();
                    tokens.extend(self.report(&error));
                }
            }
        }
        tokens.extend(anchors.report_all(&suite.finish()));
        tokens
    }

    fn range(&self, span: TokenSpan) -> SpanRange {
        SpanRange { first: self.spans[span.start], last: self.spans[span.end - 1] }
    }

    fn report(&self, error: &SyntaxError) -> TokenStream {
        self.range(error.span).error(&error.message).into_compile_error()
    }
}
