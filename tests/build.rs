//! Writes random macro calls for `suite/properties.rs`, since only rustc can work out a `const`.

#[path = "src/generate/relocatable.rs"]
mod relocatable;

use std::path::Path;

const BLOCKS: u64 = 60;

/// Two expressions: a block that uses constants, and the block linked against their values.
fn pair(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let symbols = ["A0", "A1", "A2", "own"].map(str::to_owned);
    let statements = (0..12).map(|_| format!(" {}\n", relocatable::statement(&mut rng, &symbols)));
    let source = format!("{}own rts", String::from_iter(statements));
    let ([a0, a1, a2], origin) = ([(); 3].map(|()| rng.u16(..0x7F00)), rng.u16(..0x7000));
    let values = format!("section k,constant\nA0 equ {a0}\nA1 equ {a1}\nA2 equ {a2}");
    format!(
        "(&asm6809!({source:?}, const A0 = {a0}, const A1 = {a1}, const A2 = {a2}, origin = same({origin})),
          &link6809!(unit {{ \"section code\", {source:?}, pragma = \"undefextern\" }},
                     unit {{ {values:?}, pragma = \"export\" }}, origin = {origin})),\n"
    )
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=src/generate/relocatable.rs");
    let folder = std::env::var_os("OUT_DIR").unwrap_or_default();
    std::fs::write(
        Path::new(&folder).join("pairs.rs"),
        format!("&[{}]", String::from_iter((0..BLOCKS).map(pair))),
    )
}
