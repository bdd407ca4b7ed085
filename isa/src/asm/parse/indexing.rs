//! Indexed operands that have no offset to work out: `,x`, `,x+`, `a,x` and the like.

use super::cursor::Cursor;
use super::registers::register;
use crate::asm::context::LineContext;
use crate::asm::mistake::Fallible;
use crate::asm::namespace::Namespace;
use crate::asm::pragma::{Pragma, Pragmas};
use crate::cpu::{Indexing, Offset, Register};

const INDEX_REGISTER: &str = "an index register (X, Y, U or S)";

/// Parses an indexed operand without an offset expression, if one stands at the cursor.
pub fn without_offset(
    cursor: &mut Cursor<'_>,
    indirect: bool,
    context: &LineContext,
    names: &Namespace,
) -> Fallible<Option<Indexing>> {
    let (mut ahead, is_motorola) = (*cursor, context.pragmas.has(Pragma::Motorola));
    if ahead.eat(b',') {
        if is_motorola && matches!(ahead.line[ahead.at..], [b'p' | b'P', b'c' | b'C', ..]) {
            return Ok(None);
        }
        *cursor = ahead;
        return stepped(cursor, indirect, context.pragmas).map(Some);
    }
    let letter = ahead.peek();
    ahead.at += 1;
    if !ahead.eat(b',') {
        return Ok(None);
    }
    // Source for a 6809 may well have a symbol named E, F or W.
    let on_6809 = context.pragmas.has(Pragma::Mc6809)
        || (is_motorola && names.is_defined(&[letter], context));
    let offset = match Register::named(&[letter]) {
        Some(it) if it.is_accumulator() && !(on_6809 && it.needs_6309()) => Offset::Accumulator(it),
        _ => return Ok(None),
    };
    *cursor = ahead;
    let form =
        |base| Some(Indexing { base, offset, indirect }).filter(|it| it.postbyte().is_some());
    register(cursor, context.pragmas, INDEX_REGISTER, form).map(Some)
}

/// Whether the register after a comma has an auto-increment or an auto-decrement.
pub fn has_step(mut ahead: Cursor<'_>) -> bool {
    ahead.token() == b'-' || (!ahead.symbol().is_empty() && ahead.token() == b'+')
}

/// Parses the register after a comma, with any auto-increment or auto-decrement.
pub fn stepped(cursor: &mut Cursor<'_>, indirect: bool, pragmas: Pragmas) -> Fallible<Indexing> {
    let down = steps(cursor, b'-');
    let base = register(cursor, pragmas, INDEX_REGISTER, |register| {
        (register == Register::W || register.is_index()).then_some(register)
    })?;
    let offset = match if down > 0 { -down } else { steps(cursor, b'+') } {
        0 => Offset::None,
        step => Offset::Step(step),
    };
    Ok(Indexing { base, offset, indirect })
}

fn steps(cursor: &mut Cursor<'_>, sign: u8) -> i8 {
    if cursor.eat(sign) { 1 + i8::from(cursor.eat(sign)) } else { 0 }
}
