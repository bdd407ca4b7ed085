//! Judging whether bytes are code, where the flow does not prove it.

use std::collections::BTreeSet;
use std::vec;

use asm6809_isa::cpu::{Cpu, Instruction, Operand, Operation, Register, UnaryAluOp};

use super::chart::{Chart, Role};
use super::exits::{destination, is_call, may_skip, needs_6309};
use crate::disassembly::memory::Memory;

/// Data all but never passes for this many instructions, so no more are looked at.
const CONVINCING: usize = 48;
/// A routine of this many instructions is seldom chance.
const LONG: usize = 10;

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub memory: &'a Memory,
    pub chart: &'a Chart,
}

impl Judge<'_> {
    /// The lenient test, for a place that is most likely code: the processor could run straight on
    /// from it, as far as the next jump or call.
    pub fn can_run(self, address: u16) -> bool {
        self.runs_straight(address, |it| !matches!(it.code.bytes(), [0, 0] | [0xFF, 0xFF, 0xFF]))
    }

    /// Like [`Self::can_run`], and each of those instructions is one that programs use.
    pub fn runs_sensibly(self, address: u16) -> bool {
        self.runs_straight(address, |instruction| self.is_sensible(instruction))
    }

    fn runs_straight(self, mut address: u16, is_fine: impl Fn(&Instruction) -> bool) -> bool {
        for _ in 0..CONVINCING {
            if self.chart.role(address) == Some(Role::Opcode) || !self.memory.has(address) {
                break;
            }
            match self.unclaimed_instruction(address).filter(&is_fine) {
                None => return false,
                Some(it) if it.row.is_jump() || is_call(&it) || !it.falls_through() => break,
                Some(it) => address = it.code.end(),
            }
        }
        true
    }

    /// The strict test, for a place that may well be data: every path from it is sensible, and ends
    /// properly or joins known code. It gives the number of new instructions that it has seen.
    pub fn routine_size(self, start: u16) -> Option<usize> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        let mut stutters = 0;
        while let Some(address) = pending.pop().filter(|_| seen.len() < CONVINCING) {
            if self.chart.role(address) == Some(Role::Opcode) || !seen.insert(address) {
                continue;
            }
            let instruction =
                self.unclaimed_instruction(address).filter(|it| self.is_sensible(it))?;
            stutters += usize::from(is_stutter(&instruction));
            if let Some(target) = destination(&instruction) {
                match (self.memory.has(target), instruction.operand) {
                    (false, Operand::Target(_)) if instruction.code.length == 2 => return None,
                    (false, _) => {}
                    (true, _) if !is_call(&instruction) => pending.push(target),
                    (true, _) if self.can_run(target) => {}
                    (true, _) => return None,
                }
            }
            // What follows a software interrupt may be its argument.
            let is_swi = matches!(instruction.row.operation, Operation::SoftwareInterrupt(_));
            if instruction.falls_through() && !is_swi {
                pending.push(instruction.code.end());
            }
        }
        let is_data = stutters > 1 || !seen.is_empty() && self.memory.has_text(start, 6);
        (!is_data).then_some(seen.len())
    }

    /// Whether there is a routine at `start` that is too long to be chance.
    pub fn is_long_routine(self, start: u16) -> bool {
        self.routine_size(start).is_some_and(|size| size >= LONG)
    }

    /// The instruction at `address`, unless it is at odds with what has been found.
    fn unclaimed_instruction(self, address: u16) -> Option<Instruction> {
        let instruction = self.memory.instruction(address)?;
        let is_free = self.chart.is_free(address, instruction.code.length.into());
        let skips_code = || {
            may_skip(&instruction)
                && self.chart.is_free(address, 1)
                && self.chart.hides_opcode(&instruction)
        };
        let is_skipped = || {
            let before = address.wrapping_sub(1);
            let is_skip =
                |it: Instruction| may_skip(&it) && it.code.end() == instruction.code.end();
            self.chart.role(before) == Some(Role::Opcode)
                && self.memory.instruction(before).is_some_and(is_skip)
        };
        (is_free || skips_code() || is_skipped()).then_some(instruction)
    }

    /// Whether programs use such an instruction much more often than data happens to spell it.
    fn is_sensible(self, instruction: &Instruction) -> bool {
        use Operation::*;
        // Nearly any byte is an opcode of the 6309, and most programs are for the 6809.
        let cpu = if self.chart.has_6309_code() { Cpu::Hd6309 } else { Cpu::Mc6809 };
        if cpu == Cpu::Mc6809 && needs_6309(instruction) || instruction.documented(cpu).is_err() {
            return false;
        }
        match (instruction.row.operation, instruction.operand) {
            (ModifyMemory(UnaryAluOp::Negate), Operand::Direct(_)) => false,
            (Store(Register::U), Operand::Extended(0xFF00..)) => false,
            (Jump, Operand::Direct(_)) => false,
            (_, Operand::List(0)) => false,
            (_, Operand::Pair([from, to])) => from != to,
            _ => true,
        }
    }
}

/// Whether an opcode is followed by its own value, which is rare in code and common in pictures.
fn is_stutter(instruction: &Instruction) -> bool {
    matches!(instruction.code.bytes(), [first, second, ..] if first == second)
}
