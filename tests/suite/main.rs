//! Every test but the conformance cases, as one program, so that it links once.

mod build;
mod cargo;
mod constants;
mod cycles;
mod differential;
mod link;
mod machine;
mod macros;
mod manual;
mod properties;
mod sections;
mod testing;

#[test]
fn mistakes_get_the_recorded_messages() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

fn ours() -> asm6809_tests::tools::Tools {
    asm6809_tests::tools::Tools::Ours(env!("CARGO_BIN_EXE_tool").into())
}
