//! Where the flow goes from one instruction.

use asm6809_isa::cpu::{self, Condition, Cpu, Indexing, Instruction, Operand, Operation, Register};

/// Whether other code runs before the next instruction does. That code may never return, or may
/// return to a later address.
pub fn is_call(instruction: &Instruction) -> bool {
    match (instruction.row.operation, instruction.operand) {
        (Operation::Exchange, Operand::Pair(pair)) => pair.contains(&Register::Pc),
        (operation, _) => matches!(operation, Operation::Call | Operation::SoftwareInterrupt(_)),
    }
}

/// The address that the instruction branches to, jumps to or calls, if its bytes give that.
pub fn destination(instruction: &Instruction) -> Option<u16> {
    // The offset of a `brn` is most often an opcode that is being skipped.
    let is_never = instruction.row.operation == Operation::Branch(Condition::Never);
    let is_indirect =
        matches!(instruction.operand, Operand::Indexed(Indexing { indirect: true, .. }, _));
    let goes_there = instruction.row.is_jump() && !is_never && !is_indirect;
    instruction.address().filter(|_| goes_there)
}

/// Whether programs use such an instruction to skip another, which is hidden in its operand.
pub fn may_skip(instruction: &Instruction) -> bool {
    instruction.row.operation == Operation::Branch(Condition::Never)
        || matches!(instruction.operand, Operand::Immediate(_))
}

pub fn needs_6309(Instruction { code, row, .. }: &Instruction) -> bool {
    cpu::decode_bytes(Cpu::Mc6809, code.address, code.bytes())
        .is_none_or(|it| it.row.set != row.set)
}
