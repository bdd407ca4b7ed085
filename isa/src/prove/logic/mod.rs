//! Symbolic values, bit-blasted into a Boolean circuit, and satisfiability queries about it.
//!
//! ```text
//! value -> words, truth_table ------> bit_vector -> circuit -> unique_table
//! integer -> count -------------------^
//! value_set, bounds -> query -> simulation, cdcl -> cone -> circuit
//!                                            `----> clauses, decision_queue
//! ```
//!
//! A circuit is exact, so a question about all inputs is whether one wire can be 1. Only
//! [`Circuit::havoc`] lets it have values that no run gives.

mod bit_vector;
mod bounds;
mod budget;
mod cdcl;
mod checked_range;
mod circuit;
mod clauses;
mod cone;
mod count;
mod decision_queue;
mod integer;
mod interval;
mod query;
mod simulation;
mod truth_table;
mod unique_table;
mod value;
mod value_set;
mod words;

pub use bounds::{Bound, End, bound};
pub use budget::Budget;
pub use checked_range::checked_range;
pub use circuit::{Circuit, HAVOC, Sample, Tag, Wire};
pub use count::SymbolicCount;
pub use integer::{Checked, SymbolicInt};
pub use query::{Answer, EXHAUSTIVE_INPUTS, satisfy, support};
pub use value::SymbolicValue;
pub use value_set::possible_values;

use std::rc::Rc;

use self::count::CountDiagram;
use self::words::WordPool;

/// The store that all the symbolic values of one pass of a proof refer to.
pub struct Logic {
    /// The circuit charges its gates to the same budget.
    pub budget: Rc<Budget>,
    pub circuit: Circuit,
    pub counts: CountDiagram,
    words: WordPool,
}

impl Logic {
    pub fn new(budget: Budget) -> Self {
        let budget = Rc::new(budget);
        Self {
            circuit: Circuit::new(Rc::clone(&budget)),
            budget,
            counts: CountDiagram::default(),
            words: WordPool::default(),
        }
    }
}
