//! A Boolean circuit in the style of an and-inverter graph: gates are shared by structural hashing,
//! and an edge may be inverted. The one kind of gate is a multiplexer, of which AND is a special
//! case.
//!
//! Each gate is also simulated on 64 sample inputs, which answer most queries without a solver.
//!
//! This is the hottest code of a proof, and the macros run it unoptimised. So its small functions
//! are always inlined, it compares wires by their numbers, and `replace_sample` loops by index.

use std::cell::{Ref, RefCell};
use std::ops::Not;
use std::rc::Rc;

use super::Budget;
use super::unique_table::{UniqueTable, mixed};
use crate::prove::cost;

/// The memory that a gate takes, with its slot in the unique table.
const GATE_BYTES: usize = size_of::<Node>() + 24;

/// The samples in which each input is 0, 1, only its top bit, or all ones. The rest are random.
const EDGE_SAMPLES: u64 = 0xFF_FFFF;

/// The output of a gate, or its negation. In the terms of SAT, it is a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire(pub(super) u32);

impl Wire {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    #[inline(always)]
    pub fn known(bit: bool) -> Self {
        Self(bit as u32)
    }

    #[inline(always)]
    pub fn is_known(self) -> bool {
        self.0 < 2
    }

    #[inline(always)]
    pub(super) fn of(gate: usize) -> Self {
        Self((gate as u32) << 1)
    }

    #[inline(always)]
    pub(super) fn gate(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline(always)]
    pub(super) fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(super) fn inverted_if(self, condition: bool) -> Self {
        Self(self.0 ^ condition as u32)
    }
}

impl Not for Wire {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A number by which the maker of an input recognises it.
pub type Tag = u32;

/// The tag of every input that [`Circuit::havoc`] makes.
pub const HAVOC: Tag = Tag::MAX;

#[derive(Clone, Copy)]
pub(super) enum Gate {
    Zero,
    Input(Tag),
    /// A multiplexer: the condition, the wire for 1 and the wire for 0. All three are older than
    /// the gate.
    Select([Wire; 3]),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub gate: Gate,
    /// The output of the gate in each sample, one bit for each.
    samples: u64,
    /// A bit for each input that the gate depends on. Inputs take the 64 bits in rotation, so
    /// several may share one.
    support_mask: u64,
}

/// One of the 64 assignments to all the inputs on which the circuit is simulated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample(u32);

impl Sample {
    /// The samples in a mask that [`Circuit::samples`] has given. The simplest come first.
    pub fn each_of(samples: u64) -> impl Iterator<Item = Self> {
        (0..u64::BITS).filter(move |index| samples >> index & 1 == 1).map(Self)
    }
}

struct Gates {
    nodes: Vec<Node>,
    table: UniqueTable,
    havoc_operands: Vec<Wire>,
    seed: u64,
    /// The bit that the newest input has in a support mask.
    support_mask: u64,
    /// Counts round the upper 32 samples, which [`Circuit::add_sample`] replaces in turn.
    replaced: u32,
}

/// Equal gates are made once, so a value that has only been moved about keeps its wires.
pub struct Circuit {
    gates: RefCell<Gates>,
    pub(super) budget: Rc<Budget>,
}

impl Circuit {
    pub(super) fn new(budget: Rc<Budget>) -> Self {
        let nodes = vec![Node { gate: Gate::Zero, samples: 0, support_mask: 0 }];
        let gates = Gates {
            nodes,
            table: UniqueTable::default(),
            havoc_operands: Vec::new(),
            seed: 0,
            support_mask: 1,
            replaced: 0,
        };
        Self { gates: RefCell::new(gates), budget }
    }

    /// The bits of a new input, lowest first.
    pub fn input(&self, width: usize, tag: Tag) -> Vec<Wire> {
        self.budget.spend(cost::GATE * width as u64);
        self.budget.hold(GATE_BYTES * width);
        let gates = &mut *self.gates.borrow_mut();
        // The first sample is all zeros, and the second all ones.
        let [first, second] = [gates.noise(), gates.noise()].map(|it| it & EDGE_SAMPLES & !3 | 2);
        let mut wires = Vec::with_capacity(width);
        for bit in 0..width {
            let lowest = if bit == 0 { first } else { 0 };
            let top = if bit + 1 == width { second } else { 0 };
            let samples = first & second | lowest | top | gates.noise() & !EDGE_SAMPLES;
            wires.push(Wire::of(gates.nodes.len()));
            gates.support_mask = gates.support_mask.rotate_left(1);
            gates.nodes.push(Node {
                gate: Gate::Input(tag),
                samples,
                support_mask: gates.support_mask,
            });
        }
        wires
    }

    /// A fresh input that stands for a result which is too hard to compute from its operands. This
    /// over-approximates: the circuit can then have values that no run gives.
    pub fn havoc(&self, width: usize, operands: &[Wire]) -> Vec<Wire> {
        self.gates.borrow_mut().havoc_operands.extend_from_slice(operands);
        self.input(width, HAVOC)
    }

    /// The operands of all havoc inputs. In a real run, they decide what those inputs stand for.
    pub fn havoc_operands(&self) -> Vec<Wire> {
        self.gates.borrow().havoc_operands.clone()
    }

    #[inline(always)]
    pub fn and(&self, left: Wire, right: Wire) -> Wire {
        self.select(left, right, Wire::ZERO)
    }

    #[inline(always)]
    pub fn or(&self, left: Wire, right: Wire) -> Wire {
        self.select(left, Wire::ONE, right)
    }

    #[inline(always)]
    pub fn xor(&self, left: Wire, right: Wire) -> Wire {
        self.select(left, !right, right)
    }

    /// A multiplexer. It folds constants and puts its operands in a normal form, so that different
    /// ways to write one choice give the same gate.
    pub fn select(&self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        if condition.is_known() || then.0 == otherwise.0 {
            return if condition.0 == Wire::ONE.0 { then } else { otherwise };
        }
        let is_condition = |wire: Wire| wire.gate() == condition.gate();
        let then = if is_condition(then) { Wire::known(then.0 == condition.0) } else { then };
        let otherwise = match is_condition(otherwise) {
            true => Wire::known(otherwise.0 != condition.0),
            false => otherwise,
        };
        match (then, otherwise) {
            (Wire(0), Wire(0)) | (Wire(1), Wire(1)) => then,
            (Wire(0 | 1), Wire(0 | 1)) => condition.inverted_if(then.0 == 0),
            (Wire(0), _) => self.conjunction(!condition, otherwise),
            (Wire(1), _) => !self.conjunction(!condition, !otherwise),
            (_, Wire(0)) => self.conjunction(condition, then),
            (_, Wire(1)) => !self.conjunction(condition, !then),
            _ if then.gate() == otherwise.gate() && then.0 > condition.0 => {
                self.choice(otherwise, !condition, condition)
            }
            _ => self.choice(condition, then, otherwise),
        }
    }

    /// A mask of the samples in which the wire is 1.
    pub fn samples(&self, wire: Wire) -> u64 {
        samples_of(&self.gates.borrow().nodes, wire)
    }

    pub fn is_set(&self, wire: Wire, Sample(index): Sample) -> bool {
        self.samples(wire) >> index & 1 == 1
    }

    /// Makes a sample like `model`, but in which each wire of `settings` is 1. Those wires are
    /// inputs or their negations. The new sample replaces a random one, or one that was added a
    /// while ago.
    pub fn add_sample(&self, model: Sample, settings: &[Wire]) -> Sample {
        let replaced = self.gates.borrow().replaced;
        self.gates.borrow_mut().replaced = (replaced + 1) % (u64::BITS / 2);
        let sample = Sample(u64::BITS - 1 - replaced);
        self.replace_sample(sample, model, settings);
        sample
    }

    /// Like [`Self::add_sample`], but the caller says which sample to replace.
    pub fn replace_sample(&self, Sample(index): Sample, Sample(model): Sample, settings: &[Wire]) {
        let nodes = &mut self.gates.borrow_mut().nodes[..];
        let with = |samples: u64, bit: u64| samples & !(1 << index) | (bit & 1) << index;
        let mut at = 0;
        while at < nodes.len() {
            nodes[at].samples = with(nodes[at].samples, nodes[at].samples >> model);
            at += 1;
        }
        for &wire in settings {
            let input = &mut nodes[wire.gate()];
            input.samples = with(input.samples, !wire.is_inverted() as u64);
            at = at.min(wire.gate());
        }
        self.budget.spend(cost::RESAMPLED_GATE * (nodes.len() - at / 2) as u64);
        while at < nodes.len() {
            if let Gate::Select(wires) = nodes[at].gate {
                nodes[at].samples = selected(nodes, wires);
            }
            at += 1;
        }
    }

    /// A summary of the inputs that some wires depend on. They depend on at least as many inputs as
    /// the mask has ones, and on no input whose bit it lacks.
    pub(super) fn support_mask(&self, wires: &[Wire]) -> u64 {
        let nodes = &self.gates.borrow().nodes;
        wires.iter().fold(0, |all, wire| all | nodes[wire.gate()].support_mask)
    }

    pub(super) fn nodes(&self) -> Ref<'_, [Node]> {
        Ref::map(self.gates.borrow(), |gates| &gates.nodes[..])
    }

    pub(super) fn noise(&self) -> u64 {
        self.gates.borrow_mut().noise()
    }

    #[inline(always)]
    fn conjunction(&self, left: Wire, right: Wire) -> Wire {
        let (older, newer) = if left.0 < right.0 { (left, right) } else { (right, left) };
        self.gate([newer, older, Wire::ZERO])
    }

    #[inline(always)]
    fn choice(&self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        let (then, otherwise) =
            if condition.is_inverted() { (otherwise, then) } else { (then, otherwise) };
        let flip = then.is_inverted();
        self.gate([Wire::of(condition.gate()), then.inverted_if(flip), otherwise.inverted_if(flip)])
            .inverted_if(flip)
    }

    fn gate(&self, wires @ [Wire(first), Wire(second), Wire(third)]: [Wire; 3]) -> Wire {
        self.budget.spend(cost::GATE);
        let Gates { nodes, table, .. } = &mut *self.gates.borrow_mut();
        let (known, hash) = (&nodes[..], mixed(mixed(mixed(0, first), second), third));
        let is_it = |at: u32| {
            matches!(known[at as usize].gate, Gate::Select([Wire(one), Wire(two), Wire(three)])
                if one == first && two == second && three == third)
        };
        let at = table.intern(hash, known.len() as u32, is_it) as usize;
        if at == known.len() {
            self.budget.hold(GATE_BYTES);
            let support_mask = known[wires[0].gate()].support_mask
                | known[wires[1].gate()].support_mask
                | known[wires[2].gate()].support_mask;
            nodes.push(Node {
                gate: Gate::Select(wires),
                samples: selected(known, wires),
                support_mask,
            });
        }
        Wire::of(at)
    }
}

impl Gates {
    fn noise(&mut self) -> u64 {
        crate::base::noise::next(&mut self.seed)
    }
}

#[inline(always)]
fn samples_of(nodes: &[Node], wire: Wire) -> u64 {
    let samples = nodes[wire.gate()].samples;
    if wire.is_inverted() { !samples } else { samples }
}

#[inline(always)]
fn selected(nodes: &[Node], [condition, then, otherwise]: [Wire; 3]) -> u64 {
    let condition = samples_of(nodes, condition);
    condition & samples_of(nodes, then) | !condition & samples_of(nodes, otherwise)
}
