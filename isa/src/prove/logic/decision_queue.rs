//! The SAT solver's decision heuristic: variable move-to-front (VMTF), with phase saving.

use super::Wire;
use super::clauses::Assignment;

/// The variables in a doubly linked ring that starts and ends at the constant. A variable that
/// takes part in a conflict moves to the front, so that the solver stays where the difficulty is.
pub struct DecisionQueue {
    neighbours: Box<[Neighbours]>,
    /// A number for each variable, which decreases along the ring.
    timestamps: Box<[u64]>,
    /// Every variable before this one in the ring is assigned.
    cursor: usize,
    /// The literal that each variable last had, which is the one that a decision tries.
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

    /// The next literal to decide, or `None` if every variable is assigned.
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

    /// Moves a variable to the front. It must be assigned.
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

    /// Saves the phases of literals that backtracking has undone, and moves the cursor back to
    /// them.
    pub fn unassign(&mut self, mut wires: &[Wire]) {
        // This loop is hot, and an iterator is slow unoptimised.
        while let &[wire, ref rest @ ..] = wires {
            self.phases[wire.gate()] = wire;
            if self.timestamps[wire.gate()] > self.timestamps[self.cursor] {
                self.cursor = wire.gate();
            }
            wires = rest;
        }
    }
}
