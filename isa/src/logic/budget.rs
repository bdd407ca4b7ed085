//! How much work may be done.

use std::cell::Cell;

/// It counts work and not time, so that every build gives the same answer. A unit is about ten
/// nanoseconds of an unoptimised build.
#[derive(Clone)]
pub struct Budget {
    spent: Cell<u64>,
    allowed: Cell<u64>,
}

impl Budget {
    pub fn new(allowed: u64) -> Self {
        Self { spent: Cell::new(0), allowed: Cell::new(allowed) }
    }

    #[inline(always)]
    pub fn spend(&self, work: u64) {
        self.spent.set(self.spent.get() + work);
    }

    pub fn left(&self) -> u64 {
        self.allowed.get().saturating_sub(self.spent.get())
    }

    pub fn raise_to(&self, allowed: u64) {
        self.allowed.set(self.allowed.get().max(allowed));
    }

    /// Leaves just this much, whatever has been spent.
    pub fn renew(&self, left: u64) {
        self.allowed.set(self.spent.get().saturating_add(left));
    }
}
