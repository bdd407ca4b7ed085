//! The inputs of a link: object files, and the members of archives.

use std::ops::Range;

use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::output::object::{self, Malformed, Object, archive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Always,
    /// The object is linked only if something else needs one of its exports.
    OnDemand,
}

pub struct InputObject {
    /// The name that a map shows.
    #[cfg_attr(not(feature = "reports"), expect(dead_code))]
    pub name: String,
    /// The name that messages show, which includes any archive, as in `libx.a(a.o)`.
    pub path: String,
    pub object: Object,
    pub wanted: Wanted,
    /// For each archive that holds this object, innermost first, the indices of all the archive's
    /// objects.
    pub archives: Vec<Range<usize>>,
}

/// Objects in link order, with archives opened.
#[derive(Default)]
pub struct LinkInputs {
    pub(super) objects: Vec<InputObject>,
}

impl LinkInputs {
    pub fn add_object(&mut self, name: &str, object: Object) {
        self.push(name, name, object, Wanted::Always);
    }

    /// Adds an object file, or every object in an archive.
    pub fn add_file(&mut self, name: &str, bytes: &[u8], wanted: Wanted) -> Result<(), Diagnostic> {
        self.add_nested(name, name, bytes, wanted, 0)
    }

    /// All the objects as one archive, each named after its source.
    #[cfg(feature = "reports")]
    pub fn to_archive(&self) -> Result<Vec<u8>, Diagnostic> {
        let member = |InputObject { name, object, .. }: &InputObject| {
            let stem = std::path::Path::new(name).file_stem().unwrap_or_default();
            let name = crate::base::name::Name::new(format!("{}.o", stem.display()));
            Ok(archive::Member { name, bytes: object::write(object)?.bytes })
        };
        Ok(archive::write(
            &self.objects.iter().map(member).collect::<Result<Vec<_>, Diagnostic>>()?,
        ))
    }

    fn push(&mut self, name: &str, path: &str, object: Object, wanted: Wanted) {
        let (name, path) = (name.to_owned(), path.to_owned());
        self.objects.push(InputObject { name, path, object, wanted, archives: Vec::new() });
    }

    fn add_nested(
        &mut self,
        name: &str,
        path: &str,
        bytes: &[u8],
        wanted: Wanted,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let refuse =
            |problem: &str| Err(Malformed { offset: 0, problem: problem.into() }.in_file(path));
        if bytes.starts_with(object::MAGIC) {
            self.push(
                name,
                path,
                object::read(bytes).map_err(|error| error.in_file(path))?,
                wanted,
            );
            return Ok(());
        }
        if !bytes.starts_with(archive::MAGIC) {
            return refuse("this is neither an LWOBJ16 object nor an LWAR archive");
        }
        if depth == limits::ARCHIVE_DEPTH {
            return refuse("archives are nested deeper than the limit of 16");
        }
        let first = self.objects.len();
        for member in archive::read(bytes).map_err(|error| error.in_file(path))? {
            let name = member.name.to_string();
            self.add_nested(&name, &format!("{path}({name})"), &member.bytes, wanted, depth + 1)?;
        }
        let range = first..self.objects.len();
        for member in &mut self.objects[first..] {
            member.archives.push(range.clone());
        }
        Ok(())
    }
}
