//! Satisfiability queries: whether any input makes some wires 1.

use super::cdcl::{self, SatResult};
use super::circuit::Gate;
use super::cone::{Cone, ConeLimit};
use super::simulation::{Cases, Simulator};
use super::{Circuit, Sample, Tag, Wire};
use crate::prove::cost;

/// A query on at most this many bits of input is always simulated exhaustively. The SAT solver
/// might be quicker, but might also be hopeless.
pub const EXHAUSTIVE_INPUTS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub enum Answer {
    Unsat,
    /// A sample that satisfies the query. The next query may overwrite it.
    Sat(Sample),
    /// The effort was not enough to tell.
    Unknown,
}

/// Whether some input makes both wires 1, as far as `effort` can tell.
///
/// It looks among the samples first. Then it simulates the query exhaustively if few inputs bear on
/// it, and otherwise runs the SAT solver, with a simulation to fall back on if that is affordable.
pub fn satisfy(circuit: &Circuit, given: Wire, question: Wire, effort: u64) -> Answer {
    let samples = || circuit.samples(given) & circuit.samples(question);
    if given == Wire::ZERO || question == Wire::ZERO {
        return Answer::Unsat;
    }
    if let Some(sample) = Sample::each_of(samples()).next() {
        return Answer::Sat(sample);
    }
    let floor = circuit.budget.left().saturating_sub(effort);
    let effort = || circuit.budget.left().saturating_sub(floor);
    let model = || Sample::each_of(circuit.samples(given)).next().unwrap_or_default();
    let answer = |result: SatResult| match result {
        SatResult::Unsat => Some(Answer::Unsat),
        SatResult::Unknown => None,
        SatResult::Sat(settings) => {
            circuit.add_sample(model(), &settings);
            Sample::each_of(samples()).next().map(Answer::Sat)
        }
    };
    let mut conjuncts = conjuncts(circuit, given, usize::MAX);
    conjuncts.push(question);
    let sliced = sliced(circuit, &[question], &conjuncts, ConeLimit::inputs(EXHAUSTIVE_INPUTS))
        .map(|it| Cone::of(circuit, &it));
    if let Some(answer) = sliced.and_then(|cone| answer(simulate(circuit, &cone, effort()))) {
        return answer;
    }
    let whole = Cone::of(circuit, &conjuncts);
    let is_small = whole.inputs.len() <= EXHAUSTIVE_INPUTS;
    (if is_small { answer(simulate(circuit, &whole, effort())) } else { None })
        .or_else(|| {
            let reserved = Some(Simulator::cost(&whole)).filter(|&work| work <= effort());
            let effort = reserved.map_or(effort(), |work| (effort() - work).min(work));
            answer(cdcl::solve(circuit, &whole, model(), effort))
        })
        .or_else(|| answer(simulate(circuit, &whole, effort())))
        .unwrap_or(Answer::Unknown)
}

/// The support of some wires: the tag of each bit of input that they depend on, oldest first.
pub fn support(circuit: &Circuit, wires: &[Wire]) -> Vec<Tag> {
    Cone::of(circuit, wires).inputs.iter().map(|&(_, tag)| tag).collect()
}

/// Splits a wire into conjuncts, roughly from the newest on. If it stops at `most`, the conjuncts
/// that it gives are a weaker condition than the wire.
pub(super) fn conjuncts(circuit: &Circuit, wire: Wire, most: usize) -> Vec<Wire> {
    let (nodes, mut open, mut found) = (circuit.nodes(), vec![wire], Vec::new());
    // Gates are shared, so a tree of them may be far larger than the circuit.
    let mut room = wire.gate();
    while let Some(wire) = open.pop().filter(|_| found.len() < most) {
        circuit.budget.spend(cost::CONJUNCT);
        match nodes[wire.gate()].gate {
            Gate::Select([newer, older, Wire::ZERO]) if !wire.is_inverted() && room > 0 => {
                open.extend_from_slice(&[older, newer]);
                room -= 1;
            }
            _ => found.push(wire),
        }
    }
    found
}

/// Constraint slicing: keeps the conditions that depend only on inputs that `own` depends on. Gives
/// `None` if either cone is larger than `most`.
///
/// Conditions on other inputs seldom matter, and to leave them out can only admit more solutions.
pub(super) fn sliced(
    circuit: &Circuit,
    own: &[Wire],
    conditions: &[Wire],
    most: ConeLimit,
) -> Option<Vec<Wire>> {
    let (cone, others) = (Cone::within(circuit, own, most)?, !circuit.support_mask(own));
    let mut likely = conditions.to_vec();
    likely.retain(|&it| circuit.support_mask(&[it]) & others == 0);
    let are_within =
        Cone::within(circuit, &likely, ConeLimit { inputs: usize::MAX, ..most })?.are_within(&cone);
    Some(likely.into_iter().zip(are_within).filter_map(|(it, keep)| keep.then_some(it)).collect())
}

fn simulate(circuit: &Circuit, cone: &Cone, effort: u64) -> SatResult {
    if Simulator::cost(cone) > effort {
        return SatResult::Unknown;
    }
    // Starts at a random case. When a loop asks at each iteration, the lowest case would often be
    // the next one to leave the loop.
    let start = circuit.noise();
    let pick = |Cases { first, chosen, .. }: Cases<'_>| {
        let turn = (start >> 57) as u32;
        Some(first + u64::from((chosen.rotate_right(turn).trailing_zeros() + turn) % u128::BITS))
    };
    match Simulator::new(cone).find(&cone.roots, start, &circuit.budget, pick) {
        Some(case) => SatResult::Sat(cone.settings(|index| case >> index & 1 == 1)),
        None => SatResult::Unsat,
    }
}
