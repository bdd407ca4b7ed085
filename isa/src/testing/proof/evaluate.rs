//! Symbolic evaluation of the expressions of a proof.

use super::claims::{about_last_call, keeps, writes_only};
use super::draws::Draws;
use super::operators::{binary, compare, unary};
use super::places::{ByteRange, List, Places};
use super::timing::compare_timing;
use super::value_range;
use crate::emulate::processor::Value;
use crate::program::image::Symbol;
use crate::prove::cost;
use crate::prove::logic::{Answer, Checked, SymbolicInt, SymbolicValue, Wire};
use crate::prove::symbolic::{Effort, ExecutionLog, OrHalt, charge, if_feasible};
use crate::testing::constants::Constants;
use crate::testing::{AddressRange, BinaryOp, ByteSource, Claim, Comparison, Expression, Place};

/// The value of `cycles` or `stack()` in the current assert. A failure reports its bounds.
pub struct Measure {
    pub name: &'static str,
    pub number: SymbolicInt,
}

pub struct Evaluator<'a, 'p, 'l> {
    pub places: Places<'a, 'l>,
    pub log: &'a ExecutionLog,
    pub symbols: &'a [Symbol],
    pub constants: &'a Constants,
    pub draws: &'a mut Draws<'p>,
    pub measures: &'a mut Vec<Measure>,
}

impl<'l> Evaluator<'_, '_, 'l> {
    pub fn number(&mut self, expression: &Expression) -> OrHalt<SymbolicInt> {
        let logic = self.places.logic;
        charge(self.places.budget, cost::EXPRESSION)?;
        let Checked { number, fails } = match expression {
            Expression::Number(number) => return Ok(SymbolicInt::known(*number)),
            Expression::Variable { index, .. } => {
                return Ok(self.places.state.variables[*index].clone());
            }
            Expression::Symbol(index) => Checked::known(
                self.constants.value(&self.symbols[*index].value).ok().map(i64::from),
            ),
            Expression::Place(place) => return self.read(place),
            Expression::Cycles => {
                let cycles = about_last_call(&mut self.places, |_, call| Ok(call.cycles(logic)))?;
                return Ok(self.measure("cycles", cycles));
            }
            Expression::Any(index, range) => return self.draw(*index, range),
            Expression::Claim(claim, ..) => return self.claim(claim),
            Expression::Unary(operator, operand) => unary(logic, *operator, &self.number(operand)?),
            Expression::Binary(operator, sides) => self.operation(*operator, sides)?,
            Expression::Compare(comparison, sides, _) => {
                return self.comparison(*comparison, sides).map(SymbolicInt::of_bit);
            }
            Expression::Holds(sides, _) => {
                let all = self.byte_equalities(sides)?.into_iter();
                return Ok(SymbolicInt::of_bit(
                    all.fold(Wire::ONE, |all, it| logic.circuit.and(all, it)),
                ));
            }
            Expression::If(parts) => return self.choice(parts),
        };
        self.places.rule_out(fails, "an expression has no value")?;
        Ok(number)
    }

    /// Evaluates an expression for a statement that cannot use a wide value.
    pub fn narrow(&mut self, expression: &Expression) -> OrHalt<SymbolicInt> {
        let (logic, number) = (self.places.logic, self.number(expression)?);
        let narrow = number.cast(logic, 64, true);
        self.places.rule_out(!narrow.equals(logic, &number), "a value is beyond an `i64`")?;
        Ok(narrow)
    }

    pub fn condition(&mut self, expression: &Expression) -> OrHalt<Wire> {
        Ok(self.number(expression)?.is_true(self.places.logic))
    }

    /// Proves a condition one conjunct at a time, since few inputs may bear on each.
    pub fn assert(&mut self, condition: &Expression) -> OrHalt {
        self.measures.clear();
        let parts = match condition {
            Expression::Binary(BinaryOp::And, sides) => {
                self.assert(&sides[0])?;
                return self.assert(&sides[1]);
            }
            Expression::Holds(sides, _) => self.byte_equalities(sides)?,
            _ => vec![self.condition(condition)?],
        };
        let Places { logic, solver, state, .. } = &self.places;
        let path = state.path.wire;
        if !self.measures.is_empty()
            && matches!(solver.ask(path, !parts[0], Effort::Quick), Answer::Unknown)
        {
            // The extremes of a measure are far easier to find than a failure. They stay among the
            // samples, where the query below looks first.
            for measure in self.measures.iter() {
                value_range(logic, solver, path, &measure.number);
            }
        }
        for part in parts {
            self.places.rule_out(!part, "the assertion is false")?;
        }
        Ok(())
    }

    pub fn address(&mut self, expression: &Expression) -> OrHalt<SymbolicInt> {
        let number = self.number(expression)?;
        self.places.confined(&number, [0, 0xFFFF], "a number is not an address")
    }

    /// Evaluates a span, which is `implied` bytes long unless it has an end.
    pub fn range(&mut self, span: &AddressRange, implied: &SymbolicInt) -> OrHalt<ByteRange> {
        const WHAT: &str = "a range has no valid end";
        let (logic, start) = (self.places.logic, self.address(&span.start)?);
        let Some(end) = &span.end else {
            return Ok(ByteRange { end: start.plus(logic, implied).number, start });
        };
        let end = self.number(end)?;
        let end = self.places.confined(&end, [0, 0x1_0000], WHAT)?;
        self.places.rule_out(end.less(logic, &start), WHAT)?;
        Ok(ByteRange { start, end })
    }

    pub fn assign(&mut self, place: &Place, value: &Expression) -> OrHalt {
        let number = self.number(value)?;
        let (address, bytes) = match place {
            Place::Register(register) => return self.places.set_register(*register, &number),
            Place::Byte(address) => (self.address(address)?, 1),
            Place::Word(address) => (self.address(address)?, 2),
        };
        self.places.check_fit(&number, 8 * bytes as u32)?;
        let value = self.places.value(&number, 8 * bytes);
        for (offset, &byte) in [value.high(), value.low()][2 - bytes..].iter().enumerate() {
            self.places.poke(&address, offset as i64, byte, Wire::ONE)?;
        }
        Ok(())
    }

    pub fn assign_bytes(&mut self, span: &AddressRange, bytes: &ByteSource) -> OrHalt {
        let (start, room, list) = self.range_and_bytes(span, bytes)?;
        let differs = !room.equals(self.places.logic, &list.length);
        self.places.rule_out(differs, "a range and a list differ in length")?;
        self.places.poke_all(&start, &list)
    }

    /// Evaluates an expression for the inputs that make `condition` 1. For other inputs the result
    /// may be anything. Gives `None` if there turn out to be no such inputs.
    fn number_given(
        &mut self,
        condition: Wire,
        expression: &Expression,
    ) -> OrHalt<Option<SymbolicInt>> {
        if condition == Wire::ZERO {
            return Ok(None);
        }
        let Places { solver, state, .. } = &mut self.places;
        let outer = state.path;
        state.path = solver.assume(outer, condition);
        let outcome = if_feasible(self.number(expression));
        self.places.state.path = outer;
        outcome
    }

    fn operation(
        &mut self,
        operator: BinaryOp,
        [left, right]: &[Expression; 2],
    ) -> OrHalt<Checked> {
        let (logic, left) = (self.places.logic, self.number(left)?);
        let is_needed = match operator {
            BinaryOp::And => left.is_true(logic),
            BinaryOp::Or => !left.is_true(logic),
            _ => return Ok(binary(logic, operator, &left, &self.number(right)?)),
        };
        let right = self.number_given(is_needed, right)?.unwrap_or(SymbolicInt::known(0));
        Ok(binary(logic, operator, &left, &right))
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        [left, right]: &[Expression; 2],
    ) -> OrHalt<Wire> {
        let (left, right) = (self.number(left)?, self.number(right)?);
        let timing = compare_timing(&self.places, self.draws, comparison, [&left, &right])?;
        Ok(timing.unwrap_or_else(|| compare(self.places.logic, comparison, &left, &right)))
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expression; 3]) -> OrHalt<SymbolicInt> {
        let condition = self.condition(condition)?;
        let mut cases = Vec::new();
        for (is_it, side) in [(condition, then), (!condition, otherwise)] {
            cases.extend(self.number_given(is_it, side)?.map(|number| (is_it, number)));
        }
        Ok(SymbolicInt::of_cases(self.places.logic, cases))
    }

    fn draw(&mut self, index: usize, [start, end]: &[Expression; 2]) -> OrHalt<SymbolicInt> {
        let (logic, start, end) = (self.places.logic, self.narrow(start)?, self.narrow(end)?);
        self.places.rule_out(!start.less(logic, &end), "the range of an `any` is empty")?;
        let last = end.minus(logic, &SymbolicInt::known(1)).number;
        let Places { solver, state, .. } = &mut self.places;
        self.draws.draw(logic, solver, state.path, index, [start, last])
    }

    fn read(&mut self, place: &Place) -> OrHalt<SymbolicInt> {
        Ok(SymbolicInt::of_value(match place {
            Place::Register(register) => return Ok(self.places.register(*register)),
            Place::Byte(address) => {
                let address = self.address(address)?;
                self.places.peek(&address, 0)?
            }
            Place::Word(address) => {
                let address = self.address(address)?;
                SymbolicValue::join(self.places.peek(&address, 0)?, self.places.peek(&address, 1)?)
            }
        }))
    }

    fn claim(&mut self, claim: &Claim) -> OrHalt<SymbolicInt> {
        let (logic, mut ranges) = (self.places.logic, Vec::new());
        if let Claim::Keeps { memory: spans, .. } | Claim::WritesOnly(spans) = claim {
            for span in spans {
                ranges.push(self.range(span, &SymbolicInt::known(1))?);
            }
        }
        let answer = about_last_call(&mut self.places, |places, call| match claim {
            Claim::Stack => Ok(call.stack(logic)),
            Claim::Keeps { registers, .. } => {
                keeps(places, call, registers, &ranges).map(SymbolicInt::of_bit)
            }
            Claim::WritesOnly(_) => {
                writes_only(places, self.log, call, &ranges).map(SymbolicInt::of_bit)
            }
        })?;
        Ok(if let Claim::Stack = claim { self.measure("stack()", answer) } else { answer })
    }

    fn measure(&mut self, name: &'static str, number: SymbolicInt) -> SymbolicInt {
        if self.measures.iter().all(|it| it.name != name) {
            self.measures.push(Measure { name, number: number.clone() });
        }
        number
    }

    /// The conjuncts of a comparison of bytes: that the lengths are equal, and then that each byte
    /// is.
    fn byte_equalities(&mut self, (span, bytes): &(AddressRange, ByteSource)) -> OrHalt<Vec<Wire>> {
        let (logic, (start, length, expected)) =
            (self.places.logic, self.range_and_bytes(span, bytes)?);
        let actual = self.places.peek_all(&start, length)?;
        let mut all = vec![actual.length.equals(logic, &expected.length)];
        for (offset, (left, &right)) in actual.bytes.iter().zip(&expected.bytes).enumerate() {
            let is_in_list = self.places.is_below(offset as i64, &actual.length);
            all.push(logic.circuit.or(!is_in_list, left.equals(right).wire()));
        }
        Ok(all)
    }

    /// Evaluates both sides of `bytes[span] = bytes` or of `==`, to the start and the length of the
    /// span, and the bytes. A side with no length takes that of the other.
    fn range_and_bytes(
        &mut self,
        span: &AddressRange,
        bytes: &ByteSource,
    ) -> OrHalt<(SymbolicInt, SymbolicInt, List<'l>)> {
        let own = self.range(span, &SymbolicInt::known(0))?;
        let length = self.places.length(&own);
        let list = match bytes {
            ByteSource::List(items) => {
                self.list(items.iter(), SymbolicInt::known(items.len() as i64))?
            }
            ByteSource::Each(item) => self.list(std::iter::repeat(item), length.clone())?,
            ByteSource::Memory(other) => {
                let range = self.range(other, &length)?;
                let length =
                    if other.end.is_some() { self.places.length(&range) } else { length.clone() };
                self.places.peek_all(&range.start, length)?
            }
        };
        Ok((own.start, if span.end.is_some() { length } else { list.length.clone() }, list))
    }

    fn list<'e>(
        &mut self,
        items: impl Iterator<Item = &'e Expression>,
        length: SymbolicInt,
    ) -> OrHalt<List<'l>> {
        let mut bytes = Vec::new();
        for (offset, item) in (0..length.most).zip(items) {
            let is_in_list = self.places.is_below(offset, &length);
            let number = self.number_given(is_in_list, item)?.unwrap_or(SymbolicInt::known(0));
            self.places.given(is_in_list, |places| places.check_fit(&number, 8))?;
            bytes.push(number.field(self.places.logic, 0, 8));
        }
        Ok(List { bytes, length })
    }
}
