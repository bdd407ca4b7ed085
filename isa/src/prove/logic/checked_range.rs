//! The range of a pointer that a program has just checked, however the pointer was computed.

use super::circuit::Gate;
use super::query::conjuncts;
use super::{Budget, Circuit, End, Logic, SymbolicInt, Wire, bound};
use crate::prove::cost;

/// How many of the newest conditions are looked at.
const MOST_CONDITIONS: usize = 24;
/// How many gates of each condition are copied.
const MOST_GATES: usize = 100;

const EFFORT: u64 = 2_000_000;

/// The least and the greatest value of `bits` that the newest conditions in `given` allow.
///
/// The conditions that depend on `bits` alone are copied to a small circuit, in which `bits` are
/// free inputs.
pub fn checked_range(circuit: &Circuit, given: Wire, bits: &[Wire]) -> [i64; 2] {
    let logic = Logic::new(Budget::new(EFFORT));
    let mut copier = Copier {
        from: circuit,
        to: &logic.circuit,
        budget: &logic.budget,
        copies: Vec::new(),
        room: 0,
    };
    for wire in bits.iter().filter(|wire| !wire.is_known()) {
        copier.copies.push((wire.gate(), logic.circuit.input(1, 0)[0]));
    }
    let number =
        SymbolicInt::unsigned(&bits.iter().filter_map(|&it| copier.copy(it)).collect::<Vec<_>>());
    let mut checks = Wire::ONE;
    for &condition in &conjuncts(circuit, given, MOST_CONDITIONS) {
        copier.room = MOST_GATES;
        checks = logic.circuit.and(checks, copier.copy(condition).unwrap_or(Wire::ONE));
    }
    let ends = match checks {
        Wire::ONE => [number.least, number.most],
        _ => {
            [End::Least, End::Greatest].map(|end| bound(&logic, checks, &number, end, EFFORT).value)
        }
    };
    circuit.budget.spend(cost::CHECKED_RANGE + logic.budget.spent());
    ends
}

struct Copier<'a> {
    from: &'a Circuit,
    to: &'a Circuit,
    budget: &'a Budget,
    /// Each gate that has been copied, with its copy.
    copies: Vec<(usize, Wire)>,
    /// How many more gates may be copied.
    room: usize,
}

impl Copier<'_> {
    /// Gives `None` if the wire depends on an input that has no copy, or on too many gates.
    fn copy(&mut self, wire: Wire) -> Option<Wire> {
        let copy = match self.copies.iter().find(|it| it.0 == wire.gate()) {
            _ if wire.is_known() => return Some(wire),
            Some(&(_, copy)) => copy,
            None => {
                let Gate::Select(wires) = self.from.nodes()[wire.gate()].gate else { return None };
                self.room = self.room.checked_sub(1)?;
                let copy = self.to.select(
                    self.copy(wires[0])?,
                    self.copy(wires[1])?,
                    self.copy(wires[2])?,
                );
                self.copies.push((wire.gate(), copy));
                copy
            }
        };
        self.budget.spend(self.copies.len() as u64);
        Some(copy.inverted_if(wire.is_inverted()))
    }
}
