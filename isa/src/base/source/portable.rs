//! Names of files that are the same on every machine, for the tables that end up in a binary.

use std::env;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

/// Stands for the folder of a build script's outputs.
const OUT_DIR: &str = "$OUT_DIR";
/// Stands for any other folders that are left out of a path.
const ELIDED: &str = "...";

/// The crate that Cargo is building.
pub struct Package {
    name: PathBuf,
    root: Option<PathBuf>,
    out_dir: Option<PathBuf>,
}

impl Package {
    /// The package of the macro call or the build script that is running.
    pub fn current() -> Self {
        let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
        Self {
            name: variable("CARGO_PKG_NAME").unwrap_or(ELIDED.into()),
            root: variable("CARGO_MANIFEST_DIR"),
            out_dir: variable("OUT_DIR"),
        }
    }

    /// A name for `file` that does not depend on where the build takes place.
    pub fn portable_name(&self, file: &str) -> String {
        let path = Path::new(file);
        // A Rust file that is not there has the name that `--remap-path-prefix` gave it.
        if !path.has_root() || (is_rust(path) && !path.exists()) {
            return file.to_owned();
        }
        let stray = || Path::new(ELIDED).join(path.file_name().unwrap_or_default());
        let name =
            self.relative_name(path).filter(|it| !is_output_of_a_script(it)).unwrap_or_else(stray);
        Vec::from_iter(name.iter().map(|part| part.to_string_lossy())).join("/")
    }

    fn relative_name(&self, path: &Path) -> Option<PathBuf> {
        if let Some(rest) = self.out_dir.as_ref().and_then(|folder| below(folder, path)) {
            return Some(Path::new(OUT_DIR).join(rest));
        }
        let root = self.root.as_ref()?;
        if let Some(rest) = below(root, path) {
            // rustc gives a whole path only outside the workspace, where a bare `src/lib.rs` would
            // be taken for the file of another crate.
            return Some(if is_rust(path) { self.name.join(rest) } else { rest });
        }
        let owner = path.ancestors().find(|folder| folder.join("Cargo.toml").is_file())?;
        let start = match below(owner, root) {
            Some(way_down) => way_down.iter().map(|_| "..").collect(),
            None => PathBuf::from(owner.file_name()?),
        };
        Some(start.join(path.strip_prefix(owner).ok()?))
    }
}

/// The way from `folder` to a `path` within it, even if only one of them goes through a link.
fn below(folder: &Path, path: &Path) -> Option<PathBuf> {
    let rest = |folder: &Path, path: &Path| Some(path.strip_prefix(folder).ok()?.to_owned());
    rest(folder, path).or_else(|| rest(&folder.canonicalize().ok()?, &path.canonicalize().ok()?))
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

/// Whether a path leads through `build/NAME-HASH/out`, whose hash differs from build to build.
fn is_output_of_a_script(path: &Path) -> bool {
    Vec::from_iter(path).windows(3).any(|parts| parts[0] == "build" && parts[2] == "out")
}

/// An INCLUDEBIN without its operand, if that starts with a whole path. Not even the name of the
/// file can stay, since a long statement has been cut at a place that depends on the path.
pub fn statement(text: &str) -> Option<String> {
    const DIRECTIVE: &str = "includebin";
    // The macros ask this of every line of data, and searching for a byte is quick even there.
    let has = |sign: char| text.as_bytes().contains(&(sign as u8));
    if !has('/') && (MAIN_SEPARATOR == '/' || !has(MAIN_SEPARATOR)) {
        return None;
    }
    let has_whole_path = |&end: &usize| {
        Path::new(text[end..].trim_start().trim_start_matches(['"', '\''])).has_root()
    };
    // A label may have the name of the directive in it.
    let lower = text.to_ascii_lowercase();
    let end =
        lower.match_indices(DIRECTIVE).map(|(at, _)| at + DIRECTIVE.len()).find(has_whole_path)?;
    Some(format!("{} {ELIDED}", &text[..end]))
}

/// The whole path of a file of the line table, if it can be found from the test that is running. A
/// macro's paths start at the crate, and rustc's start at the workspace.
pub fn locate(file: &str) -> Option<PathBuf> {
    let Package { root, out_dir, .. } = Package::current();
    if let Ok(rest) = Path::new(file).strip_prefix(OUT_DIR) {
        return Some(out_dir?.join(rest)).filter(|path| path.is_file());
    }
    let starts = [env::current_dir().ok(), root];
    let folders = starts.iter().flatten().flat_map(|start| start.ancestors());
    folders.map(|folder| folder.join(file)).find(|path| path.is_file())
}
