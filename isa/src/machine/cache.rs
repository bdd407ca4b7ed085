//! Instructions that have been decoded, so that each is decoded only once.

use super::paged::Paged;
use crate::cpu::{Code, Instruction};

#[derive(Default)]
pub struct Cache(Paged<Instruction>);

impl Cache {
    #[inline(always)]
    pub fn get(&self, address: u16) -> &Option<Instruction> {
        self.0.get(address)
    }

    #[inline]
    pub fn insert(&mut self, instruction: Instruction) {
        *self.0.slot(instruction.code.address) = Some(instruction);
    }

    /// Drops each instruction that has the byte at `address`.
    pub fn forget(&mut self, address: u16) {
        for offset in 0..Code::LONGEST {
            let start = address.wrapping_sub(offset);
            if self.get(start).is_some_and(|it| u16::from(it.code.length) > offset) {
                *self.0.slot(start) = None;
            }
        }
    }
}
