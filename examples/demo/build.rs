//! Builds one source twice: to load into RAM from a disk or a tape, and as a banked cartridge.

mod art;

use std::error::Error;
use std::path::PathBuf;

use asm6809::{Build, Disk, Dos, Format, Tape};

fn main() -> Result<(), Box<dyn Error>> {
    let mut source = Build::new();
    source
        .unit("asm/main.asm")
        .unit("asm/surface.asm")
        .unit("asm/scenes.asm")
        .unit("asm/clock.asm")
        .define("RADIUS", art::RADIUS)
        .data("RIPPLE", art::heights(art::ripple))
        .data("CRATER", art::heights(art::crater))
        .data("TERRACES", art::heights(art::terraces))
        .data("BANNER", art::banner())
        .deny("warnings");

    let program =
        source.clone().script_file("asm/ram.link").format(Format::Decb).compile_to_output("ram")?;
    let cartridge = source
        .script_file("asm/cartridge.link")
        .define("CARTRIDGE", 1)
        .fill(0xFF)
        .compile_to_output("cartridge")?;

    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    Disk::new(Dos::DiskBasic)
        .add("DEMO.BAS", include_str!("loader.bas"))?
        .add("DEMO.BIN", program.bytes())?
        .save(folder.join("demo.dsk"))?;
    let mut tape = Tape::new();
    tape.add("DEMO.BIN", program.bytes())?;
    tape.save(folder.join("demo.cas"))?;
    tape.save(folder.join("demo.wav"))?;
    Ok(std::fs::write(folder.join("coco2.cmt"), cartridge.comments("coco2")?)?)
}
