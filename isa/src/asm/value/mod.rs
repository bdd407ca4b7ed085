//! Values that may not be known yet.
//!
//! A [`Value`] is a number plus at most one node of a graph. Most values are plain numbers, and
//! never touch the graph. The leaves are the unknowns: a symbol defined further on, the address
//! after a line whose size is undecided, a section's base. When an unknown becomes known, its leaf
//! is bound to a value, and nodes above it are simplified the next time that they are asked for.

mod linear;
mod postfix;
mod simplify;

pub use linear::Linear;
pub use postfix::Step;

use crate::formula::{ConstantId, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionId(pub u32);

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
pub enum Unknown {
    /// A symbol that has been used but not defined.
    Symbol(SymbolId),
    /// The next branch point, `>`.
    NextPoint,
    /// The address after a gap.
    End(GapId),
    Base(SectionId),
    Import(SymbolId),
    Constant(ConstantId),
    /// It never becomes a number, and is of use only as a whole item of data.
    Array(ArrayId),
    DivisionByZero,
    /// What a line with an error would have defined. Using it is no further error.
    Failed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    offset: i32,
    node: NodeId,
}

impl Value {
    pub const ZERO: Self = Self::number(0);

    #[inline(always)]
    pub const fn number(number: i32) -> Self {
        Self { offset: number, node: NodeId(0) }
    }

    /// The number, if no graph is needed to tell. See [`Values::number`].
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

/// It takes four bytes, for a field that is seldom used: the graph holds the value.
#[derive(Clone, Copy, Debug)]
pub struct OptionalValue(NodeId);

impl OptionalValue {
    pub const NONE: Self = Self(NodeId(0));

    #[inline(always)]
    pub fn get(self) -> Option<Value> {
        if self.0.0 == 0 { None } else { Some(Value { offset: 0, node: self.0 }) }
    }
}

#[derive(Clone, Debug)]
enum Node {
    Unknown(Unknown),
    Same(Value),
    Sum(Box<Linear>),
    Operation(Operator, Value, Value),
}

struct Slot {
    node: Node,
    /// The value of [`Values::clock`] while the node is being simplified, and one more afterwards.
    visited: u32,
}

/// The graph.
pub struct Values {
    slots: Vec<Slot>,
    /// Moves on whenever an unknown is bound, which makes every earlier simplification stale.
    clock: u32,
    /// Steps that simplification may still take. Contrived source can make each new fact
    /// invalidate a long chain; without fuel such a value merely counts as unknown.
    fuel: usize,
    stack: Vec<NodeId>,
}

impl Default for Values {
    fn default() -> Self {
        let unused = Slot { node: Node::Same(Value::ZERO), visited: 0 };
        Self { slots: vec![unused], clock: 2, fuel: Self::FUEL, stack: Vec::new() }
    }
}

impl Values {
    const FUEL: usize = 1 << 21;
    const FUEL_PER_NODE: usize = 32;

    fn add(&mut self, node: Node) -> Value {
        self.slots.push(Slot { node, visited: 0 });
        self.fuel += Self::FUEL_PER_NODE;
        Value { offset: 0, node: NodeId(self.slots.len() as u32 - 1) }
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.slots[id.0 as usize].node
    }

    pub fn unknown(&mut self, unknown: Unknown) -> Value {
        self.add(Node::Unknown(unknown))
    }

    pub fn optional(&mut self, value: Value) -> OptionalValue {
        OptionalValue(self.add(Node::Same(value)).node)
    }

    /// Gives a value to what [`unknown`](Self::unknown) returned.
    pub fn bind(&mut self, unknown: Value, value: Value) {
        self.slots[unknown.node.0 as usize].node = Node::Same(value);
        self.clock += 2;
    }

    /// Starts a pass with enough fuel to visit the whole graph many times.
    pub fn refuel(&mut self) {
        self.fuel = Self::FUEL + Self::FUEL_PER_NODE * self.slots.len();
    }

    /// Takes fuel for work done on values elsewhere. False if it has run out.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(steps);
        self.fuel > 0
    }

    pub fn combine(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        match (operator, left.plain(), right.plain()) {
            (_, Some(left), Some(right)) => match operator.apply(left, right) {
                Some(number) => Value::number(number),
                None => self.unknown(Unknown::DivisionByZero),
            },
            (Operator::Add, Some(number), None) => right.plus(number),
            (Operator::Add, None, Some(number)) => left.plus(number),
            (Operator::Subtract, None, Some(number)) => left.plus(number.wrapping_neg()),
            (Operator::Subtract, None, None) if left.node == right.node => {
                Value::number(left.offset.wrapping_sub(right.offset))
            }
            _ => self.add(Node::Operation(operator, left, right)),
        }
    }

    pub fn sum(&mut self, left: Value, right: Value) -> Value {
        self.combine(Operator::Add, left, right)
    }

    pub fn difference(&mut self, left: Value, right: Value) -> Value {
        self.combine(Operator::Subtract, left, right)
    }

    /// The number, if all that is known so far fixes it.
    #[inline(always)]
    pub fn number(&mut self, value: Value) -> Option<i32> {
        if value.node.0 == 0 { Some(value.offset) } else { self.simplify(value).plain() }
    }

    /// The unknown that a node stands for, if it is a leaf.
    pub fn leaf(&self, id: NodeId) -> Option<Unknown> {
        match self.node(id) {
            Node::Unknown(unknown) => Some(*unknown),
            _ => None,
        }
    }

    /// The array that a value stands for, if it is nothing else.
    pub fn array(&self, value: Value) -> Option<ArrayId> {
        match (value.offset, self.leaf(value.node)) {
            (0, Some(Unknown::Array(id))) => Some(id),
            _ => None,
        }
    }

    /// The value as a number plus at most one unknown, if it has that form.
    pub fn anchored(&mut self, value: Value) -> Option<(i32, Option<Unknown>)> {
        let value = self.simplify(value);
        match value.plain() {
            Some(number) => Some((number, None)),
            None => Some((value.offset, Some(self.leaf(value.node)?))),
        }
    }
}
