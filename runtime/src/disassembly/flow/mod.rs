//! Telling code from data by recursive traversal.
//!
//! Branches, jumps and calls are followed without question. An address that the program only holds,
//! in a register or in a table, is followed if the bytes there are [plausible](plausible) as code.
//! Nothing that is decided here can change the bytes that the source assembles to.

mod calls;
mod chart;
mod data;
mod exits;
mod plausible;
mod pointers;
mod tables;
mod traversal;

use std::vec::Vec;

use asm6809_isa::output::format::read::Segment;

pub use self::chart::{Chart, Role};
pub use self::plausible::Judge;
use self::traversal::Traversal;
use super::memory::Memory;

/// What is known about where a program starts.
pub struct Starts<'a> {
    pub entries: Vec<u16>,
    /// The address of the last byte of the reset vector.
    pub vectors_end: u16,
    pub segments: &'a [Segment<'a>],
}

/// Finds the role of each byte that the flow reaches.
///
/// Many programs put the number of a service after each software interrupt, as OS-9 does. So if the
/// flow goes astray, it is followed again with that convention, and the cleaner result is kept.
pub fn analyse(memory: &Memory, starts: &Starts<'_>) -> Chart {
    let (plain, plain_tally) = Traversal::new(memory, 0).run(starts);
    if plain_tally.software_interrupts == 0 || plain_tally.dead_ends == 0 {
        return plain;
    }
    let (numbered, tally) = Traversal::new(memory, 1).run(starts);
    let is_cleaner = tally.dead_ends * plain_tally.software_interrupts
        < plain_tally.dead_ends * tally.software_interrupts;
    // One or two might come out clean by chance.
    if is_cleaner && tally.software_interrupts > 2 { numbered } else { plain }
}
