//! The bus, which sends the processor's reads and writes to memory and devices.

use std::ops::RangeInclusive;

use super::events::Event;
use super::interrupts::LineSet;
use super::memory::{Cell, Memory};
use super::{Activity, Cause, Concrete, Finding, MemorySpan, Pause};
use crate::base::bank::BankId;
use crate::emulate::processor::{Host, Value};
use crate::emulate::unset::{Origin, Partial, Tracked, Use};

/// Hardware at a range of addresses. Offsets count from the start of the range.
pub trait Device {
    fn read(&mut self, offset: u16) -> u8;
    fn write(&mut self, offset: u16, value: u8);
    fn tick(&mut self, cycles: u64);
    fn lines_held(&self) -> LineSet;
    fn bank(&self, offset: u16) -> Option<BankId>;
}

/// Gives the byte that a read of the port at an address returns.
pub type Noise = Box<dyn FnMut(u16) -> u8>;

pub struct Bus {
    pub memory: Memory,
    devices: Vec<(RangeInclusive<u16>, Box<dyn Device>)>,
    /// The cycle count when the devices were last ticked.
    clock: u64,
    pub noise: Noise,
    /// The addresses that the processor has written while `is_logging`. The observers clear it.
    pub written: Vec<u16>,
    pub is_logging: bool,
    pub activity: Activity,
}

impl Bus {
    pub fn new(memory: Memory) -> Self {
        Self {
            memory,
            devices: Vec::new(),
            clock: 0,
            noise: Box::new(|_| 0),
            written: Vec::new(),
            is_logging: false,
            activity: Activity::default(),
        }
    }

    /// A device hides memory, and any device mapped before it.
    pub fn map(&mut self, range: RangeInclusive<u16>, device: Box<dyn Device>) {
        self.memory.mark_all(range.clone(), Cell::Device);
        self.devices.insert(0, (range, device));
    }

    #[inline]
    pub fn has_devices(&self) -> bool {
        !self.devices.is_empty()
    }

    /// Ticks the devices by the cycles that have passed since their last tick.
    #[inline]
    pub fn tick_devices(&mut self, now: u64) {
        let cycles = now - self.clock;
        self.clock = now;
        if cycles > 0 && self.has_devices() {
            self.devices.iter_mut().for_each(|(_, device)| device.tick(cycles));
        }
    }

    #[inline]
    pub fn lines_held(&self) -> LineSet {
        self.devices.iter().fold(LineSet::NONE, |held, (_, device)| held.with(device.lines_held()))
    }

    /// The bank that is mapped in at an address.
    #[inline]
    pub fn bank_at(&mut self, address: u16) -> Option<BankId> {
        match self.memory.cell(address) {
            Cell::Device => self.device(address).and_then(|(it, offset)| it.bank(offset)),
            _ => self.memory.far(address).bank,
        }
    }

    /// The number in a value that decides a branch, an address or the like. Reports a finding if
    /// any of its bits is unset.
    #[inline(always)]
    pub fn check_use<V: Concrete>(&mut self, value: V, used: Use) -> u16 {
        if !value.is_plain() {
            self.report_unset(value.tracked(), used);
        }
        value.number()
    }

    /// Marks new locals as unset, and now and then lets the caller look at the time.
    pub fn make_locals(&mut self, locals: &MemorySpan) {
        const BYTES_BETWEEN_PAUSES: u64 = 1 << 24;
        self.memory.make_stale(locals);
        self.activity.local_bytes += locals.1 as u64;
        if self.activity.local_bytes % BYTES_BETWEEN_PAUSES < locals.1 as u64 {
            self.memory.events.post(Event::Pause(Pause::Busy));
        }
    }

    /// Pauses the run with this finding, once the current instruction is over.
    pub fn report(&mut self, finding: Finding) {
        self.memory.events.post(Event::Pause(Pause::Noticed(finding)));
    }

    #[cold]
    fn report_unset(&mut self, value: Tracked, used: Use) {
        if let Some(origin) = value.partial().origin(u16::MAX) {
            self.report(Finding::Unset(origin, used));
        }
    }

    fn device(&mut self, address: u16) -> Option<(&mut dyn Device, u16)> {
        let (range, device) =
            self.devices.iter_mut().find(|(range, _)| range.contains(&address))?;
        Some((device.as_mut(), address - *range.start()))
    }

    fn read_cell(&mut self, address: u16) -> Tracked {
        let byte = match self.memory.cell(address) {
            Cell::Device => self.device(address).map_or(0, |(it, offset)| it.read(offset)),
            Cell::Port => {
                self.memory.bytes[address as usize] = (self.noise)(address);
                self.memory.bytes[address as usize]
            }
            _ => match self.memory.peek(address) {
                Some(byte) => return byte,
                None => {
                    self.memory.events.post(Event::Crash(Cause::Unresolved(address)));
                    0
                }
            },
        };
        Tracked::known(byte as u16)
    }

    /// The slow path of a read, which handles every kind of cell. Keeping the slow paths out of
    /// line makes the usual access a few instructions.
    #[cold]
    #[inline(never)]
    fn read_slow<V: Concrete>(&mut self, address: V) -> V {
        self.activity.slow_accesses += 1;
        let address = self.check_use(address, Use::Address);
        let (cell, byte) = (self.memory.cell(address), self.read_cell(address));
        if V::IS_TRACKED && matches!(cell, Cell::Empty | Cell::Zeroed | Cell::Stale) {
            self.memory.events.post(Event::UnsetRead(address));
        }
        V::of(byte)
    }

    #[cold]
    #[inline(never)]
    fn write_slow<V: Concrete>(&mut self, address: V, byte: V) {
        let (address, byte) = (self.check_use(address, Use::Address), byte.tracked());
        if self.is_logging {
            self.written.push(address);
        }
        match self.memory.cell(address) {
            Cell::Filled if byte.is_plain() => {
                self.memory.bytes[address as usize] = byte.number() as u8
            }
            Cell::Device => {
                if let Some((device, offset)) = self.device(address) {
                    device.write(offset, byte.number() as u8);
                }
            }
            cell if !matches!(cell, Cell::Port) && self.memory.is_rom(address) => {
                self.memory.events.post(Event::Crash(Cause::WriteToRom(address)))
            }
            _ => {
                self.activity.slow_accesses += 1;
                self.memory.poke(address, byte)
            }
        }
    }
}

impl<V: Concrete> Host<V> for Bus {
    #[inline]
    fn read(&mut self, address: V) -> V {
        let index = address.number() as usize;
        if address.is_plain()
            && let Cell::Padding | Cell::Filled | Cell::Watched = self.memory.cells[index]
        {
            V::known(self.memory.bytes[index] as u16)
        } else {
            self.read_slow(address)
        }
    }

    fn touch(&mut self, address: V) {
        let address = self.check_use(address, Use::Address);
        if let Cell::Device = self.memory.cell(address) {
            self.read_cell(address);
        }
    }

    #[inline]
    fn write(&mut self, address: V, byte: V) {
        let index = address.number() as usize;
        if address.is_plain()
            && byte.is_plain()
            && !self.is_logging
            && let Cell::Filled = self.memory.cells[index]
        {
            self.memory.bytes[index] = byte.number() as u8
        } else {
            self.write_slow(address, byte)
        }
    }

    #[inline(always)]
    fn holds(&mut self, condition: V) -> bool {
        self.check_use(condition, Use::Branch) != 0
    }

    #[inline(always)]
    fn target(&mut self, address: V) -> u16 {
        self.check_use(address, Use::Target)
    }

    fn undefined_flag(&mut self, flag: V) -> V {
        V::of(Partial::new(flag.number(), 1, Origin::Undefined).into())
    }
}
