use asm6809::Build;

fn main() -> Result<(), asm6809::Error> {
    let numbers =
        Build::new().unit("asm/lib/decimal.asm").unit("asm/lib/hex.asm").archive("numbers")?;
    Build::new()
        .unit("asm/boot.asm")
        .unit("asm/sieve.asm")
        .unit("asm/screen.asm")
        .library(numbers)
        .script_file("asm/rom.link")
        .define("LIMIT", 410)
        .size(0x2000)
        .fill(0xFF)
        .compile("rom")
}
