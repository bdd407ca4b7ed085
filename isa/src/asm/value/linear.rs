//! Sums in which equal terms cancel.

use super::{Node, NodeId, Value, Values};

/// A constant plus multiples of nodes. No node appears twice, and no factor is zero.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    pub constant: i32,
    pub terms: Vec<(NodeId, i32)>,
}

impl Linear {
    fn add_term(&mut self, node: NodeId, factor: i32) {
        let mut index = 0;
        while index < self.terms.len() && self.terms[index].0.0 != node.0 {
            index += 1;
        }
        if index == self.terms.len() {
            self.terms.push((node, 0));
        }
        let total = &mut self.terms[index].1;
        *total = total.wrapping_add(factor);
        if *total == 0 {
            self.terms.remove(index);
        }
    }

    pub fn plain(&self) -> Option<i32> {
        self.terms.is_empty().then_some(self.constant)
    }
}

impl Values {
    /// Adds `factor` times `value` to a sum.
    pub fn accumulate(&mut self, sum: &mut Linear, value: Value, factor: i32) {
        let value = self.simplify(value);
        self.accumulate_simplified(sum, value, factor);
    }

    pub(super) fn accumulate_simplified(&self, sum: &mut Linear, value: Value, factor: i32) {
        sum.constant = sum.constant.wrapping_add(value.offset.wrapping_mul(factor));
        if value.node.0 == 0 {
            return;
        }
        match self.node(value.node) {
            Node::Sum(inner) if !self.is_open(value.node) => {
                sum.constant = sum.constant.wrapping_add(inner.constant.wrapping_mul(factor));
                for &(node, inner_factor) in &inner.terms {
                    sum.add_term(node, inner_factor.wrapping_mul(factor));
                }
            }
            _ => sum.add_term(value.node, factor),
        }
    }
}
