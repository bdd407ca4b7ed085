//! Errors and warnings, as tokens that make rustc show them.

use asm6809_isa::base::diagnostic::Diagnostic;
use proc_macro::{Ident, Literal, Span, TokenStream};

pub type Result<T> = std::result::Result<T, Error>;

/// A mistake in the tokens of a macro call.
pub struct Error {
    tokens: TokenRange,
    message: String,
}

impl Error {
    pub fn new(tokens: impl Into<TokenRange>, message: &str) -> Self {
        Self { tokens: tokens.into(), message: message.to_owned() }
    }

    /// The engine's complaint about the argument at `span`.
    pub fn from_engine(span: Span, diagnostic: &Diagnostic) -> Self {
        Self::new(span, &diagnostic.embedded())
    }

    pub fn into_compile_error(self) -> TokenStream {
        self.tokens.error(&self.message)
    }
}

/// The tokens from the first to the last. Stable Rust cannot join them into one span.
#[derive(Clone, Copy)]
pub struct TokenRange {
    pub first: Span,
    pub last: Span,
}

impl From<Span> for TokenRange {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl TokenRange {
    pub fn error(self, message: &str) -> TokenStream {
        let mut message = Literal::string(message);
        message.set_span(self.last);
        let mut tokens = tokens_at!(self.first, ::core::compile_error!);
        tokens.extend(tokens_at!(self.last, { #message }));
        tokens
    }

    /// A macro on stable Rust has no warnings of its own, but it can use a deprecated item.
    pub fn warning(self, message: &str) -> TokenStream {
        let name = Ident::new("assembler_warning", self.first);
        tokens! {
            const _: () = {
                #[deprecated(note = #message)]
                #[allow(non_upper_case_globals)]
                const #name: () = ();
                #name
            };
        }
    }
}
