//! What a build gives back.

use std::borrow::ToOwned;
use std::boxed::Box;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Debug};
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use asm6809_isa::asm::Assembled;
use asm6809_isa::base::diagnostic::{Diagnostic, Style};
use asm6809_isa::driver::request::Product;
use asm6809_isa::output::comments;
use asm6809_isa::output::format::Filler;
use asm6809_isa::program::image::Image;

use crate::Error;

/// The result of [`Build::assemble`](crate::Build::assemble).
///
/// ```
/// let output = asm6809::Build::new().source("nop\nhere: lda #$FF").assemble()?;
/// assert_eq!(output.bytes(), [0x12, 0x86, 0xFF]);
/// assert_eq!(output.symbol("here"), Some(1));
/// # Ok::<(), asm6809::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Output {
    bytes: Vec<u8>,
    symbols: BTreeMap<String, u16>,
    symbol_dump: String,
    warnings: Vec<String>,
    /// The program at its addresses. This is `None` for an object.
    placed: Option<Arc<Placed>>,
}

/// A program that has addresses.
pub(crate) struct Placed {
    pub image: Box<Image>,
    #[cfg_attr(not(feature = "machine"), expect(dead_code))]
    pub filler: Filler,
}

impl Debug for Placed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Placed").finish_non_exhaustive()
    }
}

impl Output {
    pub(super) fn new(mut product: Product) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let symbol_dump = includable(&text(&product.symbol_dump()));
        let image = match product.assembled {
            Assembled::Image(image) => Some(image),
            Assembled::Object(_) => None,
        };
        let symbols = (image.iter().flat_map(|image| &image.symbols))
            .filter_map(|it| Some((text(it.name.as_bytes()), it.value.known()?.try_into().ok()?)));
        let warnings =
            product.warnings.iter().map(|it| it.render(Style::Rustc).trim_end().to_owned());
        Self {
            bytes: product.output.bytes,
            symbols: symbols.collect(),
            symbol_dump,
            warnings: warnings.collect(),
            placed: image.map(|image| Placed { image, filler: product.output.filler }.into()),
        }
    }

    pub(crate) fn placed(&self) -> Result<&Arc<Placed>, Error> {
        let error = Diagnostic::error("an object has no addresses to run at");
        self.placed.as_ref().ok_or_else(|| Error::new(error.with_help("link it first".to_owned())))
    }

    /// The output, in the chosen format.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The value of a global symbol, or after a link an exported one, if it fits 16 bits. An
    /// object has no addresses, and so no symbols here.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        self.symbols.get(name).copied()
    }

    /// Every symbol that [`symbol`](Self::symbol) can find, in order of name.
    ///
    /// ```
    /// let output = asm6809::Build::new().source("org $100\nputc: nop\ngetc: rts").assemble()?;
    /// assert!(output.symbols().eq([("getc", 0x101), ("putc", 0x100)]));
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    pub fn symbols(&self) -> impl Iterator<Item = (&str, u16)> {
        self.symbols.iter().map(|(name, value)| (name.as_str(), *value))
    }

    /// The part of [`bytes`](Self::bytes) that is the bank of this number.
    ///
    /// ```
    /// let output = asm6809::Build::new()
    ///     .source("section title\nnop\nsection maze\nexport maze\nmaze: rts")
    ///     .script("bank 0 C000 2\nsection title\nbank 1 C000 2\nsection maze")
    ///     .assemble()?;
    /// assert_eq!((output.bank_of("maze"), output.bank(1)), (Some(1), Some(&[0x39, 0][..])));
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    pub fn bank(&self, number: u16) -> Option<&[u8]> {
        let mut banks = self.placed.as_ref()?.image.banks.in_image();
        banks.find(|(bank, _)| bank.id.number() == number).map(|(_, range)| &self.bytes[range])
    }

    /// The number of the bank that an exported symbol is in, if it is in one.
    pub fn bank_of(&self, name: &str) -> Option<u16> {
        let symbol = self.placed.as_ref()?.image.symbols.iter().find(|it| it.name.is(name))?;
        symbol.bank.map(|bank| bank.number())
    }

    /// The global symbols, or after a link the exported ones, as equates for another program to
    /// include. It is what `--symbol-dump` writes, without `sizeof` and a variable's older values.
    ///
    /// ```
    /// use asm6809::Build;
    ///
    /// let bios = Build::new().source("org $F000\nputc: rts").assemble()?;
    /// assert_eq!(bios.symbol_dump(), "putc EQU $F000\n");
    /// let game = Build::new().source(bios.symbol_dump()).source("jmp putc").assemble()?;
    /// assert_eq!(game.bytes(), [0x7E, 0xF0, 0x00]);
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    pub fn symbol_dump(&self) -> &str {
        &self.symbol_dump
    }

    /// The text of `SYSTEM.cmt`, with which MAME's debugger shows each source line beside its
    /// instruction. `system` is MAME's name for the machine.
    ///
    /// ```
    /// let output = asm6809::Build::new().source("org 100\nrts ; x < y").assemble()?;
    /// assert!(output.comments("coco2")?.contains(">rts ; x &lt; y</comment>"));
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is an object, which has no addresses.
    pub fn comments(&self, system: &str) -> Result<String, Error> {
        Ok(comments::for_mame(&self.placed()?.image, system))
    }

    /// Each warning, as text for a person to read.
    ///
    /// ```
    /// let output = asm6809::Build::new().source("warning not for PAL machines").assemble()?;
    /// assert!(output.warnings().any(|text| text.contains("not for PAL machines")));
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }
}

/// A symbol dump without the lines that could not be assembled again: the sizes of structures, and
/// the older values of a variable, which follow its last value.
fn includable(dump: &str) -> String {
    let mut lines =
        Vec::from_iter(dump.split_inclusive('\n').filter(|line| !line.starts_with("sizeof{")));
    let mut seen = BTreeSet::new();
    lines.retain(|line| seen.insert(line.split(' ').next()));
    lines.concat()
}
