//! Comparing `cycles` with a number that depends on inputs too, as in `cycles <= 12 + 183 * n`.
//!
//! Every byte that the routine branches on bears on `cycles`, but mostly `n` alone decides the
//! comparison. So it is first made with bounds on `cycles` that depend only on `n`.

use super::draws::Draws;
use super::operators::compare;
use super::places::Places;
use crate::prove::logic::{Answer, EXHAUSTIVE_INPUTS, SymbolicInt, Wire, support};
use crate::prove::symbolic::{Effort, Halt, OrHalt, Reason};
use crate::testing::Comparison;

/// Compares a count with a symbolic number. Gives `None` if the ordinary comparison is to be used.
pub fn compare_timing(
    places: &Places<'_, '_>,
    draws: &Draws<'_>,
    comparison: Comparison,
    [left, right]: [&SymbolicInt; 2],
) -> OrHalt<Option<Wire>> {
    let (logic, solver, path) = (places.logic, &*places.solver, places.state.path.wire);
    let (cycles, other) = if left.is_count() { (left, right) } else { (right, left) };
    if !cycles.is_count() || other.is_count() || other.value().is_some() {
        return Ok(None);
    }
    let bits =
        support(&logic.circuit, &[left.dependencies(logic), right.dependencies(logic)].concat());
    if bits.len() <= EXHAUSTIVE_INPUTS {
        return Ok(None);
    }

    // A comparison with the same result at both bounds has that result between them. For `==` and
    // `!=`, both bounds must also be on the same side of the number.
    let ends = cycles.envelope(logic, other);
    let at_ends = |comparison: Comparison| {
        ends.each_ref().map(|end| match left.is_count() {
            true => compare(logic, comparison, end, other),
            false => compare(logic, comparison, other, end),
        })
    };
    let (circuit, [low, high]) = (&logic.circuit, at_ends(comparison));
    let mut is_open = circuit.xor(low, high);
    if let Comparison::Equal | Comparison::NotEqual = comparison {
        let [low, high] = at_ends(Comparison::Less);
        is_open = circuit.or(is_open, circuit.xor(low, high));
    }
    let split_on = [vec![is_open], other.dependencies(logic)].concat();
    match solver.ask(path, is_open, Effort::Half) {
        Answer::Unsat => Ok(Some(low)),
        _ if draws.split_for(logic, solver, &split_on).is_none() => Ok(None),
        _ => Err(Halt::undecided(Reason::TooHard(bits.len()), split_on)),
    }
}
