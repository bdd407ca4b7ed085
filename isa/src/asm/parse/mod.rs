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
    pub is_regrouped: bool,
    /// Whether a name is used before its definition.
    is_forward: bool,
}

impl Findings {
    pub const NONE: Self = Self { warnings: Vec::new(), is_regrouped: false, is_forward: false };

    fn add(&mut self, other: &mut Self) {
        self.is_regrouped |= other.is_regrouped;
        self.is_forward |= other.is_forward;
        if !other.warnings.is_empty() {
            self.warnings.append(&mut other.warnings);
        }
    }
}
