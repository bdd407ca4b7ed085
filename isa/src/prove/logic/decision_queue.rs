//! Which gate a search chooses next.

use super::Wire;
use super::clauses::Assignment;

/// The gates in a ring that starts and ends at the constant. One that takes part in a conflict
/// moves to the front, so that the search stays where the difficulty is.
pub struct DecisionQueue {
    neighbours: Box<[Neighbours]>,
    /// It falls along the ring.
    timestamps: Box<[u64]>,
    /// All before it are set.
    cursor: usize,
    /// What each gate was last, which is what it is tried as.
    phases: Box<[Wire]>,
}

#[derive(Clone, Copy)]
struct Neighbours {
    before: usize,
    after: usize,
}

impl DecisionQueue {
    pub fn new(phases: Box<[Wire]>) -> Self {
        let count = phases.len();
        let neighbours = (0..count)
            .map(|at| Neighbours { before: (at + count - 1) % count, after: (at + 1) % count })
            .collect();
        let timestamps = (0..count).map(|at| ((count - at) % count) as u64).collect();
        Self { neighbours, timestamps, cursor: 1 % count, phases }
    }

    /// `None` if all are set.
    pub fn next(&mut self, assignment: &Assignment) -> Option<Wire> {
        while self.cursor != 0 {
            let phase = self.phases[self.cursor];
            if !assignment.is_set(phase) && !assignment.is_set(!phase) {
                return Some(phase);
            }
            self.cursor = self.neighbours[self.cursor].after;
        }
        None
    }

    /// For a gate that is set.
    pub fn bump(&mut self, gate: usize) {
        let ring = &mut self.neighbours;
        let (Neighbours { before, after }, front) = (ring[gate], ring[0].after);
        if gate != front {
            if self.cursor == gate {
                self.cursor = after;
            }
            (ring[before].after, ring[after].before) = (after, before);
            (ring[0].after, ring[front].before) = (gate, gate);
            ring[gate] = Neighbours { before: 0, after: front };
            self.timestamps[gate] = self.timestamps[front] + 1;
        }
    }

    /// Takes note of wires that are no longer set.
    pub fn unassign(&mut self, mut wires: &[Wire]) {
        while let &[wire, ref rest @ ..] = wires {
            self.phases[wire.gate()] = wire;
            if self.timestamps[wire.gate()] > self.timestamps[self.cursor] {
                self.cursor = wire.gate();
            }
            wires = rest;
        }
    }
}
