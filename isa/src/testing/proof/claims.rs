//! Symbolic evaluation of `cycles`, `stack()`, `keeps` and `writes_only`.

use super::places::{ByteRange, Places};
use crate::emulate::processor::Value;
use crate::prove::cost;
use crate::prove::logic::{SymbolicInt, SymbolicValue, Wire};
use crate::prove::symbolic::{CallSummary, ExecutionLog, Halt, OrHalt, Reason, charge};
use crate::testing::RegisterOrFlag;

/// Asks `question` of each call that may have been the last, and merges the answers.
pub fn about_last_call<'l>(
    places: &mut Places<'_, 'l>,
    question: impl Fn(&mut Places<'_, 'l>, &CallSummary<'l>) -> OrHalt<SymbolicInt>,
) -> OrHalt<SymbolicInt> {
    let mut cases = Vec::new();
    for (is_it, summary) in places.state.last_calls() {
        let answer = places.given(is_it, |places| match &summary {
            Some(summary) => question(places, summary),
            None => Err(places.solver.fail(places.state.path, "there has been no call")),
        });
        cases.extend(answer?.map(|answer| (is_it, answer)));
    }
    Ok(SymbolicInt::of_cases(places.logic, cases))
}

pub fn keeps<'l>(
    places: &mut Places<'_, 'l>,
    summary: &CallSummary<'l>,
    registers: &[RegisterOrFlag],
    memory: &[ByteRange],
) -> OrHalt<Wire> {
    let (circuit, mut is_kept) = (&places.logic.circuit, Wire::ONE);
    for register in registers {
        for part in register.parts() {
            let (before, now) =
                (part.get(&summary.registers), part.get(&places.state.processor.registers));
            is_kept = circuit.and(is_kept, now.equals(before).wire());
        }
    }
    if !memory.is_empty() && summary.base_version != places.base.version {
        return Err(Halt::undecided(Reason::Rearranged, Vec::new()));
    }
    for range in memory {
        let length = places.length(range);
        for offset in 0..length.most {
            let is_in_list = places.is_below(offset, &length);
            let is_same = places
                .given(is_in_list, |places| keeps_byte(places, summary, &range.start, offset))?;
            is_kept = circuit.and(is_kept, circuit.or(!is_in_list, is_same.unwrap_or(Wire::ONE)));
        }
    }
    Ok(is_kept)
}

fn keeps_byte<'l>(
    places: &mut Places<'_, 'l>,
    summary: &CallSummary<'l>,
    start: &SymbolicInt,
    offset: i64,
) -> OrHalt<Wire> {
    charge(places.budget, cost::CLAIMED_BYTE)?;
    if let SymbolicValue::Known(address) = places.address(start, offset)
        && places.state.memory.shares(&summary.memory, address)
    {
        return Ok(Wire::ONE);
    }
    let now = places.peek(start, offset)?;
    let current = std::mem::replace(&mut places.state.memory, summary.memory.clone());
    let before = places.peek(start, offset);
    places.state.memory = current;
    Ok(now.equals(before?).wire())
}

pub fn writes_only<'l>(
    places: &Places<'_, 'l>,
    log: &ExecutionLog,
    summary: &CallSummary<'l>,
    allowed: &[ByteRange],
) -> OrHalt<Wire> {
    let (logic, mut strays) = (places.logic, Wire::ZERO);
    for write in summary.writes(log) {
        charge(places.budget, cost::CLAIMED_BYTE * (1 + allowed.len() as u64))?;
        let is_stray = allowed.iter().fold(write.when, |is_stray, ByteRange { start, end }| {
            logic.circuit.and(is_stray, !write.address.is_within(logic, start, end))
        });
        strays = logic.circuit.or(strays, is_stray);
    }
    Ok(!strays)
}
