//! Fetching an instruction from memory that a path may have changed.

use super::{Access, Halt, OrHalt, PathCondition, Reason, SymbolicMemory};
use crate::cpu::{self, Illegal, Indexing, Instruction, Offset, Operand, Register};
use crate::emulate::machine::immediate_bytes;
use crate::prove::logic::{SymbolicValue, Wire};

/// Self-modifying code may give one instruction this many versions.
const MOST_VERSIONS: usize = 16;

pub type Decoded = Result<Instruction, Illegal>;

enum Attempt<'l> {
    Done(Decoded),
    NeedsValueOf(SymbolicValue<'l>),
}

/// Decodes the instruction at an address. It gives each version, with the part of the path that has
/// that version.
pub fn fetch<'l>(
    access: &mut Access<'_, 'l>,
    memory: &mut SymbolicMemory<'l>,
    address: u16,
) -> OrHalt<Vec<(PathCondition, Decoded)>> {
    let changed = Reason::ChangedCode(access.base.code.step_that_changed(address));
    let Some(is_written) = memory.is_written(address) else {
        return Err(access.solver.give_up(access.path, changed, Vec::new()));
    };
    let base = access.base.memory();
    if !base.may_hold_code(address) {
        let is_empty = if base.is_port(address) { Wire::ONE } else { !is_written };
        access.solver.rule_out(
            access.path,
            is_empty,
            "execution runs into memory that holds no code",
        )?;
    }
    let (mut open, mut versions) = (vec![(access.path, Vec::new())], Vec::new());
    while let Some((path, bytes)) = open.pop() {
        let mut access = Access { solver: access.solver, base: access.base, path, ..*access };
        match decode(&mut access, memory, address, &bytes)? {
            Attempt::Done(decoded) => versions.push((path, decoded)),
            Attempt::NeedsValueOf(byte) => {
                let cases = access.solver.cases(path, byte, changed.clone())?;
                if versions.len() + open.len() + cases.len() > MOST_VERSIONS {
                    return Err(Halt::undecided(changed, Vec::new()));
                }
                for (path, byte) in cases {
                    open.push((path, [&bytes[..], &[byte]].concat()));
                }
            }
        }
    }
    Ok(versions)
}

/// Tries to decode. `settled` are the values assumed for the first bytes that are not constants.
fn decode<'l>(
    access: &mut Access<'_, 'l>,
    memory: &mut SymbolicMemory<'l>,
    address: u16,
    settled: &[u16],
) -> OrHalt<Attempt<'l>> {
    let cpu = access.base.machine().cpu();
    let (mut settled, mut first_unknown, mut outcome) = (settled.iter(), None, Ok(()));
    let decoded = cpu::decode(cpu, address, &mut |at| {
        // Past an unknown byte, the length may be wrong.
        if first_unknown.is_some() || outcome.is_err() {
            return 0;
        }
        match memory.read(access, SymbolicValue::Known(at)) {
            Ok(SymbolicValue::Known(byte)) => return byte as u8,
            Ok(byte) => match settled.next() {
                Some(&value) => return value as u8,
                None => first_unknown = Some((at, byte)),
            },
            Err(halt) => outcome = Err(halt),
        }
        0
    });
    outcome?;
    let decoded = cpu::in_bank(decoded, access.base.memory().far(address).bank);
    let decoded = decoded.and_then(|instruction| instruction.documented(cpu));
    let Some((at, byte)) = first_unknown else {
        if let Ok(instruction) = decoded {
            access.base.note_decoding(instruction);
        }
        return Ok(Attempt::Done(decoded));
    };
    Ok(match decoded.ok().and_then(|it| with_operand_in_memory(it, at)) {
        Some(instruction) => Attempt::Done(Ok(instruction)),
        None => Attempt::NeedsValueOf(byte),
    })
}

/// Code often keeps a value or a pointer in an operand of its own. If every byte from `at` on
/// belongs to such an operand, this gives an instruction that reads the operand from memory, and
/// takes the same cycles.
fn with_operand_in_memory(instruction: Instruction, at: u16) -> Option<Instruction> {
    let end = instruction.code.end();
    let indirect = Indexing { base: Register::Zero, offset: Offset::Bits16, indirect: true };
    let (length, operand) = match (instruction.operand, immediate_bytes(&instruction)) {
        (Operand::Extended(_), _) => (2, Operand::Indexed(indirect, end.wrapping_sub(2))),
        (_, length) => (length, Operand::Extended(end.wrapping_sub(length))),
    };
    (end.wrapping_sub(at) <= length).then_some(Instruction { operand, ..instruction })
}
