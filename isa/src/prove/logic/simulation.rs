//! Exhaustive bit-parallel simulation of a cone: every value of its inputs, 128 cases to a word.
//!
//! Its inner loops are hot and run unoptimised, so they use no iterators, and their helpers are
//! always inlined.

use super::circuit::Gate;
use super::cone::Cone;
use super::{Budget, Wire};
use crate::prove::cost;

/// How many inputs vary within one word of cases.
const WORD_INPUTS: usize = 7;
/// A block has at most this many words for each gate.
const WORDS_PER_GATE: usize = 32;
/// A block has at most this many words in all, unless that leaves a gate fewer than four.
const WORDS_IN_ALL: usize = 1 << 19;

type Quad = [u128; 4];

/// Simulates the cases a block at a time. The bits of a case's number are the values of the inputs.
pub struct Simulator<'a> {
    cone: &'a Cone,
    /// How many words each gate has in a block.
    words: usize,
    table: Box<[u128]>,
}

impl<'a> Simulator<'a> {
    pub fn new(cone: &'a Cone) -> Self {
        let words = words_per_gate(cone);
        Self { cone, words, table: vec![0; words * cone.gates.len()].into() }
    }

    /// What it costs to simulate every case.
    pub fn cost(cone: &Cone) -> u64 {
        block_cost(cone).saturating_mul(blocks(cone))
    }

    /// Gives `visit` each word of cases in which all of `conditions` are 1, until `visit` has a
    /// result. `start` is a seed for the order of the words.
    pub fn find<T>(
        &mut self,
        conditions: &[Wire],
        start: u64,
        budget: &Budget,
        mut visit: impl FnMut(Cases<'_>) -> Option<T>,
    ) -> Option<T> {
        let (blocks, words) = (blocks(self.cone), self.words);
        for turn in 0..blocks {
            let first_word = (turn ^ ((start >> 8) % blocks)) * words as u64;
            self.simulate_block(first_word);
            budget.spend(block_cost(self.cone));
            for turn in 0..words {
                let word = turn ^ (start as usize % words);
                let first = (first_word + word as u64) << WORD_INPUTS;
                let mut cases = Cases { simulator: self, word, first, chosen: u128::MAX };
                let mut rest = conditions;
                while let (&[condition, ref more @ ..], 1..) = (rest, cases.chosen) {
                    (cases.chosen, rest) = (cases.chosen & cases.of(condition), more);
                }
                if cases.chosen != 0
                    && let Some(result) = visit(cases)
                {
                    return Some(result);
                }
            }
        }
        None
    }

    fn simulate_block(&mut self, first_word: u64) {
        let (words, table) = (self.words, &mut self.table[..]);
        for (index, &(at, _)) in self.cone.inputs.iter().enumerate() {
            for word in 0..words {
                table[at * words + word] = match index.checked_sub(WORD_INPUTS) {
                    // Runs of zeros and of ones, twice as long for each input.
                    None => (u128::MAX / ((1 << (1 << index)) + 1)) << (1 << index),
                    Some(bit) => flip(Wire::known((first_word + word as u64) >> bit & 1 == 1)),
                };
            }
        }
        let (mut gates, mut at, quads) = (&self.cone.gates[..], 0, words / 4);
        let table = table.as_chunks_mut::<4>().0;
        while let [gate, rest @ ..] = gates {
            let end = at + quads;
            if let Gate::Select([condition, then, otherwise]) = *gate {
                let flips = [flip(condition), flip(then), flip(otherwise)];
                let [mut first, mut second, mut third] =
                    [condition.gate() * quads, then.gate() * quads, otherwise.gate() * quads];
                while at < end {
                    table[at] = selected(&table[first], &table[second], &table[third], flips);
                    (at, first, second, third) = (at + 1, first + 1, second + 1, third + 1);
                }
            }
            (gates, at) = (rest, end);
        }
    }
}

/// Simulates a multiplexer for four words at once, since in an unoptimised build an iteration of a
/// loop costs more than a word.
#[inline(always)]
fn selected(
    &[c0, c1, c2, c3]: &Quad,
    &[t0, t1, t2, t3]: &Quad,
    &[e0, e1, e2, e3]: &Quad,
    [c, t, e]: [u128; 3],
) -> Quad {
    let differs = t ^ e;
    [
        (c0 ^ c) & (t0 ^ e0 ^ differs) ^ e0 ^ e,
        (c1 ^ c) & (t1 ^ e1 ^ differs) ^ e1 ^ e,
        (c2 ^ c) & (t2 ^ e2 ^ differs) ^ e2 ^ e,
        (c3 ^ c) & (t3 ^ e3 ^ differs) ^ e3 ^ e,
    ]
}

/// A word of 128 cases.
pub struct Cases<'a> {
    simulator: &'a Simulator<'a>,
    word: usize,
    /// The number of the lowest case.
    pub first: u64,
    /// A mask of the cases in which the conditions hold.
    pub chosen: u128,
}

impl Cases<'_> {
    /// A mask of the cases in which a wire of the cone is 1.
    #[inline(always)]
    pub fn of(&self, wire: Wire) -> u128 {
        self.simulator.table[wire.gate() * self.simulator.words + self.word] ^ flip(wire)
    }
}

/// The mask that turns the words of a gate into the words of this wire, by exclusive or.
#[inline(always)]
fn flip(wire: Wire) -> u128 {
    if wire.is_inverted() { u128::MAX } else { 0 }
}

fn all_words(cone: &Cone) -> u64 {
    1 << cone.inputs.len().saturating_sub(WORD_INPUTS).clamp(2, 63)
}

fn words_per_gate(cone: &Cone) -> usize {
    let room = (WORDS_IN_ALL / cone.gates.len()).clamp(4, WORDS_PER_GATE);
    all_words(cone).min(1 << room.ilog2()) as usize
}

fn blocks(cone: &Cone) -> u64 {
    all_words(cone) / words_per_gate(cone) as u64
}

fn block_cost(cone: &Cone) -> u64 {
    cone.gates.len() as u64
        * (cost::SIMULATED_GATE + cost::SIMULATED_QUAD * words_per_gate(cone) as u64 / 4)
}
