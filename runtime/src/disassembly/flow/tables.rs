//! Tables that lead to code: their extent, and whether some bytes are one.

use std::collections::BTreeSet;
use std::vec::Vec;

use asm6809_isa::cpu::{Code, Instruction};

use super::exits::destination;
use super::plausible::Judge;

/// The most rows that are taken for one table.
pub const LONGEST: usize = 256;

/// How many rows decide whether some bytes are a table of pointers.
const SAMPLE: usize = 12;

/// The fewest routines that a row of jumps must lead to, if nothing is seen to enter it.
const FEWEST_JUMPS: usize = 3;

/// A kind of table of pointers.
struct Layout {
    /// The length of a row. What is not the pointer is a key or a flag.
    stride: usize,
    /// The fewest routines that it must lead to, if nothing is seen to jump through it.
    fewest: usize,
}

const LAYOUTS: [Layout; 3] = [
    Layout { stride: 2, fewest: 3 },
    Layout { stride: 3, fewest: 4 },
    Layout { stride: 4, fewest: 5 },
];

/// A word of a table.
#[derive(Clone, Copy)]
pub struct Pointer {
    pub address: u16,
    /// The code that it leads to. A table may also name routines of another program, or none.
    pub target: Option<u16>,
}

/// Up to `most` pointers, of a table that the program jumps through.
pub fn pointer_table(judge: Judge<'_>, start: u16, most: usize) -> Vec<Pointer> {
    pointers(judge, start, 2, most)
}

/// The pointers of a table that is known only by its looks. It is empty if there is none at
/// `start`.
pub fn apparent_pointer_table(judge: Judge<'_>, start: u16) -> Vec<Pointer> {
    let is_convincing = |layout: &&Layout| {
        // Most bytes fail this first test, which is much the cheaper.
        let words = rows(start, layout.stride).take(SAMPLE).filter_map(|it| judge.memory.word(it));
        if count_telling(judge, words) < layout.fewest {
            return false;
        }
        let sample = pointers(judge, start, layout.stride, SAMPLE);
        let strays = sample.iter().filter(|it| it.target.is_none()).count();
        count_telling(judge, sample.iter().filter_map(|it| it.target)) >= layout.fewest + strays
    };
    if pointers(judge, start, 2, 1).is_empty() {
        return Vec::new();
    }
    let layout = LAYOUTS.iter().find(is_convincing);
    layout.map(|it| pointers(judge, start, it.stride, LONGEST)).unwrap_or_default()
}

/// The addresses in a row of jumps that the program jumps into.
pub fn branch_table(judge: Judge<'_>, start: u16) -> Vec<u16> {
    let mut length = None;
    let is_row = |row: &Instruction| {
        *length.get_or_insert(row.code.length) == row.code.length
            && !row.falls_through()
            && destination(row).is_some_and(|target| judge.can_run(target))
            && judge.can_run(row.code.address)
    };
    let rows = judge.memory.instructions_from(start).take(LONGEST).take_while(is_row);
    rows.map(|row| row.code.address).collect()
}

/// The addresses in a row of long jumps that nothing is seen to enter, such as those through which
/// a library offers its routines. It is empty if there is none at `start`.
pub fn apparent_branch_table(judge: Judge<'_>, start: u16) -> Vec<u16> {
    let is_new_long_jump = |row: &Instruction| {
        row.code.length == 3 && !row.falls_through() && judge.chart.is_free(row.code.address, 3)
    };
    let sample = judge.memory.instructions_from(start).take(FEWEST_JUMPS);
    let targets = sample.take_while(is_new_long_jump).filter_map(|row| destination(&row));
    let routines = BTreeSet::from_iter(targets.filter(|&it| judge.routine_size(it).is_some()));
    if routines.len() == FEWEST_JUMPS { branch_table(judge, start) } else { Vec::new() }
}

fn rows(start: u16, stride: usize) -> impl Iterator<Item = u16> {
    (start..u16::MAX).step_by(stride)
}

/// The free words from `start` on. They end with the last that leads to code, before two in a row
/// do not.
fn pointers(judge: Judge<'_>, start: u16, stride: usize, most: usize) -> Vec<Pointer> {
    let (mut table, mut length, mut end) = (Vec::new(), 0, u16::MAX);
    for address in rows(start, stride).take(most) {
        let is_open =
            address + 1 < end && table.len() < length + 2 && judge.chart.is_free(address, 2);
        let Some(word) = judge.memory.word(address).filter(|_| is_open) else { break };
        let target = judge.routine_size(word).map(|_| word);
        table.push(Pointer { address, target });
        if target.is_some() {
            length = table.len();
            // Code often follows its table directly.
            end = if word >= start { end.min(word) } else { end };
        }
    }
    table.truncate(length);
    table
}

/// How many different addresses among these are good evidence of a table. Any word may hit some
/// instruction of a large program by chance, but seldom the first of a routine.
fn count_telling(judge: Judge<'_>, addresses: impl Iterator<Item = u16>) -> usize {
    let follows_exit = |address: u16| {
        let starts = (1..=Code::LONGEST).map(|length| address.wrapping_sub(length));
        let mut candidates = starts.filter_map(|start| judge.memory.instruction(start));
        candidates.any(|before| before.code.end() == address && !before.falls_through())
    };
    let is_telling = |&address: &u16| {
        // Bytes that rise or repeat, as in a curve or a picture, give addresses with like halves.
        let [high, low] = address.to_be_bytes();
        high.abs_diff(low) > 1 && (judge.chart.is_leader(address) || follows_exit(address))
    };
    BTreeSet::from_iter(addresses).into_iter().filter(is_telling).count()
}
