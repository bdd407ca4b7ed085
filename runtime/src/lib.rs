//! 6809 assembly as a part of Rust.
//!
//! [`asm6809!`] assembles source in the dialect of LWASM while your crate compiles. What is left
//! at run time is constants.
//!
//! ```
//! asm6809::asm6809! {
//!     mod square {
//!         r#"
//!                 org $4000
//!         start   tfr a,b
//!                 mul
//!                 rts
//!         "#,
//!         test every_input {
//!             for n in 0..=255 { a = n; call start; assert d == n * n; }
//!         }
//!     }
//! }
//!
//! assert_eq!(square::BYTES, [0x1F, 0x89, 0x3D, 0x39]);
//! assert_eq!(square::sym::start, 0x4000);
//! ```
//!
//! | To | Use | Feature |
//! | --- | --- | --- |
//! | Embed a routine or a ROM, and test it or prove it | [`asm6809!`] | |
//! | Link units, objects and libraries | [`link6809!`] | |
//! | Map addresses back to symbols and lines | [`Program`] | |
//! | Assemble and link in a build script, or in memory | `Build` | `build` |
//! | Run code in a `#[test]`, with devices and interrupts | `Machine` | `machine` |
//! | Make disks and tapes that boot | `Disk`, `Tape` | `media` |
//! | Turn bytes back into source | `disassemble`, `Executable` | `disasm` |
//! | Replace `lwasm`, `lwlink`, `lwar` and `lwobjdump` | the program `asm6809-rs` | `cli` |
//!
//! Without features the crate is `no_std`, and puts none of the assembler in your binary.

#![no_std]
#![warn(missing_docs, missing_debug_implementations)]

#[cfg(any(feature = "build", feature = "disasm", feature = "machine", feature = "media"))]
extern crate std;

#[doc(hidden)]
pub mod __private;
#[cfg(feature = "build")]
mod build;
#[cfg(any(feature = "build", feature = "disasm", feature = "machine"))]
mod cpu;
#[cfg(feature = "disasm")]
mod disassembly;
#[cfg(any(feature = "build", feature = "disasm", feature = "media"))]
mod error;
#[cfg(feature = "machine")]
mod machine;
mod macros;
#[cfg(feature = "media")]
mod media;
mod object;
mod program;
#[cfg(any(feature = "build", feature = "media"))]
mod script;

#[cfg(feature = "build")]
pub use build::{Build, Format, Output};
#[cfg(any(feature = "build", feature = "disasm", feature = "machine"))]
pub use cpu::Cpu;
#[cfg(feature = "disasm")]
pub use disassembly::{Disassembly, Executable, Instruction, disassemble};
#[cfg(any(feature = "build", feature = "disasm", feature = "media"))]
pub use error::Error;
#[cfg(feature = "machine")]
pub use machine::{
    BankedRom, Call, Device, Fault, FaultKind, Interrupt, Machine, Place, Profile, ProfiledLine,
    Registers, Step,
};
#[cfg(feature = "media")]
pub use media::{Basic, Disk, DiskFile, Dos, FileKind, Tape};
pub use object::{Export, Section};
pub use program::{Bank, Line, Program};
