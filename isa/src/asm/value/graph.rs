//! The expression graph: building values, binding unknowns, and asking what is known.

use super::simplify::Nodes;
use super::{ArrayId, LazyValue, LinearSum, Node, NodeId, OptionalValue, UnknownValue};
use crate::program::formula::Operator;

#[derive(Default)]
pub struct ValueGraph {
    nodes: Nodes,
}

impl ValueGraph {
    pub fn unknown(&mut self, unknown: UnknownValue) -> LazyValue {
        self.nodes.add(Node::Unknown(unknown))
    }

    /// Stores a value as an [`OptionalValue`], adding a node for it if it needs one.
    pub fn optional(&mut self, value: LazyValue) -> OptionalValue {
        match value {
            LazyValue { offset: 0, node: node @ NodeId(1..) } => OptionalValue(node),
            _ => OptionalValue(self.nodes.add(Node::Alias(value)).node),
        }
    }

    /// Gives a value to what [`unknown`](Self::unknown) returned.
    pub fn bind(&mut self, unknown: LazyValue, value: LazyValue) {
        self.nodes.bind(unknown.node, value);
    }

    /// Resets the bound on simplification, to enough for visiting the whole graph many times.
    pub fn refuel(&mut self) {
        self.nodes.refuel();
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        self.nodes.get(id)
    }

    /// The simplest form of `value`, given all that is known so far.
    #[inline(always)]
    pub fn simplify(&mut self, value: LazyValue) -> LazyValue {
        if value.node.0 == 0 { value } else { self.nodes.simplify(value) }
    }

    /// Adds `factor` times `value` to a sum.
    pub fn accumulate(&mut self, sum: &mut LinearSum, value: LazyValue, factor: i32) {
        let value = self.simplify(value);
        self.nodes.accumulate(sum, value, factor);
    }

    pub fn combine(&mut self, operator: Operator, left: LazyValue, right: LazyValue) -> LazyValue {
        match (operator, left.plain(), right.plain()) {
            (_, Some(left), Some(right)) => match operator.apply(left, right) {
                Some(number) => LazyValue::number(number),
                None => self.unknown(UnknownValue::DivisionByZero),
            },
            (Operator::Add, Some(number), None) => right.plus(number),
            (Operator::Add, None, Some(number)) => left.plus(number),
            (Operator::Subtract, None, Some(number)) => left.plus(number.wrapping_neg()),
            (Operator::Subtract, None, None) if left.node == right.node => {
                LazyValue::number(left.offset.wrapping_sub(right.offset))
            }
            _ => self.nodes.add(Node::Operation(operator, left, right)),
        }
    }

    pub fn sum(&mut self, left: LazyValue, right: LazyValue) -> LazyValue {
        self.combine(Operator::Add, left, right)
    }

    pub fn difference(&mut self, left: LazyValue, right: LazyValue) -> LazyValue {
        self.combine(Operator::Subtract, left, right)
    }

    /// The number, if all that is known so far fixes it.
    #[inline(always)]
    pub fn number(&mut self, value: LazyValue) -> Option<i32> {
        if value.node.0 == 0 { Some(value.offset) } else { self.nodes.simplify(value).plain() }
    }

    /// The unknown that a node stands for, if it is a leaf.
    pub fn leaf(&self, id: NodeId) -> Option<UnknownValue> {
        match self.node(id) {
            Node::Unknown(unknown) => Some(*unknown),
            _ => None,
        }
    }

    /// The array that a value stands for, if it is nothing else.
    pub fn array(&self, value: LazyValue) -> Option<ArrayId> {
        match (value.offset, self.leaf(value.node)) {
            (0, Some(UnknownValue::Array(id))) => Some(id),
            _ => None,
        }
    }

    /// The value as a number plus at most one unknown, if it has that form.
    pub fn offset_and_base(&mut self, value: LazyValue) -> Option<(i32, Option<UnknownValue>)> {
        let value = self.simplify(value);
        match value.plain() {
            Some(number) => Some((number, None)),
            None => Some((value.offset, Some(self.leaf(value.node)?))),
        }
    }
}
