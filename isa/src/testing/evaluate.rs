//! The expressions and places of a test.

use super::{Binary, Expression, Place, Register, Span, Unary};
use crate::cpu::Register::{Cc, D, Pc, W};
use crate::formula::{ConstantId, Resolved};
use crate::machine::{Fault, Machine};
use crate::processor::Value;

/// Why a statement could not be carried out.
pub enum Problem {
    Message(String),
    Machine(Fault),
    /// The byte here waits for a Rust constant.
    UnresolvedByte(u16),
    Unresolved(ConstantId),
}

pub type Evaluated<T> = Result<T, Problem>;

/// All that an expression can see.
pub struct State<'a> {
    pub machine: Machine<u16>,
    pub symbols: Vec<&'a Resolved>,
    pub variables: Vec<i64>,
    /// Of the last call.
    pub cycles: Option<u64>,
}

pub fn shown(value: i64) -> String {
    if value > 9 { format!("{value} (${value:02X})") } else { value.to_string() }
}

/// The low bits of a value that fits them, signed or unsigned.
#[inline(always)]
pub fn narrow(value: i64, bits: u32) -> Evaluated<u32> {
    if value >= -(1 << (bits - 1)) && value < 1 << bits {
        return Ok((value & ((1 << bits) - 1)) as u32);
    }
    Err(Problem::Message(format!(
        "{} does not fit in {bits} bits; `as u{bits}` keeps the low ones",
        shown(value)
    )))
}

impl State<'_> {
    pub fn value(&self, expression: &Expression) -> Evaluated<i64> {
        let overflow = || Problem::Message("this divides by zero, or overflows 64 bits".to_owned());
        match expression {
            Expression::Number(number) => Ok(*number),
            Expression::Variable { index, .. } => Ok(self.variables.as_slice()[*index]),
            Expression::Symbol(index) => match self.symbols.as_slice()[*index] {
                Resolved::Known(value) => Ok(*value as i64),
                Resolved::Deferred(formula) => {
                    Err(Problem::Unresolved(formula.constant().unwrap_or(ConstantId(0))))
                }
            },
            Expression::Place(Place::Register(register)) => Ok(self.register(*register) as i64),
            Expression::Place(Place::Byte(address)) => {
                Ok(self.byte(self.address(address)?)? as i64)
            }
            Expression::Place(Place::Word(address)) => {
                let address = self.address(address)?;
                Ok((self.byte(address)? as i64) << 8 | self.byte(address.wrapping_add(1))? as i64)
            }
            Expression::Cycles => match self.cycles {
                Some(cycles) => Ok(cycles as i64),
                None => Err(Problem::Message(
                    "`cycles` counts the last call, and there is none yet".into(),
                )),
            },
            Expression::Unary(operator, operand) => {
                operator.apply(self.value(operand)?).ok_or_else(overflow)
            }
            Expression::Binary(operator, sides) => match (operator, self.value(&sides[0])?) {
                (Binary::And, 0) => Ok(0),
                (Binary::Or, left) if left != 0 => Ok(1),
                (_, left) => operator.apply(left, self.value(&sides[1])?).ok_or_else(overflow),
            },
            Expression::Compare(comparison, sides, _) => {
                Ok(comparison.holds(self.value(&sides[0])?, self.value(&sides[1])?) as i64)
            }
            Expression::Holds(span, list, _) => {
                self.both_byte_lists(span, list).map(|[l, r]| (l == r).into())
            }
            Expression::If(parts) => {
                self.value(&parts[if self.value(&parts[0])? != 0 { 1 } else { 2 }])
            }
        }
    }

    pub fn address(&self, expression: &Expression) -> Evaluated<u16> {
        match self.value(expression)? {
            address @ 0..=0xFFFF => Ok(address as u16),
            other => Err(Problem::Message(format!("{} is not an address", shown(other)))),
        }
    }

    fn byte(&self, address: u16) -> Evaluated<u8> {
        match self.machine.memory().peek(address).is_none() {
            true => Err(Problem::UnresolvedByte(address)),
            false => Ok(self.machine.memory().bytes()[address as usize]),
        }
    }

    pub fn byte_list(&self, list: &[Expression]) -> Evaluated<Vec<u8>> {
        list.iter().map(|item| Ok(narrow(self.value(item)?, 8)? as u8)).collect()
    }

    /// The start of a span, and its length, which is `implied` unless it has an end.
    pub fn extent(&self, span: &Span, implied: usize) -> Evaluated<(u16, usize)> {
        let start = self.address(&span.start)?;
        let Some(end) = &span.end else { return Ok((start, implied)) };
        match self.value(end)? {
            end if (start.into()..=0x1_0000).contains(&end) => {
                Ok((start, end as usize - usize::from(start)))
            }
            end => Err(Problem::Message(format!("a range from {start} cannot end at {end}"))),
        }
    }

    fn both_byte_lists(&self, span: &Span, list: &[Expression]) -> Evaluated<[Vec<u8>; 2]> {
        let (start, length) = self.extent(span, list.len())?;
        let actual = (0..length).map(|index| self.byte(start.wrapping_add(index as u16)));
        Ok([actual.collect::<Evaluated<_>>()?, self.byte_list(list)?])
    }

    fn register(&self, register: Register) -> u32 {
        let registers = self.machine.registers();
        match register {
            Register::Named(register) => registers.get(register) as u32,
            Register::Flag(bit) => registers.get(Cc).bit(bit) as u32,
            Register::Q => (registers.get(D) as u32) << 16 | registers.get(W) as u32,
            Register::Md => registers.md as u32,
        }
    }

    fn set_register(&mut self, register: Register, value: i64) -> Evaluated<()> {
        let registers = self.machine.registers_mut();
        match (register, value) {
            (Register::Named(Pc), _) => {
                return Err(Problem::Message("only `call` sets `pc`".into()));
            }
            (Register::Named(named), _) => {
                registers.set(named, narrow(value, register.bits())? as u16)
            }
            (Register::Q, _) => {
                let quad = narrow(value, 32)?;
                registers.set(D, (quad >> 16) as u16);
                registers.set(W, quad as u16);
            }
            (Register::Md, _) => registers.md = narrow(value, 8)? as u8,
            (Register::Flag(bit), 0 | 1) => {
                registers.set(Cc, registers.get(Cc).with_bit(bit, value as u16))
            }
            (Register::Flag(_), _) => {
                return Err(Problem::Message(format!("a flag is 0 or 1, not {value}")));
            }
        }
        Ok(())
    }

    pub fn assign(&mut self, place: &Place, value: i64) -> Evaluated<()> {
        match place {
            Place::Register(register) => return self.set_register(*register, value),
            Place::Byte(address) => {
                let address = self.address(address)?;
                self.machine.memory_mut().store(address, &[narrow(value, 8)? as u8])
            }
            Place::Word(address) => {
                let address = self.address(address)?;
                self.machine.memory_mut().store(address, &(narrow(value, 16)? as u16).to_be_bytes())
            }
        }
        Ok(())
    }

    /// The comparisons that make a condition false, each with both of its values.
    pub fn explain(&self, condition: &Expression) -> Evaluated<String> {
        let both = |text: &str, [left, right]: [String; 2]| {
            format!("\n`{text}`\n   left: {left}\n  right: {right}")
        };
        Ok(match condition {
            Expression::Compare(_, sides, text) => {
                both(text, [shown(self.value(&sides[0])?), shown(self.value(&sides[1])?)])
            }
            Expression::Holds(span, list, text) => {
                let shown = |bytes: Vec<u8>| format!("{bytes:02X?}  b\"{}\"", bytes.escape_ascii());
                both(text, self.both_byte_lists(span, list)?.map(shown))
            }
            Expression::Binary(Binary::And, sides) => {
                self.explain(&sides[if self.value(&sides[0])? == 0 { 0 } else { 1 }])?
            }
            Expression::Binary(Binary::Or, sides) => {
                self.explain(&sides[0])? + &self.explain(&sides[1])?
            }
            Expression::Unary(Unary::Not, inner)
                if matches!(**inner, Expression::Compare(..) | Expression::Holds(..)) =>
            {
                self.explain(inner)?
            }
            _ => format!("\nCC is {:08b}, in the order EFHINZVC", self.register(Register::CC)),
        })
    }
}
