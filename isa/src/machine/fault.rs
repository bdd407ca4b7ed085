//! Why a run failed, and what led up to it.

use std::fmt::{self, Display};

use super::Goal;
use crate::image;

#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Limit {
        cycles: u64,
        goal: Goal,
        waits: bool,
    },
    NoCode(u16),
    IllegalOpcode {
        address: u16,
        opcode: u16,
        on_6309: Option<&'static str>,
    },
    IllegalOperand {
        address: u16,
        postbyte: u8,
    },
    /// The bytes left on the stack, or if negative, pulled too many.
    Unbalanced(i16),
    /// The byte here depends on a Rust constant.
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
            Self::IllegalOpcode { address, opcode, on_6309 } => {
                write!(f, "illegal opcode ${opcode:02X} at ${address:04X}")?;
                on_6309.map_or(Ok(()), |name| {
                    write!(f, ": it is the 6309's `{name}`, and the machine is a 6809")
                })
            }
            Self::IllegalOperand { address, postbyte } => write!(
                f,
                "illegal postbyte ${postbyte:02X} at ${address:04X}: a 6309 may have this operand, but the machine is a 6809"
            ),
            Self::Unbalanced(excess) => {
                let count = image::bytes(excess.unsigned_abs().into());
                let how =
                    if excess > 0 { "pushed and not pulled" } else { "pulled and not pushed" };
                write!(f, "a routine returns with the stack unbalanced: {count} {how}")
            }
            Self::Unresolved(address) => {
                write!(f, "the byte at ${address:04X} depends on a Rust constant")
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub cause: Cause,
    /// An earlier return with the stack unbalanced, which happened to land on code.
    pub imbalance: Option<i16>,
    /// The addresses of the last instructions, oldest first.
    pub trace: Vec<u16>,
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.imbalance {
            Some(excess) => write!(f, "{}\nand then {}", Cause::Unbalanced(excess), self.cause),
            None => self.cause.fmt(f),
        }
    }
}

/// The last instructions, each as the source line that `describe` finds for it.
pub fn describe_trace(trace: &[u16], describe: impl Fn(u16) -> Option<String>) -> String {
    let line = |&address: &u16| {
        let line = describe(address).unwrap_or("(no source)".to_owned()).replace('\t', " ");
        format!("\n  ${address:04X}  {line}")
    };
    let heading = if trace.is_empty() { "" } else { "\nthe last lines that ran:" };
    heading.to_owned() + &trace.iter().map(line).collect::<String>()
}

/// A ring of the last addresses executed.
#[derive(Default)]
pub struct Trace {
    ring: [u16; Trace::LENGTH],
    pub count: usize,
}

impl Trace {
    const LENGTH: usize = 8;

    #[inline(always)]
    pub fn push(&mut self, address: u16) {
        self.ring[self.count % Self::LENGTH] = address;
        self.count += 1;
    }

    pub fn addresses(&self) -> Vec<u16> {
        (self.count.saturating_sub(Self::LENGTH)..self.count)
            .map(|at| self.ring[at % Self::LENGTH])
            .collect()
    }
}
