//! Why a run failed.

use std::fmt::{self, Debug, Display};
use std::string::String;

use asm6809_isa::emulate::machine::{Cause, Finding};

/// The ways in which a run, or a check of a [`Call`](crate::Call), can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// The run took longer than the cycle limit.
    CycleLimit,
    /// The processor ran into memory that holds no code.
    NoCode,
    /// The processor met an opcode or an operand that is not documented for it, and no handler
    /// trapped that.
    IllegalInstruction,
    /// A routine returned with more or less on the stack than it found, or with the wrong one of
    /// RTS and RTI.
    UnbalancedStack,
    /// A 6309 divided by zero, and has no handler for the trap.
    DivisionByZero,
    /// The program wrote to memory that is [protected](crate::Machine::protect).
    WriteToRom,
    /// A value that [nothing set](crate::Machine::check_unset) decided a branch or an address.
    Unset,
    /// An access [through DP](crate::Machine::check_direct_page) missed the address that its line
    /// names.
    WrongPage,
    /// A call did not [keep](crate::Call::keeps) a register or a flag.
    Clobbered,
    /// A call wrote where it [should not](crate::Call::writes_only).
    StrayWrite,
    /// A call used [too much stack](crate::Call::stack_at_most).
    StackDepth,
}

impl FaultKind {
    pub(super) fn of_cause(cause: Cause) -> Self {
        match cause {
            Cause::Limit { .. } => Self::CycleLimit,
            Cause::NoCode(_) | Cause::Unresolved(_) => Self::NoCode,
            Cause::Illegal(..) => Self::IllegalInstruction,
            Cause::DivisionByZero(_) => Self::DivisionByZero,
            Cause::WrongReturn(_) => Self::UnbalancedStack,
            Cause::WriteToRom(_) => Self::WriteToRom,
        }
    }

    pub(super) fn of_finding(finding: Finding) -> Self {
        match finding {
            Finding::Unset(..) => Self::Unset,
            Finding::WrongPage { .. } => Self::WrongPage,
            Finding::WrongBank { .. } => unreachable!("only a compile-time test calls by name"),
        }
    }
}

/// A failed run. Its text says why, and gives the last source lines executed. Code that has no
/// source is disassembled.
///
/// ```
/// use asm6809::{FaultKind, Machine};
///
/// asm6809::asm6809! { mod demo { "spin: bra spin" } }
///
/// let mut machine = Machine::new();
/// machine.load(&demo::PROGRAM);
/// machine.set_cycle_limit(1000);
/// let fault = machine.call(demo::sym::spin).unwrap_err();
/// assert_eq!(fault.kind(), FaultKind::CycleLimit);
/// assert!(fault.to_string().ends_with("spin: bra spin"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Fault {
    kind: FaultKind,
    text: String,
}

impl Fault {
    pub(super) fn new(kind: FaultKind, text: String) -> Self {
        Self { kind, text }
    }

    /// What went wrong.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// `unwrap` and a test that returns `Result` print with `Debug`.
impl Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Fault {}
