//! Data that Rust gives to the source, for `fcb` or `fdb` to emit.

use std::sync::Arc;

use crate::base::name::Name;
use crate::cpu::DataSize;
use crate::program::formula::ConstantId;

#[derive(Clone, Debug)]
pub struct Array {
    pub name: Name,
    pub element: DataSize,
    pub elements: Elements,
}

#[derive(Clone, Debug)]
pub enum Elements {
    Known(Arc<[u8]>),
    /// Only rustc knows the elements. `constant` stands for their bytes, high byte first.
    Deferred {
        constant: ConstantId,
        count: usize,
    },
}

impl Array {
    /// The size of the array in bytes.
    pub fn size(&self) -> usize {
        match &self.elements {
            Elements::Known(bytes) => bytes.len(),
            Elements::Deferred { count, .. } => count * self.element as usize,
        }
    }

    pub fn is(&self, id: ConstantId) -> bool {
        matches!(self.elements, Elements::Deferred { constant, .. } if constant == id)
    }

    /// The directive that emits the array.
    pub fn directive(&self) -> &'static str {
        if self.element == DataSize::Word { "fdb" } else { "fcb" }
    }

    /// Help for source that takes the array for an address.
    pub fn usage(&self) -> String {
        let (name, directive) = (&self.name, self.directive());
        format!(
            "emit it under a label of another name, as in `table: {directive} {name}`, and use the \
             label; `sizeof{{{name}}}` is its size in bytes"
        )
    }
}
