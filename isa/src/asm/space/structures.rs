//! Structures: a shorthand for many symbols.

use std::collections::HashMap;
use std::rc::Rc;

use crate::asm::text::SourcePlace;
use crate::base::name::Name;

/// A field, or a field of a field.
pub struct StructureMember {
    /// The names that lead to the member, each after a dot, as in `.position.x`.
    pub path: Vec<u8>,
    pub offset: i32,
    /// Only a member that is itself a structure has a `sizeof`.
    pub size: Option<i32>,
}

impl StructureMember {
    /// Whether the path goes through a field without a label. Two such members may share an offset,
    /// and so a path.
    pub fn is_nameless(&self) -> bool {
        self.path.windows(NAMELESS.len()).any(|part| part == NAMELESS.as_bytes())
    }
}

/// A field without a label is named by this and its offset.
const NAMELESS: &str = ".____";

pub struct Structure {
    /// The name is `None` after an error. The fields are still gathered, so that they cause no more
    /// errors.
    pub name: Option<Name>,
    pub place: SourcePlace,
    pub size: i32,
    pub members: Vec<StructureMember>,
}

#[derive(Default)]
pub struct Structures {
    defined: HashMap<Name, Rc<Structure>>,
    draft: Option<Structure>,
}

impl Structures {
    pub fn is_defining(&self) -> bool {
        self.draft.is_some()
    }

    pub fn unclosed(&self) -> Option<SourcePlace> {
        self.draft.as_ref().map(|draft| draft.place)
    }

    pub fn find(&self, name: &[u8]) -> Option<Rc<Structure>> {
        self.defined.get(name).cloned()
    }

    pub fn begin(&mut self, name: Option<Name>, place: SourcePlace) {
        self.draft = Some(Structure { name, place, size: 0, members: Vec::new() });
    }

    /// Adds a field to the open structure, and returns its offset. A negative size goes back, which
    /// makes a union.
    pub fn add_field(&mut self, label: Option<&[u8]>, size: i32, inner: Option<&Structure>) -> i32 {
        let Some(draft) = &mut self.draft else { return 0 };
        let offset = draft.size;
        let path = match label {
            Some(label) => [b".", label].concat(),
            None => format!("{NAMELESS}{offset}").into_bytes(),
        };
        for member in inner.map_or(&[][..], |inner| &inner.members) {
            let path = [&path[..], &member.path].concat();
            draft.members.push(StructureMember {
                path,
                offset: offset.wrapping_add(member.offset),
                ..*member
            });
        }
        draft.members.push(StructureMember { path, offset, size: inner.map(|inner| inner.size) });
        draft.size = offset.wrapping_add(size);
        offset
    }

    pub fn end(&mut self) -> Option<Rc<Structure>> {
        let structure = Rc::new(self.draft.take()?);
        if let Some(name) = &structure.name {
            self.defined.insert(name.clone(), Rc::clone(&structure));
        }
        Some(structure)
    }
}
