//! The cone of influence of some wires: the part of a circuit that they depend on.

use super::circuit::Gate;
use super::{Circuit, Tag, Wire};
use crate::prove::cost;

#[derive(Clone, Copy)]
pub struct ConeLimit {
    pub inputs: usize,
    pub gates: usize,
}

impl ConeLimit {
    /// A limit on the inputs alone.
    pub fn inputs(inputs: usize) -> Self {
        Self { inputs, gates: usize::MAX }
    }
}

/// A small circuit of its own, with the gates in their old order. The first gate is the constant.
pub struct Cone {
    pub gates: Vec<Gate>,
    /// For each gate, its wire in the whole circuit.
    pub origins: Vec<Wire>,
    /// The positions of the inputs, and their tags.
    pub inputs: Vec<(usize, Tag)>,
    pub roots: Vec<Wire>,
}

impl Cone {
    /// The cone of `roots`, or `None` if it is larger than `most`.
    pub fn within(circuit: &Circuit, roots: &[Wire], most: ConeLimit) -> Option<Self> {
        most.inputs.checked_sub(circuit.support_mask(roots).count_ones() as usize)?;
        let found = reachable_gates(circuit, roots, most)?;
        let nodes = &*circuit.nodes();
        let mut places: Box<[u32]> = vec![0; found.first().map_or(1, |it| it.gate() + 1)].into();
        let moved = |places: &[u32], wire: Wire| Wire(places[wire.gate()] | wire.0 & 1);
        let mut cone = Self {
            gates: vec![Gate::Zero],
            origins: vec![Wire::ZERO],
            inputs: Vec::new(),
            roots: Vec::new(),
        };
        // This loop is hot, and an iterator is slow unoptimised.
        let (mut rest, mut at) = (&found[..], 1);
        while let &[ref newer @ .., origin] = rest {
            let mut gate = nodes[origin.gate()].gate;
            match &mut gate {
                Gate::Select([condition, then, otherwise]) => {
                    *condition = moved(&places, *condition);
                    (*then, *otherwise) = (moved(&places, *then), moved(&places, *otherwise));
                }
                Gate::Input(tag) => cone.inputs.push((at, *tag)),
                Gate::Zero => {}
            }
            places[origin.gate()] = Wire::of(at).0;
            cone.gates.push(gate);
            cone.origins.push(origin);
            (rest, at) = (newer, at + 1);
        }
        cone.roots.extend(roots.iter().map(|&root| moved(&places, root)));
        Some(cone)
    }

    pub fn of(circuit: &Circuit, roots: &[Wire]) -> Self {
        Self::within(circuit, roots, ConeLimit::inputs(usize::MAX)).expect("there is no limit")
    }

    /// For each root, whether it depends on no input but those of `other`.
    pub fn are_within(&self, other: &Self) -> Vec<bool> {
        let mut is_within: Box<[bool]> = vec![true; self.gates.len()].into();
        let mut shared = other.inputs.iter().map(|it| other.origins[it.0]).peekable();
        for &(input, _) in &self.inputs {
            let origin = self.origins[input];
            while shared.next_if(|it| it.0 < origin.0).is_some() {}
            is_within[input] = shared.peek() == Some(&origin);
        }
        for (at, gate) in self.gates.iter().enumerate() {
            if let Gate::Select([first, second, third]) = *gate {
                is_within[at] =
                    is_within[first.gate()] && is_within[second.gate()] && is_within[third.gate()];
            }
        }
        self.roots.iter().map(|root| is_within[root.gate()]).collect()
    }

    /// The inputs as wires of the whole circuit. Each is negated unless `is_set` holds for its
    /// index among the inputs.
    pub fn settings(&self, is_set: impl Fn(usize) -> bool) -> Vec<Wire> {
        let inputs = self.inputs.iter().enumerate();
        inputs.map(|(index, it)| self.origins[it.0].inverted_if(!is_set(index))).collect()
    }
}

/// The gates that `roots` depend on, newest first and without the constant.
fn reachable_gates(circuit: &Circuit, roots: &[Wire], mut most: ConeLimit) -> Option<Vec<Wire>> {
    let nodes = &*circuit.nodes();
    let mut word = roots.iter().map(|root| root.gate() / 64).max().unwrap_or(0);
    let mut waiting: Box<[u64]> = vec![0; word + 1].into();
    let mark =
        |waiting: &mut [u64], wire: Wire| waiting[wire.gate() / 64] |= 1 << (wire.gate() % 64);
    for &root in roots {
        mark(&mut waiting, root);
    }
    circuit.budget.spend(cost::CONE + word as u64);
    let mut found = Vec::new();
    loop {
        while word > 0 && waiting[word] == 0 {
            word -= 1;
        }
        let Some(bit) = waiting[word].checked_ilog2() else { return Some(found) };
        waiting[word] ^= 1 << bit;
        let at = 64 * word + bit as usize;
        match nodes[at].gate {
            Gate::Zero => continue,
            Gate::Input(_) => most.inputs = most.inputs.checked_sub(1)?,
            Gate::Select([condition, then, otherwise]) => {
                most.gates = most.gates.checked_sub(1)?;
                mark(&mut waiting, condition);
                mark(&mut waiting, then);
                mark(&mut waiting, otherwise);
            }
        }
        circuit.budget.spend(cost::CONE_GATE);
        found.push(Wire::of(at));
    }
}
