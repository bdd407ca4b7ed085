//! Whole tests, proofs and `setup` blocks.

use asm6809_isa::testing::{Mentions, Statement, Subject, Test, TestKind};
use proc_macro::Delimiter::Brace;
use proc_macro::TokenTree;

use super::anchors::Anchors;
use super::error::Result;
use super::parser::{TestParser, Variable};
use super::statement::open_block;
use super::string::Strings;
use super::tokens::{Tokens, Word};

/// A test, a proof or `setup`. It waits for the program, whose symbols decide what some words mean.
pub struct Block {
    pub name: Word,
    body: TokenTree,
}

impl Block {
    /// `input` has its braces next.
    pub fn new(name: Word, input: &mut Tokens) -> Result<Self> {
        Ok(Self { name, body: input.brackets(Brace)?.into() })
    }

    fn parse(&self, parser: &mut TestParser<'_>) -> Result<Vec<Statement>> {
        Tokens::parse(self.body.clone().into(), |input| open_block(parser, input))
    }
}

/// What each test of a program starts with.
pub struct Setup<'a> {
    subject: &'a Subject<'a>,
    statements: Vec<Statement>,
    variables: Vec<Variable>,
    mentions: Mentions,
}

impl<'a> Setup<'a> {
    pub fn parse(
        blocks: &[Block],
        subject: &'a Subject<'a>,
        anchors: &mut Anchors,
        strings: &mut Strings,
    ) -> Result<Self> {
        let mut parser = TestParser { subject: Some(subject), ..TestParser::new(anchors, strings) };
        let mut statements = Vec::new();
        for block in blocks {
            statements.append(&mut block.parse(&mut parser)?);
        }
        Ok(Self { subject, statements, variables: parser.variables, mentions: parser.mentions })
    }

    pub fn parse_test(
        &self,
        kind: TestKind,
        block: &Block,
        anchors: &mut Anchors,
        strings: &mut Strings,
    ) -> Result<Test> {
        let mut parser = TestParser {
            subject: Some(self.subject),
            variables: self.variables.clone(),
            mentions: self.mentions.clone(),
            ..TestParser::new(anchors, strings)
        };
        let mut body = self.statements.clone();
        body.append(&mut block.parse(&mut parser)?);
        let (name, site) = (block.name.written.clone(), parser.anchors.tag(block.name.span));
        Ok(Test { kind, name, site, body, mentions: parser.mentions })
    }
}
