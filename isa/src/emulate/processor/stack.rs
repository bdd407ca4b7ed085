//! Pushes and pulls.

use super::{Host, Registers, Value};
use crate::cpu::{DataSize, Mode, Register};

/// In a native frame, W lies between these two lists.
const CC_A_B: u8 = 0x07;
const DP_X_Y_U_PC: u8 = 0xF8;
const CC: u8 = 0x01;
const PC: u8 = 0x80;

/// Pushes a register. The low byte goes first, to the higher address.
pub fn push<V: Value>(
    registers: &mut Registers<V>,
    pointer: Register,
    register: Register,
    host: &mut impl Host<V>,
) {
    let (value, down) = (registers.get(register), V::known(0xFFFF));
    let mut top = registers.get(pointer).plus(down);
    host.write(top, value.low());
    if let DataSize::Word = register.size() {
        top = top.plus(down);
        host.write(top, value.high());
    }
    registers.set(pointer, top);
}

pub fn pull<V: Value>(
    registers: &mut Registers<V>,
    pointer: Register,
    register: Register,
    host: &mut impl Host<V>,
) {
    let size = register.size();
    let value = host.load(registers.step(pointer, size as i8), size);
    registers.load(register, value, host);
}

pub fn push_list<V: Value>(
    registers: &mut Registers<V>,
    pointer: Register,
    mut list: u8,
    host: &mut impl Host<V>,
) {
    while list != 0 {
        let bit = 7 - list.leading_zeros();
        push(registers, pointer, pointer.stacked(bit), host);
        list ^= 1 << bit;
    }
}

pub fn pull_list<V: Value>(
    registers: &mut Registers<V>,
    pointer: Register,
    mut list: u8,
    host: &mut impl Host<V>,
) {
    while list != 0 {
        pull(registers, pointer, pointer.stacked(list.trailing_zeros()), host);
        list &= list - 1;
    }
}

/// Whether a list holds PC.
pub fn has_pc(list: u8) -> bool {
    list & PC != 0
}

/// Stacks every register, as most interrupts do. Gives the number of bytes.
pub fn push_entire_frame<V: Value>(registers: &mut Registers<V>, host: &mut impl Host<V>) -> u8 {
    registers.flags.entire = V::known(1);
    push_list(registers, Register::S, DP_X_Y_U_PC, host);
    if let Mode::Native = registers.mode() {
        push(registers, Register::S, Register::W, host);
    }
    push_list(registers, Register::S, CC_A_B, host);
    entire_frame_bytes(registers.mode())
}

/// Stacks PC and CC, as FIRQ does. Gives the number of bytes.
pub fn push_short_frame<V: Value>(registers: &mut Registers<V>, host: &mut impl Host<V>) -> u8 {
    registers.flags.entire = V::known(0);
    push_list(registers, Register::S, PC | CC, host);
    SHORT_FRAME_BYTES
}

/// Pulls a frame of either kind. Gives the number of bytes.
pub fn pull_frame<V: Value>(registers: &mut Registers<V>, host: &mut impl Host<V>) -> u8 {
    pull(registers, Register::S, Register::Cc, host);
    if !host.holds(registers.flags.entire) {
        pull(registers, Register::S, Register::Pc, host);
        return SHORT_FRAME_BYTES;
    }
    pull_list(registers, Register::S, CC_A_B & !CC, host);
    if let Mode::Native = registers.mode() {
        pull(registers, Register::S, Register::W, host);
    }
    pull_list(registers, Register::S, DP_X_Y_U_PC, host);
    entire_frame_bytes(registers.mode())
}

pub const SHORT_FRAME_BYTES: u8 = 3;

fn entire_frame_bytes(mode: Mode) -> u8 {
    match mode {
        Mode::Emulation => 12,
        Mode::Native => 14,
    }
}
