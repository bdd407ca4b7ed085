//! Where execution can go, as far as the bytes in memory tell.

use super::{AddressSet, Memory};
use crate::cpu::{self, Condition, Cpu, Instruction, Operand, Operation, Register};

/// The addresses that can follow an instruction. A call is followed by its return address. There
/// are none after a return or a computed jump, or where there is no instruction.
pub fn successors(cpu: Cpu, memory: &Memory, address: u16) -> Vec<u16> {
    let bytes = &memory.bytes()[address as usize..];
    let decoded = cpu::decode_bytes(cpu, address, bytes).filter(|_| memory.may_hold_code(address));
    let Some(instruction) = decoded.filter(|it| !it.is_return()) else { return Vec::new() };
    let next = instruction.code.end();
    match (instruction.row.operation, instruction.operand) {
        (Operation::Branch(Condition::Never), _) => vec![next],
        (Operation::Branch(Condition::Always), Operand::Target(target))
        | (Operation::Jump, Operand::Extended(target)) => vec![target],
        (Operation::Branch(_), Operand::Target(target)) => vec![next, target],
        (Operation::Jump, _) => Vec::new(),
        _ if sets_pc(&instruction) => Vec::new(),
        _ => vec![next],
    }
}

/// Whether the code from an address on only ever leads to more of itself: to no return, no
/// computed jump, and no address for which `is_exit` is true.
pub fn has_no_exit(cpu: Cpu, memory: &Memory, start: u16, is_exit: impl Fn(u16) -> bool) -> bool {
    let (mut open, mut seen) = (vec![start], AddressSet::default());
    while let Some(address) = open.pop() {
        let successors = successors(cpu, memory, address);
        if successors.is_empty() || is_exit(address) {
            return false;
        }
        open.extend(successors.into_iter().filter(|&next| seen.insert(next)));
    }
    true
}

/// Whether an instruction may jump by setting PC as a register, as `tfr x,pc` does.
fn sets_pc(instruction: &Instruction) -> bool {
    matches!(
        (instruction.row.operation, instruction.operand),
        (_, Operand::Pair([_, Register::Pc]))
            | (Operation::Exchange, Operand::Pair([Register::Pc, _]))
            | (Operation::Pull(_), Operand::List(0x80..))
    )
}
