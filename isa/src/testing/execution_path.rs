//! The path of one run through the source.

use crate::base::bank::FarAddress;
use crate::emulate::machine::{DebugInfo, FarMap, Step};

/// Of a longer path, a message shows this many lines from each end.
const LINES_SHOWN: usize = 40;

/// That of its last call.
#[derive(Default)]
pub struct ExecutionPath {
    /// Each once, in the order of the first time, with how often it is taken.
    steps: Vec<(Step, u64)>,
    /// Into those, like the next.
    indices: FarMap<usize>,
    last: usize,
}

impl ExecutionPath {
    /// An entry from outside the program starts it afresh.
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
