//! Why symbolic execution follows a path no further.

use std::ops::RangeInclusive;

use crate::cpu::Code;
use crate::emulate::machine::Step;
use crate::prove::logic::{Budget, Sample, Wire};

pub type OrHalt<T = ()> = Result<T, Halt>;

pub enum Halt {
    /// No input takes this path. The other paths go on.
    Infeasible,
    /// Some input seems to break the proof.
    Violated(Box<Violation>),
    /// The prover can tell neither way.
    Undecided(Box<Undecided>),
}

/// The proof fails for the inputs that make both `path` and `failure` 1. Some input does, though
/// the failure may be spurious if it depends on a havoc input.
pub struct Violation {
    pub path: Wire,
    pub failure: Wire,
    /// A clause for a message, which says what goes wrong.
    pub what: &'static str,
}

pub struct Undecided {
    pub reason: Reason,
    /// The instruction at fault, if there is one.
    pub code: Option<Code>,
    /// A case split on an input that these wires depend on might decide the proof. A failure is
    /// likeliest where the first wire is 1.
    pub split_on: Vec<Wire>,
}

#[derive(Clone)]
pub enum Reason {
    /// A loop need never end, since this port need never change.
    Polling(u16),
    /// A loop does not end in this sample, which satisfies this path condition.
    EndlessLoop(Sample, Wire),
    /// A computed jump has too many targets.
    Jump,
    /// A store may reach the stack. The range is all that the store may reach.
    Pointer(RangeInclusive<u16>),
    /// Code that was changed in an unknown way runs. The step is one that has written to it.
    ChangedCode(Option<Step>),
    /// S has too many values.
    StackPointer,
    /// The thing with this name depends on an input, and must not.
    Varies(&'static str),
    /// Memory has been laid out anew between a call and a `keeps` of it.
    Rearranged,
    /// The budget has run out. The port is the one that the last loop has read, if it has read one.
    Budget(Option<u16>),
    /// The proof holds too much memory.
    Memory,
    /// The budget has run out on one query, which depends on this many bits of input.
    TooHard(usize),
}

impl Halt {
    pub fn undecided(reason: Reason, split_on: Vec<Wire>) -> Self {
        Self::Undecided(Box::new(Undecided { reason, code: None, split_on }))
    }

    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Undecided(undecided) = self { Some(&undecided.reason) } else { None }
    }

    /// Blames an instruction, unless another has been blamed already.
    pub fn at(mut self, code: Option<Code>) -> Self {
        if let Self::Undecided(undecided) = &mut self {
            undecided.code = undecided.code.or(code);
        }
        self
    }
}

/// Spends work, and halts if the budget has run out of work or of memory.
pub fn charge(budget: &Budget, work: u64) -> OrHalt {
    budget.spend(work);
    match (budget.left(), budget.is_out_of_memory()) {
        (0, _) => Err(Halt::undecided(Reason::Budget(None), Vec::new())),
        (_, true) => Err(Halt::undecided(Reason::Memory, Vec::new())),
        _ => Ok(()),
    }
}

/// Turns an infeasible path into `None`, for a caller that has other paths to follow.
pub fn if_feasible<T>(outcome: OrHalt<T>) -> OrHalt<Option<T>> {
    match outcome {
        Err(Halt::Infeasible) => Ok(None),
        outcome => outcome.map(Some),
    }
}
