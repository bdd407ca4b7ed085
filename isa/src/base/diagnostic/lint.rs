//! The named warnings.

use super::{Diagnostic, Severity};
use crate::base::name::did_you_mean;

macro_rules! lints {
    ($($variant:ident = $name:literal,)*) => {
        /// A kind of warning. `docs/differences.md` says what each one means.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Lint { $($variant,)* }

        impl Lint {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

lints! {
    AddressWrap = "address-wrap",
    BankGap = "bank-gap",
    BankedBss = "banked-bss",
    BssData = "bss-data",
    BssOverlap = "bss-overlap",
    BssZeros = "bss-zeros",
    ConstantExport = "constant-export",
    CrossBank = "cross-bank",
    DamagedFile = "damaged-file",
    DirectPage = "direct-page",
    DuplicateExport = "duplicate-export",
    ElseIf = "else-if",
    FixedPattern = "fixed-pattern",
    Ifp1 = "ifp1",
    IgnoredHeader = "ignored-header",
    IncludeCase = "include-case",
    LeftToRight = "left-to-right",
    LowerCase = "lower-case",
    MacroParameter = "macro-parameter",
    MissingOperand = "missing-operand",
    MixedWidth = "mixed-width",
    MnemonicLabel = "mnemonic-label",
    NumericLabel = "numeric-label",
    OddFile = "odd-file",
    OpenCondition = "open-condition",
    OperandSize = "operand-size",
    PcOffset = "pc-offset",
    Print = "print",
    RepeatedFlags = "repeated-flags",
    SecondInstruction = "second-instruction",
    SeveralDrives = "several-drives",
    ShadowedMacro = "shadowed-macro",
    ShiftPrecedence = "shift-precedence",
    SplitOperand = "split-operand",
    StarPrefix = "star-prefix",
    StrayEndstruct = "stray-endstruct",
    SymbolClash = "symbol-clash",
    TestMode = "test-mode",
    TextAfterEof = "text-after-eof",
    TextDelimiter = "text-delimiter",
    Truncation = "truncation",
    UnalignedSection = "unaligned-section",
    UnplacedSection = "unplaced-section",
    UnreadSource = "unread-source",
    Unset = "unset",
    Untested = "untested",
    UnusedOrigin = "unused-origin",
    User = "user",
    WrongPage = "wrong-page",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// The name that stands for every warning that is on.
const EVERY_WARNING: &str = "warnings";

/// The level of every warning, by rustc's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lints {
    by_name: [Option<Level>; Lint::ALL.len()],
    /// The level that is set for the name `warnings`. It applies to every lint that would otherwise
    /// warn.
    warnings: Level,
}

impl Default for Lints {
    fn default() -> Self {
        let mut by_name = [None; Lint::ALL.len()];
        // Such bytes are lost, so a program has to say that it does not need them.
        by_name[Lint::BssData as usize] = Some(Level::Deny);
        Self { by_name, warnings: Level::Warn }
    }
}

impl Lints {
    /// The defaults of the macros and build scripts. They deny two misuses of sections, which the
    /// command line accepts for the sake of existing builds.
    pub fn strict() -> Self {
        let mut lints = Self::default();
        lints.by_name[Lint::BssZeros as usize] = Some(Level::Deny);
        lints.by_name[Lint::RepeatedFlags as usize] = Some(Level::Deny);
        lints
    }

    pub fn level(self, lint: Lint) -> Level {
        match self.by_name[lint as usize] {
            None | Some(Level::Warn) => self.warnings,
            Some(level) => level,
        }
    }

    /// Whether a warning that is off by default has been turned on.
    pub fn asks_for(&self, lint: Lint) -> bool {
        matches!(self.by_name[lint as usize], Some(Level::Warn | Level::Deny))
    }

    /// Sets the level of each warning in a comma-separated list of names.
    pub fn set(&mut self, level: Level, names: &str) -> Result<(), Diagnostic> {
        for name in names.split(',').map(str::trim) {
            let spelled = name.to_ascii_lowercase().replace('_', "-");
            match Lint::ALL.iter().find(|lint| lint.name() == spelled) {
                Some(&lint) => self.by_name[lint as usize] = Some(level),
                None if spelled == EVERY_WARNING => self.warnings = level,
                None => return Err(unknown_lint(name)),
            }
        }
        Ok(())
    }

    /// Drops a warning, keeps it, or makes an error of it.
    pub fn apply(self, warning: Diagnostic) -> Option<Diagnostic> {
        match warning.lint.map(|lint| (lint, self.level(lint))) {
            Some((_, Level::Allow)) => None,
            Some((lint, Level::Deny)) => {
                let note = format!("this warning is denied; allow `{}` to accept it", lint.name());
                Some(Diagnostic { severity: Severity::Error, ..warning }.with_note(note, None))
            }
            Some((_, Level::Warn)) | None => Some(warning),
        }
    }
}

fn unknown_lint(name: &str) -> Diagnostic {
    let mut names = Lint::ALL.iter().map(|lint| lint.name()).collect::<Vec<_>>();
    names.push(EVERY_WARNING);
    let help = did_you_mean(name.as_bytes(), names.iter().map(|name| name.as_bytes()))
        .unwrap_or_else(|| format!("the names are {}", names.join(", ")));
    Diagnostic::error(format!("there is no warning named `{}`", name.escape_debug()))
        .with_help(help)
}
