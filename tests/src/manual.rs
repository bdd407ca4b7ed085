//! Makes doc tests of the Rust examples in the manual.

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => { $(#[doc = include_str!($path)] mod $name {})* };
}

pages! {
    readme = "../../README.md",
    banks = "../../docs/banks.md",
    basic = "../../docs/basic.md",
    disassembly = "../../docs/disassembly.md",
    linking = "../../docs/linking.md",
    machine = "../../docs/machine.md",
    macros = "../../docs/macros.md",
    media = "../../docs/media.md",
    proofs = "../../docs/proofs.md",
    testing = "../../docs/testing.md",
}
