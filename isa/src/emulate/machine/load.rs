//! What a program puts in memory.

use crate::base::bank::{Bank, BankId};
use crate::output::format::Filler;
use crate::program::image::{Address, Image};

/// An address and a length.
pub type MemorySpan = (u16, usize);

#[derive(Default)]
pub struct Load<'a> {
    pub segments: Vec<(u16, &'a [u8])>,
    /// The memory that the segments and the reserved space take.
    pub used: Vec<MemorySpan>,
    /// The memory that is filled with `fill` before the segments are loaded. It does not wrap.
    pub padding: Vec<MemorySpan>,
    pub fill: u8,
    /// Reserved space within the segments.
    pub zeroed: Vec<MemorySpan>,
    /// Every bank of the program. The other fields cover only the banks that are mapped at the
    /// start.
    pub banks: Vec<Bank>,
}

impl<'a> Load<'a> {
    /// What is in memory at the start. `base` is the value of the Rust constant that the origin
    /// counts from, if there is one.
    pub fn of(image: &'a Image, filler: &Filler, base: i32) -> Self {
        let load = Self::part(image, filler, base, |bank| image.banks.is_mapped_at_start(bank));
        Self { banks: image.banks.all().to_vec(), ..load }
    }

    pub fn of_bank(image: &'a Image, filler: &Filler, id: BankId) -> Self {
        Self::part(image, filler, 0, |bank| bank == Some(id))
    }

    /// The memory that loading stores to.
    pub fn spans(&self) -> impl Iterator<Item = MemorySpan> {
        let segments = self.segments.iter().map(|&(address, bytes)| (address, bytes.len()));
        segments.chain(self.padding.iter().chain(&self.zeroed).copied())
    }

    fn part(
        image: &'a Image,
        filler: &Filler,
        base: i32,
        is_wanted: impl Fn(Option<BankId>) -> bool,
    ) -> Self {
        let placed = |address: Address| address.placed(base).address;
        let bases = [None, image.origin().base];
        let runs = image.runs().into_iter().filter(|run| is_wanted(run.address.bank));
        let pieces = image
            .pieces
            .iter()
            .filter(|piece| bases.contains(&piece.address.base) && is_wanted(piece.address.bank));
        let padding = filler.spans.iter().filter(|(address, _)| is_wanted(address.bank));
        let lines = image.lines.entries.iter().filter(|entry| is_wanted(entry.extent.bank));
        Self {
            segments: runs.map(|run| (placed(run.address), &image.bytes[run.bytes])).collect(),
            used: pieces.map(|piece| (placed(piece.address), piece.length)).collect(),
            padding: padding.map(|&(address, length)| (placed(address), length)).collect(),
            fill: filler.byte,
            zeroed: lines.filter_map(|entry| entry.extent.zeroed(base)).collect(),
            banks: Vec::new(),
        }
    }
}

/// The addresses of a stretch. They wrap round memory, and none comes twice.
pub fn addresses(&(start, length): &MemorySpan) -> impl Iterator<Item = u16> + use<> {
    (0..length.min(0x1_0000)).map(move |offset| start.wrapping_add(offset as u16))
}
