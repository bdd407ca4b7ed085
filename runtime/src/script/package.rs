//! Keeping the whole package watched, for a script that has not asked for less.
//!
//! Cargo watches every file of a package until the script names one. A script that only calls
//! `assemble` or `Disk::open` may count on that for files that it reads by itself, so once those
//! have named a file, the rest must be named too. Whether a `compile` follows is known only when
//! the script ends.

use std::cell::OnceCell;
use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;
use std::vec::Vec;
use std::{env, io, thread, thread_local};

use super::watch::{holds, watch_path};

static IS_WANTED: AtomicBool = AtomicBool::new(true);

thread_local! {
    /// The variables of the main thread are dropped when the script ends.
    static PACKAGE: OnceCell<Option<Package>> = const { OnceCell::new() };
}

#[cfg(feature = "build")]
pub fn leave_unwatched() {
    IS_WANTED.store(false, Ordering::Relaxed);
}

pub fn keep_watched(output_folder: &Path) {
    if thread::current().name() == Some("main") {
        PACKAGE.with(|package| {
            package.get_or_init(|| Package::new(output_folder));
        });
    } else {
        // The script may end before this thread does, so the package is named at once.
        static ONCE: Once = Once::new();
        ONCE.call_once(|| drop(Package::new(output_folder)));
    }
}

/// Names its files to Cargo when it is dropped.
struct Package {
    root: PathBuf,
    output_folder: PathBuf,
    /// A file that is this new is an output of the script. To watch it would trigger the next run.
    first_use: SystemTime,
}

impl Package {
    fn new(output_folder: &Path) -> Option<Self> {
        let root = env::var_os("CARGO_MANIFEST_DIR")?.into();
        let first_use = time_of_file_system(output_folder).ok()?;
        Some(Self { root, output_folder: output_folder.to_path_buf(), first_use })
    }

    /// The fewest files and folders that hold all the inputs at a path.
    fn inputs_at(&self, path: &Path) -> Vec<PathBuf> {
        let Ok(metadata) = fs::symlink_metadata(path) else { return Vec::new() };
        let is_old = metadata.modified().is_ok_and(|time| time < self.first_use);
        if !metadata.is_dir() {
            // Cargo would take a broken link for a file that always changes.
            return Vec::from_iter((is_old && path.exists()).then(|| path.to_path_buf()));
        }
        let entries = Vec::from_iter(fs::read_dir(path).into_iter().flatten().flatten());
        let own = entries.iter().filter(|entry| !self.is_foreign(entry));
        let inputs = Vec::from_iter(own.flat_map(|entry| self.inputs_at(&entry.path())));
        let is_whole = inputs.iter().cloned().eq(entries.iter().map(DirEntry::path));
        if is_old && is_whole { Vec::from([path.to_path_buf()]) } else { inputs }
    }

    /// Whether Cargo would pass over an entry: a hidden folder, another package, or its own output.
    fn is_foreign(&self, entry: &DirEntry) -> bool {
        let path = entry.path();
        (entry.file_name().as_encoded_bytes().starts_with(b".") && path.is_dir())
            || ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|name| path.join(name).exists())
            || holds(&path, &self.output_folder)
    }
}

impl Drop for Package {
    fn drop(&mut self) {
        if IS_WANTED.load(Ordering::Relaxed) {
            self.inputs_at(&self.root).iter().for_each(|path| watch_path(path));
        }
    }
}

/// The time that a file would be given now, which may be behind that of the system.
fn time_of_file_system(folder: &Path) -> io::Result<SystemTime> {
    let marker = folder.join("asm6809-time");
    fs::write(&marker, "\n")?;
    fs::metadata(marker)?.modified()
}
