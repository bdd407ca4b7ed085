//! What a program puts in memory.

use crate::format::Filler;
use crate::image::{Address, Image};

/// An address and a length.
pub type Stretch = (u16, usize);

pub struct Load<'a> {
    pub segments: Vec<(u16, &'a [u8])>,
    /// The segments, and reserved space.
    pub used: Vec<Stretch>,
    /// What `fill` fills, beneath all else and as far as memory goes.
    pub padding: Vec<Stretch>,
    pub fill: u8,
    /// Reserved space within the segments.
    pub zeroed: Vec<Stretch>,
}

impl<'a> Load<'a> {
    /// `base` is the value of the Rust constant that the origin counts from, if there is one.
    pub fn of(image: &'a Image, filler: &Filler, base: i32) -> Self {
        let placed = |address: Address| match address.base {
            Some(_) => address.offset.wrapping_add(base) as u16,
            None => address.offset as u16,
        };
        let bases = [None, image.origin().base];
        let pieces = image.pieces.iter().filter(|piece| bases.contains(&piece.address.base));
        let extents = image.lines.entries.iter().map(|entry| &entry.extent);
        Self {
            segments: Vec::from_iter(
                image.runs().into_iter().map(|run| (placed(run.address), &image.bytes[run.bytes])),
            ),
            used: pieces.map(|piece| (placed(piece.address), piece.length)).collect(),
            padding: filler.spans.iter().map(|&(at, length)| (placed(at), length)).collect(),
            fill: filler.byte,
            zeroed: extents.filter_map(|extent| extent.zeroed(base)).collect(),
        }
    }
}

/// They wrap round memory, once at most.
pub fn addresses(&(start, length): &Stretch) -> impl Iterator<Item = u16> + use<> {
    (0..length.min(0x1_0000)).map(move |offset| start.wrapping_add(offset as u16))
}
