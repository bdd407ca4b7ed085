//! A CDCL (conflict-driven clause learning) SAT solver, for cones with too many inputs to simulate.
//!
//! Each gate is a variable, and each [`Wire`] a literal. The solver has two watched literals,
//! first-UIP learning with clause minimisation, move-to-front decisions with phase saving, and
//! restarts.

use super::circuit::Gate;
use super::clauses::{Assignment, ClauseId, Clauses, NO_CLAUSE};
use super::cone::Cone;
use super::decision_queue::DecisionQueue;
use super::{Circuit, Sample, Wire};
use crate::prove::cost;

/// The solver restarts after a multiple of this many conflicts: 1, 2, 1, 4, 1, 2, 1, 8 and so on.
const RESTART_INTERVAL: u64 = 64;

pub enum SatResult {
    Unsat,
    /// The satisfying assignment: for each input of the cone, the wire of the circuit that is 1.
    Sat(Vec<Wire>),
    Unknown,
}

/// Decides whether all the roots of a cone can be 1, within about `effort`. The sample `start`
/// gives each variable its first phase.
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

/// The Tseitin encoding: clauses that tie the output of each gate to its operands.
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
                    // This clause is redundant, but it propagates before the condition is assigned.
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
    /// For each variable, whether the current conflict analysis has met it.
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

    /// Learns a clause from a conflict, and jumps back to the level at which that clause is a unit.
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

    /// Conflict analysis: resolves reasons until one literal of the current level is left, the
    /// first unique implication point (UIP). The learned clause has its negation first, and then
    /// the literals of earlier levels.
    fn analyse(&mut self, conflict: ClauseId) -> Vec<Wire> {
        let Assignment { implications, trail, decisions, .. } = &self.assignment;
        let (trail, level) = (&trail[..], decisions.len());
        let (mut clause, mut seen) = (vec![Wire::ZERO], Vec::new());
        let (mut reason, mut unresolved, mut at) = (conflict, 0, trail.len());
        loop {
            // This loop is hot, and an iterator is slow unoptimised.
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

    /// Whether the other literals of a learned clause imply this one, so that it can be dropped.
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
