//! Memory as it is once every segment has loaded.

use std::collections::BTreeMap;
use std::iter;
use std::vec::Vec;

use asm6809_isa::cpu::{self, Cpu, Instruction, Operation};
use asm6809_isa::output::format::read::Segment;

use super::text;

pub struct Memory {
    pub cpu: Cpu,
    cells: BTreeMap<u16, Cell>,
}

struct Cell {
    byte: u8,
    /// The offset in the file that the byte came from.
    offset: usize,
}

impl Memory {
    /// Loads the segments in order, so that a later byte replaces an earlier one.
    pub fn load(segments: &[Segment<'_>], cpu: Cpu) -> Self {
        let mut cells = BTreeMap::new();
        for segment in segments {
            let places = addresses_from(segment.address).zip(segment.offset..);
            for (&byte, (address, offset)) in segment.bytes.iter().zip(places) {
                cells.insert(address, Cell { byte, offset });
            }
        }
        Self { cpu, cells }
    }

    pub fn has(&self, address: u16) -> bool {
        self.cells.contains_key(&address)
    }

    /// Whether the byte at this offset of the file is the one that stays at `address`.
    pub fn keeps(&self, offset: usize, address: u16) -> bool {
        self.cells.get(&address).is_some_and(|cell| cell.offset == offset)
    }

    /// Each address that has a byte, in order.
    pub fn addresses(&self) -> impl ExactSizeIterator<Item = u16> {
        self.cells.keys().copied()
    }

    /// The bytes from `address` up to the next gap.
    pub fn bytes_from(&self, address: u16) -> impl Iterator<Item = u8> {
        addresses_from(address).map_while(|address| Some(self.cells.get(&address)?.byte))
    }

    pub fn word(&self, address: u16) -> Option<u16> {
        let mut bytes = self.bytes_from(address);
        Some(u16::from_be_bytes([bytes.next()?, bytes.next()?]))
    }

    /// Whether `address` starts space that is cleared for later use, or an erased part of a ROM.
    pub fn is_blank(&self, address: u16) -> bool {
        [0x00, 0xFF].into_iter().any(|byte| self.bytes_from(address).take(4).eq([byte; 4]))
    }

    /// Whether at least `shortest` characters of text start at `address`.
    pub fn has_text(&self, address: u16, shortest: usize) -> bool {
        let characters = self.bytes_from(address).take_while(|&byte| text::is_printable(byte));
        let characters = Vec::from_iter(characters.take(text::LONGEST));
        characters.len() >= shortest && text::reads_as_words(&characters)
    }

    /// The instruction at `address`, if all its bytes are there and its opcode is documented.
    pub fn instruction(&self, address: u16) -> Option<Instruction> {
        let mut bytes = self.bytes_from(address).fuse();
        let mut is_whole = true;
        let decoded = cpu::decode(self.cpu, address, &mut |_| {
            let byte = bytes.next();
            is_whole &= byte.is_some();
            byte.unwrap_or(0)
        });
        decoded.ok().filter(|it| is_whole && it.row.operation != Operation::Unspecified)
    }

    /// The instructions that lie end to end from `address`.
    pub fn instructions_from(&self, address: u16) -> impl Iterator<Item = Instruction> {
        iter::successors(self.instruction(address), |last| self.instruction(last.code.end()))
    }
}

/// Addresses without end: after $FFFF comes 0.
pub fn addresses_from(first: u16) -> impl Iterator<Item = u16> {
    iter::successors(Some(first), |address| Some(address.wrapping_add(1)))
}
