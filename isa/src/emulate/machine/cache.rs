//! The decode cache, which lets each instruction be decoded only once.

use std::borrow::Borrow;

use super::paged::Paged;
use crate::cpu::{Code, Instruction};

pub struct Cache<T = Instruction> {
    /// The instructions, in the order in which they first ran, so that the next to run is usually
    /// in the next slot. An invalidated instruction leaves its slot empty.
    slots: Vec<Option<T>>,
    /// The index into `slots` for each address.
    indices: Paged<usize>,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self { slots: Vec::new(), indices: Paged::default() }
    }
}

impl<T: Borrow<Instruction>> Cache<T> {
    #[inline]
    pub fn get(&self, address: u16) -> &Option<T> {
        match *self.indices.get(address) {
            Some(index) => &self.slots[index],
            None => &None,
        }
    }

    pub(super) fn cursor(&self) -> CacheCursor<'_, T> {
        CacheCursor { slots: &self.slots, indices: &self.indices, index: 0 }
    }

    pub fn insert(&mut self, item: T) {
        match self.indices.slot(item.borrow().code.address) {
            Some(index) => self.slots[*index] = Some(item),
            vacant => {
                *vacant = Some(self.slots.len());
                self.slots.push(Some(item));
            }
        }
    }

    /// Invalidates each instruction that covers the byte at `address`.
    pub fn forget(&mut self, address: u16) {
        for offset in 0..Code::LONGEST {
            if let Some(index) = *self.indices.get(address.wrapping_sub(offset))
                && let Some(item) = &self.slots[index]
                && u16::from(item.borrow().code.length) > offset
            {
                self.slots[index] = None;
            }
        }
    }
}

/// Looks up the instructions of a run. It tries the next slot first, and then the index.
pub struct CacheCursor<'a, T> {
    slots: &'a [Option<T>],
    indices: &'a Paged<usize>,
    index: usize,
}

impl<'a, T: Borrow<Instruction>> CacheCursor<'a, T> {
    #[inline(always)]
    pub fn go_to(&mut self, address: u16) -> Option<&'a T> {
        self.index = self.index.wrapping_add(1);
        if self.index < self.slots.len()
            && let Some(next) = &self.slots[self.index]
            && next.borrow().code.address == address
        {
            return Some(next);
        }
        if let Some(index) = *self.indices.get(address)
            && let Some(found) = &self.slots[index]
        {
            self.index = index;
            return Some(found);
        }
        None
    }
}
