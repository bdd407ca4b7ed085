//! Instruction fetch from the bus.

use super::Concrete;
use super::bus::Bus;
use crate::cpu::{self, Cpu, Illegal, Instruction, Operand, Operation};
use crate::emulate::processor::Host;
use crate::emulate::unset::Use;

/// The instruction at `address`, if it is a documented one.
#[inline]
pub fn fetch<V: Concrete>(cpu: Cpu, address: u16, bus: &mut Bus) -> Result<Instruction, Illegal> {
    let mut tracked_bytes: Vec<(u16, V)> = Vec::new();
    // Reading the instruction may itself switch banks, so the bank is asked for first.
    let bank = bus.bank_at(address);
    let decoded = cpu::decode(cpu, address, &mut |at| {
        let byte = bus.read(V::known(at));
        if !byte.is_plain() {
            tracked_bytes.push((at, byte));
        }
        byte.number() as u8
    });
    let instruction = cpu::in_bank(decoded, bank)?.documented(cpu)?;
    let Some(&(first, _)) = tracked_bytes.first() else { return Ok(instruction) };
    let (end, immediate) = (instruction.code.end(), immediate_bytes(&instruction));
    // Self-modifying code may save a register in an immediate operand. That is only a copy, so the
    // operand is read from memory like any other, and keeps its unset bits.
    if end.wrapping_sub(first) <= immediate {
        return Ok(Instruction {
            operand: Operand::Extended(end.wrapping_sub(immediate)),
            ..instruction
        });
    }
    for (_, byte) in tracked_bytes {
        bus.check_use(byte, Use::Code);
    }
    Ok(instruction)
}

/// The length of an immediate operand that the instruction could as well read from memory. It is
/// zero if there is no such operand.
pub fn immediate_bytes(instruction: &Instruction) -> u16 {
    match (instruction.row.operation, instruction.operand) {
        (Operation::Load(register) | Operation::Combine(_, register), Operand::Immediate(_)) => {
            register.size() as u16
        }
        (_, Operand::Quad(_)) => 4,
        _ => 0,
    }
}
