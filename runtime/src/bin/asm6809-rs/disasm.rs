//! The disassembler.

use std::ffi::OsString;
use std::path::PathBuf;

use asm6809::Cpu;
use asm6809_isa::base::diagnostic::Diagnostic;
use asm6809_isa::base::limits;
use asm6809_isa::base::source;
use lexopt::prelude::*;

use crate::console::{Common, Console, OrStop, Stop};
use crate::stdin::WithStdin;

pub const HELP: &str = "\
[OPTION...] FILE
Writes source that assembles, in the format `raw`, to the bytes of FILE.

  -3, --6309  -9, --6809      The processor (6309)
      --origin=HEX            The address of the first byte (0)
  -o, --output=FILE           Write here, and not to standard output
";

pub fn run(parser: &mut lexopt::Parser, console: &mut Console) -> OrStop {
    let (mut cpu, mut origin, mut output) = (Cpu::Hd6309, 0, OsString::from("-"));
    let mut paths = Vec::new();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('3') | Long("6309") => cpu = Cpu::Hd6309,
            Short('9') | Long("6809") => cpu = Cpu::Mc6809,
            Long("origin") => origin = address(&parser.value()?.string()?)?,
            Short('o') | Long("output") => output = parser.value()?,
            Value(path) => paths.push(PathBuf::from(path)),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    let [path] = &paths[..] else { return Err(Stop::usage("name exactly one file")) };
    let mut files = WithStdin::default();
    let bytes = source::read(&mut files, path)?;
    if bytes.len() > limits::DISASSEMBLED_BYTES {
        let message = format!("`{}` is larger than the limit of 1 MiB", source::shown(path));
        let help = "its source would be too long to assemble: split it, say into its banks";
        return Err(Diagnostic::error(message).with_help(help.to_owned()).into());
    }
    let text = asm6809::disassemble(&bytes, origin, cpu).to_source();
    console.write_report(&output, text.into_bytes());
    console.check_outputs(&files.disk)
}

fn address(text: &str) -> Result<u16, Stop> {
    let digits = ["$", "0x", "0X"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
    u16::from_str_radix(digits.unwrap_or(text), 16).map_err(|_| {
        Stop::usage(format!("the origin {text:?} is not a hexadecimal address from 0 to FFFF"))
    })
}
