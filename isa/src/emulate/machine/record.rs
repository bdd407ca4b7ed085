//! What one call has done: to registers, to memory and to the stack.

use super::depth::Depth;
use super::paged::AddressSet;
use super::{Concrete, DebugInfo, RegisterOrFlag, Step};
use crate::cpu::Register::S;
use crate::emulate::processor::Registers;
use crate::emulate::unset::Tracked;
use crate::program::image;

/// A register or flag whose changes are followed. It is never a compound like D or CC.
#[derive(Clone)]
struct Followed {
    register: RegisterOrFlag,
    before: Tracked,
    latest: Tracked,
    /// The first and the last step to change the register, since it last held its `before` value.
    changes: Option<[Step; 2]>,
}

#[derive(Clone)]
pub struct CallRecord {
    followed: Vec<Followed>,
    depth: Depth,
    /// The first write to each byte outside the call's own stack.
    writes: Vec<(u16, Step)>,
    written: AddressSet,
    steps: u64,
}

impl CallRecord {
    pub(super) fn new<V: Concrete>(before: &Registers<V>, registers: &[RegisterOrFlag]) -> Self {
        let follow = |register: RegisterOrFlag| {
            let before = register.read(before);
            Followed { register, before, latest: before, changes: None }
        };
        Self {
            followed: RegisterOrFlag::parts_of(registers).into_iter().map(follow).collect(),
            depth: Depth::new(before.get(S).number()),
            writes: Vec::new(),
            written: AddressSet::default(),
            steps: 0,
        }
    }

    /// Records a step. This runs for each instruction of the call, and unoptimised, slice patterns
    /// are much faster than iterators.
    pub(super) fn note<V: Concrete>(
        &mut self,
        step: Step,
        now: &Registers<V>,
        mut written: &[u16],
    ) {
        self.steps += 1;
        self.depth.note(now.get(S).number(), step);
        while let &[address, ref rest @ ..] = written {
            if !self.depth.covers(address) && self.written.insert(address) {
                self.writes.push((address, step));
            }
            written = rest;
        }
        let mut followed = self.followed.as_mut_slice();
        while let [one, rest @ ..] = followed {
            one.note(step, one.register.read(now));
            followed = rest;
        }
    }

    /// How often the depth of the stack or a register has been looked at.
    pub fn items_noted(&self) -> u64 {
        self.steps * (1 + self.followed.len() as u64)
    }

    /// The most bytes that the call has had below the caller's S.
    pub fn stack(&self) -> u16 {
        self.depth.bytes
    }

    pub fn describe_stack(&self, debug_info: &DebugInfo) -> String {
        let bytes = image::bytes(self.stack().into());
        format!("the stack reaches {bytes}{}", debug_info.blame("with", self.depth.deepest))
    }

    /// The first part of a followed register that the call has left changed.
    pub fn left_changed(&self, register: RegisterOrFlag) -> Option<RegisterOrFlag> {
        register
            .parts()
            .into_iter()
            .find(|&part| self.find(part).is_some_and(|it| it.changes.is_some()))
    }

    /// The first part of a followed register that differs in `now` from its value before the call.
    pub fn changed(
        &self,
        register: RegisterOrFlag,
        now: &Registers<Tracked>,
    ) -> Option<RegisterOrFlag> {
        let is_changed = |it: &Followed| !it.register.read(now).is_still(it.before);
        register.parts().into_iter().find(|&part| self.find(part).is_some_and(is_changed))
    }

    /// Says which steps changed a part that [`Self::left_changed`] or [`Self::changed`] has
    /// returned.
    pub fn describe_change(&self, register: RegisterOrFlag, debug_info: &DebugInfo) -> String {
        match self.find(register).and_then(|it| it.changes) {
            None => format!("`{register}` has been changed since the call"),
            Some([first, last]) if first == last => {
                format!("`{register}` is changed{}", debug_info.blame("by", Some(first)))
            }
            Some([first, last]) => format!(
                "`{register}` is changed{}\nand is not back as it was{}",
                debug_info.blame("by", Some(first)),
                debug_info.blame("after", Some(last))
            ),
        }
    }

    /// How many different bytes the call has written, outside its own stack.
    pub fn bytes_written(&self) -> usize {
        self.writes.len()
    }

    /// The first `wanted` address that the call has written, outside its own stack.
    pub fn first_write(&self, wanted: impl Fn(u16) -> bool) -> Option<u16> {
        self.writes.iter().map(|&(address, _)| address).find(|&address| wanted(address))
    }

    /// Says which step wrote a byte that has changed.
    pub fn describe_write(&self, address: u16, debug_info: &DebugInfo) -> String {
        if self.depth.covers(address) {
            return format!("{} is on the call's own stack", debug_info.byte(address));
        }
        let step = self.writes.iter().find(|it| it.0 == address).map(|it| it.1);
        format!("{} is written{}", debug_info.byte(address), debug_info.blame("by", step))
    }

    fn find(&self, register: RegisterOrFlag) -> Option<&Followed> {
        self.followed.iter().find(|it| it.register == register)
    }
}

impl Followed {
    fn note(&mut self, step: Step, now: Tracked) {
        if now.is_identical(self.latest) {
            return;
        }
        self.latest = now;
        self.changes = match self.changes {
            _ if now.is_still(self.before) => None,
            Some([first, _]) => Some([first, step]),
            None => Some([step, step]),
        };
    }
}
