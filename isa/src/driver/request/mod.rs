//! A whole job, as the macros, build scripts and the command line all give it: assemble, perhaps
//! link, and write.

#[cfg(feature = "reports")]
mod reports;
mod unit;

pub use unit::Unit;

use std::path::PathBuf;

use crate::asm::{self, Assembled, Record};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::base::name::{Name, printable};
use crate::base::source::{self, Files, Source};
use crate::cpu::Cpu;
use crate::link::{self, EntryPoint, LinkInputs, LinkOptions, Script, Wanted};
use crate::output::format::{Format, Output, Padding};
use crate::program::array::Array;
use crate::program::image::{Address, Piece};
use crate::testing::{BuildSettings, Subject};

/// The front end that makes a request, which decides the defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    Macro,
    Build,
    /// The command line has the defaults of LWTOOLS, and makes a line table only when comments are
    /// wanted.
    CommandLine,
}

#[derive(Clone, Debug)]
pub enum Input {
    Unit(Unit),
    /// An object or an archive, and the tag for errors about it.
    File(PathBuf, Wanted, usize),
}

/// Which of the costly results to make.
#[derive(Clone, Copy, Debug)]
pub struct Wants {
    pub output: bool,
    pub listing: bool,
    pub link_map: bool,
    /// Whether to keep whole source lines, with their comments, for a debugger.
    pub comments: bool,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub caller: Caller,
    /// The name of the output, for maps and for an OS-9 module that the linker makes.
    pub name: Name,
    /// The main unit, whose settings hold for every unit. In a link, its sources are the first
    /// unit.
    pub main: Unit,
    pub inputs: Vec<Input>,
    pub links: bool,
    pub script: Vec<Source>,
    /// Sections to take out of the built-in script, and their addresses.
    pub section_bases: Vec<(Name, u16)>,
    /// The entry point, which overrides that of the script.
    pub entry: Option<EntryPoint>,
    pub format: Format,
    pub padding: Padding,
    pub origin: Option<Address>,
    /// The names of the Rust constants.
    pub constants: Vec<Name>,
    pub arrays: Vec<Array>,
    pub wants: Wants,
}

pub struct Product {
    pub caller: Caller,
    pub name: Name,
    pub format: Format,
    /// The contents of the output file. They are empty unless [`Wants::output`] is set.
    pub output: Output,
    pub assembled: Assembled,
    pub warnings: Diagnostics,
    pub lints: Lints,
    #[cfg_attr(not(feature = "reports"), expect(dead_code))]
    history: History,
}

/// What reports are made from.
#[cfg_attr(not(feature = "reports"), expect(dead_code))]
struct History {
    /// The record of each unit. A link keeps them only for a listing.
    records: Vec<Record>,
    /// The link map. It is `Some` after any link, but empty unless [`Wants::link_map`] is set.
    link_map: Option<String>,
}

/// The result of assembling or linking, before the output is written.
struct Built {
    assembled: Assembled,
    warnings: Diagnostics,
    padding: Padding,
    history: History,
}

/// The inputs of a link, as far as they could be assembled and read.
#[derive(Default)]
struct Gathered {
    inputs: LinkInputs,
    records: Vec<Record>,
    diagnostics: Diagnostics,
}

impl Request {
    pub fn new(caller: Caller) -> Self {
        Self {
            caller,
            name: Name::new("a.out"),
            main: Unit::default(),
            inputs: Vec::new(),
            links: false,
            script: Vec::new(),
            section_bases: Vec::new(),
            entry: None,
            format: if caller == Caller::CommandLine { Format::Decb } else { Format::Image },
            padding: Padding::default(),
            origin: None,
            constants: Vec::new(),
            arrays: Vec::new(),
            wants: Wants {
                output: true,
                listing: false,
                link_map: false,
                comments: caller == Caller::Build,
            },
        }
    }

    pub fn run(&self, files: &mut dyn Files) -> Result<Product, Diagnostics> {
        self.check()?;
        let options = self.options(None, self.format)?;
        let Built { assembled, mut warnings, padding, history } = match self.links {
            true => self.link(options.lints, files)?,
            false => self.assemble(&options, files)?,
        };
        if let Some(warning) = self.unused_origin(&assembled) {
            warnings.warn(options.lints, warning);
        }
        let warnings = warnings.check()?;
        let output = match self.wants.output {
            true => assembled.write(self.format, padding, &self.constants),
            false => Ok(Output::default()),
        };
        Ok(Product {
            caller: self.caller,
            name: self.name.clone(),
            format: self.format,
            output: output.map_err(|error| warnings.then(error))?,
            assembled,
            warnings,
            lints: options.lints,
            history,
        })
    }

    /// Packs the inputs into an archive instead of linking them. Returns its bytes and the
    /// warnings.
    #[cfg(feature = "reports")]
    pub fn archive(&self, files: &mut dyn Files) -> Result<(Vec<u8>, Diagnostics), Diagnostics> {
        self.check()?;
        let Gathered { inputs, diagnostics, .. } = self.gather(files);
        let warnings = diagnostics.check()?;
        Ok((inputs.to_archive().map_err(|error| warnings.then(error))?, warnings))
    }

    /// Reads the source without assembling it, for its dependencies or its expanded text.
    #[cfg(feature = "reports")]
    pub fn scan(
        &self,
        purpose: asm::Purpose,
        files: &mut dyn Files,
    ) -> Result<asm::report::Scan, Diagnostics> {
        let transcript = purpose == asm::Purpose::Preprocess;
        let options = asm::Options { transcript, ..self.options(None, self.format)? };
        asm::report::scan(&self.main.sources, &options, files, purpose)
    }

    /// The global symbols of every unit, as far as they can be told without assembling it.
    pub fn outline(&self, files: &mut dyn Files) -> Vec<asm::Outlined> {
        let format = if self.links { Format::Obj } else { self.format };
        let mut outline = |sources: &[Source], unit| {
            self.options(unit, format).map_or(Vec::new(), |it| asm::outline(sources, &it, files))
        };
        let mut symbols = outline(&self.main.sources, None);
        for input in &self.inputs {
            if let Input::Unit(unit) = input {
                symbols.append(&mut outline(&unit.sources, Some(unit)));
            }
        }
        symbols
    }

    /// The product, prepared for its tests. Returns `None` for an object, which has no addresses to
    /// run at.
    pub fn subject<'a>(&'a self, product: &'a Product) -> Option<Subject<'a>> {
        let Assembled::Image(image) = &product.assembled else { return None };
        let settings = BuildSettings {
            cpu: self.cpu(),
            constant_names: &self.constants,
            arrays: &self.arrays,
            lints: product.lints,
        };
        Some(Subject::new(image, &product.output.filler, settings))
    }

    /// The processor that runs the program. Unless the main unit names one, it is a 6309 if any
    /// unit names that, and otherwise a 6809.
    pub fn cpu(&self) -> Cpu {
        let needs_6309 =
            |input: &Input| matches!(input, Input::Unit(Unit { cpu: Some(Cpu::Hd6309), .. }));
        let of_units = if self.inputs.iter().any(needs_6309) { Cpu::Hd6309 } else { Cpu::Mc6809 };
        self.main.cpu.unwrap_or(of_units)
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

    /// The assembler's options for a unit: the caller's defaults, then the main unit's settings,
    /// then the unit's own.
    fn options(&self, unit: Option<&Unit>, format: Format) -> Result<asm::Options, Diagnostic> {
        let mut options = asm::Options::new(format);
        if self.caller != Caller::CommandLine {
            options.pragmas.set_cpu(Cpu::Mc6809);
            (options.lints, options.debug_info) = (Lints::strict(), true);
        }
        if let Some(cpu) = unit.and_then(|unit| unit.cpu).or(self.main.cpu) {
            options.pragmas.set_cpu(cpu);
        }
        self.main.configure(&mut options)?;
        if let Some(unit) = unit {
            unit.configure(&mut options)?;
        }
        options.origin = self.origin.filter(|_| !self.links).unwrap_or(options.origin);
        options.constants = self.constants.clone();
        options.arrays = self.arrays.clone();
        options.takes_constants = self.caller == Caller::Macro;
        options.transcript = self.wants.listing;
        options.remarks = self.wants.comments;
        options.debug_info |= self.wants.comments;
        Ok(options)
    }

    fn assemble(
        &self,
        options: &asm::Options,
        files: &mut dyn Files,
    ) -> Result<Built, Diagnostics> {
        let asm::Assembly { assembled, warnings, record } =
            asm::assemble(&self.main.sources, options, files)?;
        let history = History { records: vec![record], link_map: None };
        Ok(Built { assembled, warnings, padding: self.padding, history })
    }

    fn link(&self, lints: Lints, files: &mut dyn Files) -> Result<Built, Diagnostics> {
        let Gathered { inputs, records, diagnostics } = self.gather(files);
        let script = self.read_script(files).map_err(|errors| diagnostics.then(errors))?;
        let mut warnings = diagnostics.check()?;
        let options = LinkOptions { format: self.format, name: self.name.clone(), lints };
        let link =
            link::link(&inputs, &script, &options).map_err(|errors| warnings.then(errors))?;
        let link_map = Some(match self.wants.link_map {
            #[cfg(feature = "reports")]
            true => link.map(),
            _ => String::new(),
        });
        warnings.append(link.warnings);
        let size = self.padding.size.or(script.pad.filter(|_| self.format.is_flat()));
        Ok(Built {
            assembled: Assembled::Image(Box::new(link.image)),
            warnings,
            padding: Padding { size, ..self.padding },
            history: History { records, link_map },
        })
    }

    fn read_script(&self, files: &mut dyn Files) -> Result<Script, Diagnostics> {
        let mut script = match self.script.is_empty() {
            true => Script::built_in(self.format, self.origin, &self.section_bases),
            false => Script::read(&self.script, self.origin, files)?,
        };
        if self.entry.is_some() {
            (script.entry, script.entry_site) = (self.entry.clone(), None);
        }
        Ok(script)
    }

    /// Assembles or reads every input, whether or not one before it has failed.
    fn gather(&self, files: &mut dyn Files) -> Gathered {
        let mut gathered = Gathered::default();
        let main = Unit { sources: self.main.sources.clone(), ..Unit::default() };
        let main = (!main.sources.is_empty()).then_some(Input::Unit(main));
        for (index, input) in main.iter().chain(&self.inputs).enumerate() {
            if let Err(errors) = self.add_input(input, index, files, &mut gathered) {
                gathered.diagnostics.append(errors);
            }
        }
        gathered
    }

    fn add_input(
        &self,
        input: &Input,
        index: usize,
        files: &mut dyn Files,
        gathered: &mut Gathered,
    ) -> Result<(), Diagnostics> {
        match input {
            Input::Unit(unit) => {
                let options = self.options(Some(unit), Format::Obj)?;
                let assembly = asm::assemble(&unit.sources, &options, files)?;
                if let Assembled::Object(object) = assembly.assembled {
                    gathered.inputs.add_object(&unit.name(index), object);
                }
                if self.wants.listing {
                    gathered.records.push(assembly.record);
                }
                gathered.diagnostics.append(assembly.warnings);
            }
            Input::File(path, wanted, tag) => {
                // A map shows the path as it was given.
                let name: String = path.to_string_lossy().chars().map(printable).collect();
                source::read(files, path)
                    .and_then(|bytes| gathered.inputs.add_file(&name, &bytes, *wanted))
                    .map_err(|error| error.tagged(*tag))?;
            }
        }
        Ok(())
    }
}
