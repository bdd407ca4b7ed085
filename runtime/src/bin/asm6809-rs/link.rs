//! The linker, with the options of `lwlink`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use asm6809_isa::base::diagnostic::{Diagnostic, Diagnostics};
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{HostFiles, Source};
use asm6809_isa::driver::request::{Caller, Input, Request};
use asm6809_isa::link::{EntryPoint, Wanted, hexadecimal};
use asm6809_isa::output::format::Format;
use lexopt::Arg::{Long, Short, Value};
use lexopt::{Parser, ValueExt};

use crate::console::{Common, Console, OrStop, Stop};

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
      --fill=HEX              The byte for gaps and padding in a flat file (0)
  -m, --map=FILE              Write a map
";

struct Arguments {
    request: Request,
    output: PathBuf,
    map: Option<OsString>,
}

#[derive(Default)]
struct Libraries {
    names: Vec<String>,
    folders: Vec<PathBuf>,
    sysroot: Option<PathBuf>,
}

pub fn run(parser: &mut Parser, console: &mut Console) -> OrStop {
    let Arguments { request, output, map } = parse(parser, console)?;
    let files = &mut HostFiles::default();
    let mut product = request.run(files)?;
    console.report(&product.warnings);
    console.write(output, std::mem::take(&mut product.output.bytes));
    if let Some(path) = &map {
        console.write_report(path, product.map());
    }
    console.check_outputs(files)
}

impl Libraries {
    fn inputs(&self) -> Result<Vec<Input>, Diagnostics> {
        let (mut inputs, mut errors) = (Vec::new(), Diagnostics::default());
        for name in &self.names {
            match self.find(name) {
                Ok(path) => inputs.push(Input::File(path, Wanted::OnDemand, 0)),
                Err(error) => errors.push(error),
            }
        }
        errors.check().map(|_| inputs)
    }

    fn find(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let file = name.strip_prefix(':').map_or(format!("lib{name}.a"), str::to_owned);
        let sysroot = self.sysroot.as_deref().unwrap_or(Path::new("/"));
        let folders = self.folders.iter().map(|folder| {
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
    let mut request = Request { links: true, ..Request::new(Caller::CommandLine) };
    let (mut output, mut map, mut libraries) = (PathBuf::from("a.out"), None, Libraries::default());
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) => request.inputs.push(Input::File(path.into(), Wanted::Always, 0)),
            Short('o') | Long("output") => output = parser.value()?.into(),
            Short('f') | Long("format") => {
                request.format = Format::named(&parser.value()?.string()?)?
            }
            Short('b') | Long("decb") => request.format = Format::Decb,
            Short('r') | Long("raw") => request.format = Format::Raw,
            Short('F') | Long("flex") => request.format = Format::Flex,
            Short('s') | Long("script") => request.script = vec![Source::file(parser.value()?)],
            Long("section-base") => {
                request.section_bases.push(section_base(&parser.value()?.string()?)?)
            }
            Short('e') | Long("entry") => request.entry = Some(entry(&parser.value()?.string()?)?),
            Short('l') | Long("library") => libraries.names.push(parser.value()?.string()?),
            Short('L') | Long("library-path") => libraries.folders.push(parser.value()?.into()),
            Long("sysroot") => libraries.sysroot = Some(parser.value()?.into()),
            Long("fill") => {
                request.padding.fill = Some(number(&parser.value()?.string()?, "byte")?)
            }
            Short('m') | Long("map") => map = Some(parser.value()?),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    // Libraries come first, wherever they stand among the arguments, as in LWLINK.
    request.inputs.splice(0..0, libraries.inputs()?);
    if request.inputs.is_empty() {
        return Err(Stop::usage("there is no object to link"));
    }
    request.main.levels.clone_from(&console.levels);
    request.name = Name::new(output.as_os_str().as_encoded_bytes());
    request.wants.link_map = map.is_some();
    Ok(Arguments { request, output, map })
}

fn number<T: TryFrom<u32>>(text: &str, what: &str) -> Result<T, Stop> {
    let number = hexadecimal(text.as_bytes()).and_then(|number| number.try_into().ok());
    number.ok_or_else(|| Stop::usage(format!("{text:?} is not a hexadecimal {what}")))
}

fn section_base(text: &str) -> Result<(Name, u16), Stop> {
    let (name, base) =
        text.split_once('=').ok_or_else(|| Stop::usage("--section-base takes NAME=ADDRESS"))?;
    Ok((Name::new(name), number(base, "address")?))
}

fn entry(text: &str) -> Result<EntryPoint, Stop> {
    match text.starts_with(|first: char| first.is_ascii_digit() || first == '$') {
        true => number(text, "address").map(EntryPoint::Address),
        false => Ok(EntryPoint::Symbol(Name::new(text))),
    }
}
