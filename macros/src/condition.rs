//! `#[cfg]` on arguments.
//!
//! Only rustc can evaluate a condition. So on meeting a new one, the macro expands to two calls of
//! itself, one under the condition and one under its opposite, and tells each which it is.

use proc_macro::Delimiter::{Bracket, Parenthesis};
use proc_macro::TokenStream;

use crate::syntax::{Error, Result, Tokens, Word};

pub struct Conditions {
    /// Whether each holds, in the order in which they are first met.
    verdicts: Vec<bool>,
    met: Vec<String>,
    undecided: Option<TokenStream>,
}

impl Conditions {
    pub fn new(verdicts: Vec<bool>) -> Self {
        Self { verdicts, met: Vec::new(), undecided: None }
    }

    /// Reads the attributes of an argument, and says whether it counts.
    pub fn admit(&mut self, input: &mut Tokens) -> Result<bool> {
        let mut counts = true;
        while let Some((name, contents)) = attribute(input)? {
            if name.written == "cfg" {
                counts = counts && self.holds(Tokens::parse(contents, predicate)?);
            } else if name.written != "doc" {
                return Err(Error::new(name.span, "the only attribute of an argument is `cfg`"));
            }
        }
        Ok(counts)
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

/// Passes over any attributes.
pub fn skip_attributes(input: &mut Tokens) {
    while let Ok(Some(_)) = attribute(input) {}
}

/// The name of the next attribute, and the rest of it.
fn attribute(input: &mut Tokens) -> Result<Option<(Word, TokenStream)>> {
    if !input.is_at("#") || !input.after_one().is_at_brackets(Bracket) {
        return Ok(None);
    }
    input.skip();
    input.within(Bracket, |inside| Ok(Some((inside.word()?, inside.rest()))))
}

fn predicate(input: &mut Tokens) -> Result<TokenStream> {
    Ok(input.brackets(Parenthesis)?.stream())
}
