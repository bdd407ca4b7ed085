//! Findings: mistakes that would matter on hardware, but after which the run can go on.

use super::{DebugInfo, Step, WrongReturn};
use crate::base::bank::{BankId, FarAddress};
use crate::base::diagnostic::Lint;
use crate::cpu::Code;
use crate::emulate::unset::{Origin, Use};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Unset(Origin, Use),
    WrongPage {
        named: u16,
        dp: u8,
    },
    /// A test uses a label of this bank, while another or none is mapped in.
    WrongBank {
        address: u16,
        named: BankId,
        mapped: Option<BankId>,
    },
}

impl Finding {
    pub fn lint(self) -> Lint {
        match self {
            Self::Unset(..) => Lint::Unset,
            Self::WrongPage { .. } => Lint::WrongPage,
            Self::WrongBank { .. } => Lint::CrossBank,
        }
    }
}

/// A finding, with the context that its message needs.
#[derive(Clone, Copy)]
pub struct FindingReport {
    pub finding: Finding,
    /// The instruction at fault. It is `None` if the finding arose in a statement of a test.
    pub code: Option<Code>,
    /// The instruction that read the byte that is unset.
    pub(super) reader: Option<Code>,
    /// The wrong return that explains why a return has pulled an unset value.
    pub wrong_return: Option<WrongReturn>,
}

impl FindingReport {
    /// A finding with no context but its instruction.
    pub fn at(finding: Finding, code: Option<Code>) -> Self {
        Self { finding, code, reader: None, wrong_return: None }
    }

    pub fn describe(self, debug_info: &DebugInfo) -> String {
        let mut text = self.wrong_return.map(|it| format!("{it}\nand then ")).unwrap_or_default();
        text += &match self.finding {
            Finding::Unset(origin, used) => {
                format!(
                    "nothing has set {}, yet it decides {}",
                    debug_info.origin(origin),
                    used.noun()
                )
            }
            Finding::WrongPage { named, dp } => {
                let (reached, named) =
                    (u16::from_be_bytes([dp, named as u8]), debug_info.address(named));
                format!("DP is ${dp:02X}, so an access to {named} reaches ${reached:04X}")
            }
            Finding::WrongBank { address, named, mapped } => {
                let mapped = mapped.map_or("no bank".to_owned(), |bank| format!("bank {bank}"));
                let label = debug_info.label(FarAddress { bank: Some(named), address });
                format!("{label} is in bank {named}, but {mapped} is mapped in there")
            }
        };
        if let Some(code) = self.code {
            text += &format!("\n  {}", debug_info.instruction(code));
        }
        if self.reader.is_some() && self.reader != self.code {
            text += &format!(
                "\nthat byte is read{}",
                debug_info.blame("by", self.reader.map(Step::Instruction))
            );
        }
        if let Finding::Unset(Origin::Byte(address), _) = self.finding {
            text += &debug_info.describe_reservation(address);
        }
        text
    }
}
