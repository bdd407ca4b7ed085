//! Formulas as constant expressions, for rustc to work out.

use std::collections::HashMap;
use std::convert::Infallible;

use super::{CONSTANTS, RUNTIME, constant_name};
use crate::base::diagnostic::{Diagnostic, Location};
use crate::program::formula::{ConstantId, Formula, Leaf, Operator, Reference, Resolved, Term};

/// Where an expression stands, which decides how it names the Rust constants.
#[derive(Clone, Copy)]
pub enum Within {
    Module,
    /// The module `sym`, inside the program's module.
    Symbols,
    /// A block, which may be in generic code, and so cannot use items of its own.
    Block,
}

impl Within {
    fn path(self) -> &'static str {
        if let Self::Symbols = self { "super::" } else { "" }
    }

    pub fn constant(self, id: ConstantId) -> String {
        match self {
            Self::Block => constant_name(id),
            _ => format!("{}{CONSTANTS}::{}", self.path(), constant_name(id)),
        }
    }

    /// A formula as an `i64`. A division by zero is blamed on `location`.
    pub fn value(self, formula: &Formula, location: Option<&Location>) -> String {
        let (path, is_sum) = (self.path(), is_sum(formula));
        let leaf = |operand: Leaf<'_>| {
            Ok::<_, Infallible>(match operand {
                Leaf::Number(number) => format!("{number}i64"),
                Leaf::Reference(Reference::Constant(id)) => self.constant(*id),
                Leaf::Reference(_) => unreachable!("the linker leaves only constants"),
            })
        };
        let division_by_zero = may_divide_by_zero(formula)
            .then(|| Diagnostic::error("division by zero").at(location.cloned()).embedded());
        let Ok(text) = formula.compute(leaf, |operator, left, mut right| {
            if let (true, Some(message)) = (operator.divides(), &division_by_zero) {
                right = format!("{path}{RUNTIME}::divisor({right}, {message:?})");
            }
            Ok(match operator {
                // A sum is worked out in 64 bits, so that a huge constant cannot wrap round into
                // range.
                Operator::Add if is_sum => format!("({left} + {right})"),
                Operator::Subtract if is_sum => format!("({left} - {right})"),
                _ => format!(
                    "{path}{RUNTIME}::apply({path}{RUNTIME}::Operator::{operator:?}, {left}, {right})"
                ),
            })
        });
        text
    }

    /// A value as a `u16`.
    pub fn address(self, resolved: &Resolved) -> String {
        match resolved {
            Resolved::Known(number) => format!("{:#06x}", *number as u16),
            Resolved::Deferred(formula) => format!("{} as u16", self.value(formula, None)),
        }
    }
}

fn is_sum(formula: &Formula) -> bool {
    formula.terms().iter().all(|term| {
        matches!(
            term,
            Term::Number(_) | Term::Reference(_) | Term::Binary(Operator::Add | Operator::Subtract)
        )
    })
}

pub fn may_divide_by_zero(formula: &Formula) -> bool {
    formula.terms().windows(2).any(|pair| match pair {
        [Term::Number(divisor), _] if *divisor != 0 => false,
        [_, Term::Binary(operator)] => operator.divides(),
        _ => false,
    })
}

/// A list of expressions, each given to rustc only once.
#[derive(Default)]
pub struct ValueList {
    indices: HashMap<String, usize>,
    list: String,
}

impl ValueList {
    pub fn index_of(&mut self, expression: &str) -> usize {
        let next = self.indices.len();
        let index = *self.indices.entry(expression.to_owned()).or_insert(next);
        if index == next {
            self.list.push_str(expression);
            self.list.push(',');
        }
        index
    }

    pub fn list(&self) -> &str {
        &self.list
    }
}
