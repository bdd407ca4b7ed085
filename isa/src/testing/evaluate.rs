//! Evaluating the expressions of a test, and reading and setting its registers and memory.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::constants::{Constants, FormulaError};
use super::inputs::{InputGenerator, Supplier};
use super::labels::Labels;
use super::number::{TrackedInt, fitting, shown};
use super::problem::{Outcome, Problem, fail, fail_at, too_wide};
use super::stopwatch::Stopwatch;
use super::subject::ReadyTest;
use super::{
    AddressRange, BinaryOp, ByteSource, Claim, Comparison, Expression, Place, RegisterOrFlag, Site,
    Subject, Test, Type,
};
use crate::cpu::Register::{D, Pc, W};
use crate::emulate::machine::{CallRecord, Finding, Machine, Memory, make_arbitrary};
use crate::emulate::processor::Value;
use crate::emulate::unset::{Tracked, Use};
use crate::program::image::Symbol;
use crate::prove::cost::nanoseconds as ns;

/// All that an expression can see.
pub struct TestState<'a> {
    pub test: &'a Test,
    pub subject: &'a Subject<'a>,
    /// The values of the symbols that the test mentions.
    symbols: &'a [Symbol],
    pub labels: Labels<'a>,
    pub machine: Machine<Tracked>,
    pub constants: Constants,
    pub variables: Box<[TrackedInt]>,
    /// The variables that are in scope. After a failure they stay as they were, to be shown.
    pub scope: Vec<usize>,
    /// The generator of inputs, which the machine's ports share.
    pub inputs: Rc<RefCell<InputGenerator>>,
    pub last_call: Option<LastCall>,
    /// The first use of an unset value in the current statement, until it is reported.
    pub finding: Option<Finding>,
    /// How many bytes of lists have been handled. They count against the budget.
    pub bytes_handled: u64,
    pub stopwatch: Stopwatch,
}

pub struct LastCall {
    pub cycles: u64,
    /// The record of the call, if the test has any [`Claim`].
    pub record: Option<CallRecord>,
    /// The memory before the call, if the test asks whether any of it is kept.
    pub memory: Option<Box<Memory>>,
}

/// What makes a [`Claim`] false.
pub enum Breach {
    Register(RegisterOrFlag),
    Byte(u16),
}

impl<'a> TestState<'a> {
    /// The state at the start of a run, on a fresh machine.
    pub fn new(
        ready @ ReadyTest { test, subject, symbols }: ReadyTest<'a>,
        inputs: InputGenerator,
        stopwatch: Stopwatch,
    ) -> Self {
        let (mut machine, inputs) = (subject.machine(), Rc::new(RefCell::new(inputs)));
        make_arbitrary(machine.registers_mut(), &test.mentions.kept_registers);
        let shared = Rc::clone(&inputs);
        let noise = move |address| shared.borrow_mut().draw(Supplier::Port(address), 0, 0xFF) as u8;
        machine.set_noise(Box::new(noise));
        Self {
            test,
            subject,
            symbols,
            labels: ready.labels(),
            machine,
            constants: Constants::default(),
            variables: vec![TrackedInt::known(0); test.mentions.variables.len()].into(),
            scope: Vec::new(),
            inputs,
            last_call: None,
            finding: None,
            bytes_handled: 0,
            stopwatch,
        }
    }

    pub fn number(&mut self, expression: &Expression) -> Outcome<TrackedInt> {
        self.stopwatch.elapsed += ns::EXPRESSION;
        let worked_out = match expression {
            Expression::Number(number) => return Ok(TrackedInt::known(*number)),
            Expression::Variable { index, .. } => return Ok(self.variables[*index]),
            Expression::Symbol(index) => match self.constants.value(&self.symbols[*index].value) {
                Ok(value) => return Ok(TrackedInt::known(value as i64)),
                Err(FormulaError::Needs(id)) => return Problem::Unresolved(id).fail(),
                Err(FormulaError::DividesByZero) => None,
            },
            Expression::Place(place) => return self.read(place),
            Expression::Cycles => match &self.last_call {
                Some(call) => return Ok(TrackedInt::known(call.cycles as i64)),
                None => return fail("`cycles` counts the last call, and there is none yet".into()),
            },
            Expression::Any(index, range) => return self.draw(*index, range),
            Expression::Claim(claim, site, _) => return self.claim(claim, *site),
            Expression::Unary(operator, operand) => self.number(operand)?.unary(*operator),
            Expression::Binary(operator @ (BinaryOp::And | BinaryOp::Or), sides) => {
                return self.connect(*operator, sides);
            }
            Expression::Binary(operator, sides) => {
                let (left, right) = (self.number(&sides[0])?, self.number(&sides[1])?);
                if left.is_wide() || right.is_wide() {
                    self.stopwatch.elapsed += ns::WIDE_OPERATION;
                }
                left.binary(*operator, right)
            }
            Expression::Compare(comparison, sides, _) => {
                return Ok(self.number(&sides[0])?.compare(*comparison, self.number(&sides[1])?));
            }
            Expression::Holds(sides, _) => return self.holds(sides),
            Expression::If(parts) => {
                let condition = self.number(&parts[0])?;
                let chosen = self.number(&parts[if condition.value != 0 { 1 } else { 2 }])?;
                let is_bit = condition.unset != 0 && expression.ty() == Type::Condition;
                return Ok(chosen.chosen_by(condition, if is_bit { 1 } else { -1 }));
            }
        };
        match worked_out {
            Some(number) => Ok(number),
            None => fail("this divides by zero, or overflows 128 bits".to_owned()),
        }
    }

    /// Evaluates an expression for a statement that cannot use a wide value.
    pub fn narrow(&mut self, expression: &Expression) -> Outcome<TrackedInt> {
        match self.number(expression)? {
            number if number.is_wide() => fail(format!(
                "{} is beyond an `i64`, and can only be computed with or compared",
                shown(number.exact())
            )),
            number => Ok(number),
        }
    }

    /// Evaluates an expression whose value decides something. It is a finding if any of its bits is
    /// unset.
    pub fn decide(&mut self, expression: &Expression, used: Use) -> Outcome<i64> {
        let number = self.narrow(expression)?;
        if number.unset != 0 && self.finding.is_none() {
            self.finding = Some(Finding::Unset(number.origin(), used));
        }
        Ok(number.value)
    }

    pub fn address(&mut self, expression: &Expression) -> Outcome<u16> {
        match self.decide(expression, Use::Address)? {
            address @ 0..=0xFFFF => Ok(address as u16),
            other => fail(format!("{} is not an address", shown(other))),
        }
    }

    /// The addresses of a span, which is `implied` bytes long unless it has an end.
    pub fn extent(&mut self, span: &AddressRange, implied: usize) -> Outcome<Range<usize>> {
        let start = self.address(&span.start)? as usize;
        let Some(end) = &span.end else { return Ok(start..start + implied) };
        match self.decide(end, Use::Address)? {
            end if (start as i64..=0x1_0000).contains(&end) => Ok(start..end as usize),
            end => fail(format!("a range from {start} cannot end at {end}")),
        }
    }

    pub fn assign(&mut self, place: &Place, value: &Expression) -> Outcome {
        let number = self.number(value)?;
        match place {
            Place::Register(RegisterOrFlag::Named(Pc)) => {
                return fail("only `call` sets `pc`".into());
            }
            Place::Register(register) => {
                let bits = register.bits();
                check_fit(number, bits)?;
                let registers = self.machine.registers_mut();
                register.write(registers, number.field(0, ((1u64 << bits) - 1) as u16));
                if let RegisterOrFlag::Q = register {
                    registers.set(D, number.field(16, 0xFFFF));
                }
            }
            Place::Byte(address) => {
                let address = self.address(address)?;
                self.machine.memory_mut().poke(address, byte(number)?);
            }
            Place::Word(address) => {
                let address = self.address(address)?;
                check_fit(number, 16)?;
                self.machine.memory_mut().poke(address, number.field(8, 0xFF));
                self.machine.memory_mut().poke(address.wrapping_add(1), number.field(0, 0xFF));
            }
        }
        Ok(())
    }

    pub fn assign_bytes(&mut self, span: &AddressRange, bytes: &ByteSource) -> Outcome {
        let (addresses, bytes) = self.range_and_bytes(span, bytes)?;
        if addresses.len() != bytes.len() {
            let (room, count) = (addresses.len(), bytes.len());
            return fail(format!("the range has {room} bytes, and the list {count}"));
        }
        self.stopwatch.elapsed +=
            ns::RANGE * (self.machine.memory().rom().len() * bytes.len()) as u64;
        for (address, byte) in addresses.zip(bytes) {
            self.machine.memory_mut().poke(address as u16, byte);
        }
        Ok(())
    }

    /// The two sides of a comparison of bytes: what memory holds, and what is expected.
    pub fn both_lists(
        &mut self,
        (span, bytes): &(AddressRange, ByteSource),
    ) -> Outcome<[Vec<Tracked>; 2]> {
        let (addresses, expected) = self.range_and_bytes(span, bytes)?;
        Ok([self.peek_all(addresses)?, expected])
    }

    pub fn record(&self, site: Site) -> Outcome<&CallRecord> {
        match &self.last_call {
            Some(LastCall { record: Some(record), .. }) => Ok(record),
            _ => fail_at(site, "this is about the last call, and there is none yet".to_owned()),
        }
    }

    /// Each register that makes a claim false, and the first byte that does.
    pub fn breaches(&mut self, claim: &Claim, site: Site) -> Outcome<Vec<Breach>> {
        let (registers, spans) = match claim {
            Claim::Stack => return Ok(Vec::new()),
            Claim::Keeps { registers, memory } => (&registers[..], memory),
            Claim::WritesOnly(allowed) => (&[][..], allowed),
        };
        let extents: Vec<_> =
            spans.iter().map(|span| self.extent(span, 1)).collect::<Outcome<_>>()?;
        let (record, now) = (self.record(site)?, self.machine.registers());
        let changed = registers.iter().filter_map(|&register| record.changed(register, now));
        let mut breaches: Vec<_> = changed.map(Breach::Register).collect();
        let byte = match claim {
            Claim::Keeps { .. } => self.first_change(&extents),
            _ => {
                let is_stray = |at: u16| !extents.iter().any(|it| it.contains(&at.into()));
                let (stray, written) = (record.first_write(is_stray), record.bytes_written());
                self.count_bytes(written);
                self.stopwatch.elapsed += ns::RANGE * (written * extents.len()) as u64;
                stray
            }
        };
        breaches.extend(byte.map(Breach::Byte));
        Ok(breaches)
    }

    pub fn count_bytes(&mut self, count: usize) {
        self.bytes_handled += count as u64;
        self.stopwatch.elapsed += ns::BYTE * count as u64;
    }

    /// Like [`Self::count_bytes`], for bytes that are only passed over, which takes far less time.
    pub fn count_passed_bytes(&mut self, count: usize) {
        self.bytes_handled += count as u64;
        self.stopwatch.elapsed += ns::PASSED_BYTE * count as u64;
    }

    fn claim(&mut self, claim: &Claim, site: Site) -> Outcome<TrackedInt> {
        Ok(TrackedInt::known(match claim {
            Claim::Stack => self.record(site)?.stack().into(),
            _ => self.breaches(claim, site)?.is_empty().into(),
        }))
    }

    /// The first byte in some ranges that is not what it was before the last call.
    fn first_change(&mut self, extents: &[Range<usize>]) -> Option<u16> {
        self.count_passed_bytes(extents.iter().map(Range::len).sum());
        let (now, before) = (self.machine.memory(), self.last_call.as_ref()?.memory.as_ref()?);
        let mut suspects = extents.iter().flat_map(|it| now.possible_changes(before, it.clone()));
        suspects.find(|&address| {
            self.stopwatch.elapsed += ns::SUSPECT_BYTE;
            match (now.peek(address), before.peek(address)) {
                (Some(now), Some(before)) => !now.is_still(before),
                (now, before) => now.is_some() || before.is_some(),
            }
        })
    }

    /// Evaluates `&&` or `||`.
    fn connect(
        &mut self,
        operator: BinaryOp,
        [left, right]: &[Expression; 2],
    ) -> Outcome<TrackedInt> {
        let left = self.number(left)?;
        let right = match (left.value != 0) == matches!(operator, BinaryOp::Or) {
            false => self.number(right)?,
            true if left.unset == 0 => return Ok(left),
            // The right side cannot change the value, but it may settle a result that is unset.
            true => self.number(right).unwrap_or(left),
        };
        Ok(left.binary(operator, right).unwrap_or(left))
    }

    fn holds(&mut self, sides: &(AddressRange, ByteSource)) -> Outcome<TrackedInt> {
        let [actual, expected] = self.both_lists(sides)?;
        self.stopwatch.elapsed += 2 * ns::BYTE * actual.len() as u64;
        let mut all = TrackedInt::known((actual.len() == expected.len()).into());
        for (&left, &right) in actual.iter().zip(&expected) {
            let same = TrackedInt::of(left).compare(Comparison::Equal, TrackedInt::of(right));
            all = all.binary(BinaryOp::And, same).unwrap_or(all);
        }
        Ok(all)
    }

    fn draw(&mut self, index: usize, [start, end]: &[Expression; 2]) -> Outcome<TrackedInt> {
        let (start, end) = (self.decide(start, Use::Branch)?, self.decide(end, Use::Branch)?);
        if start >= end {
            let message =
                format!("the range {start}..{end} is empty, so `any` has no value to give");
            return fail_at(self.test.mentions.inputs[index].1, message);
        }
        self.stopwatch.elapsed += ns::DRAW;
        Ok(TrackedInt::known(self.inputs.borrow_mut().draw(Supplier::Any(index), start, end - 1)))
    }

    fn read(&mut self, place: &Place) -> Outcome<TrackedInt> {
        Ok(match place {
            Place::Register(RegisterOrFlag::Q) => {
                let registers = self.machine.registers();
                TrackedInt::of(registers.get(D)).above(TrackedInt::of(registers.get(W)))
            }
            Place::Register(register) => TrackedInt::of(register.read(self.machine.registers())),
            Place::Byte(address) => {
                let address = self.address(address)?;
                TrackedInt::of(self.peek(address)?)
            }
            Place::Word(address) => {
                let address = self.address(address)?;
                let (high, low) = (self.peek(address)?, self.peek(address.wrapping_add(1))?);
                TrackedInt::of(Tracked::join(high, low))
            }
        })
    }

    fn peek(&self, address: u16) -> Outcome<Tracked> {
        match self.machine.memory().peek(address) {
            Some(byte) => Ok(byte),
            None => Problem::UnresolvedByte(address).fail(),
        }
    }

    fn peek_all(&mut self, addresses: Range<usize>) -> Outcome<Vec<Tracked>> {
        self.count_bytes(addresses.len());
        let mut bytes = Vec::with_capacity(addresses.len());
        for address in addresses {
            bytes.push(self.peek(address as u16)?);
        }
        Ok(bytes)
    }

    /// Evaluates both sides of `bytes[span] = bytes` or of `==`. A side with no length takes that
    /// of the other.
    fn range_and_bytes(
        &mut self,
        span: &AddressRange,
        bytes: &ByteSource,
    ) -> Outcome<(Range<usize>, Vec<Tracked>)> {
        let own = self.extent(span, 0)?;
        let mut list = Vec::new();
        match bytes {
            ByteSource::List(items) => {
                for item in items {
                    list.push(byte(self.number(item)?)?);
                }
            }
            ByteSource::Each(item) => {
                for _ in own.clone() {
                    list.push(byte(self.number(item)?)?);
                }
            }
            ByteSource::Memory(other) => {
                let addresses = self.extent(other, own.len())?;
                list = self.peek_all(addresses)?;
            }
        }
        self.count_bytes(list.len());
        Ok((if span.end.is_some() { own } else { own.start..own.start + list.len() }, list))
    }
}

fn check_fit(number: TrackedInt, bits: u32) -> Outcome {
    let ([least, most], value) = (fitting(bits), number.value);
    if value >= least && value <= most { Ok(()) } else { fail(too_wide(number.exact(), bits)) }
}

fn byte(number: TrackedInt) -> Outcome<Tracked> {
    check_fit(number, 8)?;
    Ok(number.field(0, 0xFF))
}
