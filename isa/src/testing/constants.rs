//! What the Rust constants stand for in one run of a test.

use crate::program::formula::{ConstantId, Formula, Leaf, Reference, Resolved};
use crate::program::lines::Extent;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Constants(Vec<Option<i32>>);

/// Why a formula has no value.
pub enum FormulaError {
    Needs(ConstantId),
    DividesByZero,
}

impl Constants {
    pub fn set(&mut self, ConstantId(index): ConstantId, value: i32) {
        self.0.resize(self.0.len().max(index + 1), None);
        self.0[index] = Some(value);
    }

    pub fn get(&self, id: ConstantId) -> Result<i32, FormulaError> {
        self.0.get(id.0).copied().flatten().ok_or(FormulaError::Needs(id))
    }

    pub fn value(&self, value: &Resolved) -> Result<i32, FormulaError> {
        match value {
            Resolved::Known(number) => Ok(*number),
            Resolved::Deferred(formula) => self.evaluate(formula),
        }
    }

    pub fn evaluate(&self, formula: &Formula) -> Result<i32, FormulaError> {
        let leaf = |operand: Leaf<'_>| match operand {
            Leaf::Number(number) => Ok(number),
            Leaf::Reference(Reference::Constant(id)) => self.get(*id),
            Leaf::Reference(_) => unreachable!("the linker leaves only constants"),
        };
        formula.compute(leaf, |operator, left, right| {
            operator.apply(left, right).ok_or(FormulaError::DividesByZero)
        })
    }

    /// The address that the addresses of an image count from: the value of its origin, or zero.
    pub fn base(&self, origin: Option<ConstantId>) -> Result<i32, FormulaError> {
        origin.map_or(Ok(0), |id| self.get(id))
    }

    /// Places a line where it is in memory, as far as the constants tell.
    pub fn place(&self, extent: &Extent, base: i32) -> Extent {
        extent.placed(base, &|formula| self.evaluate(formula).ok().map(Resolved::Known))
    }
}
