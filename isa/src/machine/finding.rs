//! What would go wrong on hardware, though the run can go on.

use super::Legend;
use crate::cpu::Code;
use crate::diagnostic::Lint;
use crate::unset::{Origin, Use};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Unset(Origin, Use),
    WrongPage { named: u16, dp: u8 },
}

impl Finding {
    pub fn lint(self) -> Lint {
        match self {
            Self::Unset(..) => Lint::Unset,
            Self::WrongPage { .. } => Lint::WrongPage,
        }
    }

    /// `code` is where it was noticed, unless that was in a statement of a test.
    pub fn describe(self, code: Option<Code>, legend: &Legend) -> String {
        let place = code.map(|it| format!("\n  {}", legend.instruction(it))).unwrap_or_default();
        match self {
            Self::Unset(origin, used) => {
                let reservation = match origin {
                    Origin::Byte(address) => legend.describe_reservation(address),
                    _ => String::new(),
                };
                let (origin, used) = (legend.origin(origin), used.noun());
                format!("nothing has set {origin}, yet it decides {used}{place}{reservation}")
            }
            Self::WrongPage { named, dp } => {
                let (reached, named) =
                    (u16::from_be_bytes([dp, named as u8]), legend.address(named));
                format!("DP is ${dp:02X}, so an access to {named} reaches ${reached:04X}{place}")
            }
        }
    }
}
