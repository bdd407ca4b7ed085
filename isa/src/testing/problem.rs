//! Why a test has stopped, and what its author can do about that.

use std::mem::discriminant;
use std::rc::Rc;

use ethnum::I256;

use super::endless::Endless;
use super::number::shown;
use super::{Assertion, Site};
use crate::emulate::machine::{Cause, Crash, Finding, FindingReport, RegisterOrFlag, WrongReturn};
use crate::emulate::unset::Origin;
use crate::program::array::Array;
use crate::program::formula::ConstantId;
use crate::program::image::Image;

pub enum Problem {
    Message(String),
    False(Rc<Assertion>),
    Machine(Crash),
    Endless(Endless),
    /// The test has used up its [time](super::stopwatch).
    TooSlow,
    /// A finding whose lint is denied, or that is being reported as a warning.
    Noticed(FindingReport),
    /// The byte at this address waits for a Rust constant.
    UnresolvedByte(u16),
    Unresolved(ConstantId),
}

pub struct Failure {
    pub problem: Problem,
    /// The statement that fails fills this in, unless a part of the statement already has.
    pub site: Option<Site>,
}

/// The failure is boxed to keep this small, since every value of a test is returned in one.
pub type Outcome<T = ()> = Result<T, Box<Failure>>;

impl Failure {
    pub fn is_timeout(&self) -> bool {
        matches!(self.problem, Problem::Machine(Crash { cause: Cause::Limit { .. }, .. }))
    }

    pub fn is_too_slow(&self) -> bool {
        matches!(self.problem, Problem::TooSlow)
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.site == other.site && discriminant(&self.problem) == discriminant(&other.problem)
    }
}

impl Problem {
    /// The problem for a finding that is denied. If a return has gone astray, that is reported
    /// instead, since to allow the warning would not cure it.
    pub fn denied(finding_report: FindingReport) -> Self {
        let astray =
            |it| Self::Machine(Crash { cause: Cause::WrongReturn(it), wrong_return: None });
        finding_report.wrong_return.map_or(Self::Noticed(finding_report), astray)
    }

    pub fn fail<T>(self) -> Outcome<T> {
        Err(Box::new(Failure { problem: self, site: None }))
    }
}

pub fn fail<T>(message: String) -> Outcome<T> {
    Problem::Message(message).fail()
}

pub fn fail_at<T>(site: Site, message: String) -> Outcome<T> {
    Err(Box::new(Failure { problem: Problem::Message(message), site: Some(site) }))
}

pub fn too_wide(value: I256, bits: u32) -> String {
    match bits {
        1 => format!("a flag is 0 or 1, not {value}"),
        _ => {
            format!("{} does not fit in {bits} bits; `as u{bits}` keeps the low ones", shown(value))
        }
    }
}

pub fn help_for_array(array: &Array, image: &Image) -> String {
    let when = if image.banks.is_empty() { "" } else { " after any `bank`" };
    format!(
        "say what the test is to find there, as in `bytes[LABEL..LABEL + {}] = any();`{when}, or \
         run the real bytes with `asm6809::Machine` in a `#[test]`",
        array.size()
    )
}

pub fn help_for_crash(crash: Crash) -> Option<String> {
    let help = match (crash.cause, crash.wrong_return) {
        (Cause::Limit { waits: true, .. }, _) => {
            "to raise interrupts, use `asm6809::Machine` in a `#[test]`"
        }
        (Cause::Limit { .. }, None) => {
            "if it needs longer, put `limit 50_000_000;` before the call"
        }
        (Cause::WrongReturn(WrongReturn::WrongKind(_)), _) => {
            "`call` enters a subroutine, which ends in `rts`; `irq` and `firq` enter a handler, \
             which ends in `rti`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

pub fn help_for_sighting(finding_report: FindingReport) -> Option<String> {
    let place = match finding_report.finding {
        _ if finding_report.wrong_return.is_some() => return None,
        Finding::Unset(Origin::Register(register), _) => {
            RegisterOrFlag::Named(register).to_string()
        }
        Finding::Unset(Origin::Flag(bit), _) => RegisterOrFlag::Flag(bit).to_string(),
        Finding::Unset(Origin::Byte(address), _) => format!("byte[{address:#06X}]"),
        Finding::Unset(Origin::Undefined | Origin::Several, _) => return None,
        Finding::WrongBank { named, .. } => return Some(format!("put `bank {named};` first")),
        Finding::WrongPage { named, dp } => {
            let mut help = format!(
                "load DP with ${0:02X} first, or if the caller does, put `dp = 0x{0:02X};` in the \
                 test; `>` before the address, in place of any `<`, reaches it whatever DP holds",
                named >> 8
            );
            if named <= 0xFF {
                help += &format!(
                    "; if it is meant as an offset into this page, say `setdp ${dp:02X}` and \
                     write `<` before it, or allow `wrong-page`"
                );
            }
            return Some(help);
        }
    };
    let is_memory = matches!(finding_report.finding, Finding::Unset(Origin::Byte(_), _));
    let hardware = if is_memory { " (for hardware, use `device`)" } else { "" };
    Some(format!(
        "set it first; if it is an input, give it a value in the test: `{place} = any();`{hardware}"
    ))
}
