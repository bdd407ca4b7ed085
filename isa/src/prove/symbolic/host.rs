//! The [`Host`] that the processor runs on, for one step of one symbolic state.

use super::{Access, Halt, OrHalt, PathCondition, SymbolicMemory};
use crate::emulate::processor::Host;
use crate::prove::logic::{SymbolicInt, SymbolicValue, Wire};

/// The bytes and the branch outcomes that a step has been given so far. A fork runs the step again
/// with the same log, but for its last outcome.
#[derive(Clone, Default)]
pub struct ReplayLog<'l> {
    bytes: Vec<SymbolicValue<'l>>,
    conditions: Vec<bool>,
}

/// The side of a branch that the step has not taken. No instruction writes before it branches, so
/// it is safe to run the step again.
pub struct Fork<'l> {
    pub path: PathCondition,
    pub memory: SymbolicMemory<'l>,
    pub replay: ReplayLog<'l>,
}

#[derive(Default)]
pub struct Effects<'l> {
    pub forks: Vec<Fork<'l>>,
    /// The addresses that the step has written to.
    pub written: Vec<SymbolicInt>,
    /// The address that is to go into PC, if it is not a constant.
    pub target: Option<SymbolicValue<'l>>,
    pub halt: Option<Halt>,
}

pub struct SymbolicHost<'a, 'l> {
    pub access: Access<'a, 'l>,
    memory: &'a mut SymbolicMemory<'l>,
    stack: u16,
    replay: ReplayLog<'l>,
    /// How far the step has got in the replay log.
    bytes_read: usize,
    conditions_asked: usize,
    pub effects: Effects<'l>,
}

impl<'a, 'l> SymbolicHost<'a, 'l> {
    pub fn new(
        access: Access<'a, 'l>,
        memory: &'a mut SymbolicMemory<'l>,
        stack: u16,
        replay: ReplayLog<'l>,
    ) -> Self {
        Self {
            access,
            memory,
            stack,
            replay,
            bytes_read: 0,
            conditions_asked: 0,
            effects: Effects::default(),
        }
    }

    /// Runs `act`, unless the step has halted. The processor cannot be stopped in the middle of a
    /// step, so after a halt it finishes on dummy values.
    fn unless_halted<T>(&mut self, act: impl FnOnce(&mut Self) -> OrHalt<T>) -> Option<T> {
        if self.effects.halt.is_some() {
            return None;
        }
        act(self).map_err(|halt| self.effects.halt = Some(halt)).ok()
    }
}

impl<'l> Host<SymbolicValue<'l>> for SymbolicHost<'_, 'l> {
    fn read(&mut self, address: SymbolicValue<'l>) -> SymbolicValue<'l> {
        if self.bytes_read == self.replay.bytes.len() {
            let byte = self.unless_halted(|host| host.memory.read(&mut host.access, address));
            self.replay.bytes.push(byte.unwrap_or(SymbolicValue::Known(0)));
        }
        self.bytes_read += 1;
        self.replay.bytes[self.bytes_read - 1]
    }

    fn touch(&mut self, _: SymbolicValue<'l>) {}

    fn write(&mut self, address: SymbolicValue<'l>, byte: SymbolicValue<'l>) {
        let (stack, always) = (self.stack, Wire::ONE);
        let address = self.unless_halted(|host| {
            host.memory.write(&mut host.access, [address, byte], always, stack)
        });
        self.effects.written.extend(address);
    }

    fn holds(&mut self, condition: SymbolicValue<'l>) -> bool {
        if let SymbolicValue::Known(bit) = condition {
            return bit != 0;
        }
        if self.conditions_asked == self.replay.conditions.len() {
            let Access { solver, path, .. } = &mut self.access;
            let mut replay = self.replay.clone();
            replay.conditions.push(false);
            let other = solver.assume(*path, !condition.wire());
            if self.effects.halt.is_none() {
                self.effects.forks.push(Fork { path: other, memory: self.memory.clone(), replay });
            }
            *path = solver.assume(*path, condition.wire());
            self.replay.conditions.push(true);
        }
        self.conditions_asked += 1;
        self.replay.conditions[self.conditions_asked - 1]
    }

    fn target(&mut self, address: SymbolicValue<'l>) -> u16 {
        let SymbolicValue::Known(address) = address else {
            self.effects.target = Some(address);
            return 0;
        };
        address
    }

    fn undefined_flag(&mut self, flag: SymbolicValue<'l>) -> SymbolicValue<'l> {
        let logic = self.access.logic;
        SymbolicValue::of(logic, &logic.circuit.havoc(1, &[flag.wire()]))
    }
}
