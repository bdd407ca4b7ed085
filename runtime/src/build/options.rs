//! The public enum of output formats.

use asm6809_isa::output::format;

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident,)*) => {
        /// The format of an output.
        ///
        /// ```
        /// use asm6809::{Build, Format};
        ///
        /// let output = Build::new().source("rts").origin(0x0E00).format(Format::Decb).assemble()?;
        /// assert_eq!(output.bytes()[..6], [0x00, 0x00, 0x01, 0x0E, 0x00, 0x39]);
        /// # Ok::<(), asm6809::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format { $($(#[$doc])* $variant,)* }

        impl Format {
            pub(super) fn for_engine(self) -> format::Format {
                match self { $(Self::$variant => format::Format::$variant,)* }
            }
        }
    };
}

formats! {
    /// Memory from the lowest address to the highest, where later bytes may replace earlier ones.
    Abs,
    /// A Color BASIC program that POKEs the bytes.
    Basic,
    /// A Disk Extended Color BASIC binary, for LOADM.
    Decb,
    /// A DragonDOS binary.
    Dragon,
    /// A FLEX binary.
    Flex,
    /// Addresses and bytes as hexadecimal text.
    Hex,
    /// Intel HEX.
    Ihex,
    /// Memory from the lowest address to the highest. Overlap is an error.
    Image,
    /// An LWEX executable.
    Lwex,
    /// An LWOBJ16 object.
    Obj,
    /// OS-9 modules.
    Os9,
    /// The bytes in order, with no addresses.
    Raw,
    /// Like `Raw`, with the gaps between linked sections filled.
    Raw2,
    /// Each byte at the file offset that is its address.
    RawRel,
    /// Motorola S-records.
    Srec,
    /// A UniFLEX executable.
    Uniflex,
}
