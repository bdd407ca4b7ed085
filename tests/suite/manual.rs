//! The manual against the product. Its Rust examples are doc tests, in `src/manual.rs`.

use asm6809::Build;
use asm6809_isa::base::diagnostic::Lint;
use asm6809_isa::cpu::INSTRUCTIONS;
use asm6809_tests::tools::{FileSet, words};

const COMMAND_LINE: &str = include_str!("../../docs/command-line.md");
const DIFFERENCES: &str = include_str!("../../docs/differences.md");
const LANGUAGE: &str = include_str!("../../docs/language.md");
const LINKING: &str = include_str!("../../docs/linking.md");

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)).collect()
}

fn assert_names<'a>(page: &str, names: impl IntoIterator<Item = &'a str>) {
    let quoted = page.lines().flat_map(|line| line.split('`').skip(1).step_by(2));
    let named = Vec::from_iter(quoted.flat_map(|code| code.split([' ', '=', '['])));
    let missing = Vec::from_iter(names.into_iter().filter(|name| !named.contains(name)));
    assert!(missing.is_empty(), "the manual leaves out {missing:?}");
}

#[test]
fn every_mnemonic_and_warning_is_named() {
    assert_names(LANGUAGE, INSTRUCTIONS.iter().map(|row| row.mnemonic));
    assert_names(DIFFERENCES, Lint::ALL.iter().map(|lint| lint.name()));
}

#[test]
fn every_option_is_named() {
    for tool in ["lwasm", "lwlink", "lwar", "lwobjdump", "disasm", "disk", "tape"] {
        let help = crate::ours().run(&[words(&format!("{tool} --help"))], &FileSet::new());
        let words = str::from_utf8(&help.written["stdout"]).unwrap().split([' ', '\n', '=', '[']);
        assert_names(COMMAND_LINE, words.filter(|word| word.starts_with("--")));
    }
}

#[test]
fn the_examples_of_the_language_assemble_without_warnings() {
    let examples = blocks(LANGUAGE, "asm");
    assert!(!examples.is_empty());
    for example in examples {
        assert_eq!(Build::new().source(example).assemble().unwrap().warnings().next(), None);
    }
}

#[test]
fn the_example_rom_links() {
    let mut build = Build::new();
    for unit in blocks(LINKING, "asm") {
        build.unit_source(unit);
    }
    let rom = build.script(blocks(LINKING, "text")[0]).assemble().unwrap();
    assert_eq!(rom.bytes(), [0xBD, 0xC0, 0x05, 0x20, 0xFE, 0x7F, 0x06, 0x00, 0x39]);
}
