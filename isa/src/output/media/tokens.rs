//! A tokeniser for the Dragon's BASIC. It is needed because DragonDOS cannot load a program as
//! text.

use std::collections::BTreeMap;

use super::basic::BasicLine;

/// The keywords of statements and operators, in the order of their tokens from $80: those of the
/// Dragon, then those of DragonDOS.
const STATEMENTS: &str = "FOR GO REM ' ELSE IF DATA PRINT ON INPUT END NEXT DIM READ LET RUN \
    RESTORE RETURN STOP POKE CONT LIST CLEAR NEW DEF CLOAD CSAVE OPEN CLOSE LLIST SET RESET CLS \
    MOTOR SOUND AUDIO EXEC SKIPF DEL EDIT TRON TROFF LINE PCLS PSET PRESET SCREEN PCLEAR COLOR \
    CIRCLE PAINT GET PUT DRAW PCOPY PMODE PLAY DLOAD RENUM TAB( TO SUB FN THEN NOT STEP OFF + - * \
    / ^ AND OR > = < USING \
    AUTO BACKUP BEEP BOOT CHAIN COPY CREATE DIR DRIVE DSKINIT FREAD FWRITE ERROR KILL LOAD MERGE \
    PROTECT WAIT RENAME SAVE SREAD SWRITE VERIFY FROM FLREAD SWAP";

/// The names of functions, in the order of their tokens from $80. Each of these tokens follows a
/// byte $FF.
const FUNCTIONS: &str = "SGN INT ABS POS RND SQR LOG EXP SIN COS TAN ATN PEEK LEN STR$ VAL ASC \
    CHR$ EOF JOYSTK FIX HEX$ LEFT$ RIGHT$ MID$ POINT INKEY$ MEM VARPTR INSTR TIMER PPOINT STRING$ \
    USR \
    LOF FREE ERL ERR HIMEM LOC FRE$";

const REM: u8 = 0x82;
const APOSTROPHE: u8 = 0x83;
const ELSE: u8 = 0x84;
const DATA: u8 = 0x86;
const PRINT: u8 = 0x87;

/// Where a program lies, with the four pages of graphics that a Dragon starts with.
const START: usize = 0x2401;
const END_OF_RAM: usize = 0x8000;
/// What `SAVE` gives as the entry: BASIC's routine for ?FC ERROR.
const ENTRY: usize = 0x8B8D;

#[derive(Clone, Copy)]
enum Token {
    Statement(u8),
    Function(u8),
}

/// The file that typing the lines and then `SAVE` would give. `None` if it could never load.
pub fn to_dragon_file(lines: &[BasicLine]) -> Option<Vec<u8>> {
    let word = |number: usize| (number as u16).to_be_bytes();
    let by_number = BTreeMap::from_iter(lines.iter().map(|it| (it.number, it.statements())));
    let mut program = Vec::new();
    for (number, statements) in by_number.into_iter().filter(|it| !it.1.is_empty()) {
        let line = [&number.to_be_bytes()[..], &tokenise(statements), &[0]].concat();
        program.extend(word(START + program.len() + 2 + line.len()));
        program.extend(line);
    }
    program.extend([0, 0]);
    let header = [[0x55, 0x01], word(START), word(program.len()), word(ENTRY)].concat();
    (program.len() < END_OF_RAM).then(|| [&header[..], &[0xAA], &program].concat())
}

fn tokenise(mut text: &[u8]) -> Vec<u8> {
    let (mut tokens, mut is_in_data) = (Vec::new(), false);
    while let [first, after @ ..] = text {
        let (token, length) = match first {
            b'"' => (None, after.iter().position(|&it| it == b'"').map_or(text.len(), |at| at + 2)),
            _ if is_in_data => (None, 1),
            b'?' => (Some(Token::Statement(PRINT)), 1),
            _ => keyword(text)
                .map_or((None, name_length(text)), |(token, length)| (Some(token), length)),
        };
        let (taken, rest) = text.split_at(length);
        match token {
            None => tokens.extend(taken),
            Some(Token::Statement(byte @ (APOSTROPHE | ELSE))) => tokens.extend([b':', byte]),
            Some(Token::Statement(byte)) => tokens.push(byte),
            Some(Token::Function(byte)) => tokens.extend([0xFF, byte]),
        }
        match token {
            Some(Token::Statement(REM | APOSTROPHE)) => return [&tokens, rest].concat(),
            Some(Token::Statement(DATA)) => is_in_data = true,
            _ => is_in_data &= taken != b":",
        }
        text = rest;
    }
    tokens
}

/// The token of the keyword that the text starts with, and the length of that keyword.
fn keyword(text: &[u8]) -> Option<(Token, usize)> {
    let find = |words: &str, token: fn(u8) -> Token| {
        let mut words = words.split(' ').zip(0x80..=0xFF);
        let (word, byte) = words.find(|(word, _)| text.starts_with(word.as_bytes()))?;
        Some((token(byte), word.len()))
    };
    find(STATEMENTS, Token::Statement).or_else(|| find(FUNCTIONS, Token::Function))
}

/// The length of the variable's name that the text starts with, or else 1. No keyword is looked for
/// within a name.
fn name_length(text: &[u8]) -> usize {
    let is_in_name = |byte: &&u8| byte.is_ascii_uppercase() || byte.is_ascii_digit();
    if text[0].is_ascii_uppercase() { text.iter().take_while(is_in_name).count() } else { 1 }
}
