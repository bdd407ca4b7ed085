//! The last instructions that ran.

use super::DebugInfo;
use crate::cpu::Code;

const LENGTH: usize = 8;

/// A ring buffer of instructions. It keeps their bytes, since memory may have changed by the time
/// that they are shown.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    ring: [Code; LENGTH],
    count: usize,
    /// How many instructions ran before the trace was last cleared.
    earlier: u64,
}

impl Trace {
    pub(super) fn clear(&mut self) {
        (self.earlier, self.count) = (self.total(), 0);
    }

    /// How many instructions have ever run.
    pub fn total(&self) -> u64 {
        self.earlier + self.count as u64
    }

    #[inline(always)]
    pub(super) fn push(&mut self, code: &Code) {
        self.ring[self.count % LENGTH] = *code;
        self.count = self.count.wrapping_add(1);
    }

    pub fn last(&self) -> Option<Code> {
        Some(self.ring[self.count.checked_sub(1)? % LENGTH])
    }

    pub fn describe(&self, debug_info: &DebugInfo) -> String {
        let mut text = if self.count == 0 { "" } else { "\nthe last lines that ran:" }.to_owned();
        for index in self.count.saturating_sub(LENGTH)..self.count {
            text += &format!("\n  {}", debug_info.instruction(self.ring[index % LENGTH]));
        }
        text
    }
}
