//! Whether a direct operand means an address, or an offset into any page. `wrong-page` needs to
//! know, since the two may have one value.

use super::value::SymbolId;
use crate::program::formula::Operator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Denotation {
    /// Numbers alone, or a product.
    Number,
    /// A field of a structure, the low bits of an address, or the distance between two.
    Offset,
    /// Any other symbol, give or take a number or an offset.
    Address,
    /// The same as this symbol, which is not defined yet.
    Forward(SymbolId),
}

impl Denotation {
    /// The denotation of `self operator right`. `is_step` says that `right` is a small number, and
    /// no label.
    pub fn joined(self, operator: Operator, right: Self, is_step: bool) -> Self {
        match (operator, self, right) {
            (_, Self::Number, Self::Number) => Self::Number,
            (Operator::Add, Self::Number, _) => right,
            (Operator::Add | Operator::Subtract | Operator::Or, ..) if is_step => self,
            (Operator::Add, Self::Offset, Self::Forward(_)) | (Operator::Add, _, Self::Address) => {
                right
            }
            (Operator::Add, ..) => self,
            (Operator::Subtract | Operator::And | Operator::Remainder, ..) => Self::Offset,
            _ => Self::Number,
        }
    }
}
