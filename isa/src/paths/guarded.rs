//! A value that no circuit holds, and that differs from path to path.

use crate::logic::{Circuit, Wire};

/// Its cases, each with a wire. On the path of its state, just one of those is 1.
#[derive(Clone)]
pub struct Guarded<T>(pub Vec<(Wire, T)>);

impl<T> Guarded<T> {
    pub fn only(value: T) -> Self {
        Self(vec![(Wire::ONE, value)])
    }

    /// Keeps its own cases where `is_own` is 1, and takes those of `other` elsewhere.
    pub fn merge(
        &mut self,
        circuit: &Circuit,
        is_own: Wire,
        other: Self,
        is_like: fn(&T, &T) -> bool,
    ) {
        for (guard, _) in &mut self.0 {
            *guard = circuit.and(*guard, is_own);
        }
        for (guard, value) in other.0 {
            self.0.push((circuit.and(guard, !is_own), value));
        }
        self.gather(circuit, is_like);
    }

    /// Makes one case of those that are alike.
    pub fn gather(&mut self, circuit: &Circuit, is_like: fn(&T, &T) -> bool) {
        circuit.budget.spend(self.0.len().pow(2) as u64);
        for (guard, value) in std::mem::take(&mut self.0) {
            match self.0.iter_mut().find(|(_, other)| is_like(&value, other)) {
                Some((either, _)) => *either = circuit.or(*either, guard),
                None => self.0.push((guard, value)),
            }
        }
        if let [(guard, _)] = &mut self.0[..] {
            *guard = Wire::ONE;
        }
    }
}
