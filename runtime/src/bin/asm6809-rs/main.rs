//! `asm6809-rs`: the assembler, linker, archiver and object dumper, with the flags of LWTOOLS.

mod ar;
mod asm;
mod console;
mod link;
mod objdump;
mod stdin;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use self::console::{Console, Outcome, Stop};

struct Tool {
    command: &'static str,
    /// Started under this name, the program is this tool.
    alias: &'static str,
    help: &'static str,
    run: fn(&mut lexopt::Parser, &mut Console) -> Outcome,
}

const TOOLS: [Tool; 4] = [
    Tool { command: "asm", alias: "lwasm", help: asm::HELP, run: asm::run },
    Tool { command: "link", alias: "lwlink", help: link::HELP, run: link::run },
    Tool { command: "ar", alias: "lwar", help: ar::HELP, run: ar::run },
    Tool { command: "objdump", alias: "lwobjdump", help: objdump::HELP, run: objdump::run },
];

const HELP: &str = "\
COMMAND [OPTION...] FILE...

Commands:
  asm       Assemble, with the options of lwasm
  link      Link, with the options of lwlink
  ar        Make and read archives, with the options of lwar
  objdump   Show an object, as lwobjdump does

Each command has its own --help. Through a link named lwasm, lwlink, lwar or
lwobjdump, this program is that tool.
";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os();
    let program = arguments.next().unwrap_or_default();
    let name = Path::new(&program).file_stem().unwrap_or_default();
    let aliased = TOOLS.iter().find(|tool| name.eq_ignore_ascii_case(tool.alias));
    let mut console = Console::new(aliased.is_some());

    let chosen = match aliased {
        Some(tool) => Ok((tool, tool.alias.to_owned())),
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
    match &*command.to_string_lossy() {
        "" => Err(Stop::usage("expected a command: asm, link, ar or objdump")),
        "--help" | "--usage" | "-h" | "-?" | "help" => Err(Stop::Help),
        "--version" | "-V" => Err(Stop::Version),
        other => TOOLS.iter().find(|tool| tool.command == other).ok_or_else(|| {
            Stop::usage(format!(
                "there is no command {other:?}; they are asm, link, ar and objdump"
            ))
        }),
    }
}
