//! The least or the greatest value of a number.

use super::{Answer, Logic, Sample, SymbolicInt, Wire, satisfy};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Least,
    Greatest,
}

#[derive(Clone, Copy)]
pub struct Bound {
    /// No input takes the number beyond it.
    pub value: i64,
    /// Whether some input takes it that far.
    pub is_reached: bool,
}

/// Where `given` is 1. All the questions on the way share `effort`.
pub fn bound(logic: &Logic, given: Wire, number: &SymbolicInt, end: End, effort: u64) -> Bound {
    // The least is the greatest of the complement.
    let turned = |value: i64| if end == End::Least { !value } else { value };
    let sampled = |sample: Sample| i128::from(turned(number.sampled(logic, sample)));
    let [near, far] = [turned(number.least), turned(number.most)];
    let mut possible = i128::from(near.max(far));
    let unseen = i128::from(near.min(far)) - 1;
    let mut seen =
        Sample::each_of(logic.circuit.samples(given)).map(sampled).max().unwrap_or(unseen);
    let (mut turn, budget) = (0, &logic.budget);
    let last = budget.spent().saturating_add(effort);
    while seen < possible && budget.spent() < last {
        // The far end is the likeliest answer. After it, to climb takes only one question whose
        // answer is never, and those cost most. To halve now and then keeps the climb short.
        let wanted = match turn {
            0 => possible,
            _ if turn % 4 != 0 => seen + 1,
            _ => seen + (possible - seen + 1) / 2,
        };
        let wanted_number = SymbolicInt::known(turned(wanted as i64));
        let falls_short = match end {
            End::Least => wanted_number.less(logic, number),
            End::Greatest => number.less(logic, &wanted_number),
        };
        match satisfy(&logic.circuit, given, !falls_short, last.saturating_sub(budget.spent())) {
            Answer::Unsat => possible = wanted - 1,
            Answer::Sat(sample) => seen = sampled(sample),
            Answer::Unknown => break,
        }
        turn += 1;
    }
    let value = turned(possible.max(unseen + 1) as i64);
    Bound { value, is_reached: seen == possible && seen > unseen }
}
