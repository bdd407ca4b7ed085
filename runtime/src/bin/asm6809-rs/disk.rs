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
      --delete                Delete the named files
      --boot=FILE             Write the boot track from FILE; with -x, to FILE
      --tracks=COUNT          Of a new disk: 35 (for Disk BASIC), 40 or 80
      --name=NAME             The name of the next file, in place of its own
      --type=TYPE             Its type: code (.BIN), basic (.BAS), data (the rest) or text
      --load=HEX              It is plain bytes: store them as code that loads here
      --entry=HEX             Where that code starts, if not at its first byte
";

/// The extensions that `--name` may have added to a name.
const ASSUMED_EXTENSIONS: [&str; 3] = ["BIN", "BAS", "DAT"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// An operation that `ar` has too.
    Shared(Operation),
    Delete,
}

impl Task {
    fn recognise(argument: &lexopt::Arg<'_>) -> Option<Self> {
        match argument {
            Long("delete") => Some(Self::Delete),
            other => Operation::recognise(other).map(Self::Shared),
        }
    }

    fn usage_error() -> Stop {
        Stop::usage("choose one of -c, -a, -r, -l, -x and --delete")
    }
}

struct Arguments {
    task: Task,
    image: PathBuf,
    given: Vec<InputFile>,
    boot: Option<PathBuf>,
    tracks: Option<usize>,
}

pub fn run(parser: &mut lexopt::Parser, console: &mut Console) -> OrStop {
    let (arguments, mut files) = (parse(parser, console)?, source::HostFiles::default());
    let image = &arguments.image;
    match arguments.task {
        Task::Shared(Operation::List) => list(&open(image, &mut files)?, &arguments, console)?,
        Task::Shared(Operation::Extract) => {
            extract(&open(image, &mut files)?, &arguments, console)?
        }
        Task::Shared(operation) => {
            let disk =
                fill(starting_disk(operation, &arguments)?, &arguments, &mut files, console)?;
            console.write(image, disk.image().to_vec());
        }
        Task::Delete => console.write(image, delete(&arguments)?.image().to_vec()),
    }
    console.check_outputs(&files)
}

fn open(path: &Path, files: &mut source::HostFiles) -> Result<Disk, Diagnostic> {
    Disk::open(source::read(files, path)?, &source::shown(path))
}

fn starting_disk(
    operation: Operation,
    Arguments { image, tracks, .. }: &Arguments,
) -> Result<Disk, Stop> {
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
    console: &Console,
) -> Result<Disk, Stop> {
    let given = Vec::from_iter(arguments.given.iter().map(InputFile::with_assumed_extension));
    // Every replaced file is deleted first, so that its room is free, and two new files of one name
    // still clash.
    if arguments.task == Task::Shared(Operation::Replace) {
        let names = given.iter().chain(&arguments.given).map(|file| &file.name);
        disk.remove(&Vec::from_iter(names.filter(|name| disk.find(name).is_ok())))?;
    }
    if let Some(path) = &arguments.boot {
        disk.set_boot(&source::read(files, path)?)?;
    }
    for input in &given {
        console.warn(input.add_with(files, |file| disk.add(file))?)?;
    }
    Ok(disk)
}

fn delete(Arguments { image, given, boot, tracks, .. }: &Arguments) -> Result<Disk, Stop> {
    if given.is_empty() || boot.is_some() || tracks.is_some() {
        return Err(Stop::usage("--delete takes the disk and the names of files, and no more"));
    }
    let mut disk = open(image, &mut source::HostFiles::default())?;
    disk.remove(&Vec::from_iter(given.iter().map(|it| it.path.to_string_lossy())))?;
    Ok(disk)
}

/// The files that are named, or with no name all of them.
fn chosen<'a>(disk: &'a Disk, given: &[InputFile]) -> Result<Vec<&'a File>, Diagnostic> {
    let named = given.iter().map(|it| find(disk, &it.path.to_string_lossy()).map(File::name));
    let named: Vec<&str> = named.collect::<Result<_, Diagnostic>>()?;
    Ok(disk
        .files()
        .iter()
        .filter(|file| named.is_empty() || named.contains(&file.name()))
        .collect())
}

/// The file of this name, or else the one that `--name` stores under it.
fn find<'a>(disk: &'a Disk, name: &str) -> Result<&'a File, Diagnostic> {
    let with_extension = |extension| disk.find(&format!("{name}.{extension}")).ok();
    disk.find(name)
        .or_else(|error| ASSUMED_EXTENSIONS.into_iter().find_map(with_extension).ok_or(error))
}

fn list(disk: &Disk, arguments: &Arguments, console: &mut Console) -> OrStop {
    let files = chosen(disk, &arguments.given)?;
    for file in &files {
        let length = file.bytes().map_or("damaged".to_owned(), |bytes| bytes.len().to_string());
        let (name, kind) = (file.name(), file.kind().name());
        console.print(format!("{name:12}  {kind:5} {length:>7}\n").as_bytes());
    }
    let boot = if disk.boot().is_some() { ", with a boot track" } else { "" };
    console.print(format!("{}{boot}: {} bytes free\n", disk.dos(), disk.free_bytes()).as_bytes());
    console.warn(disk.warnings(files))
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
    let files = chosen(disk, given)?;
    // A file that cannot be read is an error only if it is asked for by name.
    for file in files.iter().filter(|file| !given.is_empty() || file.bytes().is_ok()) {
        let name = file.name();
        if !stays_in_folder(Path::new(name)) {
            let message = format!("`{name}` is a link here, which may lead out of this folder");
            return Err(Diagnostic::error(message).into());
        }
        console.write(name, disk.read(file)?.to_vec());
    }
    console.warn(disk.warnings(files))
}

fn parse(parser: &mut lexopt::Parser, console: &mut Console) -> Result<Arguments, Stop> {
    let (mut task, mut image, mut boot, mut tracks) = (None, None, None, None);
    let mut contents = InputFiles::default();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) if image.is_none() => image = Some(path.into()),
            Value(path) => contents.push(path),
            Long("boot") => boot = Some(parser.value()?.into()),
            Long("tracks") => tracks = Some(parser.value()?.parse()?),
            Long("name") => contents.next_name = Some(parser.value()?.string()?),
            Long("type") => contents.set_next_kind(&parser.value()?.string()?)?,
            Long("load") => contents.set_next_load(&parser.value()?.string()?)?,
            Long("entry") => contents.set_next_entry(&parser.value()?.string()?)?,
            other => match Task::recognise(&other) {
                // A slip like `-l -c` must not empty the disk.
                Some(new) if task.is_some_and(|old| old != new) => {
                    return Err(Task::usage_error());
                }
                Some(new) => task = Some(new),
                None => console.apply(Common::recognise(other)?, parser)?,
            },
        }
    }
    Ok(Arguments {
        task: task.ok_or_else(Task::usage_error)?,
        image: image.ok_or_else(|| Stop::usage("there is no disk image"))?,
        given: contents.finish()?,
        boot,
        tracks,
    })
}
