//! Symbolic unions, for values that differ from path to path but cannot be put in a circuit.

use crate::prove::logic::{Budget, Circuit, Wire};

/// A list of values, each with a guard. On the path of its state, exactly one guard is 1.
#[derive(Clone)]
pub struct SymbolicUnion<T> {
    pub cases: Vec<(Wire, T)>,
}

impl<T> SymbolicUnion<T> {
    pub fn single(value: T) -> Self {
        Self { cases: vec![(Wire::ONE, value)] }
    }

    /// Keeps this union's cases where `is_own` is 1, and takes the cases of `other` elsewhere.
    pub fn merge(
        &mut self,
        circuit: &Circuit,
        budget: &Budget,
        is_own: Wire,
        other: Self,
        is_like: fn(&T, &T) -> bool,
    ) {
        for (guard, _) in &mut self.cases {
            *guard = circuit.and(*guard, is_own);
        }
        for (guard, value) in other.cases {
            self.cases.push((circuit.and(guard, !is_own), value));
        }
        self.coalesce(circuit, budget, is_like);
    }

    /// Combines the cases whose values are alike.
    pub fn coalesce(&mut self, circuit: &Circuit, budget: &Budget, is_like: fn(&T, &T) -> bool) {
        budget.spend(self.cases.len().pow(2) as u64);
        for (guard, value) in std::mem::take(&mut self.cases) {
            match self.cases.iter_mut().find(|(_, other)| is_like(&value, other)) {
                Some((either, _)) => *either = circuit.or(*either, guard),
                None => self.cases.push((guard, value)),
            }
        }
        if let [(guard, _)] = &mut self.cases[..] {
            *guard = Wire::ONE;
        }
    }
}
