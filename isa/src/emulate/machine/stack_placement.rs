//! Choosing where the stack starts: at the top of the largest free stretch of memory.

use super::MemorySpan;

/// The stack stays below the page where devices and vectors usually are.
const CEILING: u16 = 0xFF00;

const SMALLEST_STACK: usize = 32;

/// The memory that the stack must keep clear of.
#[derive(Clone, Default)]
pub struct UsedMemory {
    used: Vec<MemorySpan>,
    padding: Vec<MemorySpan>,
}

impl UsedMemory {
    pub fn add(&mut self, used: &[MemorySpan], padding: &[MemorySpan]) {
        self.used.extend_from_slice(used);
        self.padding.extend_from_slice(padding);
    }

    /// The top of the largest free stretch. If padding leaves no room for a stack, the image is
    /// taken to cover RAM too, and the stack may lie in the padding.
    pub fn stack_top(&self) -> u16 {
        let (room, top) = largest_gap([&self.used[..], &self.padding].concat());
        if room < SMALLEST_STACK { largest_gap(self.used.clone()).1 } else { top }
    }
}

/// The length and the top of the largest stretch below the ceiling that no span covers.
fn largest_gap(mut spans: Vec<MemorySpan>) -> (usize, u16) {
    spans.sort_unstable();
    let (mut free_from, mut best) = (0, (0, CEILING));
    for (start, length) in spans.into_iter().chain([(CEILING, 0)]) {
        let top = CEILING.min(start);
        best = best.max((usize::from(top).saturating_sub(free_from), top));
        free_from = free_from.max(usize::from(start) + length);
    }
    best
}
