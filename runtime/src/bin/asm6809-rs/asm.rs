//! The assembler, with the options of `lwasm`.

use std::ffi::OsString;
use std::path::PathBuf;

use asm6809_isa::asm::report::{ListingStyle, Locals};
use asm6809_isa::asm::{self, Assembled, Purpose};
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::Source;
use asm6809_isa::driver::request::{Caller, Product, Request};
use asm6809_isa::output::comments;
use asm6809_isa::output::format::Format;
use lexopt::Arg::{Long, Short, Value};
use lexopt::{Parser, ValueExt};

use crate::console::{Common, Console, OrStop, Stop};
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
      --comments=SYSTEM.cmt   Write the source for the debugger of that MAME system
      --depend                Only print the files that the source reads
      --dependnoerr           Likewise, with those that are missing
  -P, --preprocess            Only print the expanded source
";

struct Arguments {
    purpose: Purpose,
    request: Request,
    output: PathBuf,
    listing: Option<OsString>,
    style: ListingStyle,
    symbol_table: Option<Locals>,
    map: Option<OsString>,
    symbol_dump: Option<OsString>,
    comments: Option<PathBuf>,
}

pub fn run(parser: &mut Parser, console: &mut Console) -> OrStop {
    let arguments = parse(parser, console)?;
    let (request, files) = (&arguments.request, &mut WithStdin::default());
    match arguments.purpose {
        Purpose::Assemble => {
            deliver(request.run(files)?, &arguments, console);
            console.check_outputs(&files.disk)?;
        }
        purpose @ Purpose::Preprocess => console.print(&request.scan(purpose, files)?.expanded()),
        purpose @ (Purpose::Depend | Purpose::DependOnMissing) => {
            for path in request.scan(purpose, files)?.files() {
                console.print(&[path.as_os_str().as_encoded_bytes(), b"\n"].concat());
            }
        }
    }
    Ok(())
}

fn deliver(mut product: Product, arguments: &Arguments, console: &mut Console) {
    console.report(&product.warnings);
    if arguments.request.wants.output {
        console.write(&arguments.output, std::mem::take(&mut product.output.bytes));
    }
    if let Some(path) = &arguments.symbol_dump {
        console.write_report(path, product.symbol_dump());
    }
    if let Some(path) = &arguments.listing {
        console.write_report(path, product.listing(arguments.style, arguments.symbol_table));
    }
    if let Some(path) = &arguments.map {
        console.write_report(path, product.map());
    }
    if let (Some(path), Assembled::Image(image)) = (&arguments.comments, &product.assembled) {
        // MAME looks for the file under the name of the system, and for that name within it.
        let system = path.file_stem().unwrap_or_default().to_string_lossy();
        console.write(path, comments::for_mame(image, &system).into_bytes());
    }
    // The process is about to end, and freeing a large program would only delay that.
    std::mem::forget(product);
}

fn parse(parser: &mut Parser, console: &mut Console) -> Result<Arguments, Stop> {
    let mut arguments = Arguments {
        purpose: Purpose::Assemble,
        request: Request::new(Caller::CommandLine),
        output: PathBuf::from("a.out"),
        listing: None,
        style: ListingStyle::default(),
        symbol_table: None,
        map: None,
        symbol_dump: None,
        comments: None,
    };
    let Request { main: unit, format, wants, name, .. } = &mut arguments.request;
    let file_or_stdout = |parser: &mut Parser| {
        Some(parser.optional_value().filter(|path| !path.is_empty()).unwrap_or("-".into()))
    };
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) => unit.sources.push(Source::file(path)),
            Short('o') | Long("output") => arguments.output = parser.value()?.into(),
            Long("no-output") => wants.output = false,
            Short('f') | Long("format") => *format = Format::named(&parser.value()?.string()?)?,
            Short('b') => *format = Format::Decb,
            Short('r') => *format = Format::Raw,
            Short('F') => *format = Format::Flex,
            Long(name @ ("decb" | "raw" | "flex" | "obj" | "abs" | "dragon")) => {
                *format = Format::named(name)?;
            }
            Short('3') => unit.pragmas.push("6309".to_owned()),
            Short('9') => unit.pragmas.push("6809".to_owned()),
            Long(name @ ("6309" | "6809" | "6800compat")) => unit.pragmas.push(name.to_owned()),
            Short('p') | Long("pragma") => unit.pragmas.push(parser.value()?.string()?),
            Short('D') | Long("define") => unit.defines.push(define(&parser.value()?.string()?)?),
            Short('I') | Long("includedir") => unit.include_folders.push(parser.value()?.into()),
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
            Long("comments") => arguments.comments = Some(parser.value()?.into()),
            Long("depend") => arguments.purpose = Purpose::Depend,
            Long("dependnoerr") => arguments.purpose = Purpose::DependOnMissing,
            Short('P') | Long("preprocess") => arguments.purpose = Purpose::Preprocess,
            // Unlike the other tools' `-d`, this one may have a level.
            Short('d') | Long("debug") => _ = parser.optional_value(),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    if unit.sources.is_empty() {
        return Err(Stop::usage("there is no source file"));
    }
    unit.levels.clone_from(&console.levels);
    *name = Name::new(arguments.output.as_os_str().as_encoded_bytes());
    wants.listing = arguments.listing.is_some();
    wants.comments = arguments.comments.is_some();
    if arguments.comments.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        return Err(Stop::usage(
            "--comments needs a file that is named for a system, like coco2.cmt",
        ));
    }
    if wants.comments && *format == Format::Obj {
        return Err(Stop::usage("--comments needs addresses, and an object has none"));
    }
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
