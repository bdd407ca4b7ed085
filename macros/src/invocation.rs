//! The outer shape of a macro call: an expression, or a module.

use proc_macro2::extra::DelimSpan;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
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
    /// A span that covers the arguments. An expression has one only in a [`Self::widened`] call.
    pub enclosure: Option<Span>,
}

pub struct ModuleHeader {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    pub name: Ident,
    pub braces: DelimSpan,
}

impl Invocation {
    /// `input` is the runtime's path, the verdicts in brackets, and the user's tokens in braces.
    /// The verdicts of a [`Self::widened`] call are followed by the word `widened`.
    pub fn split(input: TokenStream) -> Result<Self> {
        let mut path = Vec::from_iter(input);
        let [whole, verdicts] = [path.pop(), path.pop()].map(|token| match token {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        });
        let mut words = Vec::from_iter(verdicts.into_iter().map(|it| it.to_string()));
        let call = words.pop_if(|word| word == "widened").map(|_| Span::call_site());
        let verdicts = words.iter().map(|word| word == "true").collect();
        let (module, body) = header_and_body.parse2(whole.clone())?;
        let enclosure = module.as_ref().map(|it| it.braces.join()).or(call);
        Ok(Self { runtime: TokenStream::from_iter(path), verdicts, whole, module, body, enclosure })
    }

    /// This call of the macro `name` again, placed so that it covers the user's tokens. Stable Rust
    /// cannot join two spans, but rustc joins the two ends of a call.
    pub fn widened(&self, name: &str) -> TokenStream {
        let Self { runtime, verdicts, whole, .. } = self;
        let spans = Vec::from_iter(whole.clone().into_iter().map(|token| token.span()));
        let [first, last] =
            [spans.first(), spans.last()].map(|it| it.copied().unwrap_or_else(Span::call_site));
        // The ends must have the same hygiene, and `$crate` must keep its own.
        let hygiene = runtime.clone().into_iter().next().map_or(first, |token| token.span());
        let name = Ident::new(name, Span::call_site());
        let path = quote!(#runtime::__private::#name!).into_iter().map(|mut token| {
            token.set_span(hygiene.located_at(first));
            token
        });
        let input = quote! { #runtime [#(#verdicts)* widened] { #whole } };
        let mut input = Group::new(Delimiter::Brace, input);
        input.set_span(hygiene.located_at(last));
        quote! { #(#path)* #input }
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
    let header = ModuleHeader { attributes, visibility, name, braces: braces.span };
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
