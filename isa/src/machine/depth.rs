//! How far a call takes the stack.

use super::Step;
use crate::cpu::{self, Cpu, Indexing, Operand, Operation, Register};

/// If S is loaded with an address further off than this, it is taken for another stack.
const LONGEST_STRIDE: u16 = 0x100;

#[derive(Clone, Debug)]
pub struct Depth {
    /// The caller's S.
    top: u16,
    pub bytes: u16,
    /// The first step to go that deep.
    pub deepest: Option<Step>,
    is_on_own_stack: bool,
}

impl Depth {
    pub fn new(top: u16) -> Self {
        Self { top, bytes: 0, deepest: None, is_on_own_stack: true }
    }

    /// Whether the stack of the call has reached this byte.
    pub fn covers(&self, address: u16) -> bool {
        self.top.wrapping_sub(address).wrapping_sub(1) < self.bytes
    }

    /// `stack` is S after the step.
    pub fn note(&mut self, stack: u16, step: Step) {
        let depth = self.top.wrapping_sub(stack);
        if depth <= self.bytes || stack.wrapping_sub(self.top) <= LONGEST_STRIDE {
            self.is_on_own_stack = true;
        } else if self.is_on_own_stack && (depth - self.bytes <= LONGEST_STRIDE || makes_room(step))
        {
            (self.bytes, self.deepest) = (depth, Some(step));
        } else {
            self.is_on_own_stack = false;
        }
    }
}

/// Whether it is a LEAS down from S, which stays on one stack however far it goes.
fn makes_room(step: Step) -> bool {
    let Step::Instruction(code) = step else { return false };
    let mut bytes = code.bytes().iter().copied();
    let Ok(instruction) = cpu::decode(Cpu::Hd6309, 0, &mut |_| bytes.next().unwrap_or(0)) else {
        return false;
    };
    matches!(
        (instruction.row.operation, instruction.operand),
        (
            Operation::LoadAddress(Register::S),
            Operand::Indexed(Indexing { base: Register::S, indirect: false, .. }, 0 | 0x8000..)
        )
    )
}
