//! Linear combinations of nodes, in which equal terms cancel.

use super::NodeId;

/// A constant plus multiples of nodes. No node appears twice, and no factor is zero.
#[derive(Clone, Debug, Default)]
pub struct LinearSum {
    pub constant: i32,
    pub terms: Vec<(NodeId, i32)>,
}

impl LinearSum {
    pub(super) fn add_constant(&mut self, constant: i32, factor: i32) {
        self.constant = self.constant.wrapping_add(constant.wrapping_mul(factor));
    }

    pub(super) fn add_term(&mut self, node: NodeId, factor: i32) {
        // This is the inner loop of sizing, where an unoptimised `position` costs too much.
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
