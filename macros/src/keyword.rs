//! The words that start arguments, and where each may stand.

use asm6809_isa::base::name::did_you_mean;
use proc_macro2::Ident;
use syn::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Macro {
    Asm6809,
    Link6809,
}

impl Macro {
    pub fn name(self) -> &'static str {
        match self {
            Self::Asm6809 => "asm6809",
            Self::Link6809 => "link6809",
        }
    }

    pub fn list(self) -> ArgumentList {
        match self {
            Self::Asm6809 => ArgumentList::Assembly,
            Self::Link6809 => ArgumentList::Link,
        }
    }
}

/// The kinds of lists of arguments. Each takes the keywords of the one before it, and more.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum ArgumentList {
    Script,
    Unit,
    Assembly,
    Link,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    File,
    Include,
    Cpu,
    Pragma,
    Allow,
    Warn,
    Deny,
    Define,
    Const,
    Origin,
    Format,
    Size,
    Fill,
    Setup,
    Test,
    Proof,
    Unit,
    Object,
    Library,
    Script,
}

/// Each keyword, with the first list that takes it.
const KEYWORDS: &[(&str, Keyword, ArgumentList)] = &[
    ("file", Keyword::File, ArgumentList::Script),
    ("include", Keyword::Include, ArgumentList::Unit),
    ("cpu", Keyword::Cpu, ArgumentList::Unit),
    ("pragma", Keyword::Pragma, ArgumentList::Unit),
    ("allow", Keyword::Allow, ArgumentList::Unit),
    ("warn", Keyword::Warn, ArgumentList::Unit),
    ("deny", Keyword::Deny, ArgumentList::Unit),
    ("define", Keyword::Define, ArgumentList::Unit),
    ("const", Keyword::Const, ArgumentList::Assembly),
    ("origin", Keyword::Origin, ArgumentList::Assembly),
    ("format", Keyword::Format, ArgumentList::Assembly),
    ("size", Keyword::Size, ArgumentList::Assembly),
    ("fill", Keyword::Fill, ArgumentList::Assembly),
    ("setup", Keyword::Setup, ArgumentList::Assembly),
    ("test", Keyword::Test, ArgumentList::Assembly),
    ("proof", Keyword::Proof, ArgumentList::Assembly),
    ("unit", Keyword::Unit, ArgumentList::Link),
    ("object", Keyword::Object, ArgumentList::Link),
    ("library", Keyword::Library, ArgumentList::Link),
    ("script", Keyword::Script, ArgumentList::Link),
];

impl Keyword {
    /// The keyword of this name in any list.
    pub fn named(word: &str) -> Option<Self> {
        ArgumentList::Link.keyword(word)
    }

    /// An argument that ends in braces needs no comma after it.
    pub fn ends_in_block(self) -> bool {
        matches!(self, Self::Setup | Self::Test | Self::Proof | Self::Unit | Self::Script)
    }

    pub fn may_repeat(self) -> bool {
        !matches!(self, Self::Cpu | Self::Origin | Self::Format | Self::Size | Self::Fill)
    }
}

impl ArgumentList {
    pub fn keyword(self, word: &str) -> Option<Keyword> {
        let &(_, keyword, first) = KEYWORDS.iter().find(|(name, ..)| *name == word)?;
        (first <= self).then_some(keyword)
    }

    pub fn expect_keyword(self, word: &Ident) -> Result<Keyword> {
        let (word, span) = (&word.to_string(), word.span());
        if let Some(keyword) = self.keyword(word) {
            return Ok(keyword);
        }
        let names: Vec<&str> = KEYWORDS.iter().filter(|it| it.2 <= self).map(|it| it.0).collect();
        let near = did_you_mean(word.as_bytes(), names.iter().map(|it| it.as_bytes()));
        let help = match near {
            _ if self == Self::Assembly && Keyword::named(word).is_some() => {
                "it is an argument of `link6809!`".to_owned()
            }
            Some(near) => near,
            None => {
                format!(
                    "the arguments are {}; bare lines among them go in braces",
                    names.join(", ")
                )
            }
        };
        Err(Error::new(span, format!("`{word}` is not an argument here\n = help: {help}")))
    }
}
