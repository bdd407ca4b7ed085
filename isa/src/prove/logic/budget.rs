//! How much work a proof may do, and how much memory it may take.

use std::cell::Cell;

/// The limit on memory, however much work is allowed. Vectors have spare capacity, so the true
/// figure is somewhat higher.
const MOST_BYTES: usize = 1 << 30;

/// Counts work and not time, so that every build gives the same verdict. `prove::cost` has
/// the prices.
///
/// Every new gate calls `spend` and `hold`, so they are inlined even in an unoptimised build.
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

    /// The budget for the next pass: the same work is spent, but no work is reserved and no memory
    /// held.
    pub fn carried_over(&self) -> Self {
        Self { spent: self.spent.clone(), ..Self::new(self.allowed.get()) }
    }

    #[inline(always)]
    pub fn spend(&self, work: u64) {
        self.spent.set(self.spent.get() + work);
    }

    /// Counts memory that has been taken.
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

    /// The work that is allowed in all, whether or not it has been spent.
    pub fn allowed(&self) -> u64 {
        self.allowed.get()
    }

    /// The work that is neither spent nor reserved.
    pub fn left(&self) -> u64 {
        self.allowed.get().saturating_sub(self.spent.get() + self.reserved.get())
    }

    pub fn raise_to(&self, allowed: u64) {
        self.allowed.set(self.allowed.get().max(allowed));
    }

    /// Keeps this much work back, in place of any earlier reserve.
    pub fn reserve(&self, work: u64) {
        self.reserved.set(work);
    }

    /// Runs `act` with exactly `work` left, however much has been spent.
    pub fn lending<T>(&self, work: u64, act: impl FnOnce() -> T) -> T {
        let allowed = self.allowed.replace(self.spent() + self.reserved.get() + work);
        let result = act();
        self.allowed.set(allowed);
        result
    }
}
