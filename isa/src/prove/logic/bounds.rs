//! The least or the greatest value of a symbolic integer, found by a series of queries.

use super::{Answer, Logic, Sample, SymbolicInt, Wire, satisfy};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Least,
    Greatest,
}

#[derive(Clone, Copy)]
pub struct Bound {
    /// No input takes the integer beyond this value.
    pub value: i64,
    /// Whether some input is known to give exactly this value.
    pub is_reached: bool,
}

/// Bounds `number` at one end, for the inputs that make `given` 1. All the queries share `effort`.
pub fn bound(logic: &Logic, given: Wire, number: &SymbolicInt, end: End, effort: u64) -> Bound {
    // To minimise a number is to maximise its complement.
    let oriented = |value: i64| if end == End::Least { !value } else { value };
    let sampled = |sample: Sample| i128::from(oriented(number.sampled(logic, sample)));
    let [near, far] = [oriented(number.least), oriented(number.most)];
    let mut possible = i128::from(near.max(far));
    let unseen = i128::from(near.min(far)) - 1;
    let mut seen =
        Sample::each_of(logic.circuit.samples(given)).map(sampled).max().unwrap_or(unseen);
    let (mut round, budget) = (0, &logic.budget);
    let last = budget.spent().saturating_add(effort);
    while seen < possible && budget.spent() < last {
        // The far end is the likeliest answer, so it is tried first. After that, a linear search
        // needs only one unsatisfiable query, and those cost most. Every fourth round bisects,
        // which keeps the search short.
        let wanted = match round {
            0 => possible,
            _ if round % 4 != 0 => seen + 1,
            _ => seen + (possible - seen + 1) / 2,
        };
        let wanted_number = SymbolicInt::known(oriented(wanted as i64));
        let falls_short = match end {
            End::Least => wanted_number.less(logic, number),
            End::Greatest => number.less(logic, &wanted_number),
        };
        match satisfy(&logic.circuit, given, !falls_short, last.saturating_sub(budget.spent())) {
            Answer::Unsat => possible = wanted - 1,
            Answer::Sat(sample) => seen = sampled(sample),
            Answer::Unknown => break,
        }
        round += 1;
    }
    let value = oriented(possible.max(unseen + 1) as i64);
    Bound { value, is_reached: seen == possible && seen > unseen }
}
