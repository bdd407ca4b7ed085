//! `lwasm`.

use std::ffi::OsString;
use std::path::PathBuf;

use asm6809_isa::asm::report::{ListingStyle, Locals, scan};
use asm6809_isa::asm::{self, Assembly, Options, Purpose};
use asm6809_isa::format::{Format, Padding};
use asm6809_isa::name::Name;
use asm6809_isa::source::Source;
use lexopt::Arg::{Long, Short, Value};
use lexopt::{Parser, ValueExt};

use crate::console::{Common, Console, Outcome, Stop};
use crate::stdin::WithStdin;

pub const HELP: &str = "\
[OPTION...] FILE...
Assembles the files as one source. The file - is standard input.

  -o, --output=FILE           Write to FILE (a.out)
      --no-output             Write no output file
  -f, --format=FORMAT         decb (the default), raw, obj, os9, abs, image, rawrel,
                              raw2, dragon, flex, lwex, uniflex, basic, hex, srec or ihex
  -b, --decb  -r, --raw  -F, --flex  --obj  --abs  --dragon
                              The format of that name
  -3, --6309  -9, --6809      The processor (6309)
  -p, --pragma=NAME,...       Set pragmas
      --6800compat            The pragma of that name
  -D, --define=NAME[=NUMBER]  Set a symbol (to 1)
  -I, --includedir=FOLDER     Add to the include path
  -l, --list[=FILE]           Write a listing
  -s, --symbols               End the listing with the symbols
      --symbols-nolocals      Likewise, without the local ones
      --list-nofiles          Leave file names out of the listing
      --listcol=L,M,O,C       Line up the listing's four fields at these columns
  -t, --tabs=WIDTH            The listing's tab width (8); 0 keeps tabs
  -m, --map[=FILE]            Write a symbol map
      --symbol-dump[=FILE]    Write the global symbols as source
      --depend                Only print the files that the source reads
      --dependnoerr           Likewise, with those that are missing
  -P, --preprocess            Only print the expanded source
";

struct Arguments {
    purpose: Purpose,
    sources: Vec<Source>,
    options: Options,
    output: PathBuf,
    writes_output: bool,
    listing: Option<OsString>,
    style: ListingStyle,
    symbol_table: Option<Locals>,
    map: Option<OsString>,
    symbol_dump: Option<OsString>,
}

pub fn run(parser: &mut Parser, console: &mut Console) -> Outcome {
    let arguments = parse(parser, console)?;
    let Arguments { purpose, sources, options, .. } = &arguments;
    let files = &mut WithStdin::default();
    match *purpose {
        Purpose::Assemble => {
            deliver(asm::assemble(sources, options, files)?, &arguments, console)?;
            console.spare(&files.disk)?;
        }
        Purpose::Preprocess => console.print(&scan(sources, options, files, *purpose)?.expanded()),
        Purpose::Depend | Purpose::DependOnMissing => {
            for path in scan(sources, options, files, *purpose)?.files() {
                console.print(&[path.as_os_str().as_encoded_bytes(), b"\n"].concat());
            }
        }
    }
    Ok(())
}

fn deliver(mut assembly: Assembly, arguments: &Arguments, console: &mut Console) -> Outcome {
    console.report(&assembly.warnings);
    if arguments.writes_output {
        let output = assembly.assembled.write(arguments.options.format, Padding::default(), &[])?;
        console.write(&arguments.output, output.bytes);
    }
    let record = &mut assembly.record;
    if let Some(path) = &arguments.symbol_dump {
        console.write_report(path, record.symbol_dump());
    }
    if let Some(path) = &arguments.listing {
        let mut listing = record.listing(arguments.style);
        listing.extend(arguments.symbol_table.into_iter().flat_map(|it| record.symbol_table(it)));
        console.write_report(path, listing);
    }
    if let Some(path) = &arguments.map {
        console.write_report(path, record.map(arguments.output.as_os_str().as_encoded_bytes()));
    }
    // The process is about to end, and freeing a large program would only delay that.
    std::mem::forget(assembly);
    Ok(())
}

fn parse(parser: &mut Parser, console: &mut Console) -> Result<Arguments, Stop> {
    let mut arguments = Arguments {
        purpose: Purpose::Assemble,
        sources: Vec::new(),
        options: Options::new(Format::Decb),
        output: PathBuf::from("a.out"),
        writes_output: true,
        listing: None,
        style: ListingStyle::default(),
        symbol_table: None,
        map: None,
        symbol_dump: None,
    };
    let (options, mut pragmas) = (&mut arguments.options, Vec::new());
    let file_or_stdout = |parser: &mut Parser| {
        Some(parser.optional_value().filter(|path| !path.is_empty()).unwrap_or("-".into()))
    };
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) => arguments.sources.push(Source::file(path)),
            Short('o') | Long("output") => arguments.output = parser.value()?.into(),
            Long("no-output") => arguments.writes_output = false,
            Short('f') | Long("format") => {
                options.format = Format::named(&parser.value()?.string()?)?
            }
            Short('b') => options.format = Format::Decb,
            Short('r') => options.format = Format::Raw,
            Short('F') => options.format = Format::Flex,
            Long(name @ ("decb" | "raw" | "flex" | "obj" | "abs" | "dragon")) => {
                options.format = Format::named(name)?;
            }
            Short('3') => pragmas.push("6309".to_owned()),
            Short('9') => pragmas.push("6809".to_owned()),
            Long(name @ ("6309" | "6809" | "6800compat")) => pragmas.push(name.to_owned()),
            Short('p') | Long("pragma") => pragmas.push(parser.value()?.string()?),
            Short('D') | Long("define") => {
                options.defines.push(define(&parser.value()?.string()?)?)
            }
            Short('I') | Long("includedir") => options.include_folders.push(parser.value()?.into()),
            Short('l') | Long("list") => arguments.listing = file_or_stdout(parser),
            Short('s') | Long("symbols") => _ = arguments.symbol_table.get_or_insert(Locals::Shown),
            Long("symbols-nolocals") => arguments.symbol_table = Some(Locals::Hidden),
            Long("list-nofiles") => arguments.style.file_names = false,
            Long("listcol") => arguments.style.columns = Some(columns(&parser.value()?.string()?)?),
            Short('t') | Long("tabs") => {
                arguments.style.tab_width = parser.value()?.parse::<u8>()?.into()
            }
            Short('m') | Long("map") => arguments.map = file_or_stdout(parser),
            Long("symbol-dump") => arguments.symbol_dump = file_or_stdout(parser),
            Long("depend") => arguments.purpose = Purpose::Depend,
            Long("dependnoerr") => arguments.purpose = Purpose::DependOnMissing,
            Short('P') | Long("preprocess") => arguments.purpose = Purpose::Preprocess,
            // Unlike the other tools' `-d`, this one may have a level.
            Short('d') | Long("debug") => _ = parser.optional_value(),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    if arguments.sources.is_empty() {
        return Err(Stop::usage("there is no source file"));
    }
    // The format brings default pragmas of its own, wherever it stands among the options.
    options.pragmas = Options::new(options.format).pragmas;
    pragmas.iter().try_for_each(|names| options.pragmas.set_named(names))?;
    options.lints = console.lints;
    options.transcript = arguments.listing.is_some() || arguments.purpose == Purpose::Preprocess;
    Ok(arguments)
}

fn define(text: &str) -> Result<(Name, i32), Stop> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    let number = if value.is_empty() { Some(0) } else { asm::defined_value(value) };
    let number =
        number.ok_or_else(|| Stop::usage(format!("the value in `-D{text}` is not a number")))?;
    Ok((Name::new(name), number))
}

fn columns(text: &str) -> Result<[usize; 4], Stop> {
    let numbers: Option<Vec<usize>> =
        text.split(',').map(|it| it.parse::<u8>().ok().map(usize::from)).collect();
    let columns = numbers.and_then(|numbers| numbers.try_into().ok());
    columns.ok_or_else(|| Stop::usage("--listcol takes four columns, like 0,8,16,32"))
}
