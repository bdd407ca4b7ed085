//! An object as text, as `lwobjdump` prints it.

use std::fmt::{self, Display};

use super::{OPERATORS, Object, ObjectSymbol, Section, SectionKind, width_flag};
use crate::program::formula::{Reference, Relocation, Term};

/// The names of the operators, in the order of [`OPERATORS`].
const OPERATOR_NAMES: [&str; 20] = [
    "PLUS", "MINUS", "TIMES", "DIVIDE", "MOD", "INTDIV", "BWAND", "BWOR", "BWXOR", "AND", "OR",
    "NEG", "COM", "COM8", "EQ", "NE", "LT", "LE", "GT", "GE",
];

impl Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sections.iter().try_for_each(|section| write_section(f, section))
    }
}

fn write_section(f: &mut fmt::Formatter<'_>, section: &Section) -> fmt::Result {
    writeln!(f, "SECTION {}", section.name.escaped())?;
    match section.kind {
        SectionKind::Ordinary => {}
        SectionKind::Bss => writeln!(f, "    FLAG: BSS")?,
        SectionKind::Constant => writeln!(f, "    FLAG: CONSTANT")?,
    }
    for (title, symbols) in
        [("Local symbols:", &section.locals), ("Exported symbols", &section.exports)]
    {
        writeln!(f, "    {title}")?;
        for ObjectSymbol { name, offset, .. } in symbols {
            writeln!(f, "        {}={offset:04X}", name.escaped())?;
        }
    }
    writeln!(f, "    Incomplete references")?;
    section.relocations.iter().try_for_each(|relocation| write_relocation(f, relocation))?;
    writeln!(f, "    CODE {:04X} bytes", section.size)?;
    for (row, bytes) in section.bytes.chunks(16).enumerate() {
        write!(f, "    {:04X} ", 16 * row)?;
        bytes.iter().try_for_each(|byte| write!(f, "{byte:02X}"))?;
        writeln!(f)?;
    }
    Ok(())
}

fn write_relocation(f: &mut fmt::Formatter<'_>, relocation: &Relocation) -> fmt::Result {
    f.write_str("        (")?;
    if let Some(flag) = width_flag(relocation.width) {
        write!(f, " FLAGS={flag:02X}")?;
    }
    for term in relocation.formula.terms() {
        match term {
            Term::Number(number) => write!(f, " I16={number}")?,
            Term::Reference(Reference::Import(name)) => write!(f, " ES={}", name.escaped())?,
            Term::Reference(Reference::Local(name)) => write!(f, " IS={}", name.escaped())?,
            Term::Reference(Reference::SectionBase) => write!(f, " SB")?,
            Term::Reference(Reference::Constant(id)) => write!(f, " CONST={}", id.0)?,
            Term::Unary(_) | Term::Binary(_) => {
                let index = OPERATORS.iter().position(|operator| operator == term);
                write!(f, " OP={}", index.map_or("?", |index| OPERATOR_NAMES[index]))?;
            }
        }
    }
    writeln!(f, " ) @ {:04X}", relocation.offset)
}
