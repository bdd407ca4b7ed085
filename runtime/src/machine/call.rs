//! What one call has done.

use std::fmt::{self, Debug};
use std::format;
use std::ops::RangeInclusive;

use asm6809_isa::emulate::machine::CallRecord;

use super::programs::Programs;
use super::{Fault, FaultKind, Place};

/// A call that has returned, from [`Machine::watch_call`](crate::Machine::watch_call) or
/// [`watch_interrupt`](crate::Machine::watch_interrupt). Each check that fails names the line at
/// fault.
///
/// ```
/// use asm6809::{Machine, Place};
///
/// asm6809::asm6809! {
///     mod demo { "org $1000", "tick: pshs x", "ldx #$400", "inc ,x", "clrb", "puls x,pc" }
/// }
///
/// let mut machine = Machine::new();
/// machine.load(&demo::PROGRAM);
/// machine.check_unset();
/// let call = machine.watch_call(demo::sym::tick)?;
/// call.keeps(&[Place::A, Place::X])?;
/// call.writes_only(&[0x400..=0x400])?;
/// call.stack_at_most(4)?;
/// assert_eq!((call.cycles(), call.stack()), (27, 4));
/// assert!(call.keeps(&[Place::B]).unwrap_err().to_string().ends_with("clrb"));
/// # Ok::<(), asm6809::Fault>(())
/// ```
#[derive(Clone)]
pub struct Call {
    pub(super) cycles: u64,
    pub(super) record: CallRecord,
    pub(super) programs: Programs,
}

impl Call {
    /// The cycles from the call's first instruction through its return.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The most bytes that the call has used below the caller's S, including its return address or
    /// its stacked registers.
    pub fn stack(&self) -> u16 {
        self.record.stack()
    }

    /// Checks that [`stack`](Self::stack) is no more than `bytes`.
    ///
    /// # Errors
    ///
    /// [`FaultKind::StackDepth`].
    pub fn stack_at_most(&self, bytes: u16) -> Result<(), Fault> {
        if self.stack() <= bytes {
            return Ok(());
        }
        let depth = self.record.describe_stack(self.programs.debug_info());
        Err(Fault::new(FaultKind::StackDepth, format!("the limit is {bytes}, and {depth}")))
    }

    /// Checks that the call has left these registers and flags as it found them. After
    /// [`check_unset`](crate::Machine::check_unset), an unset register must be kept whatever it
    /// held.
    ///
    /// # Errors
    ///
    /// [`FaultKind::Clobbered`].
    pub fn keeps(&self, places: &[Place]) -> Result<(), Fault> {
        let changed = places.iter().find_map(|place| self.record.left_changed(place.for_engine()));
        let Some(register) = changed else { return Ok(()) };
        let text = self.record.describe_change(register, self.programs.debug_info());
        Err(Fault::new(FaultKind::Clobbered, text))
    }

    /// Checks that the call has written only to these ranges and to its own stack. What a stub
    /// writes does not count.
    ///
    /// # Errors
    ///
    /// [`FaultKind::StrayWrite`].
    pub fn writes_only(&self, ranges: &[RangeInclusive<u16>]) -> Result<(), Fault> {
        let is_stray = |address: u16| !ranges.iter().any(|range| range.contains(&address));
        let Some(address) = self.record.first_write(is_stray) else { return Ok(()) };
        let text = self.record.describe_write(address, self.programs.debug_info());
        Err(Fault::new(FaultKind::StrayWrite, text))
    }
}

impl Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call")
            .field("cycles", &self.cycles)
            .field("stack", &self.stack())
            .finish_non_exhaustive()
    }
}
