//! Counts of what makes one run slower to emulate than another of as many cycles.

#[derive(Clone, Copy, Default)]
pub struct Activity {
    pub decodings: u64,
    /// The reads and writes that have taken the slow path of the bus.
    pub slow_accesses: u64,
    /// The bytes of the locals that `leas -n,s` has made.
    pub local_bytes: u64,
}
