//! How far a call takes the stack.

use super::Step;
use crate::cpu::Code;

/// If S is loaded with an address further off than this, it is taken for another stack.
pub const LONGEST_STACK_MOVE: u16 = 0x100;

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

    /// Whether the two would go on alike.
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

    /// `stack` is S after the step.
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

/// Whether a step can take one stack so many bytes deeper.
fn can_deepen(step: Step, bytes: u16) -> bool {
    let makes_room = |code: Code| {
        code.decoded().and_then(|it| it.stack_room()).is_some_and(|(_, room)| bytes <= room)
    };
    bytes <= LONGEST_STACK_MOVE || matches!(step, Step::Instruction(code) if makes_room(code))
}
