//! Finding the words among the bytes that the flow has not reached.

use std::collections::BTreeSet;
use std::vec::Vec;

use asm6809_isa::cpu::{DataSize, Instruction, Operand, Shape};

use super::chart::{Chart, Role};
use crate::disassembly::memory::Memory;
use crate::disassembly::text;

/// The fewest different messages that a table must point at.
const FEWEST_MESSAGES: usize = 3;

pub fn find_words(memory: &Memory, chart: &mut Chart) {
    for address in memory.addresses() {
        for row in message_table(memory, chart, address) {
            chart.add_word(row, Role::Pointer);
        }
    }
    let instructions = chart.opcodes().filter_map(|address| memory.instruction(address));
    for address in Vec::from_iter(instructions.filter_map(word_accessed)) {
        if memory.word(address).is_some() {
            chart.add_word(address, Role::Word);
        }
    }
}

/// The addresses of the words from `start` on, if they are a table of messages.
fn message_table(memory: &Memory, chart: &Chart, start: u16) -> Vec<u16> {
    let starts_message = |&address: &u16| {
        let before = address.wrapping_sub(1);
        let follows_text = chart.is_free(before, 1)
            && memory.bytes_from(before).next().is_some_and(text::is_printable);
        !follows_text && chart.is_free(address, 2) && memory.has_text(address, 3)
    };
    let message = |row| memory.word(row).filter(|_| chart.is_free(row, 2)).filter(starts_message);
    let rows = || (start..u16::MAX).step_by(2);
    let sample = BTreeSet::from_iter(rows().take(FEWEST_MESSAGES).map_while(message));
    match sample.len() == FEWEST_MESSAGES {
        true => rows().take_while(|&row| message(row).is_some()).collect(),
        false => Vec::new(),
    }
}

/// The address of the word that an instruction reads or writes, if its bytes give that.
fn word_accessed(instruction: Instruction) -> Option<u16> {
    let is_indirect = matches!(instruction.operand, Operand::Indexed(it, _) if it.indirect);
    let is_wide = matches!(instruction.row.shape, Shape::Memory { size: DataSize::Word, .. });
    instruction.address().filter(|_| is_indirect || is_wide && !instruction.row.is_jump())
}
