//! Warnings about operator precedence, for expressions that LWASM may group in another way than
//! their authors meant.

use crate::asm::mistake::{Mistake, Premise};
use crate::asm::symbol::IsAddress;
use crate::asm::text::Span;
use crate::base::diagnostic::Lint;
use crate::program::formula::Operator::{
    self, Add, Divide, IntegerDivide, Multiply, Remainder, ShiftLeft, ShiftRight, Subtract,
};

/// What the warnings need to know about the structure of an expression.
#[derive(Clone, Copy)]
pub struct Grouping {
    /// The operator that is applied last, unless parentheses hide it.
    pub outermost: Option<Operator>,
    pub is_address: IsAddress,
    /// Whether the expression is an address that is multiplied or divided by something.
    scales_address: IsAddress,
}

impl Grouping {
    pub const NUMBER: Self = Self::term(IsAddress::No);

    pub const fn term(is_address: IsAddress) -> Self {
        Self { outermost: None, is_address, scales_address: IsAddress::No }
    }

    pub fn joined(self, operator: Operator, right: Self) -> Self {
        let (is_address, scales_address) = match (operator, self.is_address, right.is_address) {
            (Add | Subtract, address, IsAddress::No) | (Add, IsAddress::No, address) => {
                (address, IsAddress::No)
            }
            (Multiply | Divide | IntegerDivide, address, _) => (IsAddress::No, address),
            _ => (IsAddress::No, IsAddress::No),
        };
        Self { outermost: Some(operator), is_address, scales_address }
    }

    /// A warning about `self operator right`, which stands at `span`.
    pub fn check(self, operator: Operator, right: Self, span: Span) -> Option<Mistake> {
        let is_shift = |grouping: Self| matches!(grouping.outermost, Some(ShiftLeft | ShiftRight));
        match (operator, self.is_address, right.scales_address) {
            (Add | Subtract | Multiply | Divide | Remainder, ..)
                if is_shift(self) || is_shift(right) =>
            {
                let message = "the shift is done first here, and in C and Rust it would be last";
                let help = "put parentheses round what is to be done first: `a<<(b+c)` and \
                    `(a+b)>>c` are as in C, and `(a<<b)+c` keeps these bytes";
                Some(Mistake::warning(Lint::ShiftPrecedence, span, message).with_help(help))
            }
            (_, IsAddress::No, _) | (.., IsAddress::No) => None,
            // A sum gets no warning: in `table+size*2`, `size` may be a label in a layout that
            // starts at zero.
            (Subtract, first, second) => {
                let message = "only the second of these two addresses is divided or multiplied";
                let help = "for source that is meant to be read from left to right, use \
                    `pragma motorola`; or add parentheses, as in `(end-start)/2`";
                let warning = Mistake::warning(Lint::LeftToRight, span, message).with_help(help);
                Some(warning.with_premise(Premise::AreAddresses(first, second)))
            }
            _ => None,
        }
    }
}
