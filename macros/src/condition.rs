//! `#[cfg]` on arguments, and on the statements of tests.
//!
//! Only rustc can evaluate a condition. So on meeting a new one, the macro expands to two calls of
//! itself, one under the condition and one under its opposite, and tells each which it is.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::token::Bracket;
use syn::{Error, Meta, Result, Token, bracketed};

#[derive(Default)]
pub struct Conditions {
    /// Whether each condition holds, in the order in which they are first met.
    verdicts: Vec<bool>,
    met: Vec<String>,
    undecided: Option<TokenStream>,
}

impl Conditions {
    pub fn new(verdicts: Vec<bool>) -> Self {
        Self { verdicts, ..Self::default() }
    }

    /// Reads the attributes of an argument, and says whether it counts.
    pub fn admit(&mut self, input: ParseStream<'_>) -> Result<bool> {
        let mut counts = true;
        while is_attribute(input) {
            if let Some(predicate) = predicate(input, "an argument")? {
                counts = counts && self.holds(predicate);
            }
        }
        Ok(counts)
    }

    /// Reads an attribute of a statement, and gives whether it holds. A doc comment gives `None`.
    pub fn attribute(&mut self, input: ParseStream<'_>) -> Result<Option<bool>> {
        Ok(predicate(input, "a statement")?.map(|predicate| self.holds(predicate)))
    }

    fn holds(&mut self, predicate: TokenStream) -> bool {
        let text = predicate.to_string();
        let index = self.met.iter().position(|it| *it == text).unwrap_or_else(|| {
            self.met.push(text);
            self.met.len() - 1
        });
        self.verdicts.get(index).copied().unwrap_or_else(|| {
            self.undecided.get_or_insert(predicate);
            false
        })
    }

    /// The first condition that has no verdict yet. What was parsed is then of no use.
    pub fn undecided(self) -> Option<TokenStream> {
        self.undecided
    }
}

/// Whether an attribute comes next. A `#` alone may start an operand of a bare line.
pub fn is_attribute(input: ParseStream<'_>) -> bool {
    input.peek(Token![#])
        && (input.peek2(Bracket) || (input.peek2(Token![!]) && input.peek3(Bracket)))
}

/// Passes over any attributes without judging them.
pub fn skip_attributes(input: ParseStream<'_>) -> Result<()> {
    while is_attribute(input) {
        input.parse::<Token![#]>()?;
        input.parse::<Option<Token![!]>>()?;
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

fn predicate(input: ParseStream<'_>, owner: &str) -> Result<Option<TokenStream>> {
    let inside;
    input.parse::<Token![#]>()?;
    let bang: Option<Token![!]> = input.parse()?;
    bracketed!(inside in input);
    let meta: Meta = inside.parse()?;
    match meta.path() {
        path if path.is_ident("doc") => Ok(None),
        path if bang.is_some() => {
            Err(Error::new_spanned(path, "an inner attribute cannot stand here"))
        }
        path if path.is_ident("cfg") => Ok(Some(meta.require_list()?.tokens.clone())),
        path => Err(Error::new_spanned(path, format!("the only attribute of {owner} is `cfg`"))),
    }
}
