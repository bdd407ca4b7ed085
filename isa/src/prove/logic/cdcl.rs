//! Looking for inputs among too many to try, by learning a clause from each conflict.

use super::circuit::Gate;
use super::clauses::{Assignment, ClauseId, Clauses, NO_CLAUSE};
use super::cone::Cone;
use super::decision_queue::DecisionQueue;
use super::{Circuit, Sample, Wire};
use crate::prove::cost;

/// It starts afresh, with what it has learned, after a multiple of this many conflicts.
const RESTART_INTERVAL: u64 = 64;

pub enum SatResult {
    Unsat,
    /// A wire that is 1 for each input of the cone.
    Sat(Vec<Wire>),
    Unknown,
}

/// Whether all the roots can be 1. It starts from the values of a sample, and does at most `effort`.
pub fn solve(circuit: &Circuit, cone: &Cone, start: Sample, effort: u64) -> SatResult {
    let preparation = cost::SAT_GATE * cone.gates.len() as u64;
    let Some(effort) = effort.checked_sub(preparation) else { return SatResult::Unknown };
    let phase = |(at, &origin)| Wire::of(at).inverted_if(!circuit.is_set(origin, start));
    let phases = cone.origins.iter().enumerate().map(phase).collect();
    let mut solver = Cdcl {
        clauses: tseitin_clauses(cone),
        assignment: Assignment::new(cone.gates.len()),
        queue: DecisionQueue::new(phases),
        is_seen: vec![false; cone.gates.len()].into(),
        steps: 0,
    };
    let result = solver.run(cone, effort / cost::SAT_STEP);
    circuit.budget.spend(preparation + cost::SAT_STEP * solver.steps);
    result
}

fn tseitin_clauses(cone: &Cone) -> Clauses {
    let mut clauses = Clauses::new(cone.gates.len());
    for (at, gate) in cone.gates.iter().enumerate() {
        let output = Wire::of(at);
        match *gate {
            Gate::Zero | Gate::Input(_) => {}
            Gate::Select([left, right, Wire::ZERO]) => {
                clauses.add(&[!output, left]);
                clauses.add(&[!output, right]);
                clauses.add(&[output, !left, !right]);
            }
            Gate::Select([condition, then, otherwise]) => {
                for [output, then, otherwise] in
                    [[output, then, otherwise], [!output, !then, !otherwise]]
                {
                    clauses.add(&[output, !condition, !then]);
                    clauses.add(&[output, condition, !otherwise]);
                    // This follows from those, but tells before the condition is known.
                    if then.gate() != otherwise.gate() {
                        clauses.add(&[output, !then, !otherwise]);
                    }
                }
            }
        }
    }
    clauses
}

struct Cdcl {
    clauses: Clauses,
    assignment: Assignment,
    queue: DecisionQueue,
    /// In the conflict that is being traced.
    is_seen: Box<[bool]>,
    steps: u64,
}

impl Cdcl {
    fn run(&mut self, cone: &Cone, most_steps: u64) -> SatResult {
        for &root in [Wire::ONE].iter().chain(&cone.roots) {
            match self.assignment.is_set(!root) {
                true => return SatResult::Unsat,
                false if self.assignment.is_set(root) => {}
                false => self.assignment.set(root, NO_CLAUSE),
            }
        }
        let (mut restarts, mut conflicts_left) = (1u64, RESTART_INTERVAL);
        while self.steps < most_steps && !self.clauses.is_full() {
            match self.clauses.propagate(&mut self.assignment, &mut self.steps) {
                Some(_) if self.assignment.decisions.is_empty() => return SatResult::Unsat,
                Some(conflict) => {
                    self.learn(conflict);
                    conflicts_left = conflicts_left.saturating_sub(1);
                }
                None if conflicts_left == 0 => {
                    restarts += 1;
                    conflicts_left = RESTART_INTERVAL << restarts.trailing_zeros();
                    self.backtrack(0);
                }
                None => match self.queue.next(&self.assignment) {
                    Some(wire) => self.assignment.decide(wire),
                    None => {
                        let is_set =
                            |index: usize| self.assignment.is_set(Wire::of(cone.inputs[index].0));
                        return SatResult::Sat(cone.settings(is_set));
                    }
                },
            }
        }
        SatResult::Unknown
    }

    /// Adds a clause that rules a conflict out, and goes back to where that forces a wire.
    fn learn(&mut self, conflict: ClauseId) {
        let mut clause = self.analyse(conflict);
        let level = |at: usize| self.assignment.implications[clause[at].gate()].level;
        let Some(latest) = (1..clause.len()).max_by_key(|&at| level(at)) else {
            self.backtrack(0);
            return self.assignment.set(clause[0], NO_CLAUSE);
        };
        self.backtrack(level(latest));
        clause.swap(1, latest);
        let reason = self.clauses.add(&clause);
        self.assignment.set(clause[0], reason);
    }

    /// Follows reasons back until one wire since the last choice is to blame. Its opposite comes
    /// first in the clause, and then those of the older wires that have had a part.
    fn analyse(&mut self, conflict: ClauseId) -> Vec<Wire> {
        let Assignment { implications, trail, decisions, .. } = &self.assignment;
        let (trail, level) = (&trail[..], decisions.len());
        let (mut clause, mut seen) = (vec![Wire::ZERO], Vec::new());
        let (mut reason, mut unresolved, mut at) = (conflict, 0, trail.len());
        loop {
            let mut wires = self.clauses.wires(reason);
            self.steps += cost::SAT_STEPS_PER_RESOLUTION + wires.len() as u64;
            while let &[number, ref rest @ ..] = wires {
                let gate = Wire(number).gate();
                if !self.is_seen[gate] && implications[gate].level > 0 {
                    self.is_seen[gate] = true;
                    seen.push(gate);
                    if implications[gate].level == level {
                        unresolved += 1
                    } else {
                        clause.push(Wire(number))
                    }
                }
                wires = rest;
            }
            at -= 1;
            while !self.is_seen[trail[at].gate()] {
                at -= 1;
            }
            (clause[0], reason, unresolved) =
                (!trail[at], implications[trail[at].gate()].reason, unresolved - 1);
            if unresolved == 0 {
                break;
            }
        }
        let uip = clause[0];
        clause.retain(|&wire| wire.0 == uip.0 || !self.is_redundant(wire));
        self.steps += cost::SAT_STEPS_PER_LEARNED_LITERAL * (seen.len() + clause.len()) as u64;
        for gate in seen.into_iter().rev() {
            self.is_seen[gate] = false;
            self.queue.bump(gate);
        }
        clause
    }

    /// Whether a wire of a new clause has been forced by others of that clause.
    fn is_redundant(&self, wire: Wire) -> bool {
        let implications = &self.assignment.implications;
        let is_covered = |gate: usize| self.is_seen[gate] || implications[gate].level == 0;
        match implications[wire.gate()].reason {
            NO_CLAUSE => false,
            reason => self.clauses.wires(reason).iter().all(|&it| is_covered(Wire(it).gate())),
        }
    }

    fn backtrack(&mut self, decisions: usize) {
        self.queue.unassign(&self.assignment.backtrack(decisions));
    }
}
