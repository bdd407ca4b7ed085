//! Whether each access through DP reaches the address that its line names.

use super::{FarMap, Finding};
use crate::base::bank::FarAddress;
use crate::program::lines::{Extent, Role};

#[derive(Clone, Copy)]
struct DirectLine {
    named: u16,
    /// What SETDP has said.
    page: u8,
}

/// By the address at which each runs.
#[derive(Clone, Default)]
pub struct DirectLines(FarMap<DirectLine>);

impl DirectLines {
    /// Takes note of a line, if it is such an access and all about it is known.
    pub fn add(&mut self, extent: &Extent) {
        if let Role::Direct { named, page } = &extent.role
            && let (Some(named), Some(address)) = (named.known(), extent.running_address())
        {
            *self.0.slot(address) = Some(DirectLine { named: named as u16, page: *page });
        }
    }

    /// Of the instruction at `address`, whose operand is `offset`.
    pub fn check(&self, address: FarAddress, offset: u8, dp: u8) -> Option<Finding> {
        let DirectLine { named, page } = (*self.0.get(address))?;
        // With another operand, it is not the instruction that the line made.
        let is_rewritten = named as u8 != offset;
        let is_offset_into_page = named <= 0xFF && dp == page;
        let is_right = (named >> 8) as u8 == dp || is_offset_into_page || is_rewritten;
        if is_right { None } else { Some(Finding::WrongPage { named, dp }) }
    }
}
