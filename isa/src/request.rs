//! A whole job, as the macros and build scripts give it: assemble, perhaps link, and write.

use std::path::PathBuf;

use crate::asm::{self, Assembled, Assembly};
use crate::cpu::Cpu;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::format::{Format, Output, Padding};
use crate::image::{Address, Piece};
use crate::link::{self, Inputs, Link, Script, Wanted};
use crate::name::Name;
use crate::source::{self, Content, Files, Source};

/// Source, and how to read it.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub sources: Vec<Source>,
    pub cpu: Option<Cpu>,
    /// Comma-separated lists of names, like `allowed`.
    pub pragmas: Vec<String>,
    pub allowed: Vec<String>,
    pub include_folders: Vec<PathBuf>,
    pub defines: Vec<(Name, i32)>,
}

#[derive(Clone, Debug)]
pub enum Input {
    Unit(Unit),
    /// An object or an archive, and the tag for errors about it.
    File(PathBuf, Wanted, usize),
}

#[derive(Clone, Debug)]
pub struct Request {
    /// The name of an OS-9 module that the linker makes.
    pub name: String,
    /// Its settings hold for every unit. In a link, its sources are the first unit.
    pub main: Unit,
    pub inputs: Vec<Input>,
    pub script: Vec<Source>,
    pub links: bool,
    pub format: Format,
    pub padding: Padding,
    pub origin: Option<Address>,
    /// The Rust constants.
    pub constants: Vec<Name>,
    /// Whether there could be any, as in a macro.
    pub takes_constants: bool,
    /// Whether to make a listing and a map.
    pub reports: bool,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            name: "a.out".to_owned(),
            main: Unit::default(),
            inputs: Vec::new(),
            script: Vec::new(),
            links: false,
            format: Format::Image,
            padding: Padding::default(),
            origin: None,
            constants: Vec::new(),
            takes_constants: false,
            reports: false,
        }
    }
}

pub struct Product {
    pub format: Format,
    pub output: Output,
    pub assembled: Assembled,
    pub warnings: Diagnostics,
    pub lints: Lints,
    pub reports: Reports,
}

#[derive(Default)]
pub struct Reports {
    pub listing: Vec<u8>,
    pub map: Vec<u8>,
}

#[cfg(feature = "reports")]
impl Reports {
    fn add_assembly(&mut self, assembly: &mut Assembly, name: &str) {
        self.listing.extend(assembly.record.listing(asm::report::ListingStyle::default()));
        self.listing.extend(assembly.record.symbol_table(asm::report::Locals::Shown));
        self.map = assembly.record.map(name.as_bytes());
    }

    fn add_link(&mut self, link: &Link<'_>) {
        self.map = link.map().into_bytes();
    }
}

#[cfg(not(feature = "reports"))]
impl Reports {
    fn add_assembly(&mut self, _: &mut Assembly, _: &str) {}

    fn add_link(&mut self, _: &Link<'_>) {}
}

/// What comes before the writing of the output.
struct Built {
    assembled: Assembled,
    warnings: Diagnostics,
    padding: Padding,
}

impl Request {
    pub fn run(&self, files: &mut dyn Files) -> Result<Product, Diagnostics> {
        self.check()?;
        let lints = self.options(&Unit::default(), self.format)?.lints;
        let mut reports = Reports::default();
        let Built { assembled, mut warnings, padding } = match self.links {
            true => self.link(lints, files, &mut reports)?,
            false => {
                let main = Unit { sources: self.main.sources.clone(), ..Unit::default() };
                let Assembly { assembled, warnings, .. } =
                    self.assemble(&main, self.format, files, &mut reports)?;
                Built { assembled, warnings, padding: self.padding }
            }
        };
        self.unused_origin(&assembled).into_iter().for_each(|it| warnings.warn(lints, it));
        let output = assembled.write(self.format, padding, &self.constants);
        let output = output.map_err(|error| warnings.then(error))?;
        Ok(Product { format: self.format, output, assembled, warnings, lints, reports })
    }

    /// The inputs as an archive, in place of a link; and the warnings.
    #[cfg(feature = "reports")]
    pub fn archive(&self, files: &mut dyn Files) -> Result<(Vec<u8>, Diagnostics), Diagnostics> {
        self.check()?;
        let (inputs, diagnostics) = self.gather(files, &mut Reports::default());
        let warnings = diagnostics.check()?;
        Ok((inputs.to_archive().map_err(|error| warnings.then(error))?, warnings))
    }

    fn check(&self) -> Result<(), Diagnostic> {
        self.padding.check(self.format)?;
        let problem = match self.format {
            _ if self.main.sources.is_empty() && self.inputs.is_empty() => {
                "there is no source: give some text, or name a file with `file`"
            }
            Format::Obj if self.links => "a linked program cannot have the format `obj`",
            Format::Obj if self.origin.is_some() => "an object has no origin: the linker places it",
            _ => return Ok(()),
        };
        Err(Diagnostic::error(problem))
    }

    fn unused_origin(&self, assembled: &Assembled) -> Option<Diagnostic> {
        let (Some(origin), Assembled::Image(image)) = (self.origin, assembled) else { return None };
        let uses = |piece: &Piece| match origin.base {
            None => piece.address == origin,
            base => piece.address.base == base,
        };
        let cause = if self.links { "`load` in the link script" } else { "`org` in the source" };
        (!image.pieces.is_empty() && !image.pieces.iter().any(uses)).then(|| {
            Diagnostic::warning(Lint::UnusedOrigin, "nothing is placed at the `origin`")
                .with_help(format!("{cause} takes its place; remove one of them"))
        })
    }

    fn options(&self, unit: &Unit, format: Format) -> Result<asm::Options, Diagnostic> {
        let mut options = asm::Options::new(format);
        options.pragmas.set_cpu(unit.cpu.or(self.main.cpu).unwrap_or(Cpu::Mc6809));
        options.lints = Lints::strict();
        for settings in [&self.main, unit] {
            settings.pragmas.iter().try_for_each(|names| options.pragmas.set_named(names))?;
            settings.allowed.iter().try_for_each(|names| options.lints.allow(names))?;
            options.include_folders.extend_from_slice(&settings.include_folders);
            options.defines.extend_from_slice(&settings.defines);
        }
        options.origin = self.origin.filter(|_| !self.links).unwrap_or(options.origin);
        options.constants.clone_from(&self.constants);
        options.takes_constants = self.takes_constants;
        (options.debug_info, options.transcript) = (true, self.reports);
        Ok(options)
    }

    fn assemble(
        &self,
        unit: &Unit,
        format: Format,
        files: &mut dyn Files,
        reports: &mut Reports,
    ) -> Result<Assembly, Diagnostics> {
        let mut assembly = asm::assemble(&unit.sources, &self.options(unit, format)?, files)?;
        if self.reports {
            reports.add_assembly(&mut assembly, &self.name);
        }
        Ok(assembly)
    }

    fn link(
        &self,
        lints: Lints,
        files: &mut dyn Files,
        reports: &mut Reports,
    ) -> Result<Built, Diagnostics> {
        let (inputs, mut diagnostics) = self.gather(files, reports);
        let script = match self.script.is_empty() {
            true => Script::built_in(self.format, self.origin),
            false => {
                Script::read(&self.script, self.origin, files).map_err(|it| diagnostics.then(it))?
            }
        };
        diagnostics = diagnostics.check()?;

        let options = link::Options { format: self.format, name: Name::new(&self.name), lints };
        let link =
            link::link(&inputs, &script, &options).map_err(|errors| diagnostics.then(errors))?;
        if self.reports {
            reports.add_link(&link);
        }
        diagnostics.append(link.warnings);
        let size = self.padding.size.or(script.pad.filter(|_| self.format.is_flat()));
        let padding = Padding { size, ..self.padding };
        Ok(Built {
            assembled: Assembled::Image(Box::new(link.image)),
            warnings: diagnostics,
            padding,
        })
    }

    /// Assembles or reads every input, whether or not one before it has failed.
    fn gather(&self, files: &mut dyn Files, reports: &mut Reports) -> (Inputs, Diagnostics) {
        let (mut inputs, mut diagnostics) = (Inputs::default(), Diagnostics::default());
        let main = Unit { sources: self.main.sources.clone(), ..Unit::default() };
        let main = (!main.sources.is_empty()).then_some(Input::Unit(main));
        for (index, input) in main.iter().chain(&self.inputs).enumerate() {
            let outcome = match input {
                Input::Unit(unit) => {
                    self.assemble(unit, Format::Obj, files, reports).map(|assembly| {
                        if let Assembled::Object(object) = assembly.assembled {
                            inputs.add_object(&unit.name(index), object);
                        }
                        assembly.warnings
                    })
                }
                Input::File(path, wanted, tag) => source::read(files, path)
                    .and_then(|bytes| inputs.add_file(&source::shown(path), &bytes, *wanted))
                    .map(|()| Diagnostics::default())
                    .map_err(|error| error.tagged(*tag).into()),
            };
            diagnostics.append(outcome.unwrap_or_else(|errors| errors));
        }
        (inputs, diagnostics)
    }
}

impl Unit {
    /// Its last file, since those before tend to be definitions, or else its place in the link.
    fn name(&self, index: usize) -> String {
        let file = self.sources.iter().rev().find_map(|source| match &source.content {
            Content::File(path) => Some(source::shown(path)),
            Content::Inline(_) => None,
        });
        file.unwrap_or_else(|| format!("unit {}", index + 1))
    }
}
