//! Help for porting source from other assemblers: their spellings, and what to write instead.
//!
//! People follow help to the letter, so each line here must lead to the bytes that they meant.
//! Where this assembler has no equivalent, the help says so, which keeps a similar word from being
//! suggested.

mod operand;
mod operation;

pub use operand::{
    NUMBERS_IN_TEXT, NUMERIC_LABEL, has_numeric_label, is_numeric_reference, operand,
    starts_with_listed_number,
};
pub use operation::operation;
