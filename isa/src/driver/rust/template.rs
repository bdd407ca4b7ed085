//! Byte strings with holes for Rust constants, as constant expressions that rustc fills in.

use std::fmt::Write;

use asm6809_shared::Put;

use super::RUNTIME;
use super::check::Check;
use super::value::{ValueList, Within};
use crate::program::formula::{Formula, Relocation, Resolved, Width};

pub fn byte_literal(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

#[derive(Default, PartialEq)]
pub struct ByteTemplate<'a> {
    bytes: Vec<u8>,
    holes: Vec<Hole<'a>>,
}

/// The place of a field within a row.
#[derive(Clone, Copy)]
pub struct Field {
    pub offset: usize,
    pub width: usize,
}

#[derive(PartialEq)]
struct Hole<'a> {
    offset: usize,
    filling: Filling,
    formula: &'a Formula,
}

#[derive(PartialEq)]
enum Filling {
    /// The low `width` bytes of a value.
    Number { width: usize },
    /// A part of a Rust array.
    Slice { start: u32, length: u32 },
}

impl<'a> ByteTemplate<'a> {
    pub fn relocated(bytes: &[u8], relocations: &'a [Relocation]) -> Self {
        let mut holes = Vec::new();
        for &Relocation { offset, width, ref formula, .. } in relocations {
            let filling = match width {
                Width::Zero => continue,
                Width::Byte => Filling::Number { width: 1 },
                Width::Word => Filling::Number { width: 2 },
                Width::Slice { start, length } => Filling::Slice { start, length },
            };
            holes.push(Hole { offset, filling, formula });
        }
        Self { bytes: bytes.to_vec(), holes }
    }

    /// If `value` is deferred, leaves a hole for it in the row that is pushed next.
    pub fn defer(&mut self, Field { offset, width }: Field, value: &'a Resolved) {
        if let Resolved::Deferred(formula) = value {
            let offset = self.bytes.len() + offset;
            self.holes.push(Hole { offset, filling: Filling::Number { width }, formula });
        }
    }

    pub fn push(&mut self, row: &impl Put) {
        row.put(&mut self.bytes);
    }

    /// An array expression. If any of the `checks` fail, it gives one error that lists them all.
    pub fn to_array(&self, within: Within, checks: &[Check]) -> String {
        // The values of the checks come first, since they can say where a division by zero is.
        let (mut values, mut ranges) = (ValueList::default(), String::new());
        for Check { value, least, most, message } in checks {
            let _ = write!(ranges, "({}, {least}, {most}, {message:?}),", values.index_of(value));
        }

        let (mut numbers, mut slices) = (String::new(), String::new());
        for Hole { offset, filling, formula } in &self.holes {
            let _ = match (filling, formula.constant()) {
                (Filling::Number { width }, _) => {
                    let index = values.index_of(&within.value(formula, None));
                    write!(numbers, "({index}, {offset}, {}),", offset + width)
                }
                (Filling::Slice { start, length }, Some(id)) => {
                    write!(slices, "({offset}, &{}, {start}, {length}),", within.constant(id))
                }
                (Filling::Slice { .. }, None) => unreachable!("an array is a constant"),
            };
        }

        let bytes = byte_literal(&self.bytes);
        let array = match values.list() {
            "" => format!("*{bytes}"),
            values => format!("{RUNTIME}::fill({bytes}, [{values}], [{ranges}], [{numbers}])"),
        };
        if slices.is_empty() { array } else { format!("{RUNTIME}::splice({array}, &[{slices}])") }
    }
}
