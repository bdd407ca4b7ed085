//! Pragmas: switches that change how lines are read, assembled and listed.

use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Quoted, did_you_mean};
use crate::cpu::Cpu;

/// Every pragma is off by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pragma {
    Asm09,
    AutoBranchLength,
    CEscapes,
    ClearCycleTotal,
    Compat6800,
    CondUndefZero,
    Convenience6309,
    Convenience6809,
    CycleDetail,
    CycleTotal,
    Cycles,
    DollarNotLocal,
    EmuExt,
    Export,
    ImportUndefExport,
    M80Ext,
    Mc6809,
    Motorola,
    NewSource,
    NoExpandCond,
    NoForwardRefMax,
    NoIndex0ToNone,
    NoList,
    NoListCode,
    NoOutput,
    OperandSizeWarning,
    PcAsPcr,
    QRts,
    Shadow,
    SymbolNoCase,
    TestMode,
    UndefExtern,
}

/// Each name and what it sets. `no` in front of a name sets the opposite.
const NAMES: &[(&str, Pragma, bool)] = &[
    ("6309", Pragma::Mc6809, false),
    ("6309conv", Pragma::Convenience6309, true),
    ("6800compat", Pragma::Compat6800, true),
    ("6809", Pragma::Mc6809, true),
    ("6809conv", Pragma::Convenience6809, true),
    ("asm09", Pragma::Asm09, true),
    ("autobranchlength", Pragma::AutoBranchLength, true),
    ("c", Pragma::Cycles, true),
    ("cc", Pragma::ClearCycleTotal, true),
    ("cd", Pragma::CycleDetail, true),
    ("cescapes", Pragma::CEscapes, true),
    ("condundefzero", Pragma::CondUndefZero, true),
    ("ct", Pragma::CycleTotal, true),
    ("dollarlocal", Pragma::DollarNotLocal, false),
    ("dollarnotlocal", Pragma::DollarNotLocal, true),
    ("emuext", Pragma::EmuExt, true),
    ("expandcond", Pragma::NoExpandCond, false),
    ("export", Pragma::Export, true),
    ("forwardrefmax", Pragma::NoForwardRefMax, false),
    ("importundefexport", Pragma::ImportUndefExport, true),
    ("index0tonone", Pragma::NoIndex0ToNone, false),
    ("list", Pragma::NoList, false),
    ("listcode", Pragma::NoListCode, false),
    ("m80ext", Pragma::M80Ext, true),
    ("motorola", Pragma::Motorola, true),
    ("newsource", Pragma::NewSource, true),
    ("oldsource", Pragma::NewSource, false),
    ("operandsizewarning", Pragma::OperandSizeWarning, true),
    ("output", Pragma::NoOutput, false),
    ("pcaspcr", Pragma::PcAsPcr, true),
    ("qrts", Pragma::QRts, true),
    ("shadow", Pragma::Shadow, true),
    ("symbolcase", Pragma::SymbolNoCase, false),
    ("symbolnocase", Pragma::SymbolNoCase, true),
    ("testmode", Pragma::TestMode, true),
    ("undefextern", Pragma::UndefExtern, true),
];

impl Pragma {
    /// The pragma that a name stands for, and whether the name turns it on.
    pub fn named(name: &[u8]) -> Option<(Self, bool)> {
        let negated = name.len() > 2 && name[..2].eq_ignore_ascii_case(b"no");
        let name = if negated { &name[2..] } else { name };
        let found = NAMES.iter().find(|(known, ..)| known.as_bytes().eq_ignore_ascii_case(name));
        found.map(|&(_, pragma, on)| (pragma, on != negated))
    }

    /// The message and the help for a name that is not a pragma.
    pub(super) fn unknown(name: &[u8]) -> (String, Option<String>) {
        if name.is_empty() {
            return ("expected the name of a pragma".to_owned(), None);
        }
        let names: Vec<String> =
            NAMES.iter().flat_map(|(name, ..)| [name.to_string(), format!("no{name}")]).collect();
        let help = did_you_mean(name, names.iter().map(String::as_bytes));
        (format!("there is no pragma named `{}`", Quoted(name)), help)
    }
}

/// The pragmas in force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pragmas(u32);

const _: () = assert!((Pragma::UndefExtern as u32) < u32::BITS, "the last pragma has no bit");

impl Pragmas {
    /// Always inlined, since each line asks about a dozen pragmas and the macros run unoptimised.
    #[inline(always)]
    pub fn has(self, pragma: Pragma) -> bool {
        self.0 & (1 << pragma as u32) != 0
    }

    pub fn set(&mut self, pragma: Pragma, on: bool) {
        self.0 = self.0 & !(1 << pragma as u32) | u32::from(on) << pragma as u32;
    }

    /// Applies a comma-separated list of names, from the left.
    pub fn set_named(&mut self, names: &str) -> Result<(), Diagnostic> {
        for name in names.split(',').map(|name| name.trim().as_bytes()) {
            let (pragma, on) = Pragma::named(name).ok_or_else(|| {
                let (message, help) = Pragma::unknown(name);
                Diagnostic::error(message).with_help(help)
            })?;
            self.set(pragma, on);
        }
        Ok(())
    }

    pub fn cpu(self) -> Cpu {
        if self.has(Pragma::Mc6809) { Cpu::Mc6809 } else { Cpu::Hd6309 }
    }

    pub fn set_cpu(&mut self, cpu: Cpu) {
        self.set(Pragma::Mc6809, cpu == Cpu::Mc6809);
    }
}
