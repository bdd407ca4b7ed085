use std::process::Command;

fn run(arguments: &[&str]) -> String {
    String::from_utf8(
        Command::new(env!("CARGO_BIN_EXE_emulator")).args(arguments).output().unwrap().stdout,
    )
    .unwrap()
}

#[test]
fn it_traces_the_monitor_and_runs_a_routine() {
    let output = run(&[]);
    assert!(
        output.starts_with("<reset>\n  FF00  src/monitor.asm:6  reset   lds     #RAM_END\n"),
        "{output}"
    );
    assert!(output.contains("> R0010=02\n> Q\n"), "{output}");
}

#[test]
fn the_monitor_refuses_what_it_does_not_know() {
    let output = run(&["X R0G RFFFE"]);
    assert!(output.contains("> X?\n> R0G?\n> RFFFE=FF\n"), "{output}");
}
