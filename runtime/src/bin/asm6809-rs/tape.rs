//! The command `tape`, which records files on a cassette.

use std::path::PathBuf;

use asm6809_isa::base::source;
use asm6809_isa::output::media::{Basic, Recording, Tape};
use lexopt::prelude::*;

use crate::console::{Common, Console, OrStop, Stop};
use crate::contents::InputFiles;

pub const HELP: &str = "\
-o TAPE [OPTION...] FILE...
Records the files on a cassette, for a Color Computer or a Dragon.

  -o, --output=TAPE           A .cas file of bytes, or a .wav file of sound
      --basic=VERSION         Record BASIC as tokens, which load faster but suit one version:
                              color, extended, disk, super, dragon or dragondos
      --name=NAME             The name of the next file, in place of its own
      --type=TYPE             Its type: code (.BIN), basic (.BAS), data (the rest) or text
      --load=HEX              It is plain bytes: store them as code that loads here
      --entry=HEX             Where that code starts, if not at its first byte
";

pub fn run(parser: &mut lexopt::Parser, console: &mut Console) -> OrStop {
    let (mut output, mut basic, mut contents) = (None, None, InputFiles::default());
    while let Some(argument) = parser.next()? {
        match argument {
            Short('o') | Long("output") => output = Some(PathBuf::from(parser.value()?)),
            Long("basic") => basic = Some(basic_named(&parser.value()?.string()?)?),
            Long("name") => contents.next_name = Some(parser.value()?.string()?),
            Long("type") => contents.set_next_kind(&parser.value()?.string()?)?,
            Long("load") => contents.set_next_load(&parser.value()?.string()?)?,
            Long("entry") => contents.set_next_entry(&parser.value()?.string()?)?,
            Value(path) => contents.push(path),
            other => console.apply(Common::recognise(other)?, parser)?,
        }
    }
    let output = output.ok_or_else(|| Stop::usage("name the tape, as in `-o GAME.CAS`"))?;
    let (recording, given) = (Recording::by_extension(&output)?, contents.finish()?);
    if given.is_empty() {
        return Err(Stop::usage("there is no file to record"));
    }
    let (mut tape, mut files) = (Tape::new(basic), source::HostFiles::default());
    for input in &given {
        console.warn(input.add_with(&mut files, |file| tape.add(file))?)?;
    }
    console.write(output, tape.record(recording));
    console.check_outputs(&files)
}

fn basic_named(name: &str) -> Result<Basic, Stop> {
    Basic::ALL.into_iter().find(|basic| basic.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = Basic::ALL.map(Basic::name).join(", ");
        Stop::usage(format!("there is no BASIC {name:?}; the versions are {names}"))
    })
}
