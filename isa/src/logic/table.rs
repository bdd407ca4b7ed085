//! Trying every value of the few gates that a row is made of.

use super::{Circuit, GUESS, Wire, rows};

const MOST_GATES: usize = 16;

/// What an entry of a table costs, beside its gates.
const ENTRY_COST: u64 = 400;

/// One table leaves most of the budget for the rest.
const SHARE_OF_BUDGET: u64 = 4;

/// A row of at most 64 wires, as the bits that each of its gates turns over.
pub struct Pattern {
    /// With every gate 0.
    base: u64,
    gates: Vec<(Wire, u64)>,
}

impl Pattern {
    pub fn of(row: &[Wire]) -> Self {
        let (mut base, mut gates) = (0, Vec::<(Wire, u64)>::new());
        for (bit, &wire) in row.iter().enumerate() {
            base |= (wire.is_inverted() as u64) << bit;
            match gates.iter_mut().find(|it| it.0.gate() == wire.gate()) {
                Some((_, bits)) => *bits |= 1 << bit,
                None if wire.is_known() => {}
                None => gates.push((Wire::of(wire.gate()), 1 << bit)),
            }
        }
        Self { base, gates }
    }

    /// Each number that the row would be if its gates were free, unless there are over `most`.
    pub fn numbers(&self, most: usize) -> Option<Vec<u64>> {
        let mut numbers = vec![self.base];
        for (_, bits) in &self.gates {
            if 2 * numbers.len() > most {
                return None;
            }
            numbers.extend(Vec::from_iter(numbers.iter().map(|number| number ^ bits)));
        }
        Some(numbers)
    }
}

/// The low `width` bits of any function of a row. They are a guess if a table would be too large.
pub fn tabulate(
    circuit: &Circuit,
    row: &[Wire],
    width: usize,
    function: &dyn Fn(u64) -> u64,
) -> Vec<Wire> {
    let Pattern { base, gates } = Pattern::of(row);
    if gates.len() > MOST_GATES
        || ENTRY_COST << gates.len() > circuit.budget.left() / SHARE_OF_BUDGET
    {
        return circuit.input(width, GUESS);
    }
    circuit.budget.spend(ENTRY_COST << gates.len());
    entries(circuit, base, &gates, &|number| rows::known(function(number).into(), width))
}

fn entries(
    circuit: &Circuit,
    number: u64,
    gates: &[(Wire, u64)],
    entry: &dyn Fn(u64) -> Vec<Wire>,
) -> Vec<Wire> {
    let &[ref rest @ .., (gate, bits)] = gates else { return entry(number) };
    let mut row = entries(circuit, number, rest, entry);
    rows::replace(circuit, &mut row, gate, &entries(circuit, number ^ bits, rest, entry));
    row
}
