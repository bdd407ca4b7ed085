//! The statements that change the machine itself, which all paths share.

use std::ops::RangeInclusive;

use super::places::{Extent, Places};
use crate::cpu::Register::S;
use crate::formula::ConstantId;
use crate::logic::{Number, Term, Wire};
use crate::machine::{Machine, Memory};
use crate::paths::{Halt, Layout, Outcome, Reason};
use crate::processor::Value;
use crate::testing::Subject;
use crate::testing::constants::Constants;
use crate::unset::Tracked;

const BYTE_COST: u64 = 4;

/// The value of a number that such a statement needs.
pub fn setting(places: &Places<'_, '_>, number: &Number, statement: &'static str) -> Outcome<i64> {
    match places.state.path.wire {
        Wire::ONE => places.known(number, statement),
        path => Err(Halt::undecided(Reason::Varies(statement), vec![path])),
    }
}

pub fn add_stub(places: &mut Places<'_, '_>, address: &Number) -> Outcome<u16> {
    let address = setting(places, address, "`stub`")? as u16;
    places.world.layout.add_stub(address);
    Ok(address)
}

pub fn protect(places: &mut Places<'_, '_>, extent: &Extent) -> Outcome {
    let range = range(places, extent, "`rom`")?;
    rearrange(places, &mut |layout| {
        layout.machine_mut().rearrange(&mut |memory| memory.protect(range.clone()))
    })
}

pub fn add_ports(places: &mut Places<'_, '_>, extent: &Extent) -> Outcome {
    let range = range(places, extent, "`device`")?;
    if !places.state.memory.is_blank() {
        range.clone().for_each(|address| places.state.memory.become_port(address));
    }
    rearrange(places, &mut |layout| layout.add_ports(range.clone()))
}

pub fn bind(
    places: &mut Places<'_, '_>,
    subject: &Subject<'_>,
    constants: &mut Constants,
    ids: &[ConstantId],
    value: &Number,
) -> Outcome {
    const WHAT: &str = "a constant does not fit the program";
    let value = places.confined(value, [i32::MIN.into(), u32::MAX.into()], WHAT)?;
    let value = setting(places, &value, "`const`")?;
    ids.iter().for_each(|&id| constants.set(id, value as i32));
    let mut work = None;
    rearrange(places, &mut |layout| {
        work = subject.bind(ids, constants, layout.machine_mut()).ok()
    })?;
    places.rule_out(Wire::known(work.is_none()), WHAT)?;
    places.world.inquiry.spend(BYTE_COST * work.unwrap_or(0))?;
    if !places.state.memory.is_blank() {
        // What it stores replaces what has been written there, and shows on an empty machine.
        let mut empty = Machine::new(places.world.layout.machine().cpu(), Memory::default());
        places.rule_out(Wire::known(subject.bind(ids, constants, &mut empty).is_err()), WHAT)?;
        places.world.inquiry.spend(BYTE_COST << 16)?;
        let stored = (0..=u16::MAX).filter(|&address| !empty.memory().is_empty(address));
        stored.for_each(|address| places.state.memory.forget(address));
    }
    Ok(())
}

fn range(
    places: &Places<'_, '_>,
    extent: &Extent,
    statement: &'static str,
) -> Outcome<RangeInclusive<u16>> {
    let (start, end) =
        (setting(places, &extent.start, statement)?, setting(places, &extent.end, statement)?);
    places.rule_out(Wire::known(start == end), "a range is empty")?;
    places.world.inquiry.spend(BYTE_COST * (end - start) as u64)?;
    Ok(start as u16..=(end - 1) as u16)
}

/// The machine moves S if that is still where the machine put it.
fn rearrange<'l>(places: &mut Places<'_, 'l>, change: &mut dyn FnMut(&mut Layout<'l>)) -> Outcome {
    let layout = &mut places.world.layout;
    let placed = layout.memory().stack_top();
    layout.machine_mut().registers_mut().set(S, Tracked::known(placed));
    change(layout);
    let (logic, moved) = (places.world.inquiry.logic, layout.machine().registers().get(S).number());
    let registers = &mut places.state.processor.registers;
    let is_placed = registers.get(S).equals(Term::Known(placed)).wire();
    registers.set(S, Term::select(logic, is_placed, Term::Known(moved), registers.get(S)));
    places.world.inquiry.spend(BYTE_COST << 10)
}
