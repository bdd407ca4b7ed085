//! Telling Cargo when to run the build script again.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path};
use std::time::SystemTime;
use std::vec::Vec;
use std::{env, format, io, println};

use asm6809_isa::base::source::{HostFiles, SOURCE_DATE};

pub fn watch(disk: &HostFiles, output_folder: &Path) {
    // Without any `rerun-if` line, Cargo would watch the whole crate.
    let variable = if disk.has_told_date() { SOURCE_DATE } else { "OUT_DIR" };
    println!("cargo::rerun-if-env-changed={variable}");

    // Files that the script itself writes are left out, since each run would trigger the next.
    let [read, missing] = [disk.files_read(), disk.files_missing()]
        .map(|paths| Vec::from_iter(paths.into_iter().filter(|path| !holds(output_folder, path))));
    read.into_iter().for_each(watch_path);
    if missing.is_empty() {
        return;
    }
    let links = output_folder.join("asm6809-missing");
    match link_to_each(&missing, &links) {
        Ok(()) => watch_path(&links),
        Err(_) => {
            let folders = missing.iter().filter_map(|path| folder_around(path, output_folder));
            folders.for_each(watch_path);
        }
    }
}

pub fn watch_path(path: &Path) {
    // Cargo's paths start at the package, and the script may have left that folder.
    let whole = path::absolute(path).unwrap_or_else(|_| path.to_path_buf());
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    println!("cargo::rerun-if-changed={}", nameable(whole.strip_prefix(package).unwrap_or(&whole)));
}

/// Whether a path is a folder or lies in it, however each is spelled. Both are made canonical,
/// since on Windows a canonical path has a prefix that no other has.
pub fn holds(folder: &Path, path: &Path) -> bool {
    path.starts_with(folder)
        || matches!((folder.canonicalize(), path.canonicalize()), (Ok(folder), Ok(path)) if path.starts_with(&folder))
}

/// Fills a folder with a symbolic link to each missing file. Cargo treats a missing file as always
/// changed, but in a watched folder it ignores a broken link until the target appears.
fn link_to_each(missing: &[&Path], folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for path in missing {
        let (target, mut hasher) = (path::absolute(path)?, DefaultHasher::new());
        target.hash(&mut hasher);
        let link = folder.join(format!("{:016x}", hasher.finish()));
        // The link is made anew, so that Cargo notices even an old file that is moved to its
        // target.
        let _ = fs::remove_file(&link);
        match symlink(target, link) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
            _ => {}
        }
    }
    File::open(folder)?.set_modified(SystemTime::UNIX_EPOCH)
}

#[cfg(unix)]
use std::os::unix::fs::symlink;

#[cfg(not(unix))]
fn symlink(_: path::PathBuf, _: path::PathBuf) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The nearest folder that would hold a file, unless every build changes that folder too.
fn folder_around<'a>(file: &'a Path, output_folder: &Path) -> Option<&'a Path> {
    file.ancestors().find(|folder| folder.is_dir()).filter(|folder| !holds(folder, output_folder))
}

/// The path, or if a line of text cannot carry it, the nearest folder above that it can.
fn nameable(path: &Path) -> &str {
    let fits =
        |text: &&str| !text.is_empty() && text.trim() == *text && !text.contains(['\n', '\r']);
    path.ancestors().filter_map(Path::to_str).find(fits).unwrap_or(".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_in_a_name_cannot_start_an_instruction_to_cargo() {
        assert_eq!(nameable(Path::new("asm/a\ncargo::rustc-cfg=x")), "asm");
        assert_eq!(nameable(Path::new("a\nb")), ".");
        assert_eq!(nameable(Path::new("asm/a b.asm")), "asm/a b.asm");
    }

    #[test]
    fn a_folder_that_holds_the_output_is_not_watched() {
        // Like `OUT_DIR` on Windows, the last two are not what `canonicalize` gives.
        let canonical = Path::new("src/build").canonicalize().unwrap();
        for output in
            [&canonical, &canonical.join("../../../runtime/src/build"), Path::new("./src/build")]
        {
            let around = |file| folder_around(Path::new(file), output);
            assert_eq!(around("src/machine/new/a.inc"), Some(Path::new("src/machine")));
            assert_eq!(around("src/a.inc"), None);
        }
    }
}
