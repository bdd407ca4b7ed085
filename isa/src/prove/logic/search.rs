//! Looking for inputs among too many to try, by learning a clause from each conflict.

use super::agenda::Agenda;
use super::circuit::Gate;
use super::clauses::{Assignment, ClauseId, Clauses, NO_CLAUSE};
use super::cone::Cone;
use super::{Circuit, Sample, Wire};

const GATE_COST: u64 = 90;
const STEP_COST: u64 = 3;

/// It starts afresh, with what it has learned, after a multiple of this many conflicts.
const RESTART: u64 = 64;

pub enum Verdict {
    Never,
    /// A wire that is 1 for each input of the cone.
    Inputs(Vec<Wire>),
    TooHard,
}

/// Whether all the roots can be 1. It starts from the values of a sample, and does at most `effort`.
pub fn search(circuit: &Circuit, cone: &Cone, start: Sample, effort: u64) -> Verdict {
    let preparation = GATE_COST * cone.gates.len() as u64;
    let Some(effort) = effort.checked_sub(preparation) else { return Verdict::TooHard };
    let mut guesses = Vec::with_capacity(cone.origins.len());
    for &origin in &cone.origins {
        guesses.push(Wire::of(guesses.len()).inverted_if(!circuit.is_set(origin, start)));
    }
    let mut search = Search {
        clauses: clauses_of(cone),
        assignment: Assignment::new(cone.gates.len()),
        agenda: Agenda::new(guesses.into()),
        is_involved: vec![false; cone.gates.len()].into(),
        steps: 0,
    };
    let verdict = search.run(cone, effort / STEP_COST);
    circuit.budget.spend(preparation + STEP_COST * search.steps);
    verdict
}

fn clauses_of(cone: &Cone) -> Clauses {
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

struct Search {
    clauses: Clauses,
    assignment: Assignment,
    agenda: Agenda,
    /// In the conflict that is being traced.
    is_involved: Box<[bool]>,
    steps: u64,
}

impl Search {
    fn run(&mut self, cone: &Cone, most_steps: u64) -> Verdict {
        for &root in [Wire::ONE].iter().chain(&cone.roots) {
            match self.assignment.is_set(!root) {
                true => return Verdict::Never,
                false if self.assignment.is_set(root) => {}
                false => self.assignment.set(root, NO_CLAUSE),
            }
        }
        let (mut restarts, mut patience) = (1u64, RESTART);
        while self.steps < most_steps && !self.clauses.is_full() {
            match self.clauses.propagate(&mut self.assignment, &mut self.steps) {
                Some(_) if self.assignment.choices.is_empty() => return Verdict::Never,
                Some(conflict) => {
                    self.learn(conflict);
                    patience = patience.saturating_sub(1);
                }
                None if patience == 0 => {
                    restarts += 1;
                    patience = RESTART << restarts.trailing_zeros();
                    self.undo(0);
                }
                None => match self.agenda.next(&self.assignment) {
                    Some(wire) => self.assignment.choose(wire),
                    None => {
                        let is_set =
                            |index: usize| self.assignment.is_set(Wire::of(cone.inputs[index].0));
                        return Verdict::Inputs(cone.settings(&is_set));
                    }
                },
            }
        }
        Verdict::TooHard
    }

    /// Adds a clause that rules a conflict out, and goes back to where that forces a wire.
    fn learn(&mut self, conflict: ClauseId) {
        let mut clause = self.trace(conflict);
        let level = |at: usize| self.assignment.causes[clause[at].gate()].level;
        let Some(latest) = (1..clause.len()).max_by_key(|&at| level(at)) else {
            self.undo(0);
            return self.assignment.set(clause[0], NO_CLAUSE);
        };
        self.undo(level(latest));
        clause.swap(1, latest);
        let reason = self.clauses.add(&clause);
        self.assignment.set(clause[0], reason);
    }

    /// Follows reasons back until one wire since the last choice is to blame. Its opposite comes
    /// first in the clause, and then those of the older wires that have had a part.
    fn trace(&mut self, conflict: ClauseId) -> Vec<Wire> {
        let Assignment { causes, trail, choices, .. } = &self.assignment;
        let (trail, level) = (&trail[..], choices.len());
        let (mut clause, mut involved) = (vec![Wire::ZERO], Vec::new());
        let (mut reason, mut recent, mut at) = (conflict, 0, trail.len());
        loop {
            let mut wires = self.clauses.wires(reason);
            self.steps += 5 + wires.len() as u64;
            while let &[number, ref rest @ ..] = wires {
                let gate = Wire(number).gate();
                if !self.is_involved[gate] && causes[gate].level > 0 {
                    self.is_involved[gate] = true;
                    involved.push(gate);
                    if causes[gate].level == level {
                        recent += 1
                    } else {
                        clause.push(Wire(number))
                    }
                }
                wires = rest;
            }
            at -= 1;
            while !self.is_involved[trail[at].gate()] {
                at -= 1;
            }
            (clause[0], reason, recent) = (!trail[at], causes[trail[at].gate()].reason, recent - 1);
            if recent == 0 {
                break;
            }
        }
        let blamed = clause[0];
        clause.retain(|&wire| wire.0 == blamed.0 || !self.follows_from_others(wire));
        self.steps += 8 * (involved.len() + clause.len()) as u64;
        for gate in involved.into_iter().rev() {
            self.is_involved[gate] = false;
            self.agenda.promote(gate);
        }
        clause
    }

    /// Whether a wire of a new clause has been forced by others of that clause.
    fn follows_from_others(&self, wire: Wire) -> bool {
        let causes = &self.assignment.causes;
        let is_covered = |gate: usize| self.is_involved[gate] || causes[gate].level == 0;
        match causes[wire.gate()].reason {
            NO_CLAUSE => false,
            reason => self.clauses.wires(reason).iter().all(|&it| is_covered(Wire(it).gate())),
        }
    }

    fn undo(&mut self, choices: usize) {
        self.agenda.release(&self.assignment.undo(choices));
    }
}
