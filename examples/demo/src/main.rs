//! Writes the images that the build script has made, and says how to start them.
//!
//! `cargo run -p demo [FOLDER]`

mod proofs;

use std::fs;
use std::path::PathBuf;

macro_rules! built {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

const FILES: [(&str, &[u8]); 5] = [
    ("demo.dsk", built!("demo.dsk")),
    ("demo.cas", built!("demo.cas")),
    ("demo.wav", built!("demo.wav")),
    ("demo.ccc", built!("cartridge.bin")),
    ("coco2.cmt", built!("coco2.cmt")),
];

const COMMANDS: &str = r#"
In that folder, start the disk, the tape or the cartridge:

    mame coco2 -flop1 demo.dsk -autoboot_delay 2 -autoboot_command 'RUN"DEMO"\n'
    mame coco2 -cass demo.cas -autoboot_delay 2 -autoboot_command 'CLOADM:EXEC\n'
    mame coco2 -ext gmc -cart demo.ccc

or step through the cartridge's source:

    mame coco2 -ext gmc -cart demo.ccc -debug -comment_directory .

For a real CoCo or Dragon, type CLOADM:EXEC and play it demo.wav."#;

fn main() -> Result<(), String> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or("target/demo".into()));
    for (name, bytes) in FILES {
        let path = folder.join(name);
        let written = fs::create_dir_all(&folder).and_then(|()| fs::write(&path, bytes));
        written.map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
        println!("wrote {}, {} bytes", path.display(), bytes.len());
    }
    println!("{COMMANDS}");
    Ok(())
}
