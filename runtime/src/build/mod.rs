//! Assembling and linking from a build script, or in memory.

mod cargo;
mod options;
mod output;

pub use options::Format;
pub use output::Output;
#[cfg(feature = "machine")]
pub(crate) use output::Placed;

use std::borrow::ToOwned;
use std::format;
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;

use asm6809_isa::asm::check_symbol;
use asm6809_isa::base::diagnostic::{Diagnostic, Diagnostics, Level};
use asm6809_isa::base::limits;
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{HostFiles, Inline, Source};
use asm6809_isa::cpu::DataSize;
use asm6809_isa::driver::request::{Caller, Input, Product, Request, Unit, Wants};
use asm6809_isa::link::Wanted;
use asm6809_isa::output::save::save_all;
use asm6809_isa::program::array::{Array, Elements};
use asm6809_isa::program::image::Address;

use crate::{Cpu, Error, script};

/// Assembles and links from a build script. Its methods are the arguments of the macros.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), asm6809::Error> {
///     asm6809::Build::new()
///         .unit("asm/boot.asm")
///         .unit("asm/video.asm")
///         .script_file("asm/rom.link")
///         .define("PAL", 1)
///         .size(0x2000)
///         .fill(0xFF)
///         .compile("rom")
/// }
/// ```
///
/// The crate then has the module that the macro would have given, with
/// `mod rom { include!(concat!(env!("OUT_DIR"), "/rom.rs")); }`.
///
/// [`assemble`](Self::assemble) does the same work in memory:
///
/// ```
/// use asm6809::{Build, Cpu, Format};
///
/// let output = Build::new()
///     .source("start: ldw #COUNT")
///     .define("COUNT", 3)
///     .cpu(Cpu::Hd6309)
///     .pragma("noforwardrefmax")
///     .allow("truncation")
///     .origin(0x0E00)
///     .format(Format::Raw)
///     .assemble()?;
/// assert_eq!(output.bytes(), [0x10, 0x86, 0x00, 0x03]);
/// assert_eq!(output.symbol("start"), Some(0x0E00));
/// # Ok::<(), asm6809::Error>(())
/// ```
///
/// A build with any unit, object, library or script is linked; its `source` and `file`, if it has
/// any, are then the first unit. Paths start at the current folder, which for a build script is
/// the crate's root.
#[derive(Clone, Debug)]
pub struct Build {
    request: Request,
    /// Bad arguments wait here, so that the methods can be chained.
    problems: Diagnostics,
    texts: usize,
    crate_path: Option<String>,
}

impl Default for Build {
    fn default() -> Self {
        let request = Request::new(Caller::Build);
        Self { request, problems: Diagnostics::default(), texts: 0, crate_path: None }
    }
}

impl Build {
    /// A build with the macros' defaults: a 6809, and the format `image`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds source, which may be indented as in the macros.
    pub fn source(&mut self, text: impl AsRef<str>) -> &mut Self {
        let source = self.inline("source", text.as_ref());
        self.request.main.sources.push(source);
        self
    }

    /// Adds a file of source.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.request.main.sources.push(Source::file(path.as_ref()));
        self
    }

    /// Assembles a file to an object of its own, and links it.
    pub fn unit(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.link_unit(Source::file(path.as_ref()))
    }

    /// Like [`unit`](Self::unit), from text.
    ///
    /// ```
    /// let output = asm6809::Build::new()
    ///     .unit_source("section code\nimport putc\njmp putc")
    ///     .unit_source("section code\nexport putc\nputc: rts")
    ///     .script("section code load C000")
    ///     .assemble()?;
    /// assert_eq!(output.bytes(), [0x7E, 0xC0, 0x03, 0x39]);
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    pub fn unit_source(&mut self, text: impl AsRef<str>) -> &mut Self {
        let source = self.inline("unit", text.as_ref());
        self.link_unit(source)
    }

    /// Links an LWOBJ16 object, or every member of an LWAR archive.
    pub fn object(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.link(Input::File(path.as_ref().to_owned(), Wanted::Always, 0))
    }

    /// Links those members of an LWAR archive that are needed.
    pub fn library(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.link(Input::File(path.as_ref().to_owned(), Wanted::OnDemand, 0))
    }

    /// Adds lines to the link script.
    pub fn script(&mut self, text: impl AsRef<str>) -> &mut Self {
        let source = self.inline("script", text.as_ref());
        self.link_script(source)
    }

    /// Adds a file to the link script.
    pub fn script_file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.link_script(Source::file(path.as_ref()))
    }

    /// Adds a folder to the include path.
    pub fn include(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.request.main.include_folders.push(folder.as_ref().to_owned());
        self
    }

    /// Chooses the processor.
    pub fn cpu(&mut self, cpu: Cpu) -> &mut Self {
        self.request.main.cpu = Some(cpu.for_engine());
        self
    }

    /// Sets the pragmas in a comma-separated list.
    pub fn pragma(&mut self, names: impl AsRef<str>) -> &mut Self {
        self.request.main.pragmas.push(names.as_ref().to_owned());
        self
    }

    /// Drops the warnings in a comma-separated list.
    pub fn allow(&mut self, names: impl AsRef<str>) -> &mut Self {
        self.level(Level::Allow, names.as_ref())
    }

    /// Turns on the warnings in a comma-separated list, for those that are off by default.
    pub fn warn(&mut self, names: impl AsRef<str>) -> &mut Self {
        self.level(Level::Warn, names.as_ref())
    }

    /// Makes errors of the warnings in a comma-separated list. `warnings` is all that are on.
    ///
    /// ```
    /// let mut build = asm6809::Build::new();
    /// assert!(build.source("fcb 300").assemble().is_ok());
    /// assert!(build.deny("warnings").assemble().is_err());
    /// assert!(build.allow("truncation").assemble().is_ok());
    /// ```
    pub fn deny(&mut self, names: impl AsRef<str>) -> &mut Self {
        self.level(Level::Deny, names.as_ref())
    }

    /// Defines a symbol in every unit. The value may be of any integer type, and must fit 32 bits.
    pub fn define(&mut self, name: impl AsRef<str>, value: impl TryInto<i64>) -> &mut Self {
        let name = Name::new(name.as_ref());
        let fits = |value: &i64| (i32::MIN.into()..=u32::MAX.into()).contains(value);
        match (check_symbol(&name), value.try_into().ok().filter(fits)) {
            (Ok(()), Some(value)) => self.request.main.defines.push((name, value as i32)),
            (Ok(()), None) => {
                let message = format!("`{name}` is too large for the assembler's 32 bits");
                self.problems.push(Diagnostic::error(message));
            }
            (Err(problem), _) => self.problems.push(problem),
        }
        self
    }

    /// Gives every unit an array, which `fcb NAME` emits. `sizeof{NAME}` is its length.
    ///
    /// ```
    /// let squares = Vec::from_iter((0..4_u8).map(|n| n * n));
    /// let mut build = asm6809::Build::new();
    /// build.source("table: fcb sizeof{SQUARES},SQUARES").data("SQUARES", squares);
    /// assert_eq!(build.assemble()?.bytes(), [4, 0, 1, 4, 9]);
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    pub fn data(&mut self, name: impl AsRef<str>, bytes: impl AsRef<[u8]>) -> &mut Self {
        let (name, bytes) = (Name::new(name.as_ref()), bytes.as_ref());
        match check_symbol(&name) {
            Ok(()) if bytes.len() > limits::OUTPUT_BYTES => {
                let message = format!("`{name}` is larger than the limit of 16 MiB");
                self.problems.push(Diagnostic::error(message));
            }
            Ok(()) => {
                let elements = Elements::Known(bytes.into());
                // As with `define`, the later of two wins.
                self.request.arrays.retain(|array| array.name != name);
                self.request.arrays.push(Array { name, element: DataSize::Byte, elements });
            }
            Err(problem) => self.problems.push(problem),
        }
        self
    }

    /// Sets where source without an ORG starts, or a link whose script gives no address.
    pub fn origin(&mut self, address: u16) -> &mut Self {
        self.request.origin = Some(Address::absolute(address.into()));
        self
    }

    /// Chooses the format of the output.
    pub fn format(&mut self, format: Format) -> &mut Self {
        self.request.format = format.for_engine();
        self
    }

    /// Pads the output to this many bytes. A larger one is an error.
    pub fn size(&mut self, bytes: usize) -> &mut Self {
        self.request.padding.size = Some(bytes);
        self
    }

    /// Sets the byte for gaps and padding. The default is 0.
    pub fn fill(&mut self, byte: u8) -> &mut Self {
        self.request.padding.fill = Some(byte);
        self
    }

    /// Tells the generated Rust where this crate is, if `[dependencies]` has it under another name.
    pub fn crate_path(&mut self, path: impl AsRef<str>) -> &mut Self {
        self.crate_path = Some(path.as_ref().to_owned());
        self
    }

    /// Builds in memory. In a build script, it has Cargo watch the files that it reads.
    ///
    /// # Errors
    ///
    /// Every mistake in the source and the settings, and any file that cannot be read.
    pub fn assemble(&self) -> Result<Output, Error> {
        let mut disk = HostFiles::default();
        let outcome = self.run(&self.request, &mut disk);
        script::watch_also(&disk);
        outcome.map(Output::new)
    }

    /// Writes `NAME.bin`, `NAME.rs`, `NAME.lst` and `NAME.map` in `OUT_DIR`, passes warnings to
    /// Cargo, and has it run the script again when a file that was read changes, or a new one
    /// would be read in its place.
    ///
    /// # Errors
    ///
    /// Those of [`assemble`](Self::assemble), and any file that cannot be written. The old files
    /// are kept then.
    pub fn compile(&self, name: &str) -> Result<(), Error> {
        self.publish(name).map(drop)
    }

    /// Like [`compile`](Self::compile), but also returns the output, for a script that goes on to
    /// make a disk or a tape.
    ///
    /// # Errors
    ///
    /// Those of [`compile`](Self::compile).
    pub fn compile_to_output(&self, name: &str) -> Result<Output, Error> {
        self.publish(name).map(Output::new)
    }

    /// Writes the units and objects, unlinked, as the archive `libNAME.a` in `OUT_DIR`, and returns
    /// its path for [`library`](Self::library). Like [`compile`](Self::compile), it tells Cargo of
    /// warnings and of the files to watch.
    ///
    /// ```no_run
    /// use asm6809::Build;
    ///
    /// let math = Build::new().unit("asm/divide.asm").unit("asm/root.asm").archive("math")?;
    /// Build::new().unit("asm/game.asm").library(math).compile("game")?;
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`compile`](Self::compile).
    pub fn archive(&self, name: &str) -> Result<PathBuf, Error> {
        let (folder, mut disk) =
            (cargo::output_folder(name).map_err(Error::new)?, HostFiles::default());
        let outcome = self.problems.clone().check().and_then(|_| self.request.archive(&mut disk));
        script::watch_only(&disk, &folder);
        let (bytes, warnings) = outcome.map_err(Error::new)?;
        script::warn(&warnings);
        let path = folder.join(format!("lib{name}.a"));
        save_all(&[(path.clone(), bytes)]).map_err(Error::new)?;
        Ok(path)
    }

    fn publish(&self, name: &str) -> Result<Product, Error> {
        let folder = cargo::output_folder(name).map_err(Error::new)?;
        let wants = Wants { listing: true, link_map: true, ..self.request.wants };
        let request = Request { name: Name::new(name), wants, ..self.request.clone() };
        let mut disk = HostFiles::default();
        let outcome = self.run(&request, &mut disk);
        script::watch_only(&disk, &folder);
        let (mut product, crate_path) =
            (outcome?, self.crate_path.as_deref().unwrap_or("::asm6809"));
        cargo::publish(&mut product, &folder, name, crate_path).map_err(Error::new)?;
        Ok(product)
    }

    fn run(&self, request: &Request, disk: &mut HostFiles) -> Result<Product, Error> {
        self.problems.clone().check().and_then(|_| request.run(disk)).map_err(Error::new)
    }

    fn level(&mut self, level: Level, names: &str) -> &mut Self {
        self.request.main.levels.push((level, names.to_owned()));
        self
    }

    fn inline(&mut self, role: &str, text: &str) -> Source {
        self.texts += 1;
        Source::inline(Inline::from_text(format!("<{role} {}>", self.texts), text))
    }

    fn link_unit(&mut self, source: Source) -> &mut Self {
        self.link(Input::Unit(Unit { sources: Vec::from([source]), ..Unit::default() }))
    }

    fn link(&mut self, input: Input) -> &mut Self {
        self.request.inputs.push(input);
        self.request.links = true;
        self
    }

    fn link_script(&mut self, source: Source) -> &mut Self {
        self.request.script.push(source);
        self.request.links = true;
        self
    }
}
