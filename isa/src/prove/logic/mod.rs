//! Values as circuits of their inputs, and whether any input makes a wire 1.
//!
//! ```text
//! term -> words, table ---------------> rows -> circuit
//! number -> tally --------------------^           ^
//! values, bounds -> query -> sweep, search -> cone
//! ```
//!
//! A circuit is exact, so a question about all inputs is a question about one wire. Only a
//! [guess](Circuit::havoc) lets it have values that no run gives.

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

/// What all the values of one proof refer to.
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
