//! Measuring how much stack a call uses.

use super::Step;
use crate::cpu::Code;

/// If S moves further than this in one step, the program is taken to have switched stacks.
pub const LONGEST_STACK_MOVE: u16 = 0x100;

#[derive(Clone, Debug)]
pub struct Depth {
    /// The caller's S.
    top: u16,
    /// The most bytes that the call has had below `top`.
    pub bytes: u16,
    /// The first step to reach that depth.
    pub deepest: Option<Step>,
    is_on_own_stack: bool,
}

impl Depth {
    pub fn new(top: u16) -> Self {
        Self { top, bytes: 0, deepest: None, is_on_own_stack: true }
    }

    /// Whether the two measure the same from here on. They may differ in `deepest`.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.top, self.bytes, self.is_on_own_stack)
            == (other.top, other.bytes, other.is_on_own_stack)
    }

    /// The address of the deepest byte.
    pub fn lowest(&self) -> u16 {
        self.top.wrapping_sub(self.bytes)
    }

    /// Whether the stack of the call has reached this byte.
    pub fn covers(&self, address: u16) -> bool {
        self.top.wrapping_sub(address).wrapping_sub(1) < self.bytes
    }

    /// Records a step, which has left S at `stack`.
    pub fn note(&mut self, stack: u16, step: Step) {
        let depth = self.top.wrapping_sub(stack);
        if depth <= self.bytes || stack.wrapping_sub(self.top) <= LONGEST_STACK_MOVE {
            self.is_on_own_stack = true;
        } else if self.is_on_own_stack && can_deepen(step, depth - self.bytes) {
            (self.bytes, self.deepest) = (depth, Some(step));
        } else {
            self.is_on_own_stack = false;
        }
    }
}

/// Whether a step that lowers S by `bytes` grows the same stack, and does not switch to another.
fn can_deepen(step: Step, bytes: u16) -> bool {
    let makes_room = |code: Code| {
        code.decoded().and_then(|it| it.stack_room()).is_some_and(|(_, room)| bytes <= room)
    };
    bytes <= LONGEST_STACK_MOVE || matches!(step, Step::Instruction(code) if makes_room(code))
}
