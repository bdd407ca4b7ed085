//! How long a machine is busy after each block of a file on tape, the end block included.

use std::time::Duration;

use super::basic;
use super::tape::LONGEST_BLOCK;

/// A program that loads the next file must be started before that file plays.
pub const TIME_TO_TYPE_RUN: Duration = Duration::from_secs(5);
/// The time that a program gets for each item of data, and at most for a block of them.
const TIME_FOR_ITEM: Duration = Duration::from_millis(60);
const TIME_FOR_BLOCK: Duration = Duration::from_secs(8);

pub fn with_program_text(text: &[u8]) -> Vec<Duration> {
    let mut times = by_block(text, b"\r", basic::entry_times(text));
    times[end_block(text)] += TIME_TO_TYPE_RUN;
    times
}

pub fn with_data(bytes: &[u8]) -> Vec<Duration> {
    let times = by_block(bytes, b"\r,", std::iter::repeat(TIME_FOR_ITEM));
    times.into_iter().map(|time| time.min(TIME_FOR_BLOCK)).collect()
}

/// Sums the times for the records of a file, each of which ends with one of the `terminators`.
fn by_block(
    bytes: &[u8],
    terminators: &[u8],
    times: impl Iterator<Item = Duration>,
) -> Vec<Duration> {
    let mut sums = vec![Duration::ZERO; end_block(bytes) + 1];
    let ends = (1..).zip(bytes).filter(|(_, byte)| terminators.contains(byte));
    for ((end, _), time) in ends.zip(times) {
        // The machine reads the next block as it takes the last byte of one, and so before it acts
        // on that byte.
        sums[if end == bytes.len() { end_block(bytes) } else { end / LONGEST_BLOCK }] += time;
    }
    sums
}

fn end_block(bytes: &[u8]) -> usize {
    bytes.len().div_ceil(LONGEST_BLOCK)
}
