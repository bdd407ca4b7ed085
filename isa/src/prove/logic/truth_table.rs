//! Any function of a bit vector as a truth table, if the vector is made of few gates or depends on
//! few inputs.

use super::cone::{Cone, ConeLimit};
use super::simulation::Simulator;
use super::{Circuit, Wire, bit_vector};
use crate::prove::cost;

const MOST_GATES: usize = 16;

/// One table may take only a quarter of the budget that is left.
const SHARE_OF_BUDGET: u64 = 4;

/// A vector of at most 64 wires, as a constant and the mask of bits that each of its gates toggles.
pub struct Toggles {
    /// The value of the vector when every gate is 0.
    base: u64,
    gates: Vec<(Wire, u64)>,
}

impl Toggles {
    pub fn of(bits: &[Wire]) -> Self {
        let (mut base, mut gates) = (0, Vec::<(Wire, u64)>::new());
        for (bit, &wire) in bits.iter().enumerate() {
            base |= u64::from(wire.is_inverted()) << bit;
            match gates.iter_mut().find(|it| it.0.gate() == wire.gate()) {
                Some((_, mask)) => *mask |= 1 << bit,
                None if wire.is_known() => {}
                None => gates.push((Wire::of(wire.gate()), 1 << bit)),
            }
        }
        Self { base, gates }
    }

    /// Each value that the vector could have if its gates were independent, or `None` if there are
    /// more than `most`.
    pub fn numbers(&self, most: usize) -> Option<Vec<u64>> {
        let mut numbers = vec![self.base];
        for (_, mask) in &self.gates {
            if 2 * numbers.len() > most {
                return None;
            }
            for at in 0..numbers.len() {
                numbers.push(numbers[at] ^ mask);
            }
        }
        Some(numbers)
    }
}

/// The low `width` bits of any function of `bits`. If the table would be too large, they are a
/// havoc input.
pub fn tabulate(
    circuit: &Circuit,
    bits: &[Wire],
    width: usize,
    function: impl Fn(u64) -> u64,
) -> Vec<Wire> {
    let is_affordable = |gates: usize| {
        gates <= MOST_GATES
            && cost::TRUTH_TABLE_ENTRY << gates <= circuit.budget.left() / SHARE_OF_BUDGET
    };
    let table = |Toggles { base, gates }: Toggles, output_of: &dyn Fn(u64) -> u64| {
        circuit.budget.spend(cost::TRUTH_TABLE_ENTRY << gates.len());
        entries(circuit, base, &gates, &|number| {
            bit_vector::known(function(output_of(number)).into(), width)
        })
    };
    let toggles = Toggles::of(bits);
    if is_affordable(toggles.gates.len()) {
        return table(toggles, &|number| number);
    }
    match Cone::within(circuit, bits, ConeLimit::inputs(MOST_GATES)) {
        Some(cone)
            if is_affordable(cone.inputs.len())
                && Simulator::cost(&cone) < circuit.budget.left() / SHARE_OF_BUDGET =>
        {
            let outputs = outputs_by_case(circuit, &cone);
            table(Toggles::of(&cone.settings(|_| true)), &|case| outputs[case as usize])
        }
        _ => circuit.havoc(width, bits),
    }
}

/// The value of the roots of a cone, for each value of its inputs.
fn outputs_by_case(circuit: &Circuit, cone: &Cone) -> Box<[u64]> {
    let mut outputs: Box<[u64]> = vec![0; 1 << cone.inputs.len()].into();
    circuit.budget.spend((outputs.len() * cone.roots.len()) as u64);
    Simulator::new(cone).find(&[], 0, &circuit.budget, |cases| {
        for (bit, &root) in cone.roots.iter().enumerate() {
            let mut ones = cases.of(root);
            while ones != 0 {
                // With few inputs, the cases repeat.
                outputs[(cases.first as usize + ones.trailing_zeros() as usize) % outputs.len()] |=
                    1 << bit;
                ones &= ones - 1;
            }
        }
        None::<()>
    });
    outputs
}

/// A tree of multiplexers over `gates`, whose leaves are the entries of the table.
fn entries(
    circuit: &Circuit,
    number: u64,
    gates: &[(Wire, u64)],
    entry: &impl Fn(u64) -> Vec<Wire>,
) -> Vec<Wire> {
    let &[ref rest @ .., (gate, mask)] = gates else { return entry(number) };
    let mut bits = entries(circuit, number, rest, entry);
    bit_vector::replace(circuit, &mut bits, gate, &entries(circuit, number ^ mask, rest, entry));
    bits
}
