//! The command `disk`, which makes and reads images of floppy disks.

use std::path::{Path, PathBuf};

use asm6809_isa::base::diagnostic::Diagnostic;
use asm6809_isa::base::source;
use asm6809_isa::output::media::{Disk, Dos, File};
use lexopt::prelude::*;

use crate::console::{Common, Console, OrStop, Stop};
use crate::contents::{InputFile, InputFiles};
use crate::operation::{Operation, stays_in_folder};

pub const HELP: &str = "\
OPERATION IMAGE [OPTION...] [FILE...]
Makes and reads disks: .dsk for Disk BASIC, and .vdk for DragonDOS.

  -c, --create                Make the disk anew, from the files
  -a, --add                   Add the files to it
  -r, --replace               Add the files, deleting those of the same names
  -l, --list                  List the named files, or all
  -x, --extract               Write out the named files, or all
      --boot=FILE             Write the boot track from FILE; with -x, to FILE
      --tracks=COUNT          Of a new disk: 35 (for Disk BASIC), 40 or 80
      --name=NAME             The name of the next file, in place of its own
      --type=TYPE             Its type: code (.BIN), basic (.BAS), data (the rest) or text
";

struct Arguments {
    operation: Operation,
    image: PathBuf,
    given: Vec<InputFile>,
    boot: Option<PathBuf>,
    tracks: Option<usize>,
}

pub fn run(parser: &mut lexopt::Parser, console: &mut Console) -> OrStop {
    let (arguments, mut files) = (parse(parser, console)?, source::HostFiles::default());
    match arguments.operation {
        Operation::List => list(&open(&arguments.image, &mut files)?, &arguments, console)?,
        Operation::Extract => extract(&open(&arguments.image, &mut files)?, &arguments, console)?,
        Operation::Create | Operation::Add | Operation::Replace => {
            let disk = fill(starting_disk(&arguments)?, &arguments, &mut files)?;
            console.write(&arguments.image, disk.image().to_vec());
        }
    }
    console.check_outputs(&files)
}

fn open(path: &Path, files: &mut source::HostFiles) -> Result<Disk, Diagnostic> {
    Disk::open(source::read(files, path)?).map_err(|error| error.in_file(&source::shown(path)))
}

fn starting_disk(Arguments { operation, image, tracks, .. }: &Arguments) -> Result<Disk, Stop> {
    Ok(match (operation.starts_afresh(image), *tracks) {
        (true, None) => Disk::new(Dos::by_extension(image)?),
        (true, Some(tracks)) => Disk::with_tracks(Dos::by_extension(image)?, tracks)?,
        (false, None) => open(image, &mut source::HostFiles::default())?,
        (false, Some(_)) => {
            return Err(Stop::usage("--tracks is for a new disk, and this one exists"));
        }
    })
}

fn fill(
    mut disk: Disk,
    arguments: &Arguments,
    files: &mut source::HostFiles,
) -> Result<Disk, Diagnostic> {
    // Every replaced file is deleted first, so that its room is free, and two new files of one name
    // still clash.
    for InputFile { name, .. } in &arguments.given {
        if arguments.operation == Operation::Replace && disk.find(name).is_ok() {
            disk.remove(name)?;
        }
    }
    if let Some(path) = &arguments.boot {
        disk.set_boot(&source::read(files, path)?)?;
    }
    arguments.given.iter().try_for_each(|it| it.add_with(files, |file| disk.add(file)))?;
    Ok(disk)
}

/// The files that are named, or with no name all of them.
fn chosen<'a>(disk: &'a Disk, given: &[InputFile]) -> Result<Vec<&'a File>, Diagnostic> {
    let named = given.iter().map(|it| Ok(&disk.find(&it.path.to_string_lossy())?.name));
    let named: Vec<&String> = named.collect::<Result<_, Diagnostic>>()?;
    Ok(disk.files().iter().filter(|file| named.is_empty() || named.contains(&&file.name)).collect())
}

fn list(disk: &Disk, arguments: &Arguments, console: &mut Console) -> OrStop {
    for file in chosen(disk, &arguments.given)? {
        let (name, kind, length) = (&file.name, file.kind().name(), file.bytes.len());
        console.print(format!("{name:12}  {kind:5} {length:7}\n").as_bytes());
    }
    let boot = if disk.boot().is_some() { ", with a boot track" } else { "" };
    console.print(format!("{}{boot}: {} bytes free\n", disk.dos(), disk.free_bytes()).as_bytes());
    Ok(())
}

fn extract(
    disk: &Disk,
    Arguments { given, boot, .. }: &Arguments,
    console: &mut Console,
) -> OrStop {
    if let Some(path) = boot {
        let track = disk.boot().ok_or_else(|| Diagnostic::error("the disk has no boot track"))?;
        console.write(path, track.to_vec());
    }
    for file in chosen(disk, given)? {
        if !stays_in_folder(Path::new(&file.name)) {
            let message =
                format!("`{}` is a link here, which may lead out of this folder", file.name);
            return Err(Diagnostic::error(message).into());
        }
        console.write(&file.name, file.bytes.clone());
    }
    Ok(())
}

fn parse(parser: &mut lexopt::Parser, console: &mut Console) -> Result<Arguments, Stop> {
    let (mut operation, mut image, mut boot, mut tracks) = (None, None, None, None);
    let mut contents = InputFiles::default();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) if image.is_none() => image = Some(path.into()),
            Value(path) => contents.push(path),
            Long("boot") => boot = Some(parser.value()?.into()),
            Long("tracks") => tracks = Some(parser.value()?.parse()?),
            Long("name") => contents.next_name = Some(parser.value()?.string()?),
            Long("type") => contents.set_next_kind(&parser.value()?.string()?)?,
            other => match Operation::recognise(&other) {
                // A slip like `-l -c` must not empty the disk.
                Some(new) if operation.is_some_and(|old| old != new) => {
                    return Err(Operation::usage_error());
                }
                Some(new) => operation = Some(new),
                None => console.apply(Common::recognise(other)?, parser)?,
            },
        }
    }
    Ok(Arguments {
        operation: operation.ok_or_else(Operation::usage_error)?,
        image: image.ok_or_else(|| Stop::usage("there is no disk image"))?,
        given: contents.finish()?,
        boot,
        tracks,
    })
}
