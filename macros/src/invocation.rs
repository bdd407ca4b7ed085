//! The outer shape of a macro call: an expression, or a module.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::token::Brace;
use syn::{Attribute, Result, Token, Visibility, braced};

pub struct Invocation {
    /// The `asm6809` crate, under whatever name the user gave it.
    pub runtime: TokenStream,
    /// Whether each `cfg` condition holds, for those that rustc has decided so far.
    pub verdicts: Vec<bool>,
    /// All that the user wrote.
    pub whole: TokenStream,
    pub module: Option<ModuleHeader>,
    /// The arguments.
    pub body: TokenStream,
}

pub struct ModuleHeader {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    pub name: Ident,
    /// The opening brace.
    pub brace: Span,
}

impl Invocation {
    /// `input` is the runtime's path, the verdicts in brackets, and the user's tokens in braces.
    pub fn split(input: TokenStream) -> Result<Self> {
        let mut path = Vec::from_iter(input);
        let [whole, verdicts] = [path.pop(), path.pop()].map(|token| match token {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        });
        let verdicts = verdicts.into_iter().map(|it| it.to_string() == "true").collect();
        let (module, body) = header_and_body.parse2(whole.clone())?;
        Ok(Self { runtime: TokenStream::from_iter(path), verdicts, whole, module, body })
    }

    /// This call of the macro `name` twice over, for rustc to keep one by the condition.
    pub fn fork(&self, name: &str, condition: &TokenStream) -> TokenStream {
        let Self { runtime, verdicts, whole, .. } = self;
        let name = Ident::new(name, Span::call_site());
        let [holds, fails] = [true, false].map(|verdict| {
            quote! { #runtime::__private::#name! { #runtime [#(#verdicts)* #verdict] { #whole } } }
        });
        // Clippy has a lint against `not(test)`, which the user did not write.
        let unless = quote!(#[cfg_attr(all(#condition), cfg(any()))]);
        match self.module {
            Some(_) => quote! { #[cfg(#condition)] #holds #unless #fails },
            None => quote! {{ #[cfg(#condition)] { #holds } #unless { #fails } }},
        }
    }
}

fn header_and_body(input: ParseStream<'_>) -> Result<(Option<ModuleHeader>, TokenStream)> {
    if !is_module(input) {
        return Ok((None, input.parse()?));
    }
    let (attributes, visibility) = (Attribute::parse_outer(input)?, input.parse()?);
    input.parse::<Token![mod]>()?;
    let body;
    let (name, braces) = (Ident::parse_any(input)?, braced!(body in input));
    if !input.is_empty() {
        return Err(
            input.error("a macro call makes one module, with every argument inside its braces")
        );
    }
    let header = ModuleHeader { attributes, visibility, name, brace: braces.span.open() };
    Ok((Some(header), body.parse()?))
}

/// Whether the input has `mod NAME { ... }`. The directive MOD never has such an operand.
fn is_module(input: ParseStream<'_>) -> bool {
    let rest = input.fork();
    while !(rest.peek(Token![mod]) && rest.peek2(Ident::peek_any) && rest.peek3(Brace)) {
        if rest.parse::<TokenTree>().is_err() {
            return false;
        }
    }
    true
}

impl ModuleHeader {
    pub fn around(&self, items: TokenStream) -> TokenStream {
        let Self { attributes, visibility, name, .. } = self;
        let lacks_doc = self.attributes("doc").next().is_none();
        let doc = lacks_doc.then(|| quote!(#[doc = "A 6809 program."]));
        quote! { #doc #(#attributes)* #visibility mod #name { #items } }
    }

    pub fn may_be_deprecated(&self) -> bool {
        let mentions = |it: &Attribute| it.to_token_stream().to_string().contains("deprecated");
        self.attributes("deprecated").chain(self.attributes("cfg_attr")).any(mentions)
    }

    /// The attributes of this name.
    pub fn attributes(&self, name: &str) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter(move |attribute| attribute.path().is_ident(name))
    }
}
