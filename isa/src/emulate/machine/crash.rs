//! Why a run cannot go on.

use std::fmt::{self, Display};

use super::call_stack::{Frame, WrongReturn};
use super::{DebugInfo, Goal, Step, Trace};
use crate::cpu::{self, Cpu, Illegal, IllegalPart};
use crate::program::image;

const NO_HANDLER: &str = ", and the vector of its trap, at $FFF0, leads to no code";

#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Limit {
        cycles: u64,
        goal: Goal,
        waits: bool,
    },
    NoCode(u16),
    /// The processor has no trap for this instruction, or the program has no handler.
    Illegal(Cpu, Illegal),
    /// The instruction at this address divides by zero, and the trap has no handler.
    DivisionByZero(u16),
    WrongReturn(WrongReturn),
    WriteToRom(u16),
    /// The program reads the byte at this address, which depends on a Rust constant.
    Unresolved(u16),
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Limit { cycles, goal, waits } => {
                match goal {
                    Goal::Reach(address) => write!(f, "${address:04X} is not reached")?,
                    Goal::Return { .. } | Goal::Cycle(_) => {
                        f.write_str("the call does not return")?
                    }
                }
                let waiting = if waits { "; it is waiting for an interrupt" } else { "" };
                write!(f, " within the limit of {cycles} cycles{waiting}")
            }
            Self::NoCode(address) => {
                write!(f, "execution runs into ${address:04X}, which holds no code")
            }
            Self::Illegal(cpu, illegal) => describe_illegal(cpu, illegal, f),
            Self::DivisionByZero(address) => {
                write!(f, "division by zero at ${address:04X}{NO_HANDLER}")
            }
            Self::WrongReturn(wrong_return) => wrong_return.fmt(f),
            Self::WriteToRom(_) => f.write_str("the program writes to ROM"),
            Self::Unresolved(address) => {
                write!(f, "the byte at ${address:04X} depends on a Rust constant")
            }
        }
    }
}

impl Display for WrongReturn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unbalanced(excess) => {
                let count = image::bytes(excess.unsigned_abs().into());
                let how =
                    if excess > 0 { "pushed and not pulled" } else { "pulled and not pushed" };
                write!(f, "a routine returns with the stack unbalanced: {count} {how}")
            }
            Self::WrongKind(Frame::Interrupt) => {
                f.write_str("an interrupt handler returns as a subroutine does, and not with `rti`")
            }
            Self::WrongKind(Frame::Subroutine) => {
                f.write_str("a subroutine returns with `rti`, and not with `rts`")
            }
        }
    }
}

fn describe_illegal(cpu: Cpu, illegal: Illegal, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let address = illegal.code.address;
    let on_6309 = match illegal.part {
        IllegalPart::Opcode(opcode) => {
            write!(f, "illegal opcode ${opcode:02X} at ${address:04X}")?;
            cpu::row_of(Cpu::Hd6309, opcode)
                .map(|row| format!("it is the 6309's `{}`, and", row.mnemonic))
        }
        IllegalPart::Postbyte(postbyte) | IllegalPart::Undefined(postbyte) => {
            write!(f, "illegal postbyte ${postbyte:02X} at ${address:04X}")?;
            Some("a 6309 may have this operand, but".to_owned())
        }
    };
    match (cpu, on_6309) {
        (Cpu::Hd6309, _) if !illegal.traps_on(cpu) => f.write_str(": its result is not documented"),
        (Cpu::Hd6309, _) => f.write_str(NO_HANDLER),
        (Cpu::Mc6809, Some(remark)) => write!(f, ": {remark} the machine is a 6809"),
        (Cpu::Mc6809, None) => Ok(()),
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Crash {
    pub cause: Cause,
    /// An earlier wrong return, which happened to land on code.
    pub wrong_return: Option<WrongReturn>,
}

impl Crash {
    pub fn describe(&self, trace: &Trace, debug_info: &DebugInfo) -> String {
        let mut text = self.wrong_return.map(|it| format!("{it}\nand then ")).unwrap_or_default();
        text += &self.cause.to_string();
        if let Cause::WriteToRom(address) = self.cause {
            let culprit = debug_info.blame("with", trace.last().map(Step::Instruction));
            let place = debug_info.address(address);
            text += &format!(" at {place}{culprit}{}", debug_info.describe_reservation(address));
        }
        text
    }
}
