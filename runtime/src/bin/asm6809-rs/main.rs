//! `asm6809-rs`: the assembler, linker, archiver and object dumper, with the flags of LWTOOLS; and
//! the tools for disassembly, disks and tapes.

mod ar;
mod asm;
mod console;
mod contents;
mod disasm;
mod disk;
mod link;
mod objdump;
mod operation;
mod signals;
mod stdin;
mod tape;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use self::console::{Console, OrStop, Stop};

struct Tool {
    command: &'static str,
    /// If the program is started under this name, it acts as this tool.
    alias: Option<&'static str>,
    help: &'static str,
    run: fn(&mut lexopt::Parser, &mut Console) -> OrStop,
}

const TOOLS: [Tool; 7] = [
    Tool { command: "asm", alias: Some("lwasm"), help: asm::HELP, run: asm::run },
    Tool { command: "link", alias: Some("lwlink"), help: link::HELP, run: link::run },
    Tool { command: "ar", alias: Some("lwar"), help: ar::HELP, run: ar::run },
    Tool { command: "objdump", alias: Some("lwobjdump"), help: objdump::HELP, run: objdump::run },
    Tool { command: "disasm", alias: None, help: disasm::HELP, run: disasm::run },
    Tool { command: "disk", alias: None, help: disk::HELP, run: disk::run },
    Tool { command: "tape", alias: None, help: tape::HELP, run: tape::run },
];

const HELP: &str = "\
COMMAND [OPTION...] FILE...

Commands:
  asm       Assemble, with the options of lwasm
  link      Link, with the options of lwlink
  ar        Make and read archives, with the options of lwar
  objdump   Show an object, as lwobjdump does
  disasm    Turn the bytes of a file into source
  disk      Make and read disks for Disk BASIC and DragonDOS
  tape      Record files on a cassette

Each command has its own --help. Through a link named lwasm, lwlink, lwar or
lwobjdump, this program is that tool.
";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os();
    let program = arguments.next().unwrap_or_default();
    let name = Path::new(&program).file_stem().unwrap_or_default();
    let aliased = TOOLS
        .iter()
        .find_map(|tool| Some((tool, tool.alias.filter(|it| name.eq_ignore_ascii_case(it))?)));
    let mut console = Console::new(aliased.is_some());

    let chosen = match aliased {
        Some((tool, alias)) => Ok((tool, alias.to_owned())),
        None => choose(arguments.next()).map(|tool| (tool, format!("asm6809-rs {}", tool.command))),
    };
    let (name, help, outcome) = match chosen {
        Ok((tool, name)) => {
            let mut parser = lexopt::Parser::from_args(arguments);
            // In `-L=lib` the equals sign is part of the value.
            parser.set_short_equals(false);
            (name, tool.help, (tool.run)(&mut parser, &mut console))
        }
        Err(stop) => ("asm6809-rs".to_owned(), HELP, Err(stop)),
    };
    console.finish(outcome, &name, help)
}

fn choose(command: Option<OsString>) -> Result<&'static Tool, Stop> {
    let command = command.unwrap_or_default();
    let names = TOOLS.map(|tool| tool.command).join(", ");
    match &*command.to_string_lossy() {
        "" => Err(Stop::usage(format!("expected a command: {names}"))),
        "--help" | "--usage" | "-h" | "-?" | "help" => Err(Stop::Help),
        "--version" | "-V" => Err(Stop::Version),
        other => TOOLS
            .iter()
            .find(|tool| tool.command == other)
            .ok_or_else(|| Stop::usage(format!("there is no command {other:?}; they are {names}"))),
    }
}
