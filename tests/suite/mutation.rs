//! How much the tests and proofs of `examples/firmware` catch, when one instruction at a time is changed.

use std::fs;

use asm6809_isa::cpu::INSTRUCTIONS;

use crate::user_crate::Crate;

/// Mnemonics that are mistaken for each other. Each becomes every other of its group.
const GROUPS: [&str; 22] = [
    "bcc bcs",
    "beq bne",
    "blo bls blt bhs",
    "bhs bhi bge",
    "bra brn",
    "lda ldb",
    "ldx ldy ldd",
    "sta stb",
    "clra clrb",
    "inc dec clr tst",
    "incb decb inca",
    "adda suba adca addb",
    "addd subd cmpd",
    "lsl rol lsr",
    "lslb rolb lsla",
    "rola lsla rora",
    "eora ora eorb",
    "andb orb anda",
    "andcc orcc",
    "cmpb subb cmpa",
    "leax leay leau",
    "rts rti",
];

/// Slips in an operand. Each is made where it first can be.
const SLIPS: [(&str, &str); 10] = [
    ("#", ""),
    ("++", "+"),
    ("x+", "x"),
    ("u++", "u"),
    (",s", ",u"),
    (",x", ",y"),
    ("b,", "a,"),
    ("d,", ""),
    (",pc", ""),
    ("-", ""),
];

/// The other instructions that a line of source could have, after its label.
fn mutants(statement: &str) -> Vec<String> {
    let mut words = statement.split_whitespace();
    let Some(mnemonic) =
        words.next().filter(|&it| INSTRUCTIONS.iter().any(|row| row.mnemonic == it))
    else {
        return Vec::new();
    };
    let operand = words.next().unwrap_or("");
    let groups = GROUPS.iter().filter(|group| group.split(' ').any(|it| it == mnemonic));
    let others =
        groups.flat_map(|group| group.split(' ')).map(|other| format!("{other} {operand}"));
    let slips = SLIPS.map(|(right, wrong)| operand.replacen(right, wrong, 1));
    let (value, register) = operand.split_at(operand.find(',').unwrap_or(operand.len()));
    let is_number = !value.is_empty() && !mnemonic.starts_with(['b', 'p']) && value != "b";
    let nudges = ["+1", "-1"].map(|by| format!("{value}{by}{register}"));
    let operands = slips.into_iter().chain(nudges.into_iter().filter(|_| is_number));
    let mut all = Vec::from_iter(others.chain(operands.map(|it| format!("{mnemonic} {it}"))));
    all.push("nop".to_owned());
    all.retain(|it| *it != format!("{mnemonic} {operand}"));
    all.sort();
    all.dedup();
    all
}

#[test]
#[ignore = "it builds the example some hundreds of times"]
fn the_tests_of_the_example_catch_nine_mutants_in_ten() {
    const LABEL_COLUMNS: usize = 16;
    const FAILURES: [&str; 2] = ["error: test `", "error: proof `"];
    let manifest = "[lib]\nname = 'firmware'\ndoctest = false\n[profile.dev.build-override]\nopt-level = 2\n\
        [dependencies]\nasm6809 = { path = PATH, features = ['machine'] }";
    let user = Crate::new("mutant", manifest);
    let files = ["src/lib.rs", "src/math.rs", "src/serial.rs", "tests/serial.rs"]
        .map(|path| (path, fs::read_to_string(format!("../examples/firmware/{path}")).unwrap()));
    files.iter().for_each(|(path, text)| user.write(path, text));
    let (stdout, stderr) = user.cargo("test");
    assert!(stdout.is_some(), "{stderr}");

    let (mut by_compiling, mut by_running, mut survivors) = (0, 0, 0);
    for (path, text) in &files {
        let lines = Vec::from_iter(text.lines());
        for (index, line) in lines.iter().enumerate() {
            let Some((label, statement)) = line.split_at_checked(LABEL_COLUMNS) else { continue };
            for mutant in mutants(statement) {
                let (mut changed, new) = (lines.clone(), format!("{label}{mutant}"));
                changed[index] = &new;
                user.write(path, changed.join("\n"));
                match user.cargo("check") {
                    (None, stderr) if FAILURES.iter().any(|it| stderr.contains(it)) => {
                        by_compiling += 1
                    }
                    // The assembler refuses it, or some code can no longer be reached.
                    (None, _) => {}
                    _ if user.cargo("test").0.is_none() => by_running += 1,
                    _ => {
                        println!("{path}:{}  {}  ->  {mutant}", index + 1, statement.trim());
                        survivors += 1;
                    }
                }
            }
        }
        user.write(path, text);
    }
    println!(
        "caught by compiling: {by_compiling}; by running: {by_running}; survived: {survivors}"
    );
    assert!(by_compiling + by_running > 9 * survivors);
}
