//! The tables of an object's module.

/// A section of an object.
///
/// ```
/// asm6809::asm6809! {
///     mod unit { "section code", "rts", "section bss", "rmb 64", format = obj }
/// }
///
/// let [code, bss] = unit::SECTIONS else { panic!() };
/// assert_eq!((code.name(), code.size(), code.is_bss()), ("code", 1, false));
/// assert_eq!((bss.name(), bss.size(), bss.is_bss()), ("bss", 64, true));
/// assert!(!bss.is_constant());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Section {
    pub(crate) name: &'static str,
    pub(crate) size: u16,
    pub(crate) is_bss: bool,
    pub(crate) is_constant: bool,
}

impl Section {
    /// Its name. The linker joins the sections of one name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its size in bytes.
    pub const fn size(&self) -> u16 {
        self.size
    }

    /// Whether it only reserves space.
    pub const fn is_bss(&self) -> bool {
        self.is_bss
    }

    /// Whether it only lays out offsets, so that the linker does not place it.
    pub const fn is_constant(&self) -> bool {
        self.is_constant
    }
}

/// A symbol that an object offers to others.
///
/// ```
/// asm6809::asm6809! {
///     mod unit { "section code", "export done", "nop", "done: rts", format = obj }
/// }
///
/// let done = unit::EXPORTS[0];
/// assert_eq!((done.name(), done.section(), done.offset()), ("done", "code", 1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    pub(crate) name: &'static str,
    pub(crate) section: &'static str,
    pub(crate) offset: u16,
}

impl Export {
    /// Its name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The name of the section that holds it.
    pub const fn section(&self) -> &'static str {
        self.section
    }

    /// Its distance from the start of that section.
    pub const fn offset(&self) -> u16 {
        self.offset
    }
}
