//! What is known at a point in the parsing of a test.

use asm6809_isa::base::limits;
use asm6809_isa::testing::{Expression, Mentions, RegisterOrFlag, Subject, Type};

use super::anchors::Anchors;
use super::error::Result;
use super::string::Strings;
use super::tokens::Tokens;

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// Into [`Mentions::variables`].
    pub index: usize,
    pub ty: Type,
    pub is_mutable: bool,
}

pub struct TestParser<'a> {
    pub anchors: &'a mut Anchors,
    pub strings: &'a mut Strings,
    /// The program, if this is a test.
    pub subject: Option<&'a Subject<'a>>,
    /// Outermost first.
    pub variables: Vec<Variable>,
    pub mentions: Mentions,
    pub depth: usize,
    /// Of the place that the expression is for, which is what a bare `any()` ranges over.
    pub place_bits: Option<u32>,
    /// Where an expression is worked out twice, it cannot draw an input.
    pub refuses_inputs: bool,
}

impl<'a> TestParser<'a> {
    pub fn new(anchors: &'a mut Anchors, strings: &'a mut Strings) -> Self {
        Self {
            anchors,
            strings,
            subject: None,
            variables: Vec::new(),
            mentions: Mentions::default(),
            depth: 0,
            place_bits: None,
            refuses_inputs: false,
        }
    }

    pub fn descend(&mut self, input: &Tokens) -> Result<()> {
        self.depth += 1;
        match self.depth > limits::EXPRESSION_DEPTH {
            true => Err(input.error("this is nested deeper than the limit of 256")),
            false => Ok(()),
        }
    }

    /// Parses the value of a place that has this many bits.
    pub fn with_place_bits(
        &mut self,
        bits: Option<u32>,
        parse: &mut dyn FnMut(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        let outer = std::mem::replace(&mut self.place_bits, bits);
        let value = parse(self);
        self.place_bits = outer;
        value
    }

    /// Gives its index.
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
