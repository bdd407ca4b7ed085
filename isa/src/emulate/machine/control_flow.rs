//! Where execution can go, as far as the bytes in memory tell.

use std::collections::HashMap;

use super::{AddressSet, Memory};
use crate::cpu::{self, Condition, Cpu, Operand, Operation, Register};

/// The addresses that can follow an instruction. A call is followed by its return address. There
/// are none after a return or a computed jump, or where there is no instruction.
pub fn successors(cpu: Cpu, memory: &Memory, address: u16) -> Vec<u16> {
    let bytes = &memory.bytes()[address as usize..];
    let decoded = cpu::decode_bytes(cpu, address, bytes).filter(|_| memory.may_hold_code(address));
    let Some(instruction) = decoded else { return Vec::new() };
    let next = instruction.code.end();
    match (instruction.row.operation, instruction.operand) {
        (Operation::Branch(Condition::Never), _) => vec![next],
        (Operation::Branch(Condition::Always), Operand::Target(target))
        | (Operation::Jump, Operand::Extended(target)) => vec![target],
        (Operation::Branch(_), Operand::Target(target)) => vec![next, target],
        (_, Operand::Pair([_, Register::Pc]))
        | (Operation::Exchange, Operand::Pair([Register::Pc, _])) => Vec::new(),
        _ if !instruction.falls_through() => Vec::new(),
        _ => vec![next],
    }
}

/// Whether the code from one of `starts` only ever leads to more of itself: to no return, no
/// computed jump, and no address for which `is_exit` is true.
pub fn any_has_no_exit(
    cpu: Cpu,
    memory: &Memory,
    starts: &[u16],
    is_exit: impl Fn(u16) -> bool,
) -> bool {
    let (mut predecessors, mut exits) = (HashMap::<u16, Vec<u16>>::new(), Vec::new());
    let (mut open, mut seen) = (starts.to_vec(), AddressSet::default());
    while let Some(address) = open.pop() {
        if !seen.insert(address) {
            continue;
        }
        let successors = successors(cpu, memory, address);
        if successors.is_empty() || is_exit(address) {
            exits.push(address);
        }
        successors.iter().for_each(|&next| predecessors.entry(next).or_default().push(address));
        open.extend(successors);
    }
    let mut has_exit = AddressSet::default();
    while let Some(address) = exits.pop() {
        has_exit.insert(address);
        exits.extend(predecessors.remove(&address).unwrap_or_default());
    }
    starts.iter().any(|&address| !has_exit.contains(address))
}
