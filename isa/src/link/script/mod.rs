//! Link scripts.

mod banks;
mod words;

pub use banks::BankLine;
pub use words::hexadecimal;

use self::words::{Words, expected, number};
use crate::base::bank::{Bank, Banks};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint, Location};
use crate::base::limits;
use crate::base::name::{Name, Quoted};
use crate::base::source::{self, Content, Files, Inline, InlineLine, Source, lookalike};
use crate::output::format::Format;
use crate::output::object::SectionKind;
use crate::program::image::{Address, Producer};

pub enum Pattern {
    Named(Name),
    /// Every section of these kinds that is not yet placed.
    Rest(Kinds),
}

#[derive(Clone, Copy)]
pub enum Kinds {
    All,
    Bss,
    NotBss,
}

impl Kinds {
    pub fn include(self, kind: SectionKind) -> bool {
        match self {
            Self::All => true,
            Self::Bss => kind == SectionKind::Bss,
            Self::NotBss => kind != SectionKind::Bss,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Anchor {
    /// The section goes next to the one before it.
    Next,
    Load(Address),
    /// The section ends just below this address, and later sections go below it.
    High(i32),
}

pub struct Placement {
    pub pattern: Pattern,
    pub anchor: Anchor,
    pub bank: Option<Bank>,
    /// The line of the script, or `None` in a built-in script.
    pub site: Option<Location>,
}

#[derive(Clone, Debug)]
pub enum EntryPoint {
    Address(u16),
    Symbol(Name),
    /// The first section of code in the usual order, wherever that has been moved.
    Start,
}

/// A pattern like `s_%s`, which makes the name of a symbol from the name of a section.
pub struct SymbolTemplate {
    before: Vec<u8>,
    /// The text after `%s`. It is `None` if the pattern has no `%s`, and so gives every section the
    /// same name.
    after: Option<Vec<u8>>,
}

impl SymbolTemplate {
    pub fn apply(&self, section: &Name) -> Name {
        match &self.after {
            Some(after) => Name::new([&self.before, section.as_bytes(), after].concat()),
            None => Name::new(&self.before),
        }
    }
}

pub struct Script {
    /// Where sections go until a placement gives an address.
    pub origin: Address,
    pub placements: Vec<Placement>,
    /// The `bank` lines, in the order in which they are written.
    pub bank_lines: Vec<BankLine>,
    /// Bytes that follow the last part of a section.
    pub trailers: Vec<(Name, Vec<u8>)>,
    pub base_symbols: Option<SymbolTemplate>,
    pub length_symbols: Option<SymbolTemplate>,
    pub bank_symbols: Option<SymbolTemplate>,
    pub entry: Option<EntryPoint>,
    pub entry_site: Option<Location>,
    pub pad: Option<usize>,
    pub stack_size: u16,
    /// A warning for each symbol pattern without `%s`. They are reported only if two synthetic
    /// symbols end up with the same name.
    pub fixed_patterns: Vec<Diagnostic>,
}

const USUAL_ORDER: &str = "section init\nsection code\nsection *,!bss\nsection *,bss\n";
const LWEX_ORDER: &str = "sectopt .ctors padafter 0,0\nsectopt .dtors padafter 0,0\n\
    section init\nsection .text\nsection .data\n\
    section .ctors_start\nsection .ctors\nsection .ctors_end\n\
    section .dtors_start\nsection .dtors\nsection .dtors_end\nsection *,!bss\nsection *,bss\n";
const OS9_ORDER: &str = "section code\nsection .text\nsection data\nsection .data\n\
    section bss load 0\nsection .bss\n";

impl Script {
    fn empty(origin: Address) -> Self {
        Self {
            origin,
            placements: Vec::new(),
            bank_lines: Vec::new(),
            trailers: Vec::new(),
            base_symbols: None,
            length_symbols: None,
            bank_symbols: None,
            entry: None,
            entry_site: None,
            pad: None,
            stack_size: Producer::DEFAULT_STACK_SIZE,
            fixed_patterns: Vec::new(),
        }
    }

    /// The script that LWLINK uses for a format, starting at `origin` if there is one. The
    /// sections in `bases` are taken out of its order, and loaded at those addresses.
    pub fn built_in(format: Format, origin: Option<Address>, bases: &[(Name, u16)]) -> Self {
        let (start, order, entry) = match format {
            Format::Decb => (0x2000, USUAL_ORDER, ""),
            Format::Srec => (0x400, USUAL_ORDER, "entry __start"),
            Format::Lwex => (0x100, LWEX_ORDER, "entry __start"),
            Format::Os9 => (crate::output::os9::Header::LENGTH as i32, OS9_ORDER, "entry __start"),
            Format::Flex | Format::Ihex | Format::Raw2 | Format::Uniflex => {
                (0, "section *,!bss\nsection *,bss\n", "")
            }
            _ => (0, USUAL_ORDER, ""),
        };
        let mut script = Self::empty(origin.unwrap_or(Address::absolute(start)));
        script.load_first(bases);
        for text in format!("define basesympat s_%s\ndefine lensympat l_%s\n{order}{entry}").lines()
        {
            script
                .line(&mut Words::new(text.as_bytes()), |_| None)
                .expect("built-in scripts are valid");
        }
        if format == Format::Decb {
            script.entry = Some(EntryPoint::Start);
        }
        script
    }

    /// Reads the sources as one script.
    pub fn read(
        sources: &[Source],
        origin: Option<Address>,
        files: &mut dyn Files,
    ) -> Result<Self, Diagnostics> {
        let mut script = Self::empty(origin.unwrap_or(Address::absolute(0)));
        let mut errors = Diagnostics::default();
        for source in sources {
            let (tag, inline) = (source.tag, matches!(source.content, Content::Inline(_)));
            let Inline { file, lines } = match &source.content {
                Content::Inline(inline) => inline.clone(),
                Content::File(path) => {
                    let text = source::read_text(files, path).map_err(|error| error.tagged(tag))?;
                    if text.len() > limits::SCRIPT_BYTES {
                        let message =
                            format!("`{}` is larger than the limit of 1 MiB", source::shown(path));
                        return Err(Diagnostic::error(message).tagged(tag).into());
                    }
                    Inline { file: source::shown(path), lines: InlineLine::split(&text) }
                }
            };
            for InlineLine { text, line, column } in &lines {
                let locate = |words: &Words<'_>| {
                    let location = Location::new(&file, *line, text, words.start, words.end);
                    Some(Location { column: location.column + column - 1, tag, inline, ..location })
                };
                let mut words = Words::new(text);
                if let Err(error) = script.line(&mut words, locate) {
                    let help = lookalike(text).or(error.help.clone());
                    errors.push(error.with_help(help).at(locate(&words)));
                }
            }
        }
        errors.check().map(|_| script)
    }

    pub fn banks(&self) -> Banks {
        Banks::new(self.bank_lines.iter().map(|line| line.bank).collect())
    }

    /// Places sections at their own addresses, in a script that has placed none yet.
    fn load_first(&mut self, bases: &[(Name, u16)]) {
        let load = |address: Address, pattern| Placement {
            pattern,
            anchor: Anchor::Load(address),
            bank: None,
            site: None,
        };
        for (name, at) in bases {
            self.placements
                .push(load(Address::absolute((*at).into()), Pattern::Named(name.clone())));
        }
        // No section has an empty name: this only goes back to where the script starts.
        self.placements.push(load(self.origin, Pattern::Named(Name::default())));
    }

    fn line(
        &mut self,
        words: &mut Words<'_>,
        locate: impl Fn(&Words<'_>) -> Option<Location>,
    ) -> Result<(), Diagnostic> {
        match words.next() {
            None => {}
            Some(b"section") => {
                let pattern = pattern(words)?;
                let (site, anchor) = (locate(words), anchor(words)?);
                let bank_line = self.bank_lines.last();
                bank_line.map_or(Ok(()), |line| line.check(anchor))?;
                let bank = bank_line.map(|line| line.bank);
                self.placements.push(Placement { pattern, anchor, bank, site });
            }
            Some(b"bank") => self.bank_lines.push(BankLine::read(words, &self.bank_lines, locate)?),
            Some(b"sectopt") => {
                let name = Name::new(words.expect("the name of a section")?);
                words.keyword(&["padafter"])?;
                self.trailers.push((name, byte_list(words)?));
            }
            Some(b"define") => {
                let which = words.keyword(&["basesympat", "lensympat", "banksympat"])?;
                let (slot, what) = match which {
                    b"basesympat" => (&mut self.base_symbols, "address"),
                    b"lensympat" => (&mut self.length_symbols, "length"),
                    _ => (&mut self.bank_symbols, "bank"),
                };
                let pattern = words.expect("a pattern")?;
                if slot.insert(template(pattern)).after.is_none() {
                    self.fixed_patterns.push(fixed_pattern(pattern, what).at(locate(words)));
                }
            }
            Some(b"entry") => {
                let word = words.expect("an address or a symbol")?;
                self.entry = Some(match hexadecimal(word) {
                    Some(_) => EntryPoint::Address(number(word, 0xFFFF)? as u16),
                    None => EntryPoint::Symbol(Name::new(word)),
                });
                self.entry_site = locate(words);
            }
            Some(b"pad") => self.pad = Some(words.number(limits::OUTPUT_BYTES as u32)? as usize),
            Some(b"stacksize") => self.stack_size = words.number(0xFFFF)? as u16,
            Some(word) => {
                let help = match source::looks_like_path(word) {
                    true => "name a file with `script_file`, or in a macro with `file`",
                    false => {
                        "the directives are section, bank, sectopt, define, entry, pad and \
                         stacksize"
                    }
                };
                return Err(Diagnostic::error(format!(
                    "`{}` is not a script directive",
                    Quoted(word)
                ))
                .with_help(help.to_owned()));
            }
        }
        words.next().map_or(Ok(()), |word| Err(expected("the end of the line", word)))
    }
}

/// Help for a section that the script leaves out.
pub fn placement_help(section: &Name) -> String {
    format!(
        "add `section {section}` to the link script, with `load ADDRESS` unless it is to \
         follow the one above it"
    )
}

fn pattern(words: &mut Words<'_>) -> Result<Pattern, Diagnostic> {
    let word = words.expect("the name of a section")?;
    let (name, flag) =
        word.split_at(word.iter().position(|&byte| byte == b',').unwrap_or(word.len()));
    let kinds = match flag {
        b"" => Kinds::All,
        b",bss" => Kinds::Bss,
        b",!bss" => Kinds::NotBss,
        _ => return Err(expected("`,bss` or `,!bss`", flag)),
    };
    Ok(if name == b"*" { Pattern::Rest(kinds) } else { Pattern::Named(Name::new(name)) })
}

fn anchor(words: &mut Words<'_>) -> Result<Anchor, Diagnostic> {
    if { *words }.next().is_none() {
        return Ok(Anchor::Next);
    }
    Ok(match words.keyword(&["load", "high"])? {
        b"load" => Anchor::Load(Address::absolute(words.number(0xFFFF)? as i32)),
        _ => match words.number(0x1_0000)? {
            0 => Anchor::High(0x1_0000),
            top => Anchor::High(top as i32),
        },
    })
}

/// Bytes between commas. A blank may follow a comma.
fn byte_list(words: &mut Words<'_>) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    loop {
        let word = words.expect("a list of bytes")?;
        let list = word.strip_suffix(b",").unwrap_or(word);
        for byte in list.split(|&byte| byte == b',') {
            bytes.push(number(byte, 0xFF)? as u8);
        }
        if list == word {
            return Ok(bytes);
        }
    }
}

fn template(word: &[u8]) -> SymbolTemplate {
    let at = word.windows(2).position(|pair| pair == b"%s");
    let before = word[..at.unwrap_or(word.len())].to_vec();
    SymbolTemplate { before, after: at.map(|at| word[at + 2..].to_vec()) }
}

fn fixed_pattern(pattern: &[u8], what: &str) -> Diagnostic {
    let name = Quoted(pattern);
    let message =
        format!("with no `%s`, `{name}` is the {what} of whichever section is placed last");
    Diagnostic::warning(Lint::FixedPattern, message).with_help(format!(
        "write `{name}_%s`, and import the section by name: `{name}_bss` is then the {what} \
         of `bss`"
    ))
}
