//! The labels of banks that the statements of a test use as addresses.
//!
//! To the machine such a label is only a number, which reaches whichever bank is mapped in.

use super::{Action, BinaryOp, ByteSource, Expression, LoopValues, Place};
use crate::base::bank::{BankId, Banks, FarAddress};
use crate::emulate::machine::{Finding, Memory};
use crate::program::image::Symbol;

/// An address that is written as a label in a bank, or as an offset from one.
#[derive(Clone, Copy)]
struct Label {
    bank: BankId,
    /// The address of the label itself.
    address: u16,
    /// The offset from the label, as far as it is made of literals.
    offset: i64,
}

pub struct Labels<'a> {
    symbols: &'a [Symbol],
    banks: &'a Banks,
    /// The label that each variable holds, if any.
    variables: Vec<Option<Label>>,
}

impl<'a> Labels<'a> {
    pub fn new(symbols: &'a [Symbol], banks: &'a Banks, variables: usize) -> Self {
        Self { symbols, banks, variables: vec![None; variables] }
    }

    /// Takes note that a variable has been given a value.
    pub fn assign(&mut self, variable: usize, value: &Expression) {
        self.variables[variable] = self.of(value);
    }

    /// Adds to `address`, which is the value of `expression`, the bank of the label that the
    /// expression names.
    pub fn far(&self, expression: &Expression, address: u16) -> FarAddress {
        let bank = self.of(expression).and_then(|label| self.banks.get(Some(label.bank)));
        FarAddress { bank: bank.filter(|it| it.has(address)).map(|it| it.id), address }
    }

    /// Checks a statement that is about to run. Gives a finding for the first label that the
    /// statement is sure to call, read or write, and whose bank is not mapped in.
    pub fn check(&mut self, action: &Action, memory: &Memory) -> Option<Finding> {
        if self.banks.is_empty() {
            return None;
        }
        let mut addresses = Addresses::default();
        addresses.in_action(action);
        let finding = addresses.0.into_iter().find_map(|expression| {
            let Label { bank: named, address, offset } = self.of(expression)?;
            let reached =
                self.far(expression, offset.checked_add(address.into())?.try_into().ok()?);
            let mapped = memory.far(reached.address).bank;
            (reached.bank? == named && mapped != Some(named)).then_some(Finding::WrongBank {
                address,
                named,
                mapped,
            })
        });
        if let Action::Let(variable, value)
        | Action::Reassign(variable, value)
        | Action::For(variable, LoopValues::Range { start: value, .. }, _) = action
        {
            self.assign(*variable, value);
        }
        finding
    }

    fn of(&self, expression: &Expression) -> Option<Label> {
        match expression {
            Expression::Symbol(index) => {
                let Symbol { bank, value, .. } = &self.symbols[*index];
                Some(Label { bank: (*bank)?, address: value.known()? as u16, offset: 0 })
            }
            Expression::Variable { index, .. } => self.variables[*index],
            Expression::Binary(operator @ (BinaryOp::Add | BinaryOp::Subtract), sides) => {
                let (label, other) = match (self.of(&sides[0]), self.of(&sides[1])) {
                    (Some(label), None) => (label, &sides[1]),
                    (None, Some(label)) if matches!(operator, BinaryOp::Add) => (label, &sides[0]),
                    _ => return None,
                };
                let distance = other.constant().unwrap_or(0);
                let offset = operator.apply(label.offset.into(), distance.into())?;
                Some(Label { offset: offset.try_into().ok()?, ..label })
            }
            _ => None,
        }
    }
}

/// Collects the addresses that a statement uses, outside its blocks and the operands that it may
/// skip.
#[derive(Default)]
struct Addresses<'e>(Vec<&'e Expression>);

impl<'e> Addresses<'e> {
    fn in_action(&mut self, action: &'e Action) {
        match action {
            Action::Assign(place, value) => {
                self.in_place(place);
                self.in_value(value);
            }
            Action::AssignBytes(span, bytes) => self.in_bytes(&span.start, bytes),
            Action::Call(address, _) => self.add(address),
            Action::Assert(assertion) => self.in_assertion(&assertion.condition),
            Action::Let(_, value)
            | Action::Reassign(_, value)
            | Action::If(value, ..)
            | Action::Bank(value) => self.in_value(value),
            Action::Print(_, values) | Action::For(_, LoopValues::List(values), _) => {
                values.iter().for_each(|value| self.in_value(value))
            }
            _ => {}
        }
    }

    /// If an assertion holds, both sides of an `&&` in it have been evaluated.
    fn in_assertion(&mut self, condition: &'e Expression) {
        match condition {
            Expression::Binary(BinaryOp::And, sides) => {
                sides.iter().for_each(|side| self.in_assertion(side))
            }
            _ => self.in_value(condition),
        }
    }

    fn add(&mut self, address: &'e Expression) {
        self.0.push(address);
        self.in_value(address);
    }

    fn in_place(&mut self, place: &'e Place) {
        if let Place::Byte(address) | Place::Word(address) = place {
            self.add(address);
        }
    }

    fn in_bytes(&mut self, start: &'e Expression, bytes: &'e ByteSource) {
        self.add(start);
        match bytes {
            ByteSource::List(values) => values.iter().for_each(|value| self.in_value(value)),
            ByteSource::Memory(other) => self.add(&other.start),
            ByteSource::Each(value) => self.in_value(value),
        }
    }

    fn in_value(&mut self, value: &'e Expression) {
        match value {
            Expression::Place(place) => self.in_place(place),
            Expression::Holds(parts, _) => self.in_bytes(&parts.0.start, &parts.1),
            Expression::Unary(_, operand) => self.in_value(operand),
            Expression::Binary(BinaryOp::And | BinaryOp::Or, sides) => self.in_value(&sides[0]),
            Expression::If(parts) => self.in_value(&parts[0]),
            Expression::Binary(_, sides) | Expression::Compare(_, sides, _) => {
                sides.iter().for_each(|side| self.in_value(side))
            }
            _ => {}
        }
    }
}
