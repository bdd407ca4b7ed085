//! syn's parser of expressions recurs without a limit, so deep brackets and long chains of
//! operators are kept from it.

use asm6809_isa::base::limits;
use proc_macro2::TokenTree;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Expr, Result};

/// Parses an expression, unless it is too deep.
pub fn expression(input: ParseStream<'_>) -> Result<Expr> {
    match is_too_deep(input.cursor()) {
        true => Err(input.error(limits::DEPTH_EXCEEDED)),
        false => input.parse(),
    }
}

/// Whether the expression that these tokens start with is too deep to parse.
pub fn is_too_deep(tokens: Cursor<'_>) -> bool {
    end_of_item(tokens, limits::EXPRESSION_DEPTH).is_none()
}

/// What follows the next comma or semicolon, or `None` if the tokens before it need more than
/// `room` levels. Each pair of brackets may be a level of the tree, and so may each operator.
fn end_of_item(mut cursor: Cursor<'_>, mut room: usize) -> Option<Cursor<'_>> {
    while let Some((token, rest)) = cursor.token_tree() {
        if let Some((mut inside, ..)) = cursor.any_group() {
            while !inside.eof() {
                inside = end_of_item(inside, room.checked_sub(1)?)?;
            }
        }
        match token {
            TokenTree::Punct(sign) if matches!(sign.as_char(), ',' | ';') => return Some(rest),
            TokenTree::Punct(_) => room = room.checked_sub(1)?,
            TokenTree::Ident(word) if word == "as" => room = room.checked_sub(1)?,
            _ => {}
        }
        cursor = rest;
    }
    Some(cursor)
}
