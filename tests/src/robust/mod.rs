//! Properties that must hold for any input at all. The fuzz targets and the seeded tests share
//! them.

mod executable;
mod language;

pub use executable::executable;
pub use language::language;

use std::path::{Component, Path};

use asm6809::{Build, Cpu, Disk, Dos, FileKind, Tape, disassemble};
use asm6809_isa::asm::{self, Assembled, Options, report};
use asm6809_isa::base::diagnostic::{Diagnostics, Style};
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{Inline, InlineLine, MemoryFiles, Source};
use asm6809_isa::cpu::DataSize;
use asm6809_isa::driver::request::{Caller, Input, Product, Request, Wants};
use asm6809_isa::driver::rust;
use asm6809_isa::link::Wanted;
use asm6809_isa::output::comments;
use asm6809_isa::output::format::{self, Format, Padding};
use asm6809_isa::output::object::{self, archive};
use asm6809_isa::program::array::{Array, Elements};
use asm6809_isa::program::formula::ConstantId;

const FORMATS: [Format; 15] = {
    use Format::*;
    [Image, Raw, Decb, Os9, Srec, Ihex, Hex, Basic, Dragon, Flex, Abs, RawRel, Raw2, Lwex, Uniflex]
};
const EVERYTHING: Wants = Wants { output: true, listing: true, link_map: true, comments: true };
const OBJECT: &[u8] = include_bytes!("../../fixtures/format-1/everything.o");
const LIBRARY: &[u8] = include_bytes!("../../fixtures/format-1/libmath.a");

/// The input's length chooses the format, so that any file is a valid input.
fn format_for(bytes: &[u8]) -> Format {
    FORMATS[bytes.len() % FORMATS.len()]
}

/// The input itself, and another file for it to include.
fn source_files(bytes: &[u8]) -> MemoryFiles {
    MemoryFiles::default().with("a.asm", bytes).with("b.asm", "B equ 2\n fcb B\n")
}

fn source_format(bytes: &[u8]) -> Format {
    if bytes.len().is_multiple_of(4) { Format::Obj } else { format_for(bytes) }
}

/// Assembles the input as a file on the command line.
pub fn source(bytes: &[u8]) {
    let (mut files, format) = (source_files(bytes), source_format(bytes));
    let options = Options { transcript: true, ..Options::new(format) };
    match asm::assemble(&[Source::file("a.asm")], &options, &mut files) {
        Ok(mut assembly) => {
            assembly.record.listing(report::ListingStyle::default());
            assembly.record.symbol_table(report::Locals::Shown);
            match &assembly.assembled {
                Assembled::Image(image) => {
                    drop(format::write(image, format, Padding::default(), &[]))
                }
                Assembled::Object(it) => {
                    object::write(it).into_iter().for_each(|file| assert_stable(&file.bytes))
                }
            }
        }
        Err(diagnostics) => assert_readable(&diagnostics),
    }
}

/// Assembles the input as text in a macro, with a Rust constant and a Rust array.
pub fn inline(bytes: &[u8]) {
    let elements = Elements::Deferred { constant: ConstantId(1), count: 300 };
    let mut request = Request {
        format: source_format(bytes),
        constants: vec![Name::new("K"), Name::new("T")],
        arrays: vec![Array { name: Name::new("T"), element: DataSize::Byte, elements }],
        wants: EVERYTHING,
        ..Request::new(Caller::Macro)
    };
    request.main.sources.push(Source::inline(Inline::new("a.rs", InlineLine::split(bytes))));
    finish(request.run(&mut source_files(bytes)));
}

/// Disassembles the input, which is a byte that chooses the processor, a word for the address, and
/// then code.
pub fn disassembly(bytes: &[u8]) {
    let &[choice, high, low, ref code @ ..] = bytes else { return };
    let (cpu, other) =
        if choice & 1 == 0 { (Cpu::Mc6809, Cpu::Hd6309) } else { (Cpu::Hd6309, Cpu::Mc6809) };
    let assemble = |source: String, cpu| {
        let output = Build::new().source(source).cpu(cpu).format(asm6809::Format::Raw).assemble();
        output.unwrap_or_else(|error| panic!("{error}")).bytes().to_vec()
    };
    let disassembly = disassemble(code, u16::from_be_bytes([high, low]), cpu);
    // The first line of a whole file overrules the processor that it is assembled for.
    assert_eq!(assemble(disassembly.to_source(), other), code);

    let instructions = Vec::from_iter(disassembly);
    let lines = instructions.iter().map(|it| format!(" org {}\n {it}\n", it.address()));
    assert_eq!(assemble(lines.collect(), cpu), code);
    assert!(instructions.iter().flat_map(|it| it.bytes()).eq(code));
}

pub fn object(bytes: &[u8]) {
    match object::read(bytes) {
        Ok(object) => {
            assert!(object.to_string().is_ascii());
            object::write(&object).into_iter().for_each(|file| assert_stable(&file.bytes));
            link(bytes, LIBRARY, None, format_for(bytes));
        }
        Err(error) => assert!(error.offset <= bytes.len()),
    }
}

pub fn archive(bytes: &[u8]) {
    match archive::read(bytes) {
        Ok(members) => {
            assert_eq!(archive::read(&archive::write(&members)).ok(), Some(members));
            link(OBJECT, bytes, None, format_for(bytes));
        }
        Err(error) => assert!(error.offset <= bytes.len()),
    }
}

pub fn script(bytes: &[u8]) {
    let has_banks = bytes.windows(4).any(|word| word == b"bank");
    link(OBJECT, LIBRARY, Some(bytes), if has_banks { Format::Image } else { format_for(bytes) });
}

/// Opens the input as a disk. Few inputs are a disk by themselves, so the rest describe damage to a
/// good one: a byte that chooses the disk, and then four bytes for each change.
pub fn disk(bytes: &[u8]) {
    const COCO: &[u8] = include_bytes!("../../fixtures/media-1/coco.dsk");
    const DRAGON: &[u8] = include_bytes!("../../fixtures/media-1/dragon.vdk");
    const TRACK: usize = 4608;
    use_disk(bytes.to_vec());
    let Some((choice, changes)) = bytes.split_first() else { return };
    let (image, directory) =
        if choice & 1 == 0 { (COCO, 17 * TRACK) } else { (DRAGON, 20 * TRACK) };
    let mut image = image.to_vec();
    for &[kind, high, low, value] in changes.as_chunks().0 {
        let number = usize::from(u16::from_be_bytes([high, low]));
        let at = match kind {
            0 => number % 16,
            1 => number * 4,
            2 => {
                let rest = if value < 128 { usize::from(value) % 18 * 256 } else { value.into() };
                image.resize(image.len() % 256 + number % 170 * TRACK + rest, 0xFF);
                continue;
            }
            3 if image.len() < 1 << 20 => {
                image.extend_from_within(image.len() % 256..);
                continue;
            }
            3..=15 => directory + number % (2 * TRACK),
            _ => directory + 256 + number % 512,
        };
        image.get_mut(at).into_iter().for_each(|byte| *byte = value);
    }
    use_disk(image);
}

/// A disk that opens has harmless names, and no change to it touches another file.
fn use_disk(image: Vec<u8>) {
    let old = match Disk::from_bytes(image) {
        Ok(disk) => disk,
        Err(error) => return assert_printable(&error.to_string()),
    };
    old.damage().for_each(|message| assert_printable(&message));
    for file in old.files() {
        let name = file.name();
        let parts = Vec::from_iter(Path::new(name).components());
        assert!(matches!(parts[..], [Component::Normal(it)] if it == name), "{name:?}");
        assert!(!name.contains(['\\', ':', '*', '?', '"', '<', '>', '|']), "{name:?}");
        assert!(!name.ends_with(['.', ' ']), "{name:?}");
        assert_printable(name);
        assert_eq!(old.file(name).unwrap().bytes(), file.bytes());
    }
    let contents = |disk: &Disk| Vec::from_iter(disk.files().map(|it| it.bytes().to_vec()));
    let (mut new, data) = (old.clone(), Vec::from_iter((0..30_000).map(|it| (it % 251) as u8)));
    let is_added = new.add("NEW.DAT", &data).is_ok();
    let _ = new.set_boot(b"OS");
    let mut new = Disk::from_bytes(new.bytes()).unwrap();
    if is_added {
        assert_eq!(new.file("NEW.DAT").unwrap().bytes(), data);
        new.remove("NEW.DAT").unwrap();
    }
    assert!(contents(&new) == contents(&old));
    if old.files().next().is_some_and(|first| new.remove(first.name()).is_ok()) {
        assert!(contents(&new) == contents(&old)[1..]);
    }
}

/// Stores the input on each medium, as a file of a kind that its length chooses.
pub fn contents(bytes: &[u8]) {
    let kind = [FileKind::Basic, FileKind::Code, FileKind::Text][bytes.len() % 3];
    let refused = |error: asm6809::Error| assert_printable(&error.to_string());
    Tape::new().add_as("A", kind, bytes).map_or_else(refused, drop);
    for dos in [Dos::DiskBasic, Dos::DragonDos] {
        let (mut disk, mut copy) = (Disk::new(dos), Disk::new(dos));
        disk.set_boot(bytes).map_or_else(refused, drop);
        disk.add_as("A", kind, bytes).map_or_else(refused, drop);
        // A program that has been extracted goes back as it is.
        if let Some(file) = disk.file("A").filter(|_| kind != FileKind::Text) {
            copy.add_as("A", kind, file.bytes()).unwrap();
            assert_eq!(copy.file("A").unwrap().bytes(), file.bytes());
        }
    }
}

fn link(object: &[u8], library: &[u8], script: Option<&[u8]>, format: Format) {
    let files = MemoryFiles::default().with("a.o", object).with("b.a", library);
    let request = Request {
        inputs: vec![
            Input::File("a.o".into(), Wanted::Always, 0),
            Input::File("b.a".into(), Wanted::OnDemand, 0),
        ],
        script: Vec::from_iter(script.map(|_| Source::file("c.link"))),
        links: true,
        wants: EVERYTHING,
        format,
        ..Request::new(Caller::Macro)
    };
    finish(request.run(&mut files.with("c.link", script.unwrap_or_default())));
}

fn finish(outcome: Result<Product, Diagnostics>) {
    let product = match outcome {
        Ok(product) => product,
        Err(diagnostics) => return assert_readable(&diagnostics),
    };
    assert!(rust::module_items(&product).0.contains("BYTES"));
    if let Assembled::Image(image) = &product.assembled {
        let xml = comments::for_mame(image, "coco2");
        assert_printable(&xml);
        let instructions = image.lines.entries.iter().filter(|it| it.extent.role.is_code());
        let placed = instructions.filter(|it| it.extent.running_address().is_some()).count();
        let comments = xml.matches("<comment ").count();
        assert!(comments >= placed && xml.matches('<').count() == 7 + 2 * comments);
    }
}

/// An object that we wrote opens, and writing it again changes nothing.
fn assert_stable(file: &[u8]) {
    let object = object::read(file).unwrap_or_else(|error| panic!("{:?}", error.in_file("ours")));
    assert_eq!(object::write(&object).unwrap().bytes, file);
}

fn assert_readable(diagnostics: &Diagnostics) {
    assert!(diagnostics.has_errors());
    diagnostics.iter().for_each(|it| assert_printable(&it.render(Style::Rustc)));
}

/// No input can put a control character in a message.
fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}
