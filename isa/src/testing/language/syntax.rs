//! The syntax tree of a test.

use std::rc::Rc;

use ethnum::I256;

use super::{BinaryOp, Comparison, UnaryOp};
use crate::emulate::machine::RegisterOrFlag;
use crate::emulate::processor::Interrupt;
use crate::program::formula::ConstantId;

/// The tag of a diagnostic about part of a test. The parser's caller chooses it.
pub type Site = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TestKind {
    /// A test is run with some of its inputs.
    Test,
    /// A proof must hold for all of its inputs.
    Proof,
}

pub struct Test {
    pub kind: TestKind,
    pub name: String,
    pub site: Site,
    /// The statements of `setup`, and then the test's own.
    pub body: Vec<TestStatement>,
    pub mentions: Mentions,
}

impl Test {
    /// What a message calls the test, such as "proof `fills`".
    pub fn title(&self) -> String {
        format!("{} `{}`", if self.kind == TestKind::Proof { "proof" } else { "test" }, self.name)
    }
}

/// What the statements of a test refer to by index, and what they ask of its calls.
#[derive(Clone, Default)]
pub struct Mentions {
    /// The symbols of the program that the test names, as Rust spells them.
    pub symbols: Vec<(String, Site)>,
    /// The name of each variable. Every declaration makes a new one, which a stub can go on using.
    pub variables: Vec<String>,
    /// The name under which a failure shows the value of each `any`.
    pub inputs: Vec<(String, Site)>,
    /// For each `print`, the text of its values.
    pub prints: Vec<(Vec<String>, Site)>,
    /// Whether there is a [`Claim`], so that calls must be recorded.
    pub has_claims: bool,
    pub kept_registers: Vec<RegisterOrFlag>,
    pub keeps_memory: bool,
}

#[derive(Clone)]
pub struct TestStatement {
    pub site: Site,
    pub action: Action,
}

#[derive(Clone)]
pub enum Action {
    Assign(Place, Expression),
    AssignBytes(AddressRange, ByteSource),
    /// Declares a variable, for the rest of the block.
    Let(usize, Expression),
    Reassign(usize, Expression),
    Call(Expression, Option<Interrupt>),
    Assert(Rc<Assertion>),
    Print(usize, Vec<Expression>),
    /// Runs the body with the variable set to each value.
    For(usize, LoopValues, Vec<TestStatement>),
    If(Expression, Vec<TestStatement>, Vec<TestStatement>),
    Stub(Expression, Vec<TestStatement>),
    Rom(AddressRange),
    Device(AddressRange),
    Bank(Expression),
    /// One name may stand both for a constant and for the origin.
    Const(Vec<ConstantId>, Expression),
    /// Sets the cycle limit of later calls.
    Limit(Expression),
    Runs(Expression),
}

pub struct Assertion {
    pub condition: Expression,
    pub message: Option<String>,
}

#[derive(Clone)]
pub enum LoopValues {
    /// `end` is the first value past the range.
    Range {
        start: Expression,
        end: Expression,
        step: Expression,
    },
    List(Vec<Expression>),
}

#[derive(Clone)]
pub enum Place {
    Register(RegisterOrFlag),
    Byte(Box<Expression>),
    Word(Box<Expression>),
}

/// `start..end`, or a start alone. `bytes[start]` is as long as what it is set to or compared
/// with, and elsewhere a start alone is one byte.
#[derive(Clone)]
pub struct AddressRange {
    pub start: Expression,
    pub end: Option<Expression>,
}

/// What `bytes[..]` is set to, or compared with.
#[derive(Clone)]
pub enum ByteSource {
    List(Vec<Expression>),
    Memory(AddressRange),
    /// A value that is worked out afresh for each byte, as `any()` must be.
    Each(Expression),
}

/// A question about the last call.
#[derive(Clone)]
pub enum Claim {
    Stack,
    Keeps { registers: Vec<RegisterOrFlag>, memory: Vec<AddressRange> },
    WritesOnly(Vec<AddressRange>),
}

#[derive(Clone)]
pub enum Expression {
    Number(i64),
    Variable {
        index: usize,
        ty: Type,
    },
    Symbol(usize),
    Place(Place),
    Cycles,
    /// An input, with the start and the end of its range.
    Any(usize, Box<[Expression; 2]>),
    /// A claim, with its site and its source text.
    Claim(Box<Claim>, Site, String),
    Unary(UnaryOp, Box<Expression>),
    Binary(BinaryOp, Box<[Expression; 2]>),
    /// A comparison, with its source text.
    Compare(Comparison, Box<[Expression; 2]>, String),
    /// Whether memory holds these bytes, with the source text of that comparison.
    Holds(Box<(AddressRange, ByteSource)>, String),
    /// The condition, and the values for true and for false.
    If(Box<[Expression; 3]>),
}

/// As much of an expression's type as `assert`, `!` and `count_ones` need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    /// True or false. A flag is a condition, and serves as a number too.
    Condition,
    /// What a Rust programmer would see as unsigned, with this many bits.
    Unsigned(u32),
    /// What a Rust programmer would see as signed, with this many bits.
    Signed(u32),
    Integer,
}

impl Expression {
    pub fn ty(&self) -> Type {
        let either = |left: &Self, right: &Self| match (left.ty(), right.ty()) {
            (Type::Unsigned(left), Type::Unsigned(right)) => Type::Unsigned(left.max(right)),
            (ty @ Type::Unsigned(_), _) | (_, ty @ Type::Unsigned(_)) => ty,
            (left, right) if left == right => left,
            _ => self.signed_bits().map_or(Type::Integer, Type::Signed),
        };
        match self {
            Self::Compare(..) | Self::Holds(..) | Self::Unary(UnaryOp::Not, _) => Type::Condition,
            Self::Place(Place::Register(RegisterOrFlag::Flag(_))) => Type::Condition,
            Self::Place(Place::Register(register)) => Type::Unsigned(register.bits()),
            Self::Place(Place::Byte(_)) => Type::Unsigned(8),
            Self::Place(Place::Word(_)) => Type::Unsigned(16),
            Self::Unary(UnaryOp::Cast { bits, signed: false }, _) => Type::Unsigned(*bits),
            Self::Binary(BinaryOp::And | BinaryOp::Or, _) => Type::Condition,
            Self::Binary(BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor, sides) => {
                either(&sides[0], &sides[1])
            }
            Self::If(parts) => either(&parts[1], &parts[2]),
            Self::Claim(claim, ..) if !matches!(**claim, Claim::Stack) => Type::Condition,
            Self::Variable { ty, .. } => *ty,
            _ => self.signed_bits().map_or(Type::Integer, Type::Signed),
        }
    }

    /// The width of the signed type that Rust would give the expression, if a cast in it says.
    pub fn signed_bits(&self) -> Option<u32> {
        match self {
            Self::Unary(UnaryOp::Cast { bits, signed }, _) => signed.then_some(*bits),
            Self::Unary(UnaryOp::Negate | UnaryOp::Complement | UnaryOp::Abs, it) => {
                it.signed_bits()
            }
            Self::Binary(BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::Pow, sides) => {
                sides[0].signed_bits()
            }
            Self::Binary(_, sides) => sides[0].signed_bits().max(sides[1].signed_bits()),
            Self::If(parts) => parts[1].signed_bits().max(parts[2].signed_bits()),
            Self::Variable { ty: Type::Signed(bits), .. } => Some(*bits),
            _ => None,
        }
    }

    /// The value of the expression, if it is arithmetic on literals alone and fits in 64 bits.
    pub fn constant(&self) -> Option<i64> {
        self.exact_constant()?.try_into().ok()
    }

    fn exact_constant(&self) -> Option<I256> {
        match self {
            Self::Number(number) => Some((*number).into()),
            Self::Unary(operator, operand) => operator.apply(operand.exact_constant()?),
            Self::Binary(operator, sides) => {
                operator.apply(sides[0].exact_constant()?, sides[1].exact_constant()?)
            }
            _ => None,
        }
    }
}
