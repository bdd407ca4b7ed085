//! The archiver, with the options of `lwar`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use asm6809_isa::base::diagnostic::Diagnostic;
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{self, HostFiles, path_from_bytes};
use asm6809_isa::output::object::archive::{self, Member};
use lexopt::Arg::{Long, Short, Value};
use lexopt::Parser;

use crate::console::{Common, Console, OrStop, Stop};
use crate::operation::{Operation, stays_in_folder};

pub const HELP: &str = "\
OPERATION [OPTION...] ARCHIVE [FILE...]
Makes and reads archives.

  -c, --create                Make the archive anew, from the files
  -a, --add                   Add the files to it
  -r, --replace               Add the files, dropping members of the same names
  -l, --list                  List its members
  -x, --extract               Write out the named members, or all
  -m, --merge                 Add the members of an archive in place of the archive
  -n, --nopaths               Store and extract names without their folders
";

#[derive(Default)]
struct Arguments {
    operation: Option<Operation>,
    paths: Vec<PathBuf>,
    merges: bool,
    strips_folders: bool,
}

pub fn run(parser: &mut Parser, console: &mut Console) -> OrStop {
    let arguments = parse(parser, console)?;
    let operation = arguments.operation.ok_or_else(Operation::usage_error)?;
    let (path, files) =
        arguments.paths.split_first().ok_or_else(|| Stop::usage("there is no archive"))?;
    let mut members = match operation.starts_afresh(path) {
        true => Vec::new(),
        false => members_of(path, &source::read(&mut HostFiles::default(), path)?)?,
    };
    match operation {
        Operation::List => {
            for Member { name, bytes } in members {
                console
                    .print(format!("{}: {:04x} bytes\n", name.escaped(), bytes.len()).as_bytes());
            }
        }
        Operation::Extract => arguments.extract(members, files, console)?,
        Operation::Create | Operation::Add | Operation::Replace => {
            let added = arguments.gather(files)?;
            if operation == Operation::Replace {
                let trimmed = |it: &Member| {
                    arguments.trimmed(&path_from_bytes(it.name.as_bytes())).to_owned()
                };
                let replaced = HashSet::<PathBuf>::from_iter(added.iter().map(trimmed));
                members.retain(|old| !replaced.contains(&trimmed(old)));
            }
            members.extend(added);
            console.write(path, archive::write(&members));
        }
    }
    Ok(())
}

fn members_of(path: &Path, bytes: &[u8]) -> Result<Vec<Member>, Diagnostic> {
    archive::read(bytes).map_err(|error| error.in_file(&source::shown(path)))
}

impl Arguments {
    fn trimmed<'a>(&self, path: &'a Path) -> &'a Path {
        path.file_name().filter(|_| self.strips_folders).map_or(path, Path::new)
    }

    fn gather(&self, files: &[PathBuf]) -> Result<Vec<Member>, Diagnostic> {
        let mut members = Vec::new();
        for path in files {
            let bytes = source::read(&mut HostFiles::default(), path)?;
            if self.merges && bytes.starts_with(archive::MAGIC) {
                members.extend(members_of(path, &bytes)?);
            } else {
                let name = Name::new(self.trimmed(path).as_os_str().as_encoded_bytes());
                members.push(Member { name, bytes });
            }
        }
        Ok(members)
    }

    fn extract(
        &self,
        members: Vec<Member>,
        wanted: &[PathBuf],
        console: &mut Console,
    ) -> Result<(), Diagnostic> {
        let members: Vec<(PathBuf, Vec<u8>)> = members
            .into_iter()
            .map(|member| (path_from_bytes(member.name.as_bytes()), member.bytes))
            .collect();
        let is_named =
            |stored: &Path, name: &PathBuf| stored == name || self.trimmed(stored) == name;
        if let Some(name) =
            wanted.iter().find(|name| !members.iter().any(|it| is_named(&it.0, name)))
        {
            return Err(Diagnostic::error(format!(
                "the archive has no member `{}`",
                source::shown(name)
            )));
        }
        for (stored, bytes) in members {
            if wanted.is_empty() || wanted.iter().any(|name| is_named(&stored, name)) {
                console.write(confined(self.trimmed(&stored))?, bytes);
            }
        }
        Ok(())
    }
}

fn confined(path: &Path) -> Result<&Path, Diagnostic> {
    if stays_in_folder(path) {
        return Ok(path);
    }
    Err(Diagnostic::error(format!(
        "the member `{}` would be written outside this folder",
        source::shown(path)
    ))
    .with_help("--nopaths extracts members under their last names".to_owned()))
}

fn parse(parser: &mut Parser, console: &mut Console) -> Result<Arguments, Stop> {
    let mut arguments = Arguments::default();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(path) => arguments.paths.push(path.into()),
            Short('m') | Long("merge") => arguments.merges = true,
            Short('n') | Long("nopaths") => arguments.strips_folders = true,
            other => match Operation::recognise(&other) {
                Some(operation) => arguments.operation = Some(operation),
                None => console.apply(Common::recognise(other)?, parser)?,
            },
        }
    }
    Ok(arguments)
}
