//! The size prefixes of a branch, and the special target `?rts`.

use super::cursor::{Cursor, is_blank, is_symbol_byte};
use crate::asm::context::LineContext;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::statement::OperandSize;
use crate::asm::text::Span;
use crate::asm::value::{LazyValue, ValueGraph};
use crate::cpu::Reach;

/// The size that the mnemonic or a prefix forces.
pub fn forced_size(
    cursor: &mut Cursor<'_>,
    written: Reach,
    pragmas: Pragmas,
) -> Fallible<Option<OperandSize>> {
    let second = cursor.peek_ahead(1);
    if pragmas.has(Pragma::AutoBranchLength) {
        return Ok(match second {
            // Alone, either prefix is a branch point.
            _ if is_blank(second) => None,
            _ if cursor.eat(b'<') => Some(OperandSize::Bits8),
            _ if cursor.eat(b'>') => Some(OperandSize::Bits16),
            _ => None,
        });
    }
    if matches!(cursor.peek(), b'<' | b'>')
        && is_symbol_byte(second)
        && !pragmas.has(Pragma::Motorola)
    {
        let prefix = Span::new(cursor.at, cursor.at + 1);
        return Err(Mistake::error(prefix, "the mnemonic sets the size of a branch")
            .with_help("remove the prefix; a long branch starts with `l`, as `lbra` does"));
    }
    Ok(Some(match written {
        Reach::Short => OperandSize::Bits8,
        Reach::Long => OperandSize::Bits16,
    }))
}

/// Takes the word `?rts`, if that is next.
pub fn eat_return(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    if !ahead.symbol().of(ahead.line).eq_ignore_ascii_case(b"?rts") {
        return false;
    }
    *cursor = ahead;
    true
}

/// The earlier RTS that `?rts` stands for, if one is within reach, and the size that it forces.
pub fn earlier_return(
    context: &LineContext,
    values: &mut ValueGraph,
) -> Option<(LazyValue, Option<OperandSize>)> {
    let target = context.last_return?;
    // In an object LWASM goes to the last RTS however far that is, even in another section.
    if context.makes_object {
        return Some((target, None));
    }
    let distance = values.difference(context.here, target);
    match values.number(distance)? {
        0..=126 => Some((target, Some(OperandSize::Bits8))),
        127..=128 => Some((target, Some(OperandSize::Bits16))),
        _ => None,
    }
}
