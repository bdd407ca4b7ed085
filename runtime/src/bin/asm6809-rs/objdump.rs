//! The object dumper, which prints what `lwobjdump` does.

use std::path::PathBuf;

use asm6809_isa::base::source::{self, HostFiles};
use asm6809_isa::output::object;
use lexopt::{Arg, Parser};

use crate::console::{Common, Console, OrStop, Stop};

pub const HELP: &str = "\
FILE
Shows the sections, symbols, relocations and bytes of an object.
";

pub fn run(parser: &mut Parser, console: &mut Console) -> OrStop {
    let mut paths = Vec::new();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Value(path) => paths.push(PathBuf::from(path)),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    let [path] = &paths[..] else { return Err(Stop::usage("name exactly one object")) };
    let bytes = source::read(&mut HostFiles::default(), path)?;
    let object = object::read(&bytes).map_err(|error| error.in_file(&source::shown(path)))?;
    console.print(object.to_string().as_bytes());
    Ok(())
}
