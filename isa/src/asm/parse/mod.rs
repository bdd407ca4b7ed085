//! The syntax of one line.
//!
//! What a name means, and so how long an instruction is, depends on the lines before it. So a
//! parser takes the line's context, looks names up as it meets them, and returns values, not trees.

mod branch;
pub mod cursor;
mod example;
pub mod expression;
pub mod fields;
mod grouping;
mod indexing;
pub mod keyword;
pub mod number;
pub mod operand;
mod registers;
pub mod strings;

use super::mistake::Mistake;

pub const CHOOSE_6309: &str = "to assemble for a 6309, add `cpu = 6309`, `--6309` or `pragma 6309`";

/// What a parser noticed beside its result.
pub struct Findings {
    pub warnings: Vec<Mistake>,
    /// Whether an expression would be grouped differently if it were read from left to right.
    pub precedence_matters: bool,
    /// Whether a name is used before its definition.
    has_forward_reference: bool,
}

impl Findings {
    pub const NONE: Self =
        Self { warnings: Vec::new(), precedence_matters: false, has_forward_reference: false };

    fn add(&mut self, other: &mut Self) {
        self.precedence_matters |= other.precedence_matters;
        self.has_forward_reference |= other.has_forward_reference;
        if !other.warnings.is_empty() {
            self.warnings.append(&mut other.warnings);
        }
    }
}
