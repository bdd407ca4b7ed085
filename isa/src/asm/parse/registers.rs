//! Operands made of registers and flags.

use super::CHOOSE_6309;
use super::cursor::Cursor;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::text::Span;
use crate::base::name::Quoted;
use crate::cpu::{BLOCK_STEPS, Opcode, Register};

/// Parses a register that `code` accepts, and returns its code. `wanted` describes the accepted
/// registers, for an error.
pub fn register<T>(
    cursor: &mut Cursor<'_>,
    pragmas: Pragmas,
    wanted: &str,
    code: impl Fn(Register) -> Option<T>,
) -> Fallible<T> {
    cursor.token();
    let before = *cursor;
    let name = cursor.symbol();
    let register = Register::named(cursor.text(name));
    match register.and_then(code) {
        None => Err(before.expected(wanted)),
        Some(_) if pragmas.has(Pragma::Mc6809) && register.is_some_and(Register::needs_6309) => {
            let message = format!("only the 6309 has the register `{}`", Quoted(cursor.text(name)));
            Err(Mistake::error(name, message).with_help(CHOOSE_6309))
        }
        Some(code) => Ok(code),
    }
}

/// The postbyte of a push or pull.
pub fn list(cursor: &mut Cursor<'_>, pragmas: Pragmas, pointer: Register) -> Fallible<u8> {
    let wanted = match pointer {
        Register::S => "one of CC, A, B, D, DP, X, Y, U and PC",
        _ => "one of CC, A, B, D, DP, X, Y, S and PC",
    };
    let bits = |register: Register| register.stack_bits().filter(|_| register != pointer);
    let mut postbyte = register(cursor, pragmas, wanted, bits)?;
    while cursor.eat(b',') {
        // In the usual syntax, a blank after a comma ends the list and starts a comment. Under
        // `pragma motorola`, the list goes on if a register follows the blank.
        if pragmas.has(Pragma::Motorola) {
            skip_to_register(cursor);
        }
        if cursor.at_operand_end() {
            break;
        }
        postbyte |= register(cursor, pragmas, wanted, bits)?;
    }
    Ok(postbyte)
}

fn skip_to_register(cursor: &mut Cursor<'_>) {
    let mut ahead = *cursor;
    ahead.skip_blanks();
    let name = { ahead }.symbol();
    if Register::named(cursor.text(name)).is_some() {
        *cursor = ahead;
    }
}

/// Parses the two registers of an instruction such as TFR or EXG.
pub fn pair(cursor: &mut Cursor<'_>, pragmas: Pragmas) -> Fallible<(Register, Register)> {
    let from = register(cursor, pragmas, "a register", Some)?;
    cursor.expect(b',', "and a second register")?;
    Ok((from, register(cursor, pragmas, "a register", Some)?))
}

/// The opcode and postbyte of TFM.
pub fn transfer(
    cursor: &mut Cursor<'_>,
    pragmas: Pragmas,
    opcode: Opcode,
) -> Fallible<(Opcode, u8)> {
    let start = cursor.at;
    let stepped = |cursor: &mut Cursor<'_>| {
        let code = |register: Register| register.is_block_pointer().then_some(register as u8);
        let code = register(cursor, pragmas, "one of D, X, Y, U and S", code)?;
        Ok((code, if cursor.eat(b'+') { 1 } else { -i8::from(cursor.eat(b'-')) }))
    };
    let (from, from_step) = stepped(cursor)?;
    cursor.expect(b',', "and a second register")?;
    let (to, to_step) = stepped(cursor)?;
    let Some(form) = BLOCK_STEPS.iter().position(|&steps| steps == [from_step, to_step]) else {
        return Err(Mistake::error(cursor.since(start), "TFM has no such form")
            .with_help("the forms are `x+,y+`, `x-,y-`, `x+,y` and `x,y+`"));
    };
    Ok((Opcode { code: opcode.code + form as u16, ..opcode }, from << 4 | to))
}

/// The bits of the flags named by their letters.
pub fn flags(cursor: &mut Cursor<'_>) -> Fallible<u8> {
    let (start, mut bits) = (cursor.at, 0);
    while cursor.at == start || !cursor.at_operand_end() {
        let letter = cursor.token().to_ascii_uppercase();
        let Some(bit) = b"CVZNIHFE".iter().position(|&flag| flag == letter) else {
            let span = Span::new(start, cursor.word().end as usize);
            return Err(Mistake::error(span, "expected `#` and a byte, or letters from EFHINZVC"));
        };
        bits |= 1 << bit;
        cursor.at += 1;
        cursor.eat(b',');
    }
    Ok(bits)
}
