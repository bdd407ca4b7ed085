//! Where the next line goes: the location counter, in a section or in a structure.

pub mod counter;
pub mod sections;
pub mod structures;

use self::counter::Counter;
use self::sections::Sections;
use self::structures::Structures;
use super::value::{LazyValue, ValueGraph};

pub struct AddressSpace {
    pub counter: Counter,
    pub sections: Sections,
    pub structures: Structures,
}

/// The three addresses of a line.
pub struct LineAddresses {
    pub load: LazyValue,
    /// The value of `*`.
    pub here: LazyValue,
    /// The value of `.`.
    pub dot: LazyValue,
}

impl AddressSpace {
    pub fn new(origin: LazyValue) -> Self {
        Self {
            counter: Counter::new(origin),
            sections: Sections::default(),
            structures: Structures::default(),
        }
    }

    #[inline(always)]
    pub fn addresses(&self, values: &mut ValueGraph) -> LineAddresses {
        if self.structures.is_defining() {
            return LineAddresses {
                load: LazyValue::ZERO,
                here: LazyValue::ZERO,
                dot: LazyValue::ZERO,
            };
        }
        let (here, dot) = self.counter.here_and_dot(values);
        LineAddresses { load: self.counter.load(), here, dot }
    }
}
