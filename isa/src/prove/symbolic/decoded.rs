//! A cache of the instructions that are the same on every path, since no path has written to them.

use std::ops::RangeInclusive;

use super::Actor;
use crate::cpu::{Code, Instruction};
use crate::emulate::machine::{Cache, Paged, Step, addresses};

#[derive(Default)]
pub struct DecodedCode {
    cache: Cache,
    /// Who has last written to each address, on any path.
    written: Paged<Actor>,
    /// The ranges that stores through pointers may have changed.
    clobbered: Vec<(RangeInclusive<u16>, Actor)>,
}

impl DecodedCode {
    pub fn get(&self, address: u16) -> &Option<Instruction> {
        self.cache.get(address)
    }

    /// Caches an instruction, unless a path may have changed it or one of its bytes is not
    /// constant.
    pub fn keep(&mut self, instruction: Instruction, is_constant: impl Fn(u16) -> bool) {
        let is_settled = |address: u16| is_constant(address) && self.writer(address).is_none();
        let code = instruction.code;
        if addresses(&(code.address, code.length.into())).all(is_settled) {
            self.cache.insert(instruction);
        }
    }

    pub fn forget_all(&mut self) {
        self.cache = Cache::default();
    }

    pub fn note_write(&mut self, address: u16, writer: Actor) {
        if self.written.slot(address).replace(writer).is_none() {
            self.cache.forget(address);
        }
    }

    pub fn note_clobber(&mut self, range: RangeInclusive<u16>, writer: Actor) {
        if self.clobbered.iter().all(|it| it.0 != range) {
            self.clobbered.push((range, writer));
            self.forget_all();
        }
    }

    /// A step that has written to the instruction at an address, or just after it.
    pub fn step_that_changed(&self, address: u16) -> Option<Step> {
        addresses(&(address, Code::LONGEST.into())).find_map(|address| {
            match self.writer(address)? {
                Actor::Program(step) => Some(step),
                Actor::Statement => None,
            }
        })
    }

    fn writer(&self, address: u16) -> Option<Actor> {
        let clobberer = || self.clobbered.iter().find(|it| it.0.contains(&address)).map(|it| it.1);
        self.written.get(address).or_else(clobberer)
    }
}
