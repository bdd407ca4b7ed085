//! The 64 KiB of memory, with a state for each byte.

use std::ops::{Range, RangeInclusive};

use super::events::{Event, Events};
use super::paged::Paged;
use super::stack_placement::UsedMemory;
use super::{Load, MemorySpan, addresses};
use crate::base::bank::{Bank, FarAddress};
use crate::cpu::{Code, Vector};
use crate::emulate::processor::Value;
use crate::emulate::unset::{Origin, Partial, Tracked};

const SIZE: usize = 0x1_0000;

/// The state of one byte of memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cell {
    /// Nothing has been stored here. The byte is unset, and holds no code.
    Empty,
    /// Reserved space for which the output has a zero. The byte counts as unset.
    Zeroed,
    /// The byte is unset again, since a routine has allocated it as a local variable.
    Stale,
    /// The byte is set, but holds no code.
    Padding,
    Filled,
    /// The byte is filled, and a write to it takes the slow path: it has been decoded, or it is in
    /// ROM.
    Watched,
    /// The byte holds a value that is not plain, which is kept in `Memory::values`.
    Tracked,
    /// The byte depends on a Rust constant.
    Unresolved,
    Device,
    /// Hardware of which nothing is known. It reads as noise. A peek gives what was last written,
    /// or else what was last read.
    Port,
}

/// A bank as it was built, ready to be copied into its window.
pub struct BankContents {
    bank: Bank,
    bytes: Vec<u8>,
    cells: Vec<Cell>,
}

impl BankContents {
    pub fn new(bank: Bank, load: &Load<'_>) -> Self {
        let (mut memory, window) = (Memory::default(), bank.window());
        // Protecting the window marks its bytes as watched, which is right for both RAM and ROM.
        memory.protect(bank.address..=(window.end - 1) as u16);
        memory.load(load);
        let (bytes, cells) = (memory.bytes[window.clone()].to_vec(), memory.cells[window].to_vec());
        Self { bank, bytes, cells }
    }
}

#[derive(Clone)]
pub struct Memory {
    pub(super) bytes: Box<[u8; SIZE]>,
    pub(super) cells: Box<[Cell; SIZE]>,
    /// The values of the tracked cells, and the last write to each port. Other entries are stale.
    values: Paged<Tracked>,
    rom: Vec<RangeInclusive<u16>>,
    ports: Vec<RangeInclusive<u16>>,
    /// The banks that are mapped in. A later bank hides an earlier one.
    banks: Vec<Bank>,
    used: UsedMemory,
    /// The bytes given to [`Self::presume`], which are set again after each switch of banks.
    presumed: Vec<(u16, u8)>,
    /// The bytes given to [`Self::presume_leftover`], in the order in which they will be used.
    leftovers: Vec<(u16, u8)>,
    pub(super) events: Events,
}

impl Default for Memory {
    fn default() -> Self {
        Self {
            bytes: Box::new([0; SIZE]),
            cells: Box::new([Cell::Empty; SIZE]),
            values: Paged::default(),
            rom: Vec::new(),
            ports: Vec::new(),
            banks: Vec::new(),
            used: UsedMemory::default(),
            presumed: Vec::new(),
            leftovers: Vec::new(),
            events: Events::default(),
        }
    }
}

impl Memory {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..]
    }

    #[inline(always)]
    pub(super) fn cell(&self, address: u16) -> Cell {
        self.cells[address as usize]
    }

    /// The value of a byte, without reading any device. It is `None` if the byte depends on a Rust
    /// constant.
    pub fn peek(&self, address: u16) -> Option<Tracked> {
        let byte = self.bytes[address as usize] as u16;
        match (self.cell(address), self.values.get(address)) {
            (Cell::Tracked | Cell::Port, Some(value)) => Some(*value),
            (Cell::Empty | Cell::Zeroed, _) => {
                Some(Partial::copy_of(byte, 0xFF, Origin::Byte(address)).into())
            }
            (Cell::Stale, _) => Some(Partial::new(byte, 0xFF, Origin::Byte(address)).into()),
            (Cell::Unresolved, _) => None,
            _ => Some(Tracked::known(byte)),
        }
    }

    /// The addresses in a range at which a peek may differ from one of `earlier`.
    pub fn possible_changes(
        &self,
        earlier: &Self,
        mut range: Range<usize>,
    ) -> impl Iterator<Item = u16> {
        // A `keeps` may pass over most of memory after each call, so this avoids adapters.
        std::iter::from_fn(move || {
            while range.start < range.end {
                let (at, cell) = (range.start, self.cells[range.start]);
                range.start += 1;
                if self.bytes[at] != earlier.bytes[at]
                    || cell as u8 != earlier.cells[at] as u8
                    || matches!(cell, Cell::Tracked | Cell::Port)
                {
                    return Some(at as u16);
                }
            }
            None
        })
    }

    /// Sets a byte, even one in ROM or one that a device hides.
    #[inline]
    pub fn poke(&mut self, address: u16, byte: Tracked) {
        let cell = match byte.is_plain() {
            true if self.is_rom(address) => Cell::Watched,
            true => Cell::Filled,
            false => Cell::Tracked,
        };
        self.put(address, byte.number() as u8, cell);
        if let Cell::Tracked = cell {
            *self.values.slot(address) = Some(byte);
        }
    }

    /// Pokes bytes, wrapping round memory.
    pub fn store(&mut self, mut address: u16, bytes: &[u8]) {
        for &byte in bytes {
            self.poke(address, Tracked::known(byte.into()));
            address = address.wrapping_add(1);
        }
    }

    pub fn load(&mut self, Load { segments, used, padding, fill, zeroed, banks }: &Load<'_>) {
        for &(start, length) in padding {
            for address in addresses(&(start, length.min(SIZE - usize::from(start)))) {
                self.put(address, *fill, Cell::Padding);
            }
        }
        // A variable that happens to lie on padding is still one that nothing has set.
        for stretch in if padding.is_empty() { &[] } else { &used[..] } {
            for address in addresses(stretch) {
                if let Cell::Padding = self.cell(address) {
                    self.mark(address, Cell::Empty);
                }
            }
        }
        for &(address, bytes) in segments {
            self.store(address, bytes);
        }
        for stretch in zeroed {
            for address in addresses(stretch) {
                self.put(address, 0, Cell::Zeroed);
            }
        }
        self.used.add(used, padding);
        for bank in banks {
            self.used.add(&[(bank.address, bank.size)], &[]);
            if bank.is_mapped_at_start {
                self.note_mapped(*bank);
            }
        }
    }

    /// Copies a bank into its window, except over ports. It posts no events, so the caller must
    /// clear the decode cache.
    pub(super) fn map_bank(&mut self, BankContents { bank, bytes, cells }: &BankContents) {
        let span = |range: &RangeInclusive<u16>| {
            usize::from(*range.start())..usize::from(*range.end()) + 1
        };
        let ports: Vec<_> =
            self.ports.iter().map(|it| (span(it), self.bytes[span(it)].to_vec())).collect();
        self.bytes[bank.window()].copy_from_slice(bytes);
        self.cells[bank.window()].copy_from_slice(cells);
        for (span, bytes) in ports {
            self.bytes[span.clone()].copy_from_slice(&bytes);
            self.cells[span].fill(Cell::Port);
        }
        self.note_mapped(*bank);
        for (address, byte) in std::mem::take(&mut self.presumed) {
            self.presume(address, byte);
        }
    }

    fn note_mapped(&mut self, bank: Bank) {
        self.banks.retain(|old| old.window() != bank.window());
        self.banks.push(bank);
    }

    /// An address, with the bank that is mapped in there.
    #[inline]
    pub fn far(&self, address: u16) -> FarAddress {
        let bank = self.banks.iter().rfind(|bank| bank.has(address));
        FarAddress { bank: bank.map(|bank| bank.id), address }
    }

    /// Gives a value to a byte that nothing has set. The byte may hold code only if it could
    /// before.
    pub fn presume(&mut self, address: u16, byte: u8) {
        self.presumed.push((address, byte));
        match self.cell(address) {
            Cell::Empty => self.put(address, byte, Cell::Padding),
            Cell::Zeroed => self.poke(address, Tracked::known(byte.into())),
            _ => {}
        }
    }

    /// Gives the value that a byte will hold the next time that a routine allocates it as a local.
    pub fn presume_leftover(&mut self, address: u16, byte: u8) {
        self.leftovers.push((address, byte));
    }

    /// Marks a byte whose value is not known, so that reading it is a crash.
    pub fn mark_unresolved(&mut self, address: u16) {
        self.put(address, 0, Cell::Unresolved);
    }

    /// Makes it a crash for the program to write here, unless to a device or a port.
    pub fn protect(&mut self, range: RangeInclusive<u16>) {
        let cells = self.cells.get_mut(usize::from(*range.start())..=usize::from(*range.end()));
        // A `rom` statement comes here in each run of its test, and unoptimised, a slice pattern is
        // much faster than an iterator.
        let mut cells = cells.unwrap_or_default();
        while let [cell, rest @ ..] = cells {
            if let Cell::Filled = cell {
                *cell = Cell::Watched;
            }
            cells = rest;
        }
        self.used.add(&[(*range.start(), range.len())], &[]);
        self.rom.push(range);
    }

    pub fn add_ports(&mut self, range: RangeInclusive<u16>) {
        self.used.add(&[(*range.start(), range.len())], &[]);
        // A value that was tracked here would pass for the last write to the port.
        self.values.retain(|at| !range.contains(&at) || self.cells[usize::from(at)] == Cell::Port);
        self.mark_all(range.clone(), Cell::Port);
        self.ports.push(range);
    }

    /// The top of the largest stretch that is free for a stack.
    pub fn stack_top(&self) -> u16 {
        self.used.stack_top()
    }

    /// Marks newly allocated locals as unset, except for those that have a presumed leftover.
    pub(super) fn make_stale(&mut self, stretch: &MemorySpan) {
        for address in addresses(stretch) {
            if self.is_set_ram(address) {
                self.mark(address, Cell::Stale);
                if let Some(next) = self.leftovers.iter().position(|it| it.0 == address) {
                    let (_, byte) = self.leftovers.remove(next);
                    self.poke(address, Tracked::known(byte.into()));
                }
            }
        }
    }

    /// Whether something has been stored in a byte that is not in ROM, and has not run as code.
    pub fn is_set_ram(&self, address: u16) -> bool {
        matches!(self.cell(address), Cell::Filled | Cell::Tracked | Cell::Stale)
    }

    #[inline]
    pub fn may_hold_code(&self, address: u16) -> bool {
        !matches!(self.cell(address), Cell::Empty | Cell::Padding | Cell::Port)
    }

    /// A program that has put nothing at the trap's vector did not mean to trap.
    pub fn has_trap_handler(&self) -> bool {
        self.may_hold_code(Vector::Trap.address())
    }

    pub fn is_port(&self, address: u16) -> bool {
        matches!(self.cell(address), Cell::Port)
    }

    /// The ranges of bytes that depend on Rust constants, from the highest down.
    pub fn unresolved(&self) -> Vec<RangeInclusive<u16>> {
        // A proof scans all 64 KiB here, and unoptimised, a slice pattern is much faster than an
        // iterator.
        let (mut found, mut cells) = (Vec::<RangeInclusive<u16>>::new(), &self.cells[..]);
        while let [before @ .., cell] = cells {
            if let Cell::Unresolved = cell {
                let address = before.len() as u16;
                match found.last_mut() {
                    Some(above) if *above.start() - 1 == address => *above = address..=*above.end(),
                    _ => found.push(address..=address),
                }
            }
            cells = before;
        }
        found
    }

    pub fn ports(&self) -> &[RangeInclusive<u16>] {
        &self.ports
    }

    pub fn rom(&self) -> &[RangeInclusive<u16>] {
        &self.rom
    }

    pub fn is_rom(&self, address: u16) -> bool {
        !self.rom.is_empty() && self.rom.iter().any(|range| range.contains(&address))
    }

    pub(super) fn mark_all(&mut self, range: RangeInclusive<u16>, cell: Cell) {
        for address in range {
            self.mark(address, cell);
        }
    }

    fn mark(&mut self, address: u16, cell: Cell) {
        if let Cell::Watched = self.cell(address) {
            self.events.post(Event::WatchedChange(address));
        }
        self.cells[address as usize] = cell;
    }

    /// Watches the bytes of an instruction, so that a write to one posts an event. Returns false if
    /// any cannot be watched, such as a byte of a device.
    #[inline]
    pub(super) fn watch(&mut self, Code { address, length, .. }: Code) -> bool {
        (0..length).all(|offset| {
            let cell = &mut self.cells[address.wrapping_add(offset.into()) as usize];
            if *cell == Cell::Filled {
                *cell = Cell::Watched;
            }
            *cell == Cell::Watched
        })
    }

    #[inline]
    fn put(&mut self, address: u16, byte: u8, cell: Cell) {
        self.bytes[address as usize] = byte;
        match self.cell(address) {
            Cell::Device => {}
            Cell::Port => *self.values.slot(address) = Some(Tracked::known(byte.into())),
            _ => self.mark(address, cell),
        }
    }
}
