//! Bringing nodes up to date, without recursion: a chain of equates may be of any length.

use super::{Linear, Node, NodeId, Slot, Unknown, Value, Values};
use crate::formula::Operator;

/// A longer sum stays a tree, so that adding to it again and again is not quadratic.
const MOST_TERMS: usize = 32;

/// What a walk over the graph came across.
#[derive(Default)]
struct Walk {
    met_cycle: bool,
    found_number: bool,
}

impl Values {
    /// The simplest form of `value`, given all that is known so far.
    pub fn simplify(&mut self, value: Value) -> Value {
        if value.node.0 == 0 {
            return value;
        }
        match self.node(value.node) {
            Node::Unknown(_) => return value,
            Node::Same(same) if same.node.0 == 0 => return same.plus(value.offset),
            _ => {}
        }
        // A node met on the way to itself counts as an unknown, and may cancel, as in
        // `org $8000-(tail-head)`. The nodes between were simplified too early, so go round again.
        while let Walk { met_cycle: true, found_number: true } = self.walk(value.node) {
            self.clock += 2;
        }
        self.follow(value)
    }

    pub(super) fn is_open(&self, id: NodeId) -> bool {
        self.slots[id.0 as usize].visited == self.clock
    }

    fn follow(&self, value: Value) -> Value {
        match self.node(value.node) {
            Node::Same(same) => same.plus(value.offset),
            _ => value,
        }
    }

    /// Simplifies every stale node under `root`, children first.
    fn walk(&mut self, root: NodeId) -> Walk {
        let (open, done) = (self.clock, self.clock + 1);
        let mut walk = Walk::default();
        let mut stack = std::mem::take(&mut self.stack);
        stack.push(root);
        while let Some(id) = stack.pop() {
            let index = id.0 as usize;
            let visited = self.slots[index].visited;
            if visited == open {
                if let Some(node) = self.reduced(id) {
                    let is_number = |node: &Node| matches!(node, Node::Same(v) if v.node.0 == 0);
                    walk.found_number |= is_number(&node) && !is_number(self.node(id));
                    self.slots[index].node = node;
                }
                self.slots[index].visited = done;
            } else if visited != done && self.spend(1) {
                self.slots[index].visited = open;
                stack.push(id);
                self.each_child(id, |child| match &self.slots[child.0 as usize] {
                    Slot { node: Node::Unknown(_), .. } => {}
                    Slot { visited, .. } if *visited == open => walk.met_cycle = true,
                    _ => stack.push(child),
                });
            }
        }
        self.stack = stack;
        walk
    }

    fn each_child(&self, id: NodeId, mut visit: impl FnMut(NodeId)) {
        let mut visit_value = |value: &Value| {
            if value.node.0 != 0 {
                visit(value.node);
            }
        };
        match self.node(id) {
            Node::Unknown(_) => {}
            Node::Same(value) => visit_value(value),
            Node::Operation(_, left, right) => {
                visit_value(left);
                visit_value(right);
            }
            Node::Sum(sum) => sum.terms.iter().for_each(|&(node, _)| visit(node)),
        }
    }

    /// What a node becomes, now that its children are up to date.
    fn reduced(&self, id: NodeId) -> Option<Node> {
        match *self.node(id) {
            Node::Unknown(_) => None,
            Node::Same(value) => Some(Node::Same(self.follow(value))),
            Node::Sum(ref sum) => {
                let terms = sum.terms.iter().map(|&(node, by)| (Value { offset: 0, node }, by));
                self.summed(sum.constant, terms)
            }
            Node::Operation(operator, left, right) => {
                let (left, right) = (self.follow(left), self.follow(right));
                let simpler = match (operator, left.plain(), right.plain()) {
                    (_, Some(left), Some(right)) => Some(match operator.apply(left, right) {
                        Some(number) => Node::Same(Value::number(number)),
                        None => Node::Unknown(Unknown::DivisionByZero),
                    }),
                    (_, _, Some(0)) if operator.divides() => {
                        Some(Node::Unknown(Unknown::DivisionByZero))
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

    fn summed(&self, constant: i32, parts: impl IntoIterator<Item = (Value, i32)>) -> Option<Node> {
        let mut sum = Linear { constant, terms: Vec::new() };
        for (value, factor) in parts {
            self.accumulate_simplified(&mut sum, self.follow(value), factor);
        }
        match sum.terms[..] {
            [] => Some(Node::Same(Value::number(sum.constant))),
            [(node, 1)] => Some(Node::Same(Value { offset: sum.constant, node })),
            _ => (sum.terms.len() <= MOST_TERMS).then(|| Node::Sum(Box::new(sum))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_depends_on_itself_is_a_number_if_it_cancels() {
        let mut values = Values::default();
        let [head, tail] = [(); 2].map(|()| values.unknown(Unknown::NextPoint));
        let length = values.difference(tail, head);
        let origin = values.difference(Value::number(0x8000), length);
        values.bind(head, origin);
        assert_eq!(values.number(head), None);
        values.bind(tail, origin.plus(3));
        assert_eq!(values.number(head), Some(0x7FFD));
        assert_eq!(values.number(tail), Some(0x8000));
    }

    #[test]
    fn a_long_chain_needs_no_stack() {
        let mut values = Values::default();
        let first = values.unknown(Unknown::NextPoint);
        let last = (0..200_000)
            .fold(first, |value, _| values.combine(Operator::Xor, value, Value::number(3)));
        values.bind(first, Value::number(5));
        assert_eq!(values.number(last), Some(5));
    }
}
