//! Holding back signals, so that an interrupted command leaves no file half made.

/// Does `work` with every signal blocked. One that arrives meanwhile has its usual effect
/// afterwards, so `work` must not wait for another program.
///
/// The mask belongs to one thread. That is enough once a tool has ended, as no other is left.
#[cfg(unix)]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow};

    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    // Changing the mask fails only for a `SigmaskHow` that does not exist.
    let _ = before.and_then(|mask| mask.thread_set_mask());
    result
}

#[cfg(not(unix))]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    work()
}
