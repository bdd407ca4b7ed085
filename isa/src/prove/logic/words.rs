//! The 16-bit vectors of wires behind symbolic values, interned, with what is known of each.

use std::cell::RefCell;

use super::unique_table::{UniqueTable, mixed};
use super::{Budget, Wire};
use crate::cpu::DataSize;
use crate::prove::cost;

pub type WordBits = [Wire; 16];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WordId(u32);

/// Says that a word is another word plus a constant, wrapping at a size.
#[derive(Clone, Copy)]
pub struct Displaced {
    pub base: WordId,
    pub offset: u16,
    pub size: DataSize,
}

struct Word {
    bits: WordBits,
    /// With this, a counter or a pointer is one addition from its start after any number of steps.
    displaced: Option<Displaced>,
    /// The least and the greatest value of the word, as far as they are known. They hold on every
    /// path.
    bounds: [u16; 2],
}

/// Each vector is kept once, so a word that is split and joined again is recognised.
///
/// Hashing and comparing vectors is hot and runs unoptimised, so it uses no iterators.
#[derive(Default)]
pub struct WordPool(RefCell<Pool>);

#[derive(Default)]
struct Pool {
    words: Vec<Word>,
    table: UniqueTable,
}

impl WordPool {
    pub fn intern(&self, bits: &WordBits, bounds: [u16; 2], budget: &Budget) -> WordId {
        budget.spend(cost::WORD);
        let Pool { words, table } = &mut *self.0.borrow_mut();
        let (mut hash, mut wires) = (0, &bits[..]);
        while let [wire, rest @ ..] = wires {
            (hash, wires) = (mixed(hash, wire.0), rest);
        }
        let at =
            table.intern(hash, words.len() as u32, |at| is_same(&words[at as usize].bits, bits));
        if at as usize == words.len() {
            budget.hold(size_of::<Word>() + 24);
            words.push(Word { bits: *bits, displaced: None, bounds });
        }
        WordId(at)
    }

    pub fn bits(&self, id: WordId) -> WordBits {
        self.0.borrow().words[id.0 as usize].bits
    }

    pub fn displaced(&self, id: WordId) -> Option<Displaced> {
        self.0.borrow().words[id.0 as usize].displaced
    }

    pub fn bounds(&self, id: WordId) -> [u16; 2] {
        self.0.borrow().words[id.0 as usize].bounds
    }

    pub fn narrow(&self, id: WordId, [least, most]: [u16; 2]) {
        let bounds = &mut self.0.borrow_mut().words[id.0 as usize].bounds;
        *bounds = [bounds[0].max(least), bounds[1].min(most)];
    }

    pub fn note_displaced(&self, id: WordId, displaced: Displaced) {
        self.0.borrow_mut().words[id.0 as usize].displaced.get_or_insert(displaced);
    }
}

fn is_same(mut left: &[Wire], mut right: &[Wire]) -> bool {
    while let ([one, more @ ..], [other, rest @ ..]) = (left, right)
        && one.0 == other.0
    {
        (left, right) = (more, rest);
    }
    left.is_empty()
}
