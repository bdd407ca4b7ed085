//! The outer shape of a macro call: an expression, or a module.

use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::syntax::{Error, Result};

pub struct Invocation {
    /// The `asm6809` crate, under whatever name the user gave it.
    pub runtime: TokenStream,
    /// Of the `cfg` conditions that rustc has decided so far.
    pub verdicts: Vec<bool>,
    /// All that the user wrote.
    pub whole: TokenStream,
    pub module: Option<ModuleHeader>,
    /// The arguments.
    pub body: TokenStream,
}

pub struct ModuleHeader {
    /// Its attributes and visibility, as written.
    pub before_mod: Vec<TokenTree>,
    pub name: Ident,
    pub brace: Span,
}

impl Invocation {
    pub fn split(input: TokenStream) -> Result<Self> {
        let mut path = Vec::from_iter(input);
        let [whole, verdicts] = [path.pop(), path.pop()].map(|token| match token {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        });
        let verdicts = verdicts.into_iter().map(|it| it.to_string() == "true").collect();
        let runtime = TokenStream::from_iter(path);
        let tokens = Vec::from_iter(whole.clone());
        // MOD is a directive too, but no operand of it is a name and a block.
        let found = tokens.windows(3).enumerate().find_map(|(at, window)| match window {
            [TokenTree::Ident(keyword), TokenTree::Ident(name), TokenTree::Group(block)]
                if keyword.to_string() == "mod" && block.delimiter() == Delimiter::Brace =>
            {
                Some((at, name.clone(), block))
            }
            _ => None,
        });
        let Some((at, name, block)) = found else {
            return Ok(Self { runtime, verdicts, body: whole.clone(), whole, module: None });
        };
        if let Some(extra) = tokens.get(at + 3) {
            return Err(Error::new(
                extra.span(),
                "a macro call makes one module, with every argument inside its braces",
            ));
        }
        let module = Some(ModuleHeader {
            before_mod: tokens[..at].to_vec(),
            name,
            brace: block.span_open(),
        });
        Ok(Self { runtime, verdicts, whole, module, body: block.stream() })
    }

    /// This call of the macro `name` twice over, for rustc to keep one by the condition.
    pub fn fork(&self, name: &str, condition: &TokenStream) -> TokenStream {
        let (Self { runtime, verdicts, whole, .. }, name) =
            (self, Ident::new(name, Span::call_site()));
        let earlier = TokenStream::from_iter(verdicts.iter().map(|&verdict| truth(verdict)));
        let call = |verdict: TokenStream| {
            tokens! { #runtime::__private::#name! { #runtime [#earlier #verdict] { #whole } } }
        };
        let (holds, fails) = (call(truth(true)), call(truth(false)));
        match self.module {
            Some(_) => tokens! { #[cfg(#condition)] #holds #[cfg(not(#condition))] #fails },
            None => tokens! {{ #[cfg(#condition)] { #holds } #[cfg(not(#condition))] { #fails } }},
        }
    }
}

fn truth(verdict: bool) -> TokenStream {
    if verdict { tokens!(true) } else { tokens!(false) }
}

impl ModuleHeader {
    pub fn around(&self, items: TokenStream) -> TokenStream {
        let (before_mod, name) = (TokenStream::from_iter(self.before_mod.clone()), &self.name);
        match self.attributes("doc").next() {
            Some(_) => tokens! { #before_mod mod #name { #items } },
            None => tokens! { #[doc = "A 6809 program."] #before_mod mod #name { #items } },
        }
    }

    /// The bracketed part of each attribute of this name.
    pub fn attributes(&self, name: &str) -> impl Iterator<Item = &Group> {
        self.before_mod.iter().filter_map(move |token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                let content = group.stream().to_string();
                let first = content.split(|c: char| !c.is_alphanumeric() && c != '_').next();
                (first == Some(name)).then_some(group)
            }
            _ => None,
        })
    }
}
