//! A shadow call stack, which tells whether routines return with the stack as they found it.
//!
//! [`CallStack::follow`] holds the rules for frames, wrong returns and traps. The machine and the
//! prover both go by it.

use super::MemorySpan;
use super::depth::LONGEST_STACK_MOVE;
use crate::cpu::{Instruction, Register};
use crate::emulate::processor::{BlockMove, Flow, Interrupt, Trap, Wait};

/// The kind of stack frame that a return must pull.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    Subroutine,
    Interrupt,
}

impl Frame {
    pub fn of(interrupt: Option<Interrupt>) -> Self {
        match interrupt {
            Some(_) => Self::Interrupt,
            None => Self::Subroutine,
        }
    }
}

/// A return that does not pull what its routine was entered with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WrongReturn {
    /// The number of bytes left on the stack. It is negative if too many were pulled.
    Unbalanced(i16),
    /// RTS was used where RTI was needed, or the reverse. This is the frame that was on the stack.
    WrongKind(Frame),
}

/// What is left for a machine to do after an instruction, once the call stack is up to date.
pub enum FollowUp {
    Nothing,
    /// These bytes have become local variables. They hold whatever earlier calls and interrupts
    /// have left there, so they are unset.
    UnsetLocals(MemorySpan),
    /// The run fails, since the handler that it began with has returned as a subroutine does.
    Fail(WrongReturn),
    Wait(Wait),
    MoveBlock(BlockMove),
    /// The processor takes this trap, which pushes an interrupt's frame. The run fails instead if
    /// the program [has no handler](super::Memory::has_trap_handler).
    Trap(Trap),
}

/// The routines that have been entered and have not returned.
///
/// A return with S at the wrong place may be a computed jump, so it is only recorded here. It
/// becomes a crash if it leads to no code.
#[derive(Clone, Default)]
pub struct CallStack {
    /// For each routine, S at its entry and the kind of its frame. The innermost is last.
    frames: Vec<(u16, Frame)>,
    /// What was wrong with the last return, if anything.
    pub last_wrong_return: Option<WrongReturn>,
    /// The first wrong return of the run, which may be why the run goes astray later.
    pub first_wrong_return: Option<WrongReturn>,
}

impl CallStack {
    /// Records a call from outside the program. A stub may make one during another call.
    #[inline]
    pub fn begin(&mut self, stack: u16, frame: Frame) {
        self.frames.push((stack, frame));
        (self.last_wrong_return, self.first_wrong_return) = (None, None);
    }

    /// How many routines have not returned.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn has_same_frames(&self, other: &Self) -> bool {
        self.frames == other.frames
    }

    /// Drops every frame, since after a crash no routine will return.
    pub fn abandon(&mut self) {
        self.frames.clear();
    }

    /// Updates the call stack after `flow`, which has left S at `stack`. `instruction` caused the
    /// flow, and is `None` if it was illegal. `outermost` is how the run was entered.
    #[inline]
    pub fn follow(
        &mut self,
        flow: Flow,
        instruction: Option<&Instruction>,
        stack: u16,
        outermost: Frame,
    ) -> FollowUp {
        match flow {
            Flow::Onward => {}
            Flow::Call => self.note_call(stack, Frame::Subroutine),
            Flow::Interrupt => self.note_interrupt(stack),
            Flow::Return => {
                self.note_return(stack.wrapping_sub(2), Frame::Subroutine);
                // Where this return lands depends on the flags, and running on would only hide the
                // cause.
                if let (Some(wrong_return @ WrongReturn::WrongKind(_)), Frame::Interrupt) =
                    (self.last_wrong_return, outermost)
                {
                    return FollowUp::Fail(wrong_return);
                }
            }
            Flow::ReturnFromInterrupt(bytes) => {
                self.note_return(stack.wrapping_sub(bytes.into()), Frame::Interrupt)
            }
            Flow::MoveStack => {
                if let Some(instruction) = instruction
                    && let Some(locals) = self.new_locals(instruction, stack)
                {
                    return FollowUp::UnsetLocals(locals);
                }
            }
            Flow::Wait(wait) => return FollowUp::Wait(wait),
            Flow::MoveBlock => {
                if let Some(block) = instruction.and_then(BlockMove::of) {
                    return FollowUp::MoveBlock(block);
                }
            }
            Flow::Trap(trap) => return FollowUp::Trap(trap),
        }
        FollowUp::Nothing
    }

    /// Records that a handler has been entered, and that its frame is at `stack`.
    pub fn note_interrupt(&mut self, stack: u16) {
        self.note_call(stack, Frame::Interrupt);
    }

    /// Records that a stub has returned with S at `stack`, and gives the frame that it must pull.
    pub fn leave_stub(&mut self, stack: u16) -> Frame {
        let innermost = self.frames.last().filter(|it| it.0 == stack);
        let frame = innermost.map_or(Frame::Subroutine, |it| it.1);
        self.note_return(stack, frame);
        frame
    }

    /// Records a call. `stack` is S after the frame has been pushed.
    #[inline]
    fn note_call(&mut self, stack: u16, frame: Frame) {
        // Frames that were left without a return must not pile up.
        while self.pop_frame_up_to(stack) {}
        self.frames.push((stack, frame));
    }

    /// Records a return, which has pulled its frame from the address `slot`.
    #[inline]
    fn note_return(&mut self, slot: u16, pulled: Frame) {
        self.last_wrong_return = match self.frames.last() {
            Some(&(stack, _)) if stack != slot => {
                Some(WrongReturn::Unbalanced(stack.wrapping_sub(slot) as i16))
            }
            Some(&(_, frame)) if frame != pulled => Some(WrongReturn::WrongKind(frame)),
            _ => None,
        };
        while self.pop_frame_up_to(slot) {
            // To drop a return address, and return for the caller, is an old trick.
            if self.frames.last().is_some_and(|&(stack, _)| stack == slot) {
                self.last_wrong_return = None;
            }
        }
        if self.first_wrong_return.is_none() {
            self.first_wrong_return = self.last_wrong_return;
        }
    }

    /// The locals that a LEAS has made, if it has made room on the stack that the innermost routine
    /// was entered with.
    fn new_locals(&self, instruction: &Instruction, stack: u16) -> Option<MemorySpan> {
        let (Register::S, bytes) = instruction.stack_room()? else { return None };
        let depth_before = self.frames.last()?.0.wrapping_sub(stack.wrapping_add(bytes));
        (depth_before <= LONGEST_STACK_MOVE).then_some((stack, bytes.into()))
    }

    /// Drops the innermost frame if it is at or below `address`, and says whether it did.
    #[inline]
    fn pop_frame_up_to(&mut self, address: u16) -> bool {
        self.frames.pop_if(|(stack, _)| *stack <= address).is_some()
    }
}
