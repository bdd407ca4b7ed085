//! Lazy simplification of the graph. It uses no recursion, since a chain of equates may be of any
//! length.

use super::{LazyValue, LinearSum, Node, NodeId, UnknownValue};
use crate::program::formula::Operator;

/// A longer sum stays a tree, so that adding to it again and again is not quadratic.
const MOST_TERMS: usize = 32;

const FUEL: usize = 1 << 21;
const FUEL_PER_NODE: usize = 32;

/// A counter that rises whenever an unknown is bound, which makes every earlier simplification
/// stale.
#[derive(Clone, Copy, PartialEq)]
struct Generation(u32);

#[derive(Clone, Copy)]
enum Freshness {
    Stale,
    BeingSimplified,
    SimplifiedAt(Generation),
}

struct Slot {
    node: Node,
    freshness: Freshness,
}

/// What a walk over the graph came across.
#[derive(Default)]
struct Walk {
    met_cycle: bool,
    found_number: bool,
}

pub struct Nodes {
    slots: Vec<Slot>,
    generation: Generation,
    /// How many more nodes may be visited. Contrived source can make each binding invalidate a long
    /// chain; once the fuel runs out, such a value counts as unknown.
    fuel: usize,
    /// The stack of `walk`, which is kept to reuse its allocation.
    stack: Vec<NodeId>,
}

impl Default for Nodes {
    fn default() -> Self {
        let unused = Slot { node: Node::Alias(LazyValue::ZERO), freshness: Freshness::Stale };
        Self { slots: vec![unused], generation: Generation(0), fuel: FUEL, stack: Vec::new() }
    }
}

impl Nodes {
    pub fn add(&mut self, node: Node) -> LazyValue {
        self.slots.push(Slot { node, freshness: Freshness::Stale });
        self.fuel += FUEL_PER_NODE;
        LazyValue { offset: 0, node: NodeId(self.slots.len() as u32 - 1) }
    }

    #[inline(always)]
    fn slot(&self, id: NodeId) -> &Slot {
        &self.slots.as_slice()[id.0 as usize]
    }

    #[inline(always)]
    fn slot_mut(&mut self, id: NodeId) -> &mut Slot {
        &mut self.slots.as_mut_slice()[id.0 as usize]
    }

    #[inline(always)]
    pub fn get(&self, id: NodeId) -> &Node {
        &self.slot(id).node
    }

    pub fn bind(&mut self, id: NodeId, value: LazyValue) {
        self.slot_mut(id).node = Node::Alias(value);
        self.generation.0 += 1;
    }

    pub fn refuel(&mut self) {
        self.fuel = FUEL + FUEL_PER_NODE * self.slots.len();
    }

    pub fn simplify(&mut self, value: LazyValue) -> LazyValue {
        match self.get(value.node) {
            Node::Unknown(_) => return value,
            Node::Alias(target) if target.node.0 == 0 => return target.plus(value.offset),
            _ => {}
        }
        // A node met on the way to itself counts as an unknown, and may cancel, as in
        // `org $8000-(tail-head)`. The nodes between were simplified too early, so go round again.
        while let Walk { met_cycle: true, found_number: true } = self.walk(value.node) {
            self.generation.0 += 1;
        }
        self.follow(value)
    }

    /// Adds `factor` times a simplified value to a sum.
    pub fn accumulate(&self, sum: &mut LinearSum, value: LazyValue, factor: i32) {
        sum.add_constant(value.offset, factor);
        if value.node.0 == 0 {
            return;
        }
        match self.slot(value.node) {
            Slot {
                node: Node::Sum(inner),
                freshness: Freshness::Stale | Freshness::SimplifiedAt(_),
            } => {
                sum.add_constant(inner.constant, factor);
                for &(node, inner_factor) in &inner.terms {
                    sum.add_term(node, inner_factor.wrapping_mul(factor));
                }
            }
            _ => sum.add_term(value.node, factor),
        }
    }

    fn follow(&self, value: LazyValue) -> LazyValue {
        match self.get(value.node) {
            Node::Alias(target) => target.plus(value.offset),
            _ => value,
        }
    }

    /// Simplifies every stale node under `root`, children first.
    fn walk(&mut self, root: NodeId) -> Walk {
        let mut walk = Walk::default();
        let mut stack = std::mem::take(&mut self.stack);
        stack.push(root);
        while let Some(id) = stack.pop() {
            match self.slot(id).freshness {
                Freshness::SimplifiedAt(then) if then == self.generation => {}
                Freshness::BeingSimplified => walk.found_number |= self.reduce(id),
                Freshness::Stale | Freshness::SimplifiedAt(_) if self.fuel == 0 => {}
                Freshness::Stale | Freshness::SimplifiedAt(_) => {
                    self.fuel -= 1;
                    self.slot_mut(id).freshness = Freshness::BeingSimplified;
                    stack.push(id);
                    self.each_child(id, |child| match self.slot(child) {
                        Slot { node: Node::Unknown(_), .. } => {}
                        Slot { freshness: Freshness::BeingSimplified, .. } => walk.met_cycle = true,
                        _ => stack.push(child),
                    });
                }
            }
        }
        self.stack = stack;
        walk
    }

    /// Simplifies a node whose children are up to date, and says whether it has become a number.
    fn reduce(&mut self, id: NodeId) -> bool {
        let is_number = |node: &Node| matches!(node, Node::Alias(target) if target.node.0 == 0);
        let (reduced, generation) = (self.reduced(id), self.generation);
        let slot = self.slot_mut(id);
        slot.freshness = Freshness::SimplifiedAt(generation);
        let Some(node) = reduced else { return false };
        let was_number = is_number(&slot.node);
        slot.node = node;
        !was_number && is_number(&slot.node)
    }

    fn each_child(&self, id: NodeId, mut visit: impl FnMut(NodeId)) {
        let mut visit_value = |value: &LazyValue| {
            if value.node.0 != 0 {
                visit(value.node);
            }
        };
        match self.get(id) {
            Node::Unknown(_) => {}
            Node::Alias(value) => visit_value(value),
            Node::Operation(_, left, right) => {
                visit_value(left);
                visit_value(right);
            }
            Node::Sum(sum) => sum.terms.iter().for_each(|&(node, _)| visit(node)),
        }
    }

    fn reduced(&self, id: NodeId) -> Option<Node> {
        match *self.get(id) {
            Node::Unknown(_) => None,
            Node::Alias(value) => Some(Node::Alias(self.follow(value))),
            Node::Sum(ref sum) => {
                let terms = sum.terms.iter().map(|&(node, by)| (LazyValue { offset: 0, node }, by));
                self.summed(sum.constant, terms)
            }
            Node::Operation(operator, left, right) => {
                let (left, right) = (self.follow(left), self.follow(right));
                let simpler = match (operator, left.plain(), right.plain()) {
                    (_, Some(left), Some(right)) => Some(match operator.apply(left, right) {
                        Some(number) => Node::Alias(LazyValue::number(number)),
                        None => Node::Unknown(UnknownValue::DivisionByZero),
                    }),
                    (_, _, Some(0)) if operator.divides() => {
                        Some(Node::Unknown(UnknownValue::DivisionByZero))
                    }
                    (Operator::Add, ..) => self.summed(0, [(left, 1), (right, 1)]),
                    (Operator::Subtract, ..) => self.summed(0, [(left, 1), (right, -1)]),
                    (Operator::Multiply, Some(factor), _) => self.summed(0, [(right, factor)]),
                    (Operator::Multiply, _, Some(factor)) => self.summed(0, [(left, factor)]),
                    _ => None,
                };
                simpler.or(Some(Node::Operation(operator, left, right)))
            }
        }
    }

    fn summed(
        &self,
        constant: i32,
        parts: impl IntoIterator<Item = (LazyValue, i32)>,
    ) -> Option<Node> {
        let mut sum = LinearSum { constant, terms: Vec::new() };
        for (value, factor) in parts {
            self.accumulate(&mut sum, self.follow(value), factor);
        }
        match sum.terms[..] {
            [] => Some(Node::Alias(LazyValue::number(sum.constant))),
            [(node, 1)] => Some(Node::Alias(LazyValue { offset: sum.constant, node })),
            _ => (sum.terms.len() <= MOST_TERMS).then(|| Node::Sum(Box::new(sum))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asm::value::ValueGraph;

    #[test]
    fn a_value_that_depends_on_itself_is_a_number_if_it_cancels() {
        let mut values = ValueGraph::default();
        let [head, tail] = [(); 2].map(|()| values.unknown(UnknownValue::NextBranchPoint));
        let length = values.difference(tail, head);
        let origin = values.difference(LazyValue::number(0x8000), length);
        values.bind(head, origin);
        assert_eq!(values.number(head), None);
        values.bind(tail, origin.plus(3));
        assert_eq!(values.number(head), Some(0x7FFD));
        assert_eq!(values.number(tail), Some(0x8000));
    }

    #[test]
    fn a_long_chain_needs_no_stack() {
        let mut values = ValueGraph::default();
        let first = values.unknown(UnknownValue::NextBranchPoint);
        let last = (0..200_000)
            .fold(first, |value, _| values.combine(Operator::Xor, value, LazyValue::number(3)));
        values.bind(first, LazyValue::number(5));
        assert_eq!(values.number(last), Some(5));
    }
}
