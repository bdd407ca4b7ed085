//! The interrupt lines.

use super::Concrete;
use super::bus::Bus;
use crate::emulate::processor::{Interrupt, Processor};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct LineSet(u8);

impl LineSet {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn only(line: Interrupt, is_included: bool) -> Self {
        Self((is_included as u8) << line as u8)
    }

    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    fn without(self, line: Interrupt) -> Self {
        Self(self.0 & !Self::only(line, true).0)
    }

    #[inline]
    fn has(self, line: Interrupt) -> bool {
        self.0 & Self::only(line, true).0 != 0
    }

    /// The line of the highest priority in this set that is not masked.
    #[inline]
    pub(super) fn unmasked<V: Concrete>(
        self,
        processor: &Processor<V>,
        bus: &mut Bus,
    ) -> Option<Interrupt> {
        if self.0 == 0 {
            return None;
        }
        Interrupt::ALL.into_iter().find(|&line| self.has(line) && !processor.is_masked(line, bus))
    }
}

#[derive(Default)]
pub struct InterruptLines {
    /// The lines that have been raised, and are not yet answered or lowered.
    raised: LineSet,
    /// Whether a device held NMI at the last sample.
    was_nmi_held: bool,
}

impl InterruptLines {
    #[inline]
    pub fn set(&mut self, line: Interrupt, is_raised: bool) {
        self.raised = self.raised.without(line).with(LineSet::only(line, is_raised));
    }

    pub fn lower_all(&mut self) {
        self.raised = LineSet::NONE;
    }

    /// The lines that are pending. NMI is edge-triggered, and IRQ and FIRQ are level-triggered.
    #[inline]
    pub fn sample<V: Concrete>(&mut self, processor: &Processor<V>, bus: &mut Bus) -> LineSet {
        bus.tick_devices(processor.cycles);
        let held = bus.lines_held();
        let is_nmi_held = held.has(Interrupt::Nmi);
        if is_nmi_held && !self.was_nmi_held && processor.registers.is_nmi_armed {
            self.set(Interrupt::Nmi, true);
        }
        self.was_nmi_held = is_nmi_held;
        self.raised.with(held.without(Interrupt::Nmi))
    }
}
