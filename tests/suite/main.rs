//! Every test but the conformance cases, as one program, so that it links once.

mod arrays;
mod banks;
mod bugs;
mod build;
mod cargo;
mod checks;
mod comments;
mod conditions;
mod constants;
mod defines;
mod differential;
mod disassembly;
mod flow;
mod formats;
mod formatting;
mod fragments;
mod gaps;
mod help;
mod lexer;
mod link;
mod lints;
mod machine;
mod macros;
mod manual;
mod media;
mod mutation;
mod porting;
mod processor;
mod proofs;
mod properties;
mod reproducible;
mod saving;
mod sections;
#[expect(deprecated, reason = "its tests show that what is unset reads as zero")]
mod shipped;
mod statements;
#[expect(deprecated, reason = "its tests show that what is unset reads as zero")]
mod testing;
mod user_crate;
mod warnings;

#[test]
fn mistakes_get_the_recorded_messages() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

fn ours() -> asm6809_tests::tools::Tools {
    asm6809_tests::tools::Tools::Ours(env!("CARGO_BIN_EXE_tool").into())
}

#[test]
fn the_command_line_reads_standard_input_for_a_dash() {
    let folder = tempfile::tempdir().unwrap();
    let [source, output] = ["a.asm", "a.bin"].map(|name| folder.path().join(name));
    std::fs::write(&source, " rts\n").unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tool"));
    command.args(["asm", "--raw", "-", "-o"]).arg(&output);
    assert!(command.stdin(std::fs::File::open(source).unwrap()).status().unwrap().success());
    assert_eq!(std::fs::read(output).unwrap(), [0x39]);
}
