//! The statements that change the base memory, which all paths share: `bank`, `rom`, `device` and
//! `const`.

use std::ops::RangeInclusive;

use super::places::{ByteRange, Places};
use crate::cpu::Register::S;
use crate::emulate::machine::Machine;
use crate::emulate::processor::Value;
use crate::emulate::unset::Tracked;
use crate::program::formula::ConstantId;
use crate::prove::cost;
use crate::prove::logic::{SymbolicInt, SymbolicValue, Wire};
use crate::prove::symbolic::{Halt, OrHalt, Reason, charge};
use crate::testing::Subject;
use crate::testing::constants::Constants;
use crate::testing::patch::Patches;

const UNFIT: &str = "a constant does not fit the program";

/// The value of an operand of `statement`. It halts unless the operand is a constant and every
/// input reaches the statement.
pub fn setting(
    places: &Places<'_, '_>,
    number: &SymbolicInt,
    statement: &'static str,
) -> OrHalt<i64> {
    match places.state.path.wire {
        Wire::ONE => places.known(number, statement),
        path => Err(Halt::undecided(Reason::Varies(statement), vec![path])),
    }
}

pub fn map_bank(
    places: &mut Places<'_, '_>,
    subject: &Subject<'_>,
    constants: &Constants,
    number: &SymbolicInt,
) -> OrHalt {
    let Ok(bank) = subject.bank(setting(places, number, "`bank`")?) else {
        return Err(places.solver.fail(places.state.path, "there is no such bank"));
    };
    let mut written = written_addresses(places)?;
    let base = &mut *places.base;
    let patches = subject.map_bank(bank, constants, base.machine_mut()).ok();
    base.forget_window(bank.window());
    written.retain(|&address| bank.has(address) && !base.memory().is_port(address));
    places.state.memory.forget(&written);
    charge(places.budget, cost::LAYOUT)?;
    adopt(places, patches)
}

pub fn protect(places: &mut Places<'_, '_>, range: &ByteRange) -> OrHalt {
    let range = fixed_range(places, range, "`rom`")?;
    rearrange(places, |machine| machine.rearrange(|memory| memory.protect(range.clone())))
}

pub fn add_ports(places: &mut Places<'_, '_>, range: &ByteRange) -> OrHalt {
    let range = fixed_range(places, range, "`device`")?;
    let mut written = written_addresses(places)?;
    written.retain(|&at| range.contains(&at) && !places.base.memory().is_port(at));
    places.state.memory.become_ports(&written);
    rearrange(places, |machine| machine.rearrange(|memory| memory.add_ports(range.clone())))
}

pub fn bind(
    places: &mut Places<'_, '_>,
    subject: &Subject<'_>,
    constants: &mut Constants,
    ids: &[ConstantId],
    value: &SymbolicInt,
) -> OrHalt {
    let value = places.confined(value, [i32::MIN.into(), u32::MAX.into()], UNFIT)?;
    let value = setting(places, &value, "`const`")?;
    for &id in ids {
        constants.set(id, value as i32);
    }
    let mut patches = None;
    rearrange(places, |machine| patches = subject.bind(ids, constants, machine).ok())?;
    adopt(places, patches)
}

/// Lets the state see the patches of the base memory. There are none if a constant does not fit.
fn adopt(places: &mut Places<'_, '_>, patches: Option<Patches>) -> OrHalt {
    let Some(Patches { ranges, work }) = patches else {
        return Err(places.solver.fail(places.state.path, UNFIT));
    };
    places.state.memory.expose(places.logic, places.base, &ranges);
    charge(places.budget, cost::LAYOUT_BYTE * work)
}

fn written_addresses(places: &Places<'_, '_>) -> OrHalt<Vec<u16>> {
    let addresses = places.state.memory.written_addresses();
    charge(places.budget, cost::WRITTEN_ADDRESS * addresses.len() as u64).map(|()| addresses)
}

fn fixed_range(
    places: &Places<'_, '_>,
    range: &ByteRange,
    statement: &'static str,
) -> OrHalt<RangeInclusive<u16>> {
    let (start, end) =
        (setting(places, &range.start, statement)?, setting(places, &range.end, statement)?);
    places.rule_out(Wire::known(start == end), "a range is empty")?;
    charge(places.budget, cost::LAYOUT_BYTE * (end - start) as u64)?;
    Ok(start as u16..=(end - 1) as u16)
}

/// Changes the layout of memory. S moves with the stack, for the inputs where it is still where the
/// machine put it.
fn rearrange(places: &mut Places<'_, '_>, change: impl FnOnce(&mut Machine<Tracked>)) -> OrHalt {
    let base = &mut *places.base;
    let placed = base.memory().stack_top();
    base.machine_mut().registers_mut().set(S, Tracked::known(placed));
    change(base.machine_mut());
    let (logic, moved) = (places.logic, base.machine().registers().get(S).number());
    let registers = &mut places.state.processor.registers;
    let is_placed = registers.get(S).equals(SymbolicValue::Known(placed)).wire();
    registers.set(
        S,
        SymbolicValue::select(logic, is_placed, SymbolicValue::Known(moved), registers.get(S)),
    );
    charge(places.budget, cost::LAYOUT + cost::EARLIER_LAYOUT * places.base.version)
}
