//! A recursive-descent parser of tests, proofs and `setup` blocks.

mod assignment;
mod cursor;
mod expression;
mod function;
mod parser;
mod place;
mod range;
mod statement;

use self::cursor::TokenCursor;
use self::parser::{Parser, Variable};
use super::{Delimiter, Mentions, Site, Test, TestKind, TestStatement, Token, TokenSpan};
use crate::testing::Subject;

type Result<T> = std::result::Result<T, SyntaxError>;

/// A mistake in the tokens of a test.
#[derive(Debug)]
pub struct SyntaxError {
    pub span: TokenSpan,
    pub message: String,
}

impl SyntaxError {
    pub fn new(span: TokenSpan, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

/// Gives the [`Site`] by which the diagnostics of a test will point at some of its tokens.
pub type Sites<'a> = &'a mut dyn FnMut(TokenSpan) -> Site;

/// A test, a proof or `setup`, as tokens. It can be parsed only once the program has assembled,
/// since the program's symbols decide what some words mean.
pub struct Block {
    pub name: String,
    /// The span of the name.
    pub span: TokenSpan,
    /// The statements, with the braces round them.
    pub body: Vec<Token>,
}

impl Block {
    /// The name and the braces that some tokens start with, if they do.
    pub fn read(tokens: &[Token]) -> Option<Self> {
        let (name, rest) = tokens.split_first()?;
        let body = TokenCursor::new(rest).brackets(Delimiter::Brace)?.to_vec();
        Some(Self { name: name.text.clone(), span: name.span, body })
    }

    fn parse(&self, parser: &mut Parser<'_>) -> Result<Vec<TestStatement>> {
        statement::open_block(parser, &mut TokenCursor::new(&self.body))
    }
}

/// The statements and the variables that each test of a program starts with.
pub struct Setup<'a> {
    subject: &'a Subject<'a>,
    statements: Vec<TestStatement>,
    variables: Vec<Variable>,
    mentions: Mentions,
}

impl<'a> Setup<'a> {
    pub fn parse(blocks: &[Block], subject: &'a Subject<'a>, sites: Sites<'_>) -> Result<Self> {
        let mut parser = Parser::new(Some(subject), sites);
        let mut statements = Vec::new();
        for block in blocks {
            statements.append(&mut block.parse(&mut parser)?);
        }
        Ok(Self { subject, statements, variables: parser.variables, mentions: parser.mentions })
    }

    pub fn parse_test(&self, kind: TestKind, block: &Block, sites: Sites<'_>) -> Result<Test> {
        let mut parser = Parser::new(Some(self.subject), sites);
        (parser.variables, parser.mentions) = (self.variables.clone(), self.mentions.clone());
        let mut body = self.statements.clone();
        body.append(&mut block.parse(&mut parser)?);
        let (name, site) = (block.name.clone(), parser.site(block.span));
        Ok(Test { kind, name, site, body, mentions: parser.mentions })
    }
}

/// The value of these tokens in the exact arithmetic of a test, if they have only literals.
pub fn literal_arithmetic(tokens: &[Token]) -> Option<i64> {
    let mut input = TokenCursor::new(tokens);
    let value = expression::expression(&mut Parser::new(None, &mut |_| 0), &mut input).ok()?;
    value.constant().filter(|_| input.is_empty())
}
