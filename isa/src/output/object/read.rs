//! The reader of LWOBJ16 objects.

use super::bytes::{ByteReader, Malformed};
use super::{MAGIC, OPERATORS, Object, ObjectSymbol, Section, SectionKind, WIDTH_FLAGS, code};
use crate::base::name::Name;
use crate::program::formula::{Formula, Reference, Relocation, Term, Width};

pub fn read(bytes: &[u8]) -> Result<Object, Malformed> {
    let mut reader = ByteReader::after_magic(bytes, MAGIC, "an LWOBJ16 object")?;
    let mut sections = Vec::new();
    // The format lets the file end in place of the empty name that ends the list.
    while !reader.is_at_end()
        && let Some(name) = reader.name("a section's name")?
    {
        sections.push(section(&mut reader, name)?);
    }
    Ok(Object { sections })
}

fn section(reader: &mut ByteReader<'_>, name: Name) -> Result<Section, Malformed> {
    let offset = reader.offset;
    let flags = reader.name("a section's flags")?.unwrap_or_default();
    let flags = flags.as_bytes();
    if let Some(flag) = flags.iter().find(|flag| ![code::BSS, code::CONSTANT].contains(flag)) {
        return Err(Malformed { offset, problem: format!("${flag:02X} is not a section flag") });
    }
    let (locals, exports) = (symbols(reader)?, symbols(reader)?);
    let mut relocations = Vec::new();
    while let (start, Some(relocation)) = (reader.offset, relocation(reader)?) {
        relocations.push((start, relocation));
    }
    let size = u16::from_be_bytes(reader.array("a section's size")?);
    let (kind, length) = match (flags.contains(&code::CONSTANT), flags.contains(&code::BSS)) {
        (true, bss) => (SectionKind::Constant, if bss { 0 } else { size }),
        (false, true) => (SectionKind::Bss, 0),
        (false, false) => (SectionKind::Ordinary, size),
    };
    let bytes = reader.take(length.into(), &format!("the section `{name}`"))?.to_vec();
    let size = if kind == SectionKind::Bss { size } else { length };

    let mut kept = Vec::with_capacity(relocations.len());
    for (offset, mut relocation) in relocations {
        if kind == SectionKind::Bss {
            // LWASM writes these for `fdb label` in a bss section. There is nothing to patch.
            relocation.width = Width::Zero;
        }
        if relocation.width == Width::Zero {
            relocation.offset = 0;
        } else if relocation.offset + relocation.width.bytes() > bytes.len() {
            let problem = format!("a relocation lies outside the section `{name}`");
            return Err(Malformed { offset, problem });
        }
        kept.push(relocation);
    }
    Ok(Section {
        name,
        kind,
        size,
        bytes,
        locals,
        exports,
        relocations: kept,
        ..Section::default()
    })
}

fn symbols(reader: &mut ByteReader<'_>) -> Result<Vec<ObjectSymbol>, Malformed> {
    let mut symbols = Vec::new();
    while let Some(name) = reader.name("a symbol")? {
        symbols.push(ObjectSymbol::new(name, u16::from_be_bytes(reader.array("a symbol")?)));
    }
    Ok(symbols)
}

fn relocation(reader: &mut ByteReader<'_>) -> Result<Option<Relocation>, Malformed> {
    const WHAT: &str = "a relocation";
    let (start, mut width, mut terms) = (reader.offset, Width::Word, Vec::new());
    loop {
        let offset = reader.offset;
        let unknown = |what: &str, code: u8| Malformed {
            offset,
            problem: format!("${code:02X} is not {what} of a relocation"),
        };
        terms.push(match reader.array(WHAT)? {
            [code::END] if offset == start => return Ok(None),
            [code::END] => break,
            [code::NUMBER] => Term::Number(i16::from_be_bytes(reader.array(WHAT)?).into()),
            [code::IMPORT] => {
                Term::Reference(Reference::Import(reader.name(WHAT)?.unwrap_or_default()))
            }
            [code::LOCAL] => {
                Term::Reference(Reference::Local(reader.name(WHAT)?.unwrap_or_default()))
            }
            [code::SECTION_BASE] => Term::Reference(Reference::SectionBase),
            [code::OPERATOR] => {
                let [code] = reader.array(WHAT)?;
                let operator = OPERATORS.get(usize::from(code).wrapping_sub(1));
                operator.ok_or_else(|| unknown("an operator", code))?.clone()
            }
            [code::FLAG] => {
                let [flag] = reader.array(WHAT)?;
                let row = WIDTH_FLAGS.iter().find(|it| it.1 == flag);
                width = row.ok_or_else(|| unknown("a flag", flag))?.0;
                continue;
            }
            [code] => return Err(unknown("a term", code)),
        });
    }
    let problem = || "the terms of a relocation do not make one expression".to_owned();
    let formula =
        Formula::new(terms).ok_or_else(|| Malformed { offset: start, problem: problem() })?;
    Ok(Some(Relocation::new(u16::from_be_bytes(reader.array(WHAT)?).into(), width, formula)))
}
