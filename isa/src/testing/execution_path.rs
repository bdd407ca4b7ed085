//! The path that one run takes through the source, for a message.

use crate::base::bank::FarAddress;
use crate::emulate::machine::{DebugInfo, FarMap, Step};

/// A message shows this many lines from each end of a longer path.
const LINES_SHOWN: usize = 40;

/// The path of the last call of a run.
#[derive(Default)]
pub struct ExecutionPath {
    /// Each distinct step, in the order in which it was first taken, with how often it was taken.
    steps: Vec<(Step, u64)>,
    /// For each address, the index of its step in `steps`.
    indices: FarMap<usize>,
    /// The index of the latest step in `steps`.
    last: usize,
}

impl ExecutionPath {
    /// Adds a step. An entry from outside the program starts the path afresh.
    pub fn note(&mut self, step: Step) {
        let address = match step {
            Step::Instruction(code) => code.far(),
            Step::Stub(address) => FarAddress::near(address),
            Step::Entry(_) => return *self = Self::default(),
        };
        self.last = *self.indices.slot(address).get_or_insert(self.steps.len());
        if self.last == self.steps.len() {
            self.steps.push((step, 0));
        }
        self.steps[self.last].1 += 1;
    }

    pub fn describe(&self, debug_info: &DebugInfo) -> String {
        let line = |step: Step| match step {
            Step::Instruction(code) => debug_info.instruction(code),
            Step::Stub(address) => format!("the stub at {}", debug_info.address(address)),
            Step::Entry(_) => String::new(),
        };
        let Some(most) = self.steps.iter().map(|it| it.1).max() else { return String::new() };
        let mut text =
            format!("\nthe path{}:", if most > 1 { ", and how often each line runs" } else { "" });
        for (index, &(step, count)) in self.steps.iter().enumerate() {
            if index < LINES_SHOWN || index + LINES_SHOWN >= self.steps.len() {
                let width = most.ilog10() as usize + 1;
                let count = if most > 1 { format!("{count:width$}x  ") } else { String::new() };
                text += &format!("\n  {count}{}", line(step));
            } else if index == LINES_SHOWN {
                text += "\n  ...";
            }
        }
        if self.last + 1 != self.steps.len() {
            text += &format!("\nit ends at\n  {}", line(self.steps[self.last].0));
        }
        text
    }
}
