//! Where the flow goes on after a call, which may have its arguments in line or never return.

use std::vec::Vec;

use asm6809_isa::cpu::{
    DataSize, Indexing, Instruction, Operand, Operation, Register, stacked_bytes,
};

use super::exits::{destination, is_call};
use super::plausible::Judge;
use crate::disassembly::memory::Memory;
use crate::disassembly::text;

/// The most bytes of text that are looked for after a call.
const LONGEST_MESSAGE: usize = 1024;

/// How many bytes of arguments lie between a call and the instruction that it returns to. It is
/// `None` if no code follows. `swi_bytes` is how many follow a software interrupt.
pub fn inline_bytes(judge: Judge<'_>, call: &Instruction, swi_bytes: u16) -> Option<u16> {
    let next = call.code.end();
    if let Operation::SoftwareInterrupt(_) = call.row.operation {
        // Under a debugger, a program often ends with `swi`, and then its data follows.
        let after = next.wrapping_add(swi_bytes);
        let goes_on =
            if swi_bytes == 0 { judge.runs_sensibly(after) } else { judge.can_run(after) };
        return goes_on.then_some(swi_bytes);
    }
    let is_expected = destination(call).is_some_and(|it| reads_return_address(judge.memory, it));
    let bytes = message_at(judge.memory, next);
    let message = text::printable_start(&bytes);
    let is_message = match is_expected {
        true => message.len() > 2 || text::reads_as_words(message),
        false => message.len() > 3 && text::reads_as_words(message) && !judge.runs_sensibly(next),
    };
    if is_message {
        // One more byte ends the message: a zero, say, or a character with its top bit set.
        let length = bytes.len() as u16 + 1;
        return judge.runs_sensibly(next.wrapping_add(length)).then_some(length);
    }
    match is_expected {
        true => (0..=4).find(|&length| judge.runs_sensibly(next.wrapping_add(length))),
        false => judge.can_run(next).then_some(0),
    }
}

fn message_at(memory: &Memory, address: u16) -> Vec<u8> {
    let is_in_message = |&byte: &u8| text::is_printable(byte) || b"\r\n".contains(&byte);
    memory.bytes_from(address).take(LONGEST_MESSAGE).take_while(is_in_message).collect()
}

/// Whether a routine starts by reading through its return address, as one does that takes arguments
/// in line.
fn reads_return_address(memory: &Memory, routine: u16) -> bool {
    let (mut depth, mut holder) = (0, None);
    for instruction in memory.instructions_from(routine).take(8) {
        match (instruction.row.operation, instruction.operand) {
            (_, Operand::Indexed(indexing, _)) if Some(indexing.base) == holder => {
                return !instruction.row.is_jump();
            }
            (Operation::Push(Register::S), Operand::List(list)) => depth += stacked_bytes(list),
            (Operation::Pull(Register::S), Operand::List(list @ (0x10 | 0x20 | 0x40)))
                if depth == 0 =>
            {
                holder = Some(Register::S.stacked(list.trailing_zeros()));
            }
            (
                Operation::Load(to),
                Operand::Indexed(Indexing { base: Register::S, indirect: false, .. }, offset),
            ) if to.size() == DataSize::Word && u32::from(offset) == depth => holder = Some(to),
            (Operation::Pull(Register::S) | Operation::LoadAddress(Register::S), _) => break,
            _ if is_call(&instruction) || !instruction.falls_through() => break,
            _ => {}
        }
    }
    false
}
