use std::process::Command;

#[test]
fn it_writes_the_cartridge_and_shows_the_primes() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/primes.ccc");
    let output = Command::new(env!("CARGO_BIN_EXE_cartridge")).arg(path).output().unwrap();
    let screen = String::from_utf8(output.stdout).unwrap();
    assert!(screen.contains("ALL THE PRIMES BELOW 410"), "{screen}");

    let rows = screen.lines().skip(6).flat_map(|row| row.trim_matches('│').split_whitespace());
    let shown: Vec<u32> = rows.filter_map(|word| word.parse().ok()).collect();
    assert_eq!(shown, Vec::from_iter((2..410).filter(|n| (2..*n).all(|factor| n % factor != 0))));

    let rom = std::fs::read(path).unwrap();
    assert_eq!((rom.len(), &rom[..2], rom[0x1FFF]), (0x2000, &[0x1A, 0x50][..], 0xFF));
}
