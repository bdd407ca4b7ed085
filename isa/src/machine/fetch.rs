//! Taking an instruction from the bus.

use super::Content;
use super::bus::Bus;
use crate::cpu::{self, Cpu, Illegal, Instruction, Operand, Operation};
use crate::processor::Host;
use crate::unset::Use;

/// The instruction at `address`, if it is a documented one.
pub fn fetch<V: Content>(cpu: Cpu, address: u16, bus: &mut Bus) -> Result<Instruction, Illegal> {
    let mut first_unset: Option<(u16, V)> = None;
    let decoded = cpu::decode(cpu, address, &mut |at| {
        let byte = bus.read(V::known(at));
        if !byte.is_set() && first_unset.is_none() {
            first_unset = Some((at, byte));
        }
        byte.number() as u8
    });
    let instruction = decoded?.documented(cpu)?;
    let Some((at, byte)) = first_unset else { return Ok(instruction) };
    match immediate_bytes(&instruction) {
        // Code saves a register in an operand of its own. That is a copy, as through any memory.
        bytes if instruction.code.end().wrapping_sub(at) <= bytes => {
            let operand = Operand::Extended(instruction.code.end().wrapping_sub(bytes));
            Ok(Instruction { operand, ..instruction })
        }
        _ => {
            bus.decide(byte, Use::Code);
            Ok(instruction)
        }
    }
}

/// How many of its last bytes are a value that it could as well take from memory.
fn immediate_bytes(instruction: &Instruction) -> u16 {
    match (instruction.row.operation, instruction.operand) {
        (Operation::Load(register) | Operation::Combine(_, register), Operand::Immediate(_)) => {
            register.size() as u16
        }
        (_, Operand::Quad(_)) => 4,
        _ => 0,
    }
}
