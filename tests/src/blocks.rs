//! The tests and proofs among the arguments of a macro, read from text as the fixtures hold them.

use asm6809_isa::testing::{Block, SyntaxError, TestKind, lex};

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
            let named = || Block::read(&tokens[index + 1..]);
            match keyword.text.as_str() {
                "setup" => blocks.setups.extend(Block::read(&tokens[index..])),
                "test" => blocks.tests.extend(named().map(|it| (TestKind::Test, it))),
                "proof" => blocks.tests.extend(named().map(|it| (TestKind::Proof, it))),
                _ => {}
            }
        }
        Ok(blocks)
    }
}
