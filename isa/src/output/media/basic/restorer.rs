//! Text that brings `{`, `|`, `}` and `~` past the line buffer, which drops them.
//!
//! Each becomes a backquote, and a few lines go before the program: one that runs machine code,
//! that code as `DATA`, and comments that say what each backquote stands for. On the first `RUN`
//! the code puts the characters back, deletes those lines, and runs the program. It uses only
//! addresses that all the machines share, and calls nothing in their ROMs.

use super::BasicListing;
use super::listing::{BasicLine, HIGHEST_NUMBER, LONGEST_LINE};
use crate::base::diagnostic::Diagnostic;

/// The stand-in is restored like the others, so that a program may hold it too.
const STAND_IN: u8 = b'`';
/// In the comments, a character is written as the one whose code is this much lower.
const SHIFT: u8 = 0x20;

/// The cassette buffer. Its first bytes keep the address of a bare `EXEC`, and later `:RUN`.
const SCRATCH: usize = 0x01DA;
const CODE_START: usize = SCRATCH + 3;
const CODE_LENGTH: usize = 97;
const BYTES_IN_DATA_LINE: usize = 49;
const CHARACTERS_IN_COMMENT: usize = 240;

pub fn is_needed(listing: &BasicListing) -> bool {
    listing.lines.iter().flat_map(BasicLine::text).copied().any(is_dropped)
}

/// The lines of the restorer, and then those of the program.
pub fn wrap(listing: &BasicListing) -> Result<Vec<Vec<u8>>, Diagnostic> {
    let program = listing.program();
    let comments = comments(&program);
    let added = 1 + CODE_LENGTH.div_ceil(BYTES_IN_DATA_LINE) + comments.len();
    let added = u8::try_from(added).map_err(|_| listing.error("is too large for any machine"))?;
    let first_kept = first_number_kept(&program, added.into());

    let statements = [vec![starter()], data(&code(added, first_kept)), comments].concat();
    let numbered = (0..).zip(statements).map(|(number, it)| format!("{number} {it}").into_bytes());
    let disguised = program.iter().map(|line| {
        let number = line.number + if line.number < first_kept { added.into() } else { 0 };
        disguise(number, line.statements()).ok_or_else(|| no_room(listing, line, added))
    });
    numbered.map(Ok).chain(disguised).collect()
}

fn is_dropped(byte: u8) -> bool {
    byte > b'z'
}

fn is_disguised(byte: u8) -> bool {
    is_dropped(byte) || byte == STAND_IN
}

/// The added lines take the numbers from 0. So the first lines of the program move up by as many,
/// until there is a gap in their numbers. This is the least number that stays as it is.
fn first_number_kept(program: &[&BasicLine], added: u16) -> u16 {
    let mut first_kept = 0;
    for line in program {
        if line.number >= first_kept + added {
            break;
        }
        first_kept = line.number + 1;
    }
    first_kept
}

/// A line of the program as it is stored, if the machine can take it.
fn disguise(number: u16, statements: &[u8]) -> Option<Vec<u8>> {
    let mut text = number.to_string().into_bytes();
    text.extend(statements.iter().map(|&byte| if is_disguised(byte) { STAND_IN } else { byte }));
    (number <= HIGHEST_NUMBER && text.len() <= LONGEST_LINE).then_some(text)
}

fn no_room(listing: &BasicListing, line: &BasicLine, added: u8) -> Diagnostic {
    let message = format!(
        "`{{`, `|`, `}}` and `~` need {added} lines before the program, and this line cannot take \
         a higher number"
    );
    Diagnostic::error(message)
        .at(listing.locate(line, 0..line.statements().len()))
        .with_help(format!("number the program from {added} or more"))
}

fn starter() -> String {
    let (high, low, last) = (SCRATCH, SCRATCH + 1, CODE_START + CODE_LENGTH - 1);
    format!(
        "POKE {high},PEEK(157):POKE {low},PEEK(158):FOR A={CODE_START} TO {last}:READ B:POKE A,B:\
         NEXT:EXEC {CODE_START}:RUN:REM RUN PUTS BACK WHAT EACH ` STANDS FOR"
    )
}

fn data(code: &[u8]) -> Vec<String> {
    let items = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(u8::to_string)).join(",");
    code.chunks(BYTES_IN_DATA_LINE).map(|bytes| format!("DATA {}", items(bytes))).collect()
}

fn comments(program: &[&BasicLine]) -> Vec<String> {
    let bytes = program.iter().flat_map(|line| line.statements()).copied();
    let table = bytes.filter(|&byte| is_disguised(byte)).map(|byte| char::from(byte - SHIFT));
    let table = Vec::from_iter(table);
    table.chunks(CHARACTERS_IN_COMMENT).map(|it| format!("REM{}", String::from_iter(it))).collect()
}

/// BASIC keeps the start of the program at $19, its end at $1B, the place of `READ` at $33, the
/// address for `EXEC` at $9D, and its own place in the text at $A6.
#[rustfmt::skip]
fn code(added: u8, first_kept: u16) -> [u8; CODE_LENGTH] {
    let [high, low] = (first_kept + u16::from(added)).to_be_bytes();
    [
        // The line that runs is about to be overwritten, so BASIC goes on in a copy of `:RUN`.
        0x8E, 0x01, 0xDA,       //         ldx   #SCRATCH
        0xEC, 0x84,             //         ldd   ,x
        0xDD, 0x9D,             //         std   <$9D
        0xEC, 0x9F, 0x00, 0xA6, //         ldd   [$A6]
        0xED, 0x84,             //         std   ,x
        0x6F, 0x02,             //         clr   2,x
        0x9F, 0xA6,             //         stx   <$A6
        // X finds the program. Y reads the comments, which start where `READ` has stopped.
        0x10, 0x9E, 0x33,       //         ldy   <$33
        0x9E, 0x19,             //         ldx   <$19
        0xC6, added,            //         ldb   #added
        0xAE, 0x84,             // skip    ldx   ,x
        0x5A,                   //         decb
        0x26, 0xFB,             //         bne   skip
        0x1F, 0x13,             //         tfr   x,u
        // Each line gets back its number and its characters.
        0xEC, 0x81,             // line    ldd   ,x++
        0x27, 0x23,             //         beq   move
        0xEC, 0x84,             //         ldd   ,x
        0x10, 0x83, high, low,  //         cmpd  #first_kept+added
        0x24, 0x03,             //         bhs   kept
        0x83, 0x00, added,      //         subd  #added
        0xED, 0x81,             // kept    std   ,x++
        0xA6, 0x80,             // scan    lda   ,x+
        0x27, 0xEB,             //         beq   line
        0x81, STAND_IN,         //         cmpa  #STAND_IN
        0x26, 0xF8,             //         bne   scan
        0x20, 0x02,             //         bra   fetch
        0x31, 0x25,             // comment leay  5,y     past a link, a number and REM
        0xA6, 0xA0,             // fetch   lda   ,y+
        0x27, 0xFA,             //         beq   comment
        0x8B, SHIFT,            //         adda  #SHIFT
        0xA7, 0x1F,             //         sta   -1,x
        0x20, 0xEA,             //         bra   scan
        // The program moves down over the added lines, and gets new links.
        0x9E, 0x19,             // move    ldx   <$19
        0x31, 0x84,             // next    leay  ,x
        0xEC, 0xC1,             //         ldd   ,u++
        0xED, 0x81,             //         std   ,x++
        0x27, 0x0E,             //         beq   done
        0xEC, 0xC1,             //         ldd   ,u++
        0xED, 0x81,             //         std   ,x++
        0xA6, 0xC0,             // copy    lda   ,u+
        0xA7, 0x80,             //         sta   ,x+
        0x26, 0xFA,             //         bne   copy
        0xAF, 0xA4,             //         stx   ,y
        0x20, 0xEA,             //         bra   next
        0x9F, 0x1B,             // done    stx   <$1B
        0x39,                   //         rts
    ]
}
