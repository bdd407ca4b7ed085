//! Values that may not be known yet.
//!
//! A [`LazyValue`] is a number plus at most one node of a graph. Most values are plain numbers, and
//! never touch the graph. The leaves are the unknowns: a symbol defined further on, the address
//! after a line whose size is undecided, a section's base. When an unknown becomes known, its leaf
//! is bound to a value, and nodes above it are simplified the next time that they are asked for.
//!
//! Sizing spends its time in the accessors of values and nodes, so they are inlined even in the
//! unoptimised build that the macros run.

mod graph;
mod linear;
mod postfix;
mod simplify;

pub use graph::ValueGraph;
pub use linear::LinearSum;
pub use postfix::{PostfixStep, postfix, substitute};

use std::num::NonZeroU32;

use crate::program::formula::{ConstantId, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionId(NonZeroU32);

impl SectionId {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// An index into the arrays of the options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayId(pub u32);

/// A line whose size is undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GapId(pub u32);

/// Node 0 stands for no node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnknownValue {
    /// A symbol that has been used but not defined.
    Symbol(SymbolId),
    /// The next branch point, `>`.
    NextBranchPoint,
    /// The address after a gap.
    End(GapId),
    Base(SectionId),
    Import(SymbolId),
    Constant(ConstantId),
    /// A Rust array. It never becomes a number, and can only be a whole item of a data directive.
    Array(ArrayId),
    DivisionByZero,
    /// What a line with an error would have defined. Using it is no further error.
    Failed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LazyValue {
    offset: i32,
    node: NodeId,
}

impl LazyValue {
    pub const ZERO: Self = Self::number(0);

    pub const fn number(number: i32) -> Self {
        Self { offset: number, node: NodeId(0) }
    }

    /// The number, if no graph is needed to tell. See [`ValueGraph::number`].
    #[inline(always)]
    pub fn plain(self) -> Option<i32> {
        if self.node.0 == 0 { Some(self.offset) } else { None }
    }

    #[inline(always)]
    pub fn plus(self, amount: i32) -> Self {
        Self { offset: self.offset.wrapping_add(amount), node: self.node }
    }

    pub fn offset(self) -> i32 {
        self.offset
    }

    pub fn node(self) -> NodeId {
        self.node
    }
}

/// A compact `Option<LazyValue>`, for records of which there are many. It takes four bytes, since
/// the graph holds the value.
#[derive(Clone, Copy, Debug)]
pub struct OptionalValue(NodeId);

impl OptionalValue {
    pub const NONE: Self = Self(NodeId(0));

    #[inline(always)]
    pub fn get(self) -> Option<LazyValue> {
        if self.0.0 == 0 { None } else { Some(LazyValue { offset: 0, node: self.0 }) }
    }
}

#[derive(Clone, Debug)]
enum Node {
    Unknown(UnknownValue),
    Alias(LazyValue),
    Sum(Box<LinearSum>),
    Operation(Operator, LazyValue, LazyValue),
}
