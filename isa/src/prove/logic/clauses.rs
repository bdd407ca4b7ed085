//! The SAT solver's clauses and partial assignment, and unit propagation with two watched literals.
//!
//! A hard query spends most of its time here, unoptimised. So the accessors of [`Assignment`] are
//! always inlined, and `propagate` and `backtrack` use no iterators.

use super::Wire;
use crate::prove::cost;

/// Where a clause starts in the store.
pub type ClauseId = usize;

/// The reason of a literal that is a decision, or that holds from the start.
pub const NO_CLAUSE: ClauseId = 0;

/// No clause is ever dropped, so this bounds the memory of the solver.
const MOST_WORDS: usize = 1 << 26;

// In the store, a clause is its length, two links, and its literals. Each link is the next clause
// in the watch list of one of the first two literals.
const LINKS: usize = 1;
const WIRES: usize = 3;

/// In each clause, at least one literal must be 1. A clause watches its first two literals, and is
/// visited only when one of them becomes 0.
pub struct Clauses {
    store: Vec<u32>,
    /// For each literal, the first clause of its watch list.
    watchers: Box<[u32]>,
}

/// When and why a variable was assigned.
#[derive(Clone, Copy)]
pub struct Implication {
    /// The decision level: how many decisions had been made.
    pub level: usize,
    pub reason: ClauseId,
}

/// The partial assignment: the literals that are 1 so far.
pub struct Assignment {
    is_set: Box<[bool]>,
    /// For each variable that is assigned, its level and its reason.
    pub implications: Box<[Implication]>,
    /// The literals that are 1, in the order of their assignment.
    pub trail: Vec<Wire>,
    /// Where each decision is in the trail.
    pub decisions: Vec<usize>,
    /// How many literals of the trail have been propagated.
    propagated: usize,
}

impl Assignment {
    pub fn new(gates: usize) -> Self {
        Self {
            is_set: vec![false; 2 * gates].into(),
            implications: vec![Implication { level: 0, reason: NO_CLAUSE }; gates].into(),
            trail: Vec::new(),
            decisions: Vec::new(),
            propagated: 0,
        }
    }

    #[inline(always)]
    pub fn is_set(&self, wire: Wire) -> bool {
        self.is_set[wire.0 as usize]
    }

    #[inline(always)]
    pub fn set(&mut self, wire: Wire, reason: ClauseId) {
        self.is_set[wire.0 as usize] = true;
        self.implications[wire.gate()] = Implication { level: self.decisions.len(), reason };
        self.trail.push(wire);
    }

    pub fn decide(&mut self, wire: Wire) {
        self.decisions.push(self.trail.len());
        self.set(wire, NO_CLAUSE);
    }

    /// Keeps this many decisions and what they imply. Gives the literals that are no longer
    /// assigned.
    pub fn backtrack(&mut self, decisions: usize) -> Vec<Wire> {
        let undone =
            self.trail.split_off(*self.decisions.get(decisions).unwrap_or(&self.trail.len()));
        let mut rest = &undone[..];
        while let [wire, more @ ..] = rest {
            (self.is_set[wire.0 as usize], rest) = (false, more);
        }
        self.decisions.truncate(decisions);
        self.propagated = self.propagated.min(self.trail.len());
        undone
    }
}

impl Clauses {
    pub fn new(gates: usize) -> Self {
        Self { store: vec![0], watchers: vec![NO_CLAUSE as u32; 2 * gates].into() }
    }

    pub fn is_full(&self) -> bool {
        self.store.len() > MOST_WORDS
    }

    /// Adds a clause of at least two literals, all of different variables.
    pub fn add(&mut self, wires: &[Wire]) -> ClauseId {
        let (id, [first, second]) = (self.store.len(), [wires[0].0 as usize, wires[1].0 as usize]);
        self.store.extend_from_slice(&[
            wires.len() as u32,
            self.watchers[first],
            self.watchers[second],
        ]);
        (self.watchers[first], self.watchers[second]) = (id as u32, id as u32);
        self.store.extend(wires.iter().map(|wire| wire.0));
        id
    }

    /// The literals of a clause, as the numbers of their wires.
    pub fn wires(&self, id: ClauseId) -> &[u32] {
        &self.store[id + WIRES..][..self.store[id] as usize]
    }

    /// Unit propagation: assigns every literal that is implied, and counts its steps. Gives a
    /// conflicting clause, if it finds one.
    pub fn propagate(&mut self, assignment: &mut Assignment, steps: &mut u64) -> Option<ClauseId> {
        let (store, watchers) = (&mut self.store[..], &mut self.watchers[..]);
        let mut conflict = NO_CLAUSE;
        while conflict == NO_CLAUSE {
            let falsified = !*assignment.trail.get(assignment.propagated)?;
            assignment.propagated += 1;
            let mut next = watchers[falsified.0 as usize] as usize;
            watchers[falsified.0 as usize] = NO_CLAUSE as u32;
            *steps += cost::SAT_STEPS_PER_PROPAGATION;
            while next != NO_CLAUSE {
                let (id, links, wires) = (next, next + LINKS, next + WIRES);
                if store[wires] == falsified.0 {
                    (store[wires], store[wires + 1]) = (store[wires + 1], store[wires]);
                    (store[links], store[links + 1]) = (store[links + 1], store[links]);
                }
                let (other, end, mut at) =
                    (Wire(store[wires]), wires + store[id] as usize, wires + 2);
                if conflict == NO_CLAUSE && !assignment.is_set(other) {
                    while at < end && assignment.is_set(!Wire(store[at])) {
                        at += 1;
                    }
                    if at < end {
                        (store[wires + 1], store[at]) = (store[at], falsified.0);
                    } else if assignment.is_set(!other) {
                        conflict = id;
                    } else {
                        assignment.set(other, id);
                    }
                }
                *steps += 1 + (at - wires) as u64 / cost::SAT_LITERALS_PER_STEP;
                let watched = store[wires + 1] as usize;
                (next, store[links + 1]) = (store[links + 1] as usize, watchers[watched]);
                watchers[watched] = id as u32;
            }
        }
        Some(conflict)
    }
}
