//! How long a machine takes to enter the lines of a program of text.
//!
//! For each line it searches its keywords, makes room, and then links the whole program anew. So
//! the time for a line grows with the program. The costs are cycles of the ROM's loops, rounded up.

use std::collections::BTreeMap;
use std::time::Duration;

use super::lexer::lex;
use super::listing::{leading_number, lines};
use super::{Basic, tokens};

const CYCLES_PER_SECOND: u32 = 880_000;
const FOR_ANY_LINE: usize = 2_000;
const TO_READ_CHARACTER: usize = 500;
const TO_COMPARE_KEYWORD: usize = 95;
const TO_PASS_LINE: usize = 65;
const TO_LINK_BYTE: usize = 10;
/// A byte may move down as an old line is deleted, and up as the new one goes in.
const TO_MOVE_BYTE: usize = 46;

/// The link, the number and the closing zero.
const LINE_OVERHEAD: usize = 5;
/// Every machine has stopped with ?OM ERROR by this size.
const LARGEST_PROGRAM: usize = 48 * 1024;

/// The time for each line of the text, on the slowest machine.
pub fn entry_times(text: &[u8]) -> impl Iterator<Item = Duration> {
    // In each family, these have the most keywords to search.
    let mut editors = [Basic::SuperExtended, Basic::DragonDos].map(Editor::new);
    lines(text).map(move |line| {
        let [coco, dragon] = editors.each_mut().map(|editor| editor.enter(line));
        Duration::from_secs(coco.max(dragon) as u64) / CYCLES_PER_SECOND
    })
}

/// The shape of the program that a machine holds.
struct Editor {
    basic: Basic,
    /// The length of each line, by its number.
    lengths: BTreeMap<u16, usize>,
    size: usize,
}

impl Editor {
    fn new(basic: Basic) -> Self {
        Self { basic, lengths: BTreeMap::new(), size: 0 }
    }

    /// Enters a line, and returns the most cycles that this can take.
    fn enter(&mut self, line: &[u8]) -> usize {
        let ((Some(number), start), ..LARGEST_PROGRAM) = (leading_number(line), self.size) else {
            return 0;
        };
        let statements = &line[start..];
        let comparisons: usize = lex(self.basic, statements).map(|it| it.comparisons).sum();
        let is_at_end = self.lengths.range(number..).next().is_none();
        let moved = if is_at_end { 0 } else { self.size };
        let length = LINE_OVERHEAD + tokens::line(self.basic, statements).len();
        self.size += length;
        self.size -= self.lengths.insert(number, length).unwrap_or(0);
        FOR_ANY_LINE
            + TO_READ_CHARACTER * line.len()
            + TO_COMPARE_KEYWORD * comparisons
            + TO_PASS_LINE * self.lengths.len()
            + TO_LINK_BYTE * self.size
            + TO_MOVE_BYTE * moved
    }
}
