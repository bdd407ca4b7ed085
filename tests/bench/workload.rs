//! Source shaped like that of real programs: routines, tables, comments and forward references.

use std::fmt::Write;

const VARIABLES: usize = 160;
const STATEMENTS_IN_A_ROUTINE: usize = 16;
const LINES_IN_A_ROUTINE: usize = 20;
/// This many routines fit in memory. Further ones start again at the same origin.
const ROUTINES_IN_A_BANK: usize = 800;

/// A routine with six symbols.
fn routine(text: &mut String, n: usize, callee: usize) {
    let (a, b) = (n * 7 % VARIABLES, n * 13 % VARIABLES);
    let _ = write!(
        text,
        "*
* Routine {n} walks its table, and hands each entry that passes to the next.
*
COUNT{n}    EQU     {count}                 how many entries there are
ENTRY{n}    PSHS    B,X                     keep the caller's registers
            LEAX    TABLE{n},PCR            point at the first entry
            LDB     #COUNT{n}*2/2           and count them
LOOP{n}     LDA     ,X+                     fetch the next one
            CMPA    VAR{a}                  is it the one that is wanted?
            BNE     SKIP{n}                 no
            STA     VAR{b}+1                remember it
            JSR     ENTRY{callee}           and let the next routine see it
            LDU     {offset},Y              reload the frame
            LBEQ    DONE{n}                 there is none
SKIP{n}     SUBB    #1                      one less to go
            BNE     LOOP{n}                 round again
            ANDCC   #$FE                    say that all went well
DONE{n}     PULS    B,X,PC                  return
TABLE{n}    FCB     'A,%1010,{a}            the entries

",
        count = n % 4 + 1,
        offset = n % 15 + 1,
    );
}

pub fn program(routines: usize) -> String {
    let mut text = String::from("            ORG     0\n");
    (0..VARIABLES).for_each(|n| text += &format!("VAR{n}      RMB     2\n"));
    for n in 0..routines {
        let bank = n - n % ROUTINES_IN_A_BANK;
        if n == bank {
            text += "            ORG     $4000\n";
        }
        routine(&mut text, n, bank + (n + 37) % ROUTINES_IN_A_BANK.min(routines - bank));
    }
    text
}

pub fn program_of_lines(lines: usize) -> String {
    program(lines / LINES_IN_A_ROUTINE)
}

/// As a compiler would write it: a statement on every line, and no comments.
pub fn terse_program_of_lines(lines: usize) -> String {
    let source = program(lines / STATEMENTS_IN_A_ROUTINE);
    let statements = source.lines().filter(|line| !line.is_empty() && !line.starts_with('*'));
    let terse = |line: &str| {
        let words = Vec::from_iter(line.split_whitespace());
        if line.starts_with(' ') {
            format!(" {}\n", words[..words.len().min(2)].join(" "))
        } else {
            words[..3].join(" ") + "\n"
        }
    };
    statements.map(terse).collect()
}

/// Just under 8 KiB, with just over 1,500 symbols.
pub fn rom() -> String {
    program(225)
}

/// One of `count` units, which calls two others.
pub fn unit(n: usize, count: usize) -> String {
    let [next, far] = [1, 37].map(|step| (n + step) % count);
    format!(
        " pragma undefextern\n section code\nf{n} export\nf{n} inc v{n}\n lbsr f{next}\n jmp f{far}\n section bss\nv{n} rmb 1\n"
    )
}

/// The form of a macro call.
#[derive(Clone, Copy)]
pub enum Form {
    Expression,
    Module,
}

/// A crate of blocks that each use `PORT` twice. `argument` gives them its value.
pub fn small_blocks(count: usize, form: Form, argument: &str) -> String {
    let mut text = String::from("pub const PORT: u16 = 0xFF20;\n");
    for n in 0..count {
        let block =
            format!(r#""start: ldb #{}", "stb PORT", "lda #PORT/256", "rts", {argument}"#, n % 256);
        let _ = match form {
            Form::Expression => {
                writeln!(text, "pub const B{n}: &[u8] = &asm6809::asm6809!({block});")
            }
            Form::Module => writeln!(text, "asm6809::asm6809! {{ pub mod b{n} {{ {block} }} }}"),
        };
    }
    text
}

/// 16 KiB of words from a loop in a constant, which each edit makes rustc run again.
pub const COMPUTED_ARRAY: &str = r#"
    "rts", "fdb T",
    const T: [u16; 8192] = {
        let (mut words, mut n) = ([0; 8192], 0);
        while n < 8192 { words[n] = (n * n / EDITS as usize) as u16; n += 1; }
        words
    }
"#;

/// A compile-time test of every input of a routine that takes 50 cycles.
pub const EXHAUSTIVE_TEST: &str = r#"
    "times11: pshs d", "lslb", "rola", "lslb", "rola", "addd ,s", "lslb", "rola", "addd ,s",
    "leas 2,s", "tfr d,x", "andcc #$FE", "rts",
    test every_input {
        for n in 0..=0xFFFF { d = n; call times11; assert x == (n * 11) as u16 && cycles == 50; }
    }
"#;

/// The routines of [`PROOFS`].
pub const PROVED: &str = concat!(
    include_str!("divide.asm"),
    "fill    sta ,x+
        decb
        bne fill
        rts
delay   leax -1,x
        bne delay
        rts"
);

pub const DIVISION_TEST: &str = "test each_word {
    limit 4_000_000;
    for n in 0..=0xFFFF { d = n; x = 10; call div16; assert x == n / 10; }
}";

pub const PROOFS: [(&str, &str); 5] = [
    ("a test of each word divided by ten", DIVISION_TEST),
    ("a proof of the same", "proof p { let n = d; x = 10; call div16; assert x == n / 10; }"),
    (
        "a proof of the cost of all divisions",
        "proof p { call div16; assert cycles <= 831 && stack() <= 6 && keeps(y, u, dp); }",
    ),
    (
        "a proof of a fill with any count",
        "proof p { x = 0x400; call fill; assert cycles <= 2821 && writes_only(0x400..0x500); }",
    ),
    (
        "a proof of a delay with any 16-bit count",
        "proof p { call delay; assert cycles <= 524_293; }",
    ),
];
