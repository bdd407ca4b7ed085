//! The named warnings.

use super::{Diagnostic, Severity};
use crate::name::did_you_mean;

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
    BssOverlap = "bss-overlap",
    BssZeros = "bss-zeros",
    ConstantExport = "constant-export",
    DuplicateExport = "duplicate-export",
    ElseIf = "else-if",
    Ifp1 = "ifp1",
    IncludeCase = "include-case",
    MixedWidth = "mixed-width",
    MnemonicLabel = "mnemonic-label",
    OpenCondition = "open-condition",
    OperandSize = "operand-size",
    RepeatedFlags = "repeated-flags",
    SecondInstruction = "second-instruction",
    SplitOperand = "split-operand",
    StarPrefix = "star-prefix",
    StrayEndstruct = "stray-endstruct",
    SymbolClash = "symbol-clash",
    TestMode = "test-mode",
    TextAfterEof = "text-after-eof",
    Truncation = "truncation",
    UnalignedSection = "unaligned-section",
    UnplacedSection = "unplaced-section",
    UnreadSource = "unread-source",
    UnusedOrigin = "unused-origin",
    User = "user",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// The level of every warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lints([Level; Lint::ALL.len()]);

impl Default for Lints {
    fn default() -> Self {
        Self([Level::Warn; Lint::ALL.len()])
    }
}

impl Lints {
    /// For the macros and build scripts, where no existing build depends on breaking the rules of
    /// sections.
    pub fn strict() -> Self {
        let mut lints = Self::default();
        lints.0[Lint::BssZeros as usize] = Level::Deny;
        lints.0[Lint::RepeatedFlags as usize] = Level::Deny;
        lints
    }

    pub fn level(self, lint: Lint) -> Level {
        self.0[lint as usize]
    }

    /// Allows each warning in a comma-separated list of names.
    pub fn allow(&mut self, names: &str) -> Result<(), Diagnostic> {
        for name in names.split(',').map(str::trim) {
            let spelled = name.to_ascii_lowercase().replace('_', "-");
            let Some(&lint) = Lint::ALL.iter().find(|lint| lint.name() == spelled) else {
                return Err(unknown_lint(name));
            };
            self.0[lint as usize] = Level::Allow;
        }
        Ok(())
    }

    /// Drops a warning, keeps it, or makes an error of it.
    pub fn apply(self, warning: Diagnostic) -> Option<Diagnostic> {
        match warning.lint.map(|lint| (lint, self.level(lint))) {
            Some((_, Level::Allow)) => None,
            Some((lint, Level::Deny)) => {
                let note = format!("allow `{}` to accept this, as LWASM does", lint.name());
                Some(Diagnostic { severity: Severity::Error, ..warning }.with_note(note, None))
            }
            Some((_, Level::Warn)) | None => Some(warning),
        }
    }
}

fn unknown_lint(name: &str) -> Diagnostic {
    let names: Vec<&str> = Lint::ALL.iter().map(|lint| lint.name()).collect();
    let help = did_you_mean(name.as_bytes(), names.iter().map(|name| name.as_bytes()))
        .unwrap_or_else(|| format!("the warnings are {}", names.join(", ")));
    Diagnostic::error(format!("there is no warning named `{}`", name.escape_debug()))
        .with_help(help)
}
