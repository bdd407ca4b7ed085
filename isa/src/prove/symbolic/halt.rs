//! Why some paths are followed no further.

use std::ops::RangeInclusive;

use crate::cpu::Code;
use crate::emulate::machine::Step;
use crate::prove::logic::{Budget, Sample, Wire};

pub type OrHalt<T = ()> = Result<T, Halt>;

pub enum Halt {
    /// No input leads this way. The other paths go on.
    Infeasible,
    Violated(Box<Violation>),
    Undecided(Box<Undecided>),
}

/// The runs fail in which both wires are 1. There are some, unless guesses have misled.
pub struct Violation {
    pub path: Wire,
    pub failure: Wire,
    /// A clause that says what happens in them.
    pub what: &'static str,
}

pub struct Undecided {
    pub reason: Reason,
    /// The instruction at fault, if one is.
    pub code: Option<Code>,
    /// It might be decided if these were known. Where the first is 1, it is likeliest to fail.
    pub split_on: Vec<Wire>,
}

#[derive(Clone)]
pub enum Reason {
    /// A loop need never end, since this port need never change.
    Polling(u16),
    /// It does not end in this sample, which takes this path.
    EndlessLoop(Sample, Wire),
    Jump,
    /// With all that it may reach.
    Pointer(RangeInclusive<u16>),
    /// With the step that has last written to it.
    ChangedCode(Option<Step>),
    StackPointer,
    /// This must be the same for all inputs.
    Varies(&'static str),
    /// Memory has been laid out anew between a call and a `keeps` of it.
    Rearranged,
    /// With the port that the last loop has read, if it has read one.
    Budget(Option<u16>),
    Memory,
    /// The budget has run out on one question, with this many bits of input.
    TooHard(usize),
}

impl Halt {
    pub fn undecided(reason: Reason, split_on: Vec<Wire>) -> Self {
        Self::Undecided(Box::new(Undecided { reason, code: None, split_on }))
    }

    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Undecided(undecided) = self { Some(&undecided.reason) } else { None }
    }

    /// Blames an instruction, unless another has been.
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

/// For a path that may be one of several.
pub fn if_feasible<T>(outcome: OrHalt<T>) -> OrHalt<Option<T>> {
    match outcome {
        Err(Halt::Infeasible) => Ok(None),
        outcome => outcome.map(Some),
    }
}
