//! How much work may be done, and how much memory taken.

use std::cell::Cell;

/// However much work is allowed. Lists have room to spare, so the true figure is somewhat higher.
const MOST_BYTES: usize = 1 << 30;

/// It counts work and not time, so that every build gives the same answer. A unit is about ten
/// nanoseconds of an unoptimised build.
pub struct Budget {
    spent: Cell<u64>,
    allowed: Cell<u64>,
    reserved: Cell<u64>,
    bytes: Cell<usize>,
}

impl Budget {
    pub fn new(allowed: u64) -> Self {
        Self {
            spent: Cell::new(0),
            allowed: Cell::new(allowed),
            reserved: Cell::new(0),
            bytes: Cell::new(0),
        }
    }

    /// What is left of the work, with any reserve, for a fresh start.
    pub fn carried_over(&self) -> Self {
        Self { spent: self.spent.clone(), ..Self::new(self.allowed.get()) }
    }

    #[inline(always)]
    pub fn spend(&self, work: u64) {
        self.spent.set(self.spent.get() + work);
    }

    #[inline(always)]
    pub fn hold(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
    }

    pub fn release(&self, bytes: usize) {
        self.bytes.set(self.bytes.get().saturating_sub(bytes));
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.bytes.get() > MOST_BYTES
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// In all.
    pub fn allowed(&self) -> u64 {
        self.allowed.get()
    }

    /// Of the work.
    pub fn left(&self) -> u64 {
        self.allowed.get().saturating_sub(self.spent.get() + self.reserved.get())
    }

    pub fn raise_to(&self, allowed: u64) {
        self.allowed.set(self.allowed.get().max(allowed));
    }

    /// Keeps this much work back, in place of any before.
    pub fn reserve(&self, work: u64) {
        self.reserved.set(work);
    }

    /// Does something with just this much work left, whatever has been spent.
    pub fn lending<T>(&self, work: u64, act: impl FnOnce() -> T) -> T {
        let allowed = self.allowed.replace(self.spent() + self.reserved.get() + work);
        let result = act();
        self.allowed.set(allowed);
        result
    }
}
