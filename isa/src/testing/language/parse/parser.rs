//! What is known at a point in the parsing of a test.

use super::{Result, Sites, TokenCursor};
use crate::base::limits;
use crate::testing::{Expression, Mentions, RegisterOrFlag, Site, Subject, TokenSpan, Type};

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// Its index in [`Mentions::variables`].
    pub index: usize,
    pub ty: Type,
    pub is_mutable: bool,
}

pub struct Parser<'a> {
    sites: Sites<'a>,
    /// The program under test. Arithmetic on literals has none.
    pub subject: Option<&'a Subject<'a>>,
    /// The variables in scope, outermost first.
    pub variables: Vec<Variable>,
    pub mentions: Mentions,
    /// How deep the syntax tree is here. It is limited, so that nothing overflows the stack.
    pub depth: usize,
    /// The width of the place that the expression is for, which a bare `any()` ranges over.
    pub place_bits: Option<u32>,
    /// Where an expression is worked out twice, it cannot draw an input.
    pub refuses_inputs: bool,
}

impl<'a> Parser<'a> {
    pub fn new(subject: Option<&'a Subject<'a>>, sites: Sites<'a>) -> Self {
        Self {
            sites,
            subject,
            variables: Vec::new(),
            mentions: Mentions::default(),
            depth: 0,
            place_bits: None,
            refuses_inputs: false,
        }
    }

    pub fn site(&mut self, span: TokenSpan) -> Site {
        (self.sites)(span)
    }

    pub fn descend(&mut self, input: &TokenCursor<'_>) -> Result<()> {
        self.depth += 1;
        match self.depth > limits::EXPRESSION_DEPTH {
            true => Err(input.error(limits::DEPTH_EXCEEDED)),
            false => Ok(()),
        }
    }

    /// Runs `parse` one level deeper.
    pub fn nested<'t, T>(
        &mut self,
        input: &mut TokenCursor<'t>,
        parse: impl FnOnce(&mut Self, &mut TokenCursor<'t>) -> Result<T>,
    ) -> Result<T> {
        let depth = self.depth;
        self.descend(input)?;
        let parsed = parse(self, input);
        self.depth = depth;
        parsed
    }

    /// Parses the value for a place that has this many bits.
    pub fn value(&mut self, bits: Option<u32>, input: &mut TokenCursor<'_>) -> Result<Expression> {
        let outer = std::mem::replace(&mut self.place_bits, bits);
        let value = super::expression::expression(self, input);
        self.place_bits = outer;
        value
    }

    /// Brings a new variable into scope, and gives its index.
    pub fn declare(&mut self, name: String, ty: Type, is_mutable: bool) -> usize {
        let index = self.mentions.variables.len();
        self.mentions.variables.push(name.clone());
        self.variables.push(Variable { name, index, ty, is_mutable });
        index
    }

    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().rfind(|variable| variable.name == name)
    }

    pub fn register(&self, name: &str) -> Option<RegisterOrFlag> {
        let is_free = || self.variable(name).is_none();
        RegisterOrFlag::named(name)
            .or_else(|| self.subject?.hd6309_register(name).filter(|_| is_free()))
    }
}
