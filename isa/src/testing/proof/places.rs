//! Registers and memory, as the statements of a proof read and set them.

use super::value_range;
use crate::cpu::Register::{D, Pc, W};
use crate::emulate::processor::Value;
use crate::prove::logic::{Budget, Logic, SymbolicInt, SymbolicValue, Wire};
use crate::prove::symbolic::{
    Access, Actor, BaseMemory, Effort, Halt, MergeStrategy, OrHalt, Reason, SharedState, Solver,
    State, SymbolicMemory, if_feasible,
};
use crate::testing::RegisterOrFlag;
use crate::testing::number::fitting;
use crate::testing::observations::ValueRange;

/// The addresses `start..end`.
#[derive(Clone)]
pub struct ByteRange {
    pub start: SymbolicInt,
    pub end: SymbolicInt,
}

/// A list with a symbolic length. Only the first `length` of `bytes` belong to it.
pub struct List<'l> {
    pub bytes: Vec<SymbolicValue<'l>>,
    pub length: SymbolicInt,
}

/// One state, and the parts of the executor that are needed to read or change it.
pub struct Places<'a, 'l> {
    pub logic: &'l Logic,
    pub budget: &'l Budget,
    pub solver: &'a mut Solver<'l>,
    pub base: &'a mut BaseMemory<'l>,
    pub state: &'a mut State<'l>,
}

impl<'a, 'l> Places<'a, 'l> {
    pub fn new(shared: &'a mut SharedState<'l>, state: &'a mut State<'l>) -> Self {
        let SharedState { logic, budget, solver, base, .. } = shared;
        Self { logic, budget, solver, base, state }
    }

    pub fn rule_out(&self, failure: Wire, what: &'static str) -> OrHalt {
        self.solver.rule_out(self.state.path, failure, what)
    }

    /// Proves that a number is within these bounds, and gives it with the bounds narrowed. `what`
    /// describes the failure.
    pub fn confined(
        &self,
        number: &SymbolicInt,
        [least, most]: [i64; 2],
        what: &'static str,
    ) -> OrHalt<SymbolicInt> {
        let logic = self.logic;
        self.rule_out(number.less(logic, &SymbolicInt::known(least)), what)?;
        self.rule_out(SymbolicInt::known(most).less(logic, number), what)?;
        Ok(number.within(logic, least, most))
    }

    /// The value of a number that must be the same for all inputs on the path.
    pub fn known(&self, number: &SymbolicInt, name: &'static str) -> OrHalt<i64> {
        let varies = || Halt::undecided(Reason::Varies(name), number.dependencies(self.logic));
        self.tightened(number).value().ok_or_else(varies)
    }

    /// The least and the greatest value of a number, for `print`.
    pub fn range_to_print(
        &self,
        number: &SymbolicInt,
        merging: MergeStrategy,
    ) -> OrHalt<ValueRange> {
        let (logic, solver) = (self.logic, &*self.solver);
        solver.check_feasible(self.state.path, Effort::Half)?;
        let value_range = value_range(logic, solver, self.state.path.wire, number);
        // A pass with another merge strategy may find the exact bounds.
        let dependencies = number.dependencies(logic);
        match value_range.0.iter().all(|end| end.is_reached) {
            false
                if merging == MergeStrategy::EagerOnTrial
                    && !solver.depends_on_havoc(&dependencies) =>
            {
                Err(solver.too_hard(&dependencies))
            }
            _ => Ok(value_range),
        }
    }

    /// Runs `act` under the assumption that `condition` is 1. Gives `None` if that turns out to be
    /// infeasible.
    pub fn given<T>(
        &mut self,
        condition: Wire,
        act: impl FnOnce(&mut Self) -> OrHalt<T>,
    ) -> OrHalt<Option<T>> {
        let outer = self.state.path;
        self.state.path = self.solver.assume(outer, condition);
        let outcome = if_feasible(act(self));
        self.state.path = outer;
        outcome
    }

    pub fn register(&self, register: RegisterOrFlag) -> SymbolicInt {
        let registers = &self.state.processor.registers;
        match register {
            RegisterOrFlag::Q => {
                let words = [registers.get(W).bits(), registers.get(D).bits()];
                SymbolicInt::unsigned(words.as_flattened())
            }
            _ => SymbolicInt::of_value(register.get(registers)),
        }
    }

    pub fn set_register(&mut self, register: RegisterOrFlag, number: &SymbolicInt) -> OrHalt {
        let (logic, bits) = (self.logic, register.bits());
        let what = "only `call` sets `pc`";
        self.rule_out(Wire::known(register == RegisterOrFlag::Named(Pc)), what)?;
        self.check_fit(number, bits)?;
        if register == RegisterOrFlag::Md {
            // Having been seen to fit, a wide number is the same in fewer bits.
            let number = &number.cast(logic, 16, true);
            self.state.processor.registers.md = self.known(number, "`md`")? as u8;
            return Ok(());
        }
        let low = self.value(number, bits.min(16) as usize);
        let registers = &mut self.state.processor.registers;
        register.set(registers, low);
        if register == RegisterOrFlag::Q {
            registers.set(D, number.field(logic, 16, 16));
        }
        Ok(())
    }

    pub fn check_fit(&self, number: &SymbolicInt, bits: u32) -> OrHalt {
        self.confined(number, fitting(bits), "a value does not fit its place").map(drop)
    }

    pub fn peek(&mut self, start: &SymbolicInt, offset: i64) -> OrHalt<SymbolicValue<'l>> {
        let address = self.address(start, offset);
        let (memory, mut access) = self.memory_access();
        memory.read(&mut access, address)
    }

    /// Writes a byte, for the inputs that make `when` 1.
    pub fn poke(
        &mut self,
        start: &SymbolicInt,
        offset: i64,
        byte: SymbolicValue<'l>,
        when: Wire,
    ) -> OrHalt {
        let address = self.address(start, offset);
        let next_push = self.state.stack().unwrap_or_default().wrapping_sub(1);
        let poked = self.given(when, |places| {
            let (memory, mut access) = places.memory_access();
            memory.write(&mut access, [address, byte], when, next_push)
        });
        poked.map(drop)
    }

    pub fn peek_all(&mut self, start: &SymbolicInt, length: SymbolicInt) -> OrHalt<List<'l>> {
        let mut bytes = Vec::new();
        for offset in 0..length.most {
            let byte =
                self.given(self.is_below(offset, &length), |this| this.peek(start, offset))?;
            bytes.push(byte.unwrap_or(SymbolicValue::Known(0)));
        }
        Ok(List { bytes, length })
    }

    pub fn poke_all(&mut self, start: &SymbolicInt, List { bytes, length }: &List<'l>) -> OrHalt {
        for (offset, &byte) in (0..).zip(bytes) {
            self.poke(start, offset, byte, self.is_below(offset, length))?;
        }
        Ok(())
    }

    /// Whether an offset is within a length.
    pub fn is_below(&self, offset: i64, length: &SymbolicInt) -> Wire {
        SymbolicInt::known(offset).less(self.logic, length)
    }

    pub fn length(&self, ByteRange { start, end }: &ByteRange) -> SymbolicInt {
        self.tightened(&end.minus(self.logic, start).number)
    }

    pub fn address(&self, start: &SymbolicInt, offset: i64) -> SymbolicValue<'l> {
        self.value(start, 16).plus(SymbolicValue::Known(offset as u16))
    }

    /// The low `width` bits of a number, as a value of the processor. The value takes the number's
    /// bounds only if every input is on this path, since they hold only there.
    pub fn value(&self, number: &SymbolicInt, width: usize) -> SymbolicValue<'l> {
        let value = number.field(self.logic, 0, width);
        match self.state.path.wire == Wire::ONE && number.least >= 0 && number.most >> width == 0 {
            true => value.within([number.least as u16, number.most as u16]),
            false => value,
        }
    }

    /// The memory of the state, and an access to it by a statement.
    fn memory_access(&mut self) -> (&mut SymbolicMemory<'l>, Access<'_, 'l>) {
        let Self { logic, budget, solver, base, state } = self;
        let (path, actor) = (state.path, Actor::Statement);
        (&mut state.memory, Access { logic, budget, solver, base, path, actor })
    }

    /// The same number, with the bounds that it has on this path.
    fn tightened(&self, number: &SymbolicInt) -> SymbolicInt {
        if number.value().is_some() {
            return number.clone();
        }
        let [least, most] = value_range(self.logic, self.solver, self.state.path.wire, number).0;
        number.within(self.logic, least.value, most.value)
    }
}
