//! What a program does with an address that it loads into a register.

use asm6809_isa::cpu::{DataSize, Indexing, Instruction, Offset, Operand, Operation, Register};

use super::exits::is_call;
use crate::disassembly::memory::Memory;

/// How many instructions after the load are searched for a use of the register.
const WINDOW: usize = 12;

/// A reason to look for code at an address, or through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lead {
    /// The program jumps to the address, as with `jmp ,x`.
    Routine(u16),
    /// It takes a destination from the word there, as with `jmp [$A000]`.
    Pointer(u16),
    /// It jumps some way into a row of branches there, as with `jmp a,x`.
    BranchTable(u16),
    /// It takes a destination from a table there, as with `jmp [a,x]`.
    PointerTable(u16),
    /// It stores the address, as it would that of an interrupt handler or of a buffer.
    Stored(u16),
    /// It hands the address on to other code, which may do anything with it.
    Passed(u16),
}

/// The lead that `load` gives, if it loads an address that then serves for more than reading data.
pub fn lead_of_load(memory: &Memory, load: &Instruction) -> Option<Lead> {
    let (register, mut address) = loaded_address(load).filter(|&(_, it)| memory.has(it))?;
    let mut is_moved = false;
    for next in memory.instructions_from(load.code.end()).take(WINDOW) {
        match (next.row.operation, next.operand) {
            (Operation::AddBToX, _) if register == Register::X => is_moved = true,
            (operation, Operand::Indexed(indexing, offset)) if indexing.base == register => {
                let place = address.wrapping_add(offset);
                match operation {
                    Operation::LoadAddress(to) if to == register && !indexing.indirect => {
                        (address, is_moved) = (place, is_moved || is_computed(indexing));
                    }
                    Operation::Jump | Operation::Call => {
                        return Some(match indexing.indirect {
                            true => Lead::PointerTable(place),
                            false if is_moved || is_computed(indexing) => Lead::BranchTable(place),
                            false => Lead::Routine(place),
                        });
                    }
                    Operation::Load(to) if is_jumped_to(memory, to, next.code.end()) => {
                        return Some(Lead::PointerTable(place));
                    }
                    _ => return None,
                }
            }
            _ if jumps_to(&next, register) => return Some(Lead::Routine(address)),
            _ if stores(&next, register) => return (!is_moved).then_some(Lead::Stored(address)),
            _ if ends_use(&next, register) => break,
            _ => {}
        }
    }
    Some(Lead::Passed(address))
}

/// The lead that a jump gives on its own, if its bytes do not name its destination.
pub fn lead_of_jump(jump: &Instruction) -> Option<Lead> {
    match jump.operand {
        _ if !jump.row.is_jump() => None,
        Operand::Indexed(Indexing { indirect: true, .. }, _) => jump.address().map(Lead::Pointer),
        // The branches often follow at once, though the register points a row or so away.
        Operand::Indexed(indexing, _) if is_computed(indexing) && !jump.falls_through() => {
            Some(Lead::BranchTable(jump.code.end()))
        }
        _ => None,
    }
}

/// Whether the offset of an indexed operand is chosen at run time.
fn is_computed(indexing: Indexing) -> bool {
    matches!(indexing.offset, Offset::Accumulator(_))
}

/// The register and the constant of a 16-bit load, or of a `lea` that is relative to PC.
fn loaded_address(instruction: &Instruction) -> Option<(Register, u16)> {
    match (instruction.row.operation, instruction.operand) {
        (Operation::Load(to), Operand::Immediate(value)) if to.size() == DataSize::Word => {
            Some((to, value))
        }
        (Operation::LoadAddress(to), Operand::Indexed(Indexing { indirect: false, .. }, _)) => {
            Some((to, instruction.address()?))
        }
        _ => None,
    }
    .filter(|&(register, _)| register != Register::S)
}

/// Whether the code at `address` soon jumps to the value that `register` has there.
fn is_jumped_to(memory: &Memory, register: Register, address: u16) -> bool {
    let mut following = memory.instructions_from(address).take(WINDOW);
    let last = following.find(|it| jumps_to(it, register) || ends_use(it, register));
    last.is_some_and(|it| jumps_to(&it, register))
}

fn jumps_to(instruction: &Instruction, register: Register) -> bool {
    let plain = Indexing { base: register, offset: Offset::None, indirect: false };
    match (instruction.row.operation, instruction.operand) {
        (Operation::Jump | Operation::Call, operand) => operand == Operand::Indexed(plain, 0),
        (Operation::Transfer | Operation::Exchange, Operand::Pair(pair)) => {
            pair == [register, Register::Pc]
        }
        _ => false,
    }
}

fn stores(instruction: &Instruction, register: Register) -> bool {
    match (instruction.row.operation, instruction.operand) {
        (Operation::Push(stack), Operand::List(list)) => {
            (0..8).any(|bit| list >> bit & 1 == 1 && stack.stacked(bit) == register)
        }
        (operation, _) => operation == Operation::Store(register),
    }
}

/// Whether `register` may have another value after this instruction, or nothing comes after it.
fn ends_use(instruction: &Instruction, register: Register) -> bool {
    let loads = matches!(
        instruction.row.operation,
        Operation::Load(to) | Operation::LoadAddress(to) if to == register
    );
    loads || is_call(instruction) || !instruction.falls_through()
}
