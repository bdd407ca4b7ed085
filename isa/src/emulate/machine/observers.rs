//! Optional instrumentation of a run: call records, stepping, coverage and checks.

use std::rc::Rc;

use super::bus::Bus;
use super::events::Event;
use super::{CallRecord, Concrete, DirectLines, FarSet, Paged, Pause, Step};
use crate::cpu::{BinaryAluOp, Code, Instruction, Operand, Operation};
use crate::emulate::processor::Registers;

/// The limit on `Observers::compared`. No test has enough runs to try more constants.
const MOST_COMPARED: usize = 64;

#[derive(Default)]
pub struct Observers {
    /// A record for each call in progress. A stub may make a call within another.
    records: Vec<CallRecord>,
    is_stepping: bool,
    /// Whether a call is being recorded or the machine is stepping. The inner loop reads this one
    /// field in place of both.
    pub(super) want_steps: bool,
    /// The lines whose accesses to the direct page are checked. `None` turns the check off.
    pub direct_lines: Option<Rc<DirectLines>>,
    /// The addresses at which instructions have started. `None` turns coverage off.
    pub reached: Option<FarSet>,
    /// The constants that instructions have compared with or subtracted. `None` collects none.
    pub compared: Option<Vec<u16>>,
    /// For a byte that nothing has set, the last instruction to read it.
    pub(super) unset_readers: Paged<Code>,
}

impl Observers {
    /// From now on, a run pauses after each instruction.
    pub fn start_stepping(&mut self) {
        (self.is_stepping, self.want_steps) = (true, true);
    }

    /// Collects coverage and constants. It is enough to do so here, since every instruction is
    /// decoded before it first runs.
    #[inline]
    pub(super) fn note_decoding(&mut self, instruction: &Instruction) {
        if let Some(reached) = &mut self.reached {
            reached.insert(instruction.code.far());
        }
        if let Some(compared) = &mut self.compared
            && let Operation::Combine(BinaryAluOp::Compare | BinaryAluOp::Subtract, _) =
                instruction.row.operation
            && let Operand::Immediate(constant) = instruction.operand
            && compared.len() < MOST_COMPARED
            && !compared.contains(&constant)
        {
            compared.push(constant);
        }
    }

    pub(super) fn is_recording(&self) -> bool {
        !self.records.is_empty()
    }

    pub(super) fn start_record(&mut self, record: CallRecord, bus: &mut Bus) {
        self.records.push(record);
        (self.want_steps, bus.is_logging) = (true, true);
        bus.written.clear();
    }

    pub(super) fn finish_record(&mut self, bus: &mut Bus) -> Option<CallRecord> {
        let record = self.records.pop();
        if !self.is_recording() {
            (self.want_steps, bus.is_logging) = (self.is_stepping, false);
        }
        record
    }

    pub(super) fn note<V: Concrete>(
        &mut self,
        step: Step,
        cycles: u64,
        now: &Registers<V>,
        bus: &mut Bus,
    ) {
        if bus.is_logging {
            // This runs for each instruction of a recorded call, so it avoids an iterator.
            let mut records = self.records.as_mut_slice();
            while let [record, rest @ ..] = records {
                record.note(step, now, bus.written.as_slice());
                records = rest;
            }
            bus.written.clear();
        }
        if self.is_stepping && matches!(step, Step::Instruction(_)) {
            // The pause goes before other events, so that a trace shows even the instruction that
            // fails.
            bus.memory.events.post_first(Event::Pause(Pause::Executed(cycles as u32)));
        }
    }
}
