//! What the library tells Cargo when it runs in a build script.

mod package;
mod watch;

#[cfg(feature = "build")]
use std::path::Path;
use std::path::PathBuf;
use std::{env, println};

use asm6809_isa::base::diagnostic::{Diagnostics, Style};
use asm6809_isa::base::source::HostFiles;

/// Has Cargo run the script again only when these files change, or others that are named to it.
#[cfg(feature = "build")]
pub fn watch_only(files: &HostFiles, output_folder: &Path) {
    package::leave_unwatched();
    watch::watch(files, output_folder);
}

/// In a build script, has Cargo watch these files as well as all that it would have.
pub fn watch_also(files: &HostFiles) {
    if let Some(output_folder) = output_folder().filter(|_| files.has_been_asked()) {
        package::keep_watched(&output_folder);
        watch::watch(files, &output_folder);
    }
}

pub fn warn(warnings: &Diagnostics) {
    for warning in warnings.iter() {
        warning.render(Style::Embedded).lines().for_each(|line| println!("cargo::warning={line}"));
    }
}

#[cfg(feature = "media")]
pub fn is_running() -> bool {
    output_folder().is_some()
}

/// `OUT_DIR`, if this program is a build script. Tests and the programs that a script starts have
/// that variable too, and what they print is not for Cargo.
fn output_folder() -> Option<PathBuf> {
    let (folder, program) = (env::var_os("OUT_DIR")?, env::current_exe().ok()?);
    let name = program.file_name()?.to_string_lossy().replace('_', "-");
    name.starts_with("build-script-").then(|| folder.into())
}
