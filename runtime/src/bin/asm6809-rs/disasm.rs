//! The disassembler.

use std::ffi::OsString;
use std::path::PathBuf;

use asm6809::{Cpu, Executable};
use asm6809_isa::base::diagnostic::{Diagnostic, Level, Lint};
use asm6809_isa::base::limits;
use asm6809_isa::base::source;
use asm6809_isa::output::format::Format;
use asm6809_isa::output::format::read::Loadable;
use lexopt::prelude::*;

use crate::console::{Common, Console, OrStop, Stop, address};
use crate::stdin::WithStdin;

pub const HELP: &str = "\
[OPTION...] FILE
Writes source that assembles to FILE again. With --format or --entry it follows
the flow of the program, and writes what is never reached as data. With neither,
it takes every byte for code, and the source is for the format `raw`.

  -3, --6309  -9, --6809      The processor (6309)
  -f, --format=NAME           The format of FILE: decb, dragon or raw
      --origin=HEX            The address of the first byte of a raw file (0)
  -e, --entry=HEX             Follow the flow from here too; it may be repeated
      --entry=vectors         Take the last 16 bytes for the interrupt vectors
  -o, --output=FILE           Write here, and not to standard output
";

#[derive(Default)]
struct Options {
    format: Option<Format>,
    origin: Option<u16>,
    entries: Vec<u16>,
    has_vectors: bool,
}

/// A file, and its name for messages.
struct Input<'a> {
    name: String,
    bytes: &'a [u8],
}

pub fn run(parser: &mut lexopt::Parser, console: &mut Console) -> OrStop {
    let (mut cpu, mut output) = (Cpu::Hd6309, OsString::from("-"));
    let (mut options, mut paths) = (Options::default(), Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Short('3') | Long("6309") => cpu = Cpu::Hd6309,
            Short('9') | Long("6809") => cpu = Cpu::Mc6809,
            Short('f') | Long("format") => {
                options.format = Some(format(&parser.value()?.string()?)?)
            }
            Long("origin") => options.origin = Some(address("origin", &parser.value()?.string()?)?),
            Short('e') | Long("entry") => match parser.value()?.string()? {
                word if word.eq_ignore_ascii_case("vectors") => options.has_vectors = true,
                digits => options.entries.push(address("entry", &digits)?),
            },
            Short('o') | Long("output") => output = parser.value()?,
            Value(path) => paths.push(PathBuf::from(path)),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    let [path] = &paths[..] else { return Err(Stop::usage("name exactly one file")) };
    let mut files = WithStdin::default();
    let input = Input { name: source::shown(path), bytes: &source::read(&mut files, path)? };
    if input.bytes.len() > limits::DISASSEMBLED_BYTES {
        let message = format!("`{}` is larger than the limit of 1 MiB", input.name);
        let help = "its source would be too long to assemble: split it, say into its banks";
        return Err(Diagnostic::error(message).with_help(help.to_owned()).into());
    }
    if options.format.is_none() {
        warn_of_header(&input, console)?;
    }
    let text = match options.follows_flow() {
        true => executable(&input, &options, console)?.disassemble(cpu),
        false => asm6809::disassemble(input.bytes, options.origin.unwrap_or(0), cpu).to_source(),
    };
    console.write_report(&output, text.into_bytes());
    console.check_outputs(&files.disk)
}

impl Options {
    fn follows_flow(&self) -> bool {
        self.format.is_some() || self.has_vectors || !self.entries.is_empty()
    }
}

fn executable<'a>(
    input: &Input<'a>,
    options: &Options,
    console: &Console,
) -> Result<Executable<'a>, Stop> {
    let origin = options.origin.unwrap_or(0);
    // The engine's reader goes first, as its errors can name the file.
    let (file, executable) = match options.format {
        None | Some(Format::Raw) => {
            (Ok(Loadable::raw(input.bytes, origin)), Ok(Executable::raw(input.bytes, origin)))
        }
        Some(format) if options.origin.is_some() => {
            let format = format.name();
            return Err(Stop::usage(format!("a `{format}` file has addresses, so drop --origin")));
        }
        Some(Format::Decb) => (Loadable::decb(input.bytes), Executable::decb(input.bytes)),
        Some(_) => (Loadable::dragon(input.bytes), Executable::dragon(input.bytes)),
    };
    let file = file.map_err(|it| it.in_file(&input.name).with_help(other_format(input)))?;
    let executable = executable.map_err(|error| Diagnostic::error(error.to_string()))?;
    check_entries(input, &file, &options.entries)?;
    warn_of_oddity(input, &file, console)?;
    let executable = options.entries.iter().copied().fold(executable, Executable::with_entry);
    Ok(if options.has_vectors { executable.with_vectors() } else { executable })
}

fn check_entries(input: &Input<'_>, file: &Loadable<'_>, entries: &[u16]) -> OrStop {
    let is_outside = |&&entry: &&u16| !file.segments.iter().any(|it| it.covers(entry));
    let Some(entry) = entries.iter().find(is_outside) else { return Ok(()) };
    let message = format!("`{}` has no byte at the entry ${entry:04X}", input.name);
    let help = "give the address of its first byte with --origin";
    let help = (file.format == Format::Raw).then(|| help.to_owned());
    let loaded = file.segments.iter().filter(|it| !it.bytes.is_empty()).take(8);
    let ranges = loaded.map(|it| format!("${:04X} to ${:04X}", it.address, (it.end() - 1) as u16));
    let notes = ranges.map(|range| format!("it loads from {range}"));
    let error = notes.fold(Diagnostic::error(message), |error, note| error.with_note(note, None));
    Err(error.with_help(help).into())
}

/// The format that a file is in, if it could hardly be in it by chance.
fn evident_format(bytes: &[u8]) -> Option<&'static str> {
    let file = Loadable::read(bytes).ok()?;
    // Zeros read as empty segments, and the $FF of an erased ROM as a postamble.
    let has_bytes = file.segments.iter().any(|it| !it.bytes.is_empty());
    let ends_well = file.padding.is_empty() || matches!(file.postamble, [] | [_, 0, 0, ..]);
    (has_bytes && ends_well).then(|| file.format.name())
}

fn other_format(input: &Input<'_>) -> String {
    match evident_format(input.bytes) {
        Some(format) => format!("it is in the format `{format}`: use `-f {format}`"),
        None => "to read it as plain bytes, use `-f raw`".to_owned(),
    }
}

fn warn_of_header(input: &Input<'_>, console: &Console) -> OrStop {
    let Some(format) = evident_format(input.bytes) else { return Ok(()) };
    let message =
        format!("`{}` is a `{format}` file, but its headers are read as code", input.name);
    let help = format!("use `-f {format}`, which loads each segment at its own address");
    let (lint, lints) = (Lint::IgnoredHeader, console.lints()?);
    let warning = Diagnostic::warning(lint, message).with_help(help);
    // The source gives the file back all the same, so the command fails only if this warning is
    // denied by its own name.
    if lints.level(lint) == Level::Deny && !lints.asks_for(lint) {
        console.report(&warning.into());
        return Ok(());
    }
    console.warn(vec![warning])
}

fn warn_of_oddity(input: &Input<'_>, file: &Loadable<'_>, console: &Console) -> OrStop {
    let Some(oddity) = file.oddity() else { return Ok(()) };
    let (name, format) = (&input.name, file.format.name());
    let message = format!("`{name}` has {oddity}, which an assembler cannot write as `{format}`");
    let help = format!(
        "assemble with `--raw -DVERBATIM` for the same file, or with `--{format}` for the same \
         program"
    );
    console.warn(vec![Diagnostic::warning(Lint::OddFile, message).with_help(help)])
}

fn format(name: &str) -> Result<Format, Stop> {
    match Format::named(name) {
        Ok(format @ (Format::Decb | Format::Dragon | Format::Raw)) => Ok(format),
        _ => {
            Err(Stop::usage(format!("it reads the formats decb, dragon and raw, and not {name:?}")))
        }
    }
}
