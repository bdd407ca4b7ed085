//! The hardware: RAM, a ROM, a serial port and a power switch.

use std::collections::VecDeque;

pub const RAM_END: u16 = 0x8000;
pub const STATUS: u16 = 0xA000;
pub const DATA: u16 = STATUS + 1;
pub const POWER: u16 = 0xB000;
/// The bit of the status register that says that a character is waiting.
pub const READY: u8 = 1 << 0;

pub struct Board {
    pub memory: Vec<u8>,
    pub input: VecDeque<u8>,
    pub output: Vec<u8>,
    pub is_on: bool,
}

impl Board {
    pub fn new(rom: &asm6809::Program, input: &str) -> Self {
        let mut memory = vec![0; 0x1_0000];
        rom.load_into(&mut memory);
        Self { memory, input: input.bytes().collect(), output: Vec::new(), is_on: true }
    }
}

impl mc6809_core::Memory for Board {
    fn read(&mut self, address: u16) -> u8 {
        match address {
            STATUS if self.input.is_empty() => 0,
            STATUS => READY,
            DATA => self.input.pop_front().unwrap_or(0),
            _ => self.memory[usize::from(address)],
        }
    }

    fn write(&mut self, address: u16, value: u8) {
        match address {
            ..RAM_END => self.memory[usize::from(address)] = value,
            DATA => self.output.push(value),
            POWER => self.is_on = false,
            _ => {}
        }
    }
}
