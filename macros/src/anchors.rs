//! The way back from the engine's tags and positions to the user's tokens.

use asm6809_isa::base::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Error;

use crate::lexeme::Lexeme;

/// The tokens from the first to the last. Stable Rust cannot join them into one span.
#[derive(Clone, Copy)]
pub struct SpanRange {
    pub first: Span,
    pub last: Span,
}

impl From<Span> for SpanRange {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl SpanRange {
    pub fn error(self, message: &str) -> Error {
        let ends = [self.first, self.last].map(|span| Ident::new("end", span).into_token_stream());
        Error::new_spanned(TokenStream::from_iter(ends), message)
    }

    /// A macro on stable Rust has no warnings of its own, but it can use a deprecated item.
    fn warning(self, message: &str) -> TokenStream {
        let [declared, used] =
            [Span::call_site(), self.first].map(|span| Ident::new("assembler_warning", span));
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const #declared: () = ();
                #used
            };
        }
    }
}

/// What a tag stands for.
struct Anchor {
    tokens: SpanRange,
    /// The lexemes of bare lines, among which a diagnostic can point at the very token.
    lexemes: Vec<Lexeme>,
}

/// The anchor of each tag. Tag 0 is the whole macro call.
pub struct Anchors(Vec<Anchor>);

impl Default for Anchors {
    fn default() -> Self {
        Self(vec![Anchor { tokens: Span::call_site().into(), lexemes: Vec::new() }])
    }
}

impl Anchors {
    /// Chooses the token to blame for what no one argument has done.
    pub fn set_whole(&mut self, span: Span) {
        self.0[0].tokens = span.into();
    }

    pub fn tag(&mut self, tokens: impl Into<SpanRange>) -> usize {
        self.tag_bare(tokens, Vec::new())
    }

    pub fn tag_bare(&mut self, tokens: impl Into<SpanRange>, lexemes: Vec<Lexeme>) -> usize {
        self.0.push(Anchor { tokens: tokens.into(), lexemes });
        self.0.len() - 1
    }

    pub fn bare_blocks(&self) -> impl Iterator<Item = &Vec<Lexeme>> {
        self.0.iter().map(|anchor| &anchor.lexemes).filter(|lexemes| !lexemes.is_empty())
    }

    /// Where a bare line has `name` before a colon, or else first has it at all.
    pub fn label(&self, name: &str) -> Option<Span> {
        let pairs = || {
            self.bare_blocks()
                .flat_map(|lexemes| lexemes.windows(2))
                .filter(|it| it[0].text == name)
        };
        pairs().find(|pair| pair[1].text == ":").or_else(|| pairs().next()).map(|pair| pair[0].span)
    }

    pub fn report_all(&self, diagnostics: &Diagnostics) -> TokenStream {
        diagnostics.iter().map(|it| self.report(it)).collect()
    }

    pub fn report(&self, diagnostic: &Diagnostic) -> TokenStream {
        let tag = diagnostic.location.as_ref().map(|at| at.tag).or(diagnostic.tag).unwrap_or(0);
        let (tokens, text) = match self.exact_tokens(tag, diagnostic) {
            // rustc shows the excerpt itself.
            Some(tokens) => (tokens, diagnostic.clone().at(None).embedded()),
            None => (self.0[tag].tokens, diagnostic.embedded()),
        };
        match diagnostic.is_error() {
            true => tokens.error(&text).into_compile_error(),
            false => tokens.warning(&text),
        }
    }

    fn exact_tokens(&self, tag: usize, diagnostic: &Diagnostic) -> Option<SpanRange> {
        let at = diagnostic.location.as_ref().filter(|at| at.inline)?;
        let (start, end) = (at.column as usize, at.column as usize + at.underline.1.max(1));
        let line = || self.0[tag].lexemes.iter().filter(|lexeme| lexeme.line == at.line as usize);
        let first = line().rfind(|lexeme| lexeme.column <= start).or_else(|| line().next())?;
        let last = line().rfind(|lexeme| lexeme.column < end).unwrap_or(first);
        Some(SpanRange { first: first.span, last: last.span })
    }
}
