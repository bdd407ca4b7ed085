//! Which gate a search chooses next.

use super::Wire;
use super::clauses::Assignment;

/// The gates in a ring that starts and ends at the constant. One that takes part in a conflict
/// moves to the front, so that the search stays where the difficulty is.
pub struct Agenda {
    /// Of each gate, the one before it and the one after it.
    links: Box<[[usize; 2]]>,
    /// It falls along the ring.
    urgency: Box<[u64]>,
    /// All before it are set.
    cursor: usize,
    /// What each gate was last, which is what it is tried as.
    guesses: Box<[Wire]>,
}

impl Agenda {
    pub fn new(guesses: Box<[Wire]>) -> Self {
        let count = guesses.len();
        let (mut links, mut urgency) = (vec![[0; 2]; count], vec![0; count]);
        for at in 0..count {
            links[at] = [(at + count - 1) % count, (at + 1) % count];
            urgency[at] = ((count - at) % count) as u64;
        }
        Self { links: links.into(), urgency: urgency.into(), cursor: 1 % count, guesses }
    }

    /// `None` if all are set.
    pub fn next(&mut self, assignment: &Assignment) -> Option<Wire> {
        while self.cursor != 0 {
            let guess = self.guesses[self.cursor];
            if !assignment.is_set(guess) && !assignment.is_set(!guess) {
                return Some(guess);
            }
            self.cursor = self.links[self.cursor][1];
        }
        None
    }

    /// For a gate that is set.
    pub fn promote(&mut self, gate: usize) {
        let ([before, after], front) = (self.links[gate], self.links[0][1]);
        if gate != front {
            if self.cursor == gate {
                self.cursor = after;
            }
            (self.links[before][1], self.links[after][0]) = (after, before);
            (self.links[0][1], self.links[gate], self.links[front][0]) = (gate, [0, front], gate);
            self.urgency[gate] = self.urgency[front] + 1;
        }
    }

    /// Takes note of wires that are no longer set.
    pub fn release(&mut self, mut wires: &[Wire]) {
        while let &[wire, ref rest @ ..] = wires {
            self.guesses[wire.gate()] = wire;
            if self.urgency[wire.gate()] > self.urgency[self.cursor] {
                self.cursor = wire.gate();
            }
            wires = rest;
        }
    }
}
