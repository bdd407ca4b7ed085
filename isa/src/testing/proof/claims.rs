//! `cycles`, `stack()`, `keeps` and `writes_only`, for all inputs at once.

use super::places::{Extent, Places};
use crate::logic::{Number, Wire};
use crate::paths::{Halt, Outcome, Reason, Record};
use crate::processor::Value;
use crate::testing::Register;

const WRITE_COST: u64 = 50;

/// The answer to a question about the last call, whichever that has been.
pub fn about_last_call<'l>(
    places: &mut Places<'_, 'l>,
    question: &dyn Fn(&mut Places<'_, 'l>, &Record<'l>) -> Outcome<Number>,
) -> Outcome<Number> {
    let mut cases = Vec::new();
    for (is_it, record) in places.state.last_calls() {
        let answer = places.given(is_it, |places| match &record {
            Some(record) => question(places, record),
            None => Err(places.world.inquiry.fail(places.state.path, "there has been no call")),
        });
        cases.extend(answer?.map(|answer| (is_it, answer)));
    }
    Ok(Number::of_cases(places.logic(), cases))
}

pub fn keeps<'l>(
    places: &mut Places<'_, 'l>,
    record: &Record<'l>,
    registers: &[Register],
    memory: &[Extent],
) -> Outcome<Wire> {
    let (circuit, mut is_kept) = (&places.logic().circuit, Wire::ONE);
    for part in registers.iter().flat_map(|register| register.parts()) {
        let [before, now] =
            [&record.registers, &places.state.processor.registers].map(|it| part.get(it));
        is_kept = circuit.and(is_kept, now.equals(before).wire());
    }
    if !memory.is_empty() && record.layout_version != places.world.layout.version {
        let reason = Reason::Varies("the layout of memory, between a call and its `keeps`,");
        return Err(Halt::undecided(reason, Vec::new()));
    }
    for extent in memory {
        let length = places.length(extent);
        let now = places.peek_all(&extent.start, length.clone())?;
        let current = std::mem::replace(&mut places.state.memory, record.memory.clone());
        let before = places.peek_all(&extent.start, length);
        places.state.memory = current;
        for ((offset, byte), old) in (0..).zip(now.bytes).zip(before?.bytes) {
            let is_changed =
                circuit.and(places.counts(offset, &now.length), !byte.equals(old).wire());
            is_kept = circuit.and(is_kept, !is_changed);
        }
    }
    Ok(is_kept)
}

pub fn writes_only<'l>(
    places: &Places<'_, 'l>,
    record: &Record<'l>,
    allowed: &[Extent],
) -> Outcome<Wire> {
    let (logic, mut strays) = (places.logic(), Wire::ZERO);
    for write in record.writes(places.world) {
        places.world.inquiry.spend(WRITE_COST * (1 + allowed.len() as u64))?;
        let is_stray = allowed.iter().fold(write.when, |is_stray, Extent { start, end }| {
            logic.circuit.and(is_stray, !write.address.is_within(logic, start, end))
        });
        strays = logic.circuit.or(strays, is_stray);
    }
    Ok(!strays)
}
