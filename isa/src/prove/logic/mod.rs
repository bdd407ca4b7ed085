//! Values as circuits of their inputs, and whether any input makes a wire 1.
//!
//! ```text
//! term -> words, table ---------------> rows -> circuit
//! number -> tally --------------------^           ^
//! values, bounds -> query -> sweep, search -> cone
//! ```
//!
//! A circuit is exact, so a question about all inputs is a question about one wire. Only a
//! [guess](Circuit::guess) lets it have values that no run gives.

mod agenda;
mod bounds;
mod budget;
mod checked_range;
mod circuit;
mod clauses;
mod cone;
mod index;
mod number;
mod query;
mod rows;
mod search;
mod sweep;
mod table;
mod tally;
mod term;
mod values;
mod words;

pub use bounds::{Bound, End, bound};
pub use budget::Budget;
pub use checked_range::checked_range;
pub use circuit::{Circuit, GUESS, Sample, Tag, Wire};
pub use number::{Checked, Number};
pub use query::{Answer, SWEPT_INPUTS, inputs_behind, satisfy};
pub use tally::Tally;
pub use term::Term;
pub use values::values;

use self::tally::Tallies;
use self::words::WordPool;

/// What all the values of one proof refer to.
pub struct Logic {
    pub circuit: Circuit,
    pub tallies: Tallies,
    words: WordPool,
}

impl Logic {
    pub fn new(budget: Budget) -> Self {
        Self {
            circuit: Circuit::new(budget),
            tallies: Tallies::default(),
            words: WordPool::default(),
        }
    }
}
