//! The tests and proofs among the arguments of a macro, read from text as the fixtures hold them.

use asm6809_isa::testing::{Block, Delimiter, SyntaxError, TestKind, Token, TokenKind, lex};

#[derive(Default)]
pub struct Blocks {
    pub setups: Vec<Block>,
    pub tests: Vec<(TestKind, Block)>,
}

impl Blocks {
    /// Passes over all other arguments.
    pub fn find(arguments: &str) -> Result<Self, SyntaxError> {
        let (tokens, mut blocks) = (lex(arguments)?, Self::default());
        for (index, keyword) in tokens.iter().enumerate() {
            let named = || block(&tokens[index + 1..]);
            match keyword.text.as_str() {
                "setup" => blocks.setups.extend(block(&tokens[index..])),
                "test" => blocks.tests.extend(named().map(|it| (TestKind::Test, it))),
                "proof" => blocks.tests.extend(named().map(|it| (TestKind::Proof, it))),
                _ => {}
            }
        }
        Ok(blocks)
    }
}

/// A name and its braces, if the tokens start with those.
fn block(tokens: &[Token]) -> Option<Block> {
    let (name, rest) = tokens.split_first()?;
    if rest.first()?.kind != TokenKind::Open(Delimiter::Brace) {
        return None;
    }
    let mut depth = 0;
    let close = rest.iter().position(|token| {
        match token.kind {
            TokenKind::Open(_) => depth += 1,
            TokenKind::Close => depth -= 1,
            _ => {}
        }
        depth == 0
    })?;
    Some(Block { name: name.text.clone(), span: name.span, body: rest[..=close].to_vec() })
}
