//! `lwlink`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use asm6809_isa::diagnostic::{Diagnostic, Diagnostics};
use asm6809_isa::format::{self, Format, Padding};
use asm6809_isa::link::{self, Entry, Inputs, Options, Script, Wanted};
use asm6809_isa::name::Name;
use asm6809_isa::source::{self, Disk, Source};
use lexopt::Arg::{Long, Short, Value};
use lexopt::{Parser, ValueExt};

use crate::console::{Common, Console, Outcome, Stop};

pub const HELP: &str = "\
[OPTION...] FILE...
Links objects and archives.

  -o, --output=FILE           Write to FILE (a.out)
  -f, --format=FORMAT         decb (the default), raw, raw2, image, os9, lwex, flex,
                              uniflex, srec, ihex, abs, rawrel, dragon, basic or hex
  -b, --decb  -r, --raw  -F, --flex
                              The format of that name
  -s, --script=FILE           Use this link script
      --section-base=NAME=HEX Load a section here, when there is no script
  -e, --entry=SYMBOL|HEX      The entry point
  -l, --library=NAME          Take what is needed from libNAME.a, or from FILE for :FILE
  -L, --library-path=FOLDER   Look for libraries here
      --sysroot=FOLDER        What a leading = in such a folder stands for
  -m, --map=FILE              Write a map
";

#[derive(Default)]
struct Arguments {
    files: Vec<PathBuf>,
    libraries: Vec<String>,
    library_folders: Vec<PathBuf>,
    sysroot: Option<PathBuf>,
    scripts: Vec<Source>,
    section_bases: Vec<(Name, u16)>,
    entry: Option<Entry>,
    format: Option<Format>,
    output: Option<PathBuf>,
    map: Option<OsString>,
}

pub fn run(parser: &mut Parser, console: &mut Console) -> Outcome {
    let arguments = parse(parser, console)?;
    let format = arguments.format.unwrap_or(Format::Decb);
    let output = arguments.output.clone().unwrap_or("a.out".into());
    let files = &mut Disk::default();
    let (script, inputs) = (arguments.script(format, files)?, arguments.inputs(files)?);

    let name = Name::new(output.as_os_str().as_encoded_bytes());
    let link = link::link(&inputs, &script, &Options { format, name, lints: console.lints })?;
    console.report(&link.warnings);
    let padding = Padding { size: script.pad.filter(|_| format.is_flat()), fill: None };
    console.write(output, format::write(&link.image, format, padding, &[])?.bytes);
    if let Some(path) = &arguments.map {
        console.write_report(path, link.map().into_bytes());
    }
    console.spare(files)
}

impl Arguments {
    fn script(&self, format: Format, disk: &mut Disk) -> Result<Script, Diagnostics> {
        let mut script = if self.scripts.is_empty() {
            let mut script = Script::built_in(format, None);
            script.prepend(self.section_bases.iter().cloned());
            script
        } else {
            Script::read(&self.scripts, None, disk)?
        };
        if self.entry.is_some() {
            (script.entry, script.entry_site) = (self.entry.clone(), None);
        }
        Ok(script)
    }

    /// Libraries come first, wherever they stand among the arguments, as in LWLINK.
    fn inputs(&self, disk: &mut Disk) -> Result<Inputs, Diagnostics> {
        let libraries =
            self.libraries.iter().map(|name| Ok((self.find_library(name)?, Wanted::OnDemand)));
        let files = self.files.iter().map(|path| Ok((path.clone(), Wanted::Always)));
        let (mut inputs, mut errors) = (Inputs::default(), Diagnostics::default());
        for found in libraries.chain(files) {
            let added = found.and_then(|(path, wanted): (PathBuf, _)| {
                let bytes = source::read(disk, &path)?;
                inputs.add_file(
                    &Name::new(path.as_os_str().as_encoded_bytes()).to_string(),
                    &bytes,
                    wanted,
                )
            });
            added.unwrap_or_else(|error| errors.push(error));
        }
        errors.check().map(|_| inputs)
    }

    fn find_library(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let file = name.strip_prefix(':').map_or(format!("lib{name}.a"), str::to_owned);
        let sysroot = self.sysroot.as_deref().unwrap_or(Path::new("/"));
        let folders = self.library_folders.iter().map(|folder| {
            let rooted = folder.to_str().and_then(|folder| folder.strip_prefix('='));
            rooted.map_or(folder.clone(), |rest| sysroot.join(rest.trim_start_matches('/')))
        });
        folders.map(|folder| folder.join(&file)).find(|path| path.is_file()).ok_or_else(|| {
            Diagnostic::error(format!("cannot find the library `{file}`"))
                .with_help("name its folder with -L, even if that is the current one".to_owned())
        })
    }
}

fn parse(parser: &mut Parser, console: &mut Console) -> Result<Arguments, Stop> {
    let mut arguments = Arguments::default();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) => arguments.files.push(path.into()),
            Short('o') | Long("output") => arguments.output = Some(parser.value()?.into()),
            Short('f') | Long("format") => {
                arguments.format = Some(Format::named(&parser.value()?.string()?)?)
            }
            Short('b') | Long("decb") => arguments.format = Some(Format::Decb),
            Short('r') | Long("raw") => arguments.format = Some(Format::Raw),
            Short('F') | Long("flex") => arguments.format = Some(Format::Flex),
            Short('s') | Long("script") => arguments.scripts = vec![Source::file(parser.value()?)],
            Long("section-base") => {
                arguments.section_bases.push(section_base(&parser.value()?.string()?)?)
            }
            Short('e') | Long("entry") => {
                arguments.entry = Some(entry(&parser.value()?.string()?)?)
            }
            Short('l') | Long("library") => arguments.libraries.push(parser.value()?.string()?),
            Short('L') | Long("library-path") => {
                arguments.library_folders.push(parser.value()?.into())
            }
            Long("sysroot") => arguments.sysroot = Some(parser.value()?.into()),
            Short('m') | Long("map") => arguments.map = Some(parser.value()?),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    if arguments.files.is_empty() && arguments.libraries.is_empty() {
        return Err(Stop::usage("there is no object to link"));
    }
    Ok(arguments)
}

fn address(text: &str) -> Result<u16, Stop> {
    let address =
        Script::hexadecimal(text.as_bytes()).and_then(|number| u16::try_from(number).ok());
    address.ok_or_else(|| Stop::usage(format!("{text:?} is not a hexadecimal address")))
}

fn section_base(text: &str) -> Result<(Name, u16), Stop> {
    let (name, base) =
        text.split_once('=').ok_or_else(|| Stop::usage("--section-base takes NAME=ADDRESS"))?;
    Ok((Name::new(name), address(base)?))
}

fn entry(text: &str) -> Result<Entry, Stop> {
    match text.starts_with(|first: char| first.is_ascii_digit() || first == '$') {
        true => address(text).map(Entry::Address),
        false => Ok(Entry::Symbol(Name::new(text))),
    }
}
