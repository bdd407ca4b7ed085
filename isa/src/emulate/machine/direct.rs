//! The check that each access to the direct page reaches the address that its source line names.

use super::{FarMap, Finding};
use crate::base::bank::FarAddress;
use crate::program::lines::{Extent, Role};

#[derive(Clone, Copy)]
struct DirectLine {
    named: u16,
    /// The page that SETDP declared for the line.
    page: u8,
}

/// The lines that access the direct page, by the address at which each runs.
#[derive(Clone, Default)]
pub struct DirectLines(FarMap<DirectLine>);

impl DirectLines {
    /// Adds a line, if it accesses the direct page and both its address and its operand are known.
    pub fn add(&mut self, extent: &Extent) {
        if let Role::Direct { named, page, may_be_offset } = &extent.role
            && let (Some(named), Some(address)) = (named.known(), extent.running_address())
        {
            let is_offset = *may_be_offset && matches!(named, 0..=0xFF);
            *self.0.slot(address) =
                (!is_offset).then_some(DirectLine { named: named as u16, page: *page });
        }
    }

    /// Checks the instruction at `address`, whose operand is `offset`, against the value of DP.
    pub fn check(&self, address: FarAddress, offset: u8, dp: u8) -> Option<Finding> {
        let DirectLine { named, page } = (*self.0.get(address))?;
        // If the operand differs, the program has modified the instruction that the line made.
        let is_rewritten = named as u8 != offset;
        let is_offset_into_page = named <= 0xFF && dp == page;
        let is_right = (named >> 8) as u8 == dp || is_offset_into_page || is_rewritten;
        if is_right { None } else { Some(Finding::WrongPage { named, dp }) }
    }
}
