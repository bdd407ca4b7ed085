//! The source column of a listing.

use crate::asm::parse::cursor::{Cursor, END, is_blank};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::pragma::Pragmas;
use crate::cpu::Shape;

/// Replaces tabs by blanks. A width of zero keeps them.
pub fn expand_tabs(line: &[u8], width: usize) -> Vec<u8> {
    let mut expanded = Vec::with_capacity(line.len());
    for &byte in line {
        match byte {
            b'\t' if width > 0 => {
                expanded.resize((expanded.len() + 1).next_multiple_of(width), b' ')
            }
            _ => expanded.push(byte),
        }
    }
    expanded
}

/// Moves the label, the operation, the operand and the comment to these columns.
pub fn align_fields(line: &[u8], columns: [usize; 4]) -> Vec<u8> {
    let mut cursor = Cursor::new(line, Pragmas::default());
    if matches!(cursor.peek(), b'*' | b';' | b'#') {
        return line.to_vec();
    }
    let label = cursor.word();
    let mut field = |wanted: bool| {
        cursor.skip_blanks();
        let (start, first) = (cursor.at, cursor.peek());
        if wanted && !matches!(first, END | b';') {
            let mut quoted = false;
            while cursor.peek() != END && (quoted || !is_blank(cursor.peek())) {
                quoted ^= cursor.next_byte() == Some(b'"');
            }
        }
        &line[start..cursor.at]
    };
    let operation = field(true);
    let operand = field(!operation.is_empty() && takes_operand(operation));
    let comment = line[cursor.at..].trim_ascii_start();

    let mut aligned = Vec::new();
    for (text, column) in [label.of(line), operation, operand, comment].into_iter().zip(columns) {
        if !text.is_empty() {
            aligned.resize(column.max(aligned.len() + 1), b' ');
            aligned.extend_from_slice(text);
        }
    }
    aligned
}

fn takes_operand(operation: &[u8]) -> bool {
    match Keyword::find_ignoring_pragmas(operation) {
        Some(Keyword::Instruction(row)) => {
            !matches!(row.shape, Shape::Inherent(_) | Shape::Sequence(..))
        }
        Some(Keyword::Directive(directive)) => {
            !matches!(directive, Directive::Else | Directive::EndIf | Directive::EndMacro)
        }
        None => true,
    }
}
