//! Registers and memory, as the statements of a proof read and set them.

use super::spread;
use crate::cpu::Register::{D, Pc, W};
use crate::emulate::processor::Value;
use crate::prove::logic::{Logic, Number, Term, Wire};
use crate::prove::paths::{Actor, Effort, Halt, Merging, OrHalt, Reason, State, World, if_reached};
use crate::testing::RegisterOrFlag;
use crate::testing::notes::Spread;
use crate::testing::number::fitting;

/// Some bytes of memory in a row.
#[derive(Clone)]
pub struct ByteRange {
    pub start: Number,
    pub end: Number,
}

/// Bytes, of which only so many count.
pub struct List<'l> {
    pub bytes: Vec<Term<'l>>,
    pub length: Number,
}

/// One state, and what it needs to be read or changed.
pub struct Places<'a, 'l> {
    pub world: &'a mut World<'l>,
    pub state: &'a mut State<'l>,
}

impl<'l> Places<'_, 'l> {
    #[inline(always)]
    pub fn logic(&self) -> &'l Logic {
        self.world.inquiry.logic
    }

    pub fn rule_out(&self, failure: Wire, what: &'static str) -> OrHalt {
        self.world.inquiry.rule_out(self.state.path, failure, what)
    }

    /// The same number, which must be within these bounds.
    pub fn confined(
        &self,
        number: &Number,
        [least, most]: [i64; 2],
        what: &'static str,
    ) -> OrHalt<Number> {
        let logic = self.logic();
        self.rule_out(number.less(logic, &Number::known(least)), what)?;
        self.rule_out(Number::known(most).less(logic, number), what)?;
        Ok(number.within(logic, least, most))
    }

    /// The value of a number that must be the same for all inputs.
    pub fn known(&self, number: &Number, name: &'static str) -> OrHalt<i64> {
        let varies = || Halt::undecided(Reason::Varies(name), number.deciders(self.logic()));
        self.tightened(number).value().ok_or_else(varies)
    }

    pub fn spread_to_print(&mut self, number: &Number) -> OrHalt<Spread> {
        let World { inquiry, merging, .. } = &mut *self.world;
        inquiry.check_reached(self.state.path, Effort::Share)?;
        let spread = spread(inquiry, self.state.path.wire, number);
        // Another attempt may find the true bounds.
        let deciders = number.deciders(inquiry.logic);
        match spread.0.iter().all(|end| end.is_reached) {
            false if *merging == Merging::EagerOnTrial && !inquiry.rests_on_guess(&deciders) => {
                Err(inquiry.too_hard(&deciders))
            }
            _ => Ok(spread),
        }
    }

    /// Does something for the inputs that make a wire 1. `None` if there are none.
    pub fn given<T>(
        &mut self,
        condition: Wire,
        act: impl FnOnce(&mut Self) -> OrHalt<T>,
    ) -> OrHalt<Option<T>> {
        let outer = self.state.path;
        self.state.path = self.world.inquiry.narrowed(outer, condition);
        let outcome = if_reached(act(self));
        self.state.path = outer;
        outcome
    }

    pub fn register(&self, register: RegisterOrFlag) -> Number {
        let registers = &self.state.processor.registers;
        match register {
            RegisterOrFlag::Q => {
                let words = [registers.get(W).row(), registers.get(D).row()];
                Number::unsigned(words.as_flattened())
            }
            _ => Number::of_term(register.get(registers)),
        }
    }

    pub fn set_register(&mut self, register: RegisterOrFlag, number: &Number) -> OrHalt {
        let (logic, bits) = (self.logic(), register.bits());
        let what = "only `call` sets `pc`";
        self.rule_out(Wire::known(register == RegisterOrFlag::Named(Pc)), what)?;
        self.check_fit(number, bits)?;
        if register == RegisterOrFlag::Md {
            self.state.processor.registers.md = self.known(number, "`md`")? as u8;
            return Ok(());
        }
        let low = self.term(number, bits.min(16) as usize);
        let registers = &mut self.state.processor.registers;
        register.set(registers, low);
        if register == RegisterOrFlag::Q {
            registers.set(D, number.field(logic, 16, 16));
        }
        Ok(())
    }

    pub fn check_fit(&self, number: &Number, bits: u32) -> OrHalt {
        self.confined(number, fitting(bits), "a value does not fit its place").map(drop)
    }

    pub fn peek(&mut self, start: &Number, offset: i64) -> OrHalt<Term<'l>> {
        let address = self.address(start, offset);
        self.state.memory.read(&mut self.world.access(self.state.path, Actor::Statement), address)
    }

    /// Where `when` is 1.
    pub fn poke(&mut self, start: &Number, offset: i64, byte: Term<'l>, when: Wire) -> OrHalt {
        let address = self.address(start, offset);
        let next_push = self.state.stack().unwrap_or_default().wrapping_sub(1);
        let poked = self.given(when, |Self { world, state }| {
            state.memory.write(
                &mut world.access(state.path, Actor::Statement),
                [address, byte],
                when,
                next_push,
            )
        });
        poked.map(drop)
    }

    pub fn peek_all(&mut self, start: &Number, length: Number) -> OrHalt<List<'l>> {
        let mut bytes = Vec::new();
        for offset in 0..length.most {
            let byte = self.given(self.counts(offset, &length), |this| this.peek(start, offset))?;
            bytes.push(byte.unwrap_or(Term::Known(0)));
        }
        Ok(List { bytes, length })
    }

    pub fn poke_all(&mut self, start: &Number, List { bytes, length }: &List<'l>) -> OrHalt {
        for (offset, &byte) in (0..).zip(bytes) {
            self.poke(start, offset, byte, self.counts(offset, length))?;
        }
        Ok(())
    }

    /// Whether an offset is within a length.
    pub fn counts(&self, offset: i64, length: &Number) -> Wire {
        Number::known(offset).less(self.logic(), length)
    }

    pub fn length(&self, ByteRange { start, end }: &ByteRange) -> Number {
        self.tightened(&end.minus(self.logic(), start).number)
    }

    pub fn address(&self, start: &Number, offset: i64) -> Term<'l> {
        self.term(start, 16).plus(Term::Known(offset as u16))
    }

    /// Its low bits. A number's bounds hold only on its path, so a term can seldom have them.
    pub fn term(&self, number: &Number, width: usize) -> Term<'l> {
        let term = number.field(self.logic(), 0, width);
        match self.state.path.wire == Wire::ONE && number.least >= 0 && number.most >> width == 0 {
            true => term.within([number.least as u16, number.most as u16]),
            false => term,
        }
    }

    /// The same, with the bounds that it has on this path.
    fn tightened(&self, number: &Number) -> Number {
        if number.value().is_some() {
            return number.clone();
        }
        let [least, most] = spread(&self.world.inquiry, self.state.path.wire, number).0;
        number.within(self.logic(), least.value, most.value)
    }
}
