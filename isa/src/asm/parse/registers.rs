//! Operands made of registers and flags.

use super::cursor::Cursor;
use super::{CHOOSE_6309, Context};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::pragma::Pragma;
use crate::asm::text::Span;
use crate::cpu::{BLOCK_STEPS, Opcode, Register};
use crate::diagnostic::Lint;
use crate::name::Quoted;

/// Parses a register that `code` accepts, and gives its code. `wanted` describes those.
pub fn register<T>(
    cursor: &mut Cursor<'_>,
    context: &Context,
    wanted: &str,
    code: impl Fn(Register) -> Option<T>,
) -> Fallible<T> {
    cursor.token();
    let before = *cursor;
    let name = cursor.symbol();
    let register = Register::named(cursor.text(name));
    match register.and_then(code) {
        None => Err(before.expected(wanted)),
        Some(_)
            if context.pragmas.has(Pragma::Mc6809)
                && register.is_some_and(Register::needs_6309) =>
        {
            let message = format!("only the 6309 has the register `{}`", Quoted(cursor.text(name)));
            Err(Mistake::error(name, message).with_help(CHOOSE_6309))
        }
        Some(code) => Ok(code),
    }
}

/// The postbyte of a push or pull.
pub fn list(cursor: &mut Cursor<'_>, context: &Context, pointer: Register) -> Fallible<u8> {
    let wanted = match pointer {
        Register::S => "one of CC, A, B, D, DP, X, Y, U and PC",
        _ => "one of CC, A, B, D, DP, X, Y, S and PC",
    };
    let bits = |register: Register| register.stack_bits().filter(|_| register != pointer);
    let mut postbyte = register(cursor, context, wanted, bits)?;
    while cursor.eat(b',') {
        // What follows a last comma is a comment, unless it may and does go on with the list.
        if context.pragmas.has(Pragma::Motorola) {
            skip_to_register(cursor);
        }
        if cursor.at_operand_end() {
            break;
        }
        postbyte |= register(cursor, context, wanted, bits)?;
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

/// The postbyte of TFR and its kin.
pub fn pair(cursor: &mut Cursor<'_>, context: &mut Context) -> Fallible<u8> {
    let start = cursor.at;
    let from = register(cursor, context, "a register", Some)?;
    cursor.expect(b',', "and a second register")?;
    let to = register(cursor, context, "a register", Some)?;
    if context.pragmas.has(Pragma::Mc6809) && from.size() != to.size() {
        let message = "one of these registers has 8 bits and the other 16";
        let warning = Mistake::warning(Lint::MixedWidth, cursor.since(start), message);
        context.warnings.push(warning.with_help("Motorola leaves the result undefined"));
    }
    Ok((from as u8) << 4 | to as u8)
}

/// The opcode and postbyte of a block transfer.
pub fn transfer(
    cursor: &mut Cursor<'_>,
    context: &mut Context,
    opcode: Opcode,
    steps_given: bool,
) -> Fallible<(Opcode, u8)> {
    if !steps_given {
        return Ok((opcode, pair(cursor, context)?));
    }
    let start = cursor.at;
    let stepped = |cursor: &mut Cursor<'_>| {
        let code = |register: Register| register.is_block_pointer().then_some(register as u8);
        let code = register(cursor, context, "one of D, X, Y, U and S", code)?;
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
