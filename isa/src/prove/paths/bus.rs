//! What the processor runs on, for one step of one state.

use super::{Access, Halt, Memory, OrHalt, Path};
use crate::emulate::processor::Host;
use crate::prove::logic::{SymbolicInt, SymbolicValue, Wire};

/// What a step has been told so far. To go another way, the step is taken again with the same.
#[derive(Clone, Default)]
pub struct Responses<'l> {
    bytes: Vec<SymbolicValue<'l>>,
    conditions: Vec<bool>,
}

/// A way that the step has not taken. No instruction writes before it chooses its way.
pub struct UntakenWay<'l> {
    pub path: Path,
    pub memory: Memory<'l>,
    pub responses: Responses<'l>,
}

#[derive(Default)]
pub struct Effects<'l> {
    pub untaken_ways: Vec<UntakenWay<'l>>,
    pub written: Vec<SymbolicInt>,
    /// What is to go into PC, if that is not known.
    pub target: Option<SymbolicValue<'l>>,
    pub halt: Option<Halt>,
}

pub struct Bus<'a, 'l> {
    pub access: Access<'a, 'l>,
    memory: &'a mut Memory<'l>,
    stack: u16,
    responses: Responses<'l>,
    /// How many of the responses have been given.
    bytes_read: usize,
    conditions_asked: usize,
    pub effects: Effects<'l>,
}

impl<'a, 'l> Bus<'a, 'l> {
    pub fn new(
        access: Access<'a, 'l>,
        memory: &'a mut Memory<'l>,
        stack: u16,
        responses: Responses<'l>,
    ) -> Self {
        Self {
            access,
            memory,
            stack,
            responses,
            bytes_read: 0,
            conditions_asked: 0,
            effects: Effects::default(),
        }
    }

    /// The processor cannot be stopped, so after a halt it ends its step on nothing.
    fn unless_halted<T>(&mut self, act: impl FnOnce(&mut Self) -> OrHalt<T>) -> Option<T> {
        if self.effects.halt.is_some() {
            return None;
        }
        act(self).map_err(|halt| self.effects.halt = Some(halt)).ok()
    }
}

impl<'l> Host<SymbolicValue<'l>> for Bus<'_, 'l> {
    fn read(&mut self, address: SymbolicValue<'l>) -> SymbolicValue<'l> {
        if self.bytes_read == self.responses.bytes.len() {
            let byte = self.unless_halted(|bus| bus.memory.read(&mut bus.access, address));
            self.responses.bytes.push(byte.unwrap_or(SymbolicValue::Known(0)));
        }
        self.bytes_read += 1;
        self.responses.bytes[self.bytes_read - 1]
    }

    fn touch(&mut self, _: SymbolicValue<'l>) {}

    fn write(&mut self, address: SymbolicValue<'l>, byte: SymbolicValue<'l>) {
        let (stack, always) = (self.stack, Wire::ONE);
        let address = self
            .unless_halted(|bus| bus.memory.write(&mut bus.access, [address, byte], always, stack));
        self.effects.written.extend(address);
    }

    fn holds(&mut self, condition: SymbolicValue<'l>) -> bool {
        if let SymbolicValue::Known(bit) = condition {
            return bit != 0;
        }
        if self.conditions_asked == self.responses.conditions.len() {
            let Access { inquiry, path, .. } = &mut self.access;
            let mut responses = self.responses.clone();
            responses.conditions.push(false);
            let other = inquiry.narrowed(*path, !condition.wire());
            if self.effects.halt.is_none() {
                self.effects.untaken_ways.push(UntakenWay {
                    path: other,
                    memory: self.memory.clone(),
                    responses,
                });
            }
            *path = inquiry.narrowed(*path, condition.wire());
            self.responses.conditions.push(true);
        }
        self.conditions_asked += 1;
        self.responses.conditions[self.conditions_asked - 1]
    }

    fn target(&mut self, address: SymbolicValue<'l>) -> u16 {
        let SymbolicValue::Known(address) = address else {
            self.effects.target = Some(address);
            return 0;
        };
        address
    }

    fn doubt(&mut self, flag: SymbolicValue<'l>) -> SymbolicValue<'l> {
        let logic = self.access.inquiry.logic;
        SymbolicValue::of(logic, &logic.circuit.havoc(1, &[flag.wire()]))
    }
}
