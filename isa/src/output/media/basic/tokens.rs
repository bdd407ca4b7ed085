//! The tokeniser: a program as it lies in the machine's memory.

use super::keywords::{APOSTROPHE, Basic, BasicToken, ELSE};
use super::lexer::{LexemeKind, lex};
use super::listing::BasicLine;

const END_OF_RAM: usize = 0x8000;

/// Each line is the address of the next, its number, its tokens and a zero. Two zeros end the
/// program. It is `None` if it could never load.
pub fn program(basic: Basic, lines: &[&BasicLine]) -> Option<Vec<u8>> {
    let mut program = Vec::new();
    for it in lines {
        let body = [&it.number.to_be_bytes()[..], &line(basic, it.statements()), &[0]].concat();
        let next = usize::from(basic.program_start()) + program.len() + 2 + body.len();
        program.extend(u16::try_from(next).ok()?.to_be_bytes());
        program.extend(body);
    }
    program.extend([0, 0]);
    (program.len() < END_OF_RAM).then_some(program)
}

pub fn line(basic: Basic, statements: &[u8]) -> Vec<u8> {
    let mut tokens = Vec::new();
    for lexeme in lex(basic, statements) {
        // These two keywords end the statement before them.
        if let LexemeKind::Keyword(APOSTROPHE | ELSE) = lexeme.kind {
            tokens.push(b':');
        }
        match lexeme.kind {
            LexemeKind::Keyword(BasicToken::Statement(byte)) => tokens.push(byte),
            LexemeKind::Keyword(BasicToken::Function(byte)) => tokens.extend([0xFF, byte]),
            LexemeKind::Code | LexemeKind::Literal => tokens.extend(&statements[lexeme.span]),
        }
    }
    tokens
}
