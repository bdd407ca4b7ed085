//! Which gate a search chooses next.

use super::Wire;
use super::clauses::Assignment;

/// The gates in a ring that starts and ends at the constant. One that takes part in a conflict
/// moves to the front, so that the search stays where the difficulty is.
pub struct Agenda {
    neighbours: Box<[Neighbours]>,
    /// It falls along the ring.
    urgency: Box<[u64]>,
    /// All before it are set.
    cursor: usize,
    /// What each gate was last, which is what it is tried as.
    guesses: Box<[Wire]>,
}

#[derive(Clone, Copy)]
struct Neighbours {
    before: usize,
    after: usize,
}

impl Agenda {
    pub fn new(guesses: Box<[Wire]>) -> Self {
        let count = guesses.len();
        let (mut neighbours, mut urgency) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for at in 0..count {
            neighbours
                .push(Neighbours { before: (at + count - 1) % count, after: (at + 1) % count });
            urgency.push(((count - at) % count) as u64);
        }
        Self { neighbours: neighbours.into(), urgency: urgency.into(), cursor: 1 % count, guesses }
    }

    /// `None` if all are set.
    pub fn next(&mut self, assignment: &Assignment) -> Option<Wire> {
        while self.cursor != 0 {
            let guess = self.guesses[self.cursor];
            if !assignment.is_set(guess) && !assignment.is_set(!guess) {
                return Some(guess);
            }
            self.cursor = self.neighbours[self.cursor].after;
        }
        None
    }

    /// For a gate that is set.
    pub fn promote(&mut self, gate: usize) {
        let ring = &mut self.neighbours;
        let (Neighbours { before, after }, front) = (ring[gate], ring[0].after);
        if gate != front {
            if self.cursor == gate {
                self.cursor = after;
            }
            (ring[before].after, ring[after].before) = (after, before);
            (ring[0].after, ring[front].before) = (gate, gate);
            ring[gate] = Neighbours { before: 0, after: front };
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
