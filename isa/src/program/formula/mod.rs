//! Relocations, and the expressions in them that the linker or rustc evaluates.

use std::ops::RangeInclusive;

pub use asm6809_shared::Operator;

use crate::base::diagnostic::Location;
use crate::base::name::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Complement,
    ComplementByte,
}

impl Unary {
    /// The binary operations, each with its right operand, that together have the same effect.
    fn as_binary(self) -> &'static [(Operator, i32)] {
        match self {
            Self::Negate => &[(Operator::Multiply, -1)],
            Self::Complement => &[(Operator::Xor, -1)],
            Self::ComplementByte => &[(Operator::Xor, -1), (Operator::And, 0xFF)],
        }
    }
}

/// The position of a Rust constant in the list that the macro was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConstantId(pub usize);

/// The prefix of the name of a Rust constant that gives the origin. No symbol can have such a name,
/// because of the spaces.
pub const ORIGIN_CONSTANT: &str = "origin = ";

/// Something whose value the assembler does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    /// An export of any object.
    Import(Name),
    /// A symbol of the same object.
    Local(Name),
    /// The address of the section that holds the relocation.
    SectionBase,
    Constant(ConstantId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Number(i32),
    Reference(Reference),
    Unary(Unary),
    Binary(Operator),
}

/// An expression in postfix order. Every operator has its operands, and one value is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula(Vec<Term>);

impl Formula {
    /// Returns `None` unless the terms make exactly one expression.
    pub fn new(terms: Vec<Term>) -> Option<Self> {
        let depth = terms.iter().try_fold(0usize, |depth, term| match term {
            Term::Number(_) | Term::Reference(_) => Some(depth + 1),
            Term::Unary(_) => (depth >= 1).then_some(depth),
            Term::Binary(_) => (depth >= 2).then(|| depth - 1),
        });
        (depth == Some(1)).then_some(Self(terms))
    }

    pub fn number(value: i32) -> Self {
        Self(vec![Term::Number(value)])
    }

    pub fn reference(reference: Reference) -> Self {
        Self(vec![Term::Reference(reference)])
    }

    pub fn combine(mut self, operator: Operator, right: Self) -> Self {
        self.0.extend(right.0);
        self.0.push(Term::Binary(operator));
        self
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn references(&self) -> impl Iterator<Item = &Reference> {
        self.0.iter().filter_map(|term| match term {
            Term::Reference(reference) => Some(reference),
            _ => None,
        })
    }

    /// The first Rust constant that the value depends on.
    pub fn constant(&self) -> Option<ConstantId> {
        self.references().find_map(|reference| match reference {
            Reference::Constant(id) => Some(*id),
            _ => None,
        })
    }

    /// Whether the formula refers to anything but Rust constants.
    pub fn needs_linker(&self) -> bool {
        self.references().any(|reference| !matches!(reference, Reference::Constant(_)))
    }

    /// Folds the expression from the leaves up, stopping at the first error.
    pub fn compute<'a, T, E>(
        &'a self,
        mut leaf: impl FnMut(Leaf<'a>) -> Result<T, E>,
        mut combine: impl FnMut(Operator, T, T) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut stack: Vec<T> = Vec::new();
        let pop = |stack: &mut Vec<T>| stack.pop().expect("`new` counted the operands");
        for term in &self.0 {
            let value = match term {
                Term::Number(number) => leaf(Leaf::Number(*number))?,
                Term::Reference(reference) => leaf(Leaf::Reference(reference))?,
                Term::Unary(unary) => {
                    let mut value = pop(&mut stack);
                    for &(operator, right) in unary.as_binary() {
                        value = combine(operator, value, leaf(Leaf::Number(right))?)?;
                    }
                    value
                }
                Term::Binary(operator) => {
                    let right = pop(&mut stack);
                    combine(*operator, pop(&mut stack), right)?
                }
            };
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }
}

/// A leaf of a [`Formula`].
pub enum Leaf<'a> {
    Number(i32),
    Reference(&'a Reference),
}

/// A value, as far as it can be worked out yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resolved {
    Known(i32),
    Deferred(Formula),
}

impl Resolved {
    /// Returns `None` for a division by zero.
    pub fn combine(self, operator: Operator, right: Self) -> Option<Self> {
        match (self, right) {
            (Self::Known(left), Self::Known(right)) => operator.apply(left, right).map(Self::Known),
            (_, Self::Known(0)) if operator.divides() => None,
            (left, right) => {
                Some(Self::Deferred(left.into_formula().combine(operator, right.into_formula())))
            }
        }
    }

    pub fn into_formula(self) -> Formula {
        match self {
            Self::Known(value) => Formula::number(value),
            Self::Deferred(formula) => formula,
        }
    }

    pub fn known(&self) -> Option<i32> {
        match self {
            Self::Known(value) => Some(*value),
            Self::Deferred(_) => None,
        }
    }
}

/// How many bytes a relocation writes. They are the low bytes of its value, high byte first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// Nothing is written: the relocation only states a dependency or a check.
    Zero,
    Byte,
    Word,
    /// The value is a Rust array, and this part of its bytes is written.
    Slice {
        start: u32,
        length: u32,
    },
}

impl Width {
    pub fn bytes(self) -> usize {
        match self {
            Self::Zero => 0,
            Self::Byte => 1,
            Self::Word => 2,
            Self::Slice { length, .. } => length as usize,
        }
    }

    pub fn is_slice(self) -> bool {
        matches!(self, Self::Slice { .. })
    }

    pub fn store(self, value: i32, bytes: &mut [u8], offset: usize) {
        let width = self.bytes();
        bytes[offset..offset + width].copy_from_slice(&value.to_be_bytes()[4 - width..]);
    }
}

/// The values that a field can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// Any value is accepted, since the field is meant to take the low bytes.
    LowBytes,
    Byte,
    /// An 8-bit offset, which the processor sign-extends.
    Offset,
    Word,
    Address,
}

impl Fit {
    pub fn range(self) -> RangeInclusive<i32> {
        match self {
            Self::LowBytes => i32::MIN..=i32::MAX,
            Self::Byte => -128..=255,
            Self::Offset => -128..=127,
            Self::Word => -32768..=65535,
            Self::Address => 0..=65535,
        }
    }
}

/// Bytes to be filled in once `formula` has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relocation {
    pub offset: usize,
    pub width: Width,
    pub formula: Formula,
    /// The range that the value must lie in. Object files do not store it, so a relocation that is
    /// read from one has [`Fit::LowBytes`].
    pub fit: Fit,
    /// The location of the operand, if the source is available.
    pub site: Option<Box<Location>>,
}

impl Relocation {
    pub fn new(offset: usize, width: Width, formula: Formula) -> Self {
        Self { offset, width, formula, fit: Fit::LowBytes, site: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_whole_expression_is_a_formula() {
        let (one, add) = (Term::Number(1), Term::Binary(Operator::Add));
        assert!(Formula::new(vec![one.clone(), one.clone(), add.clone()]).is_some());
        assert!(Formula::new(vec![one.clone(), add]).is_none());
        assert!(Formula::new(vec![one.clone(), one]).is_none());
        assert!(Formula::new(vec![]).is_none());
    }
}
