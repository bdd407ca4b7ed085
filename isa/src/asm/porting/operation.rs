//! Instructions and directives that have other names here.

/// Words that mean the same as one of ours, and take the same operand.
const RENAMED: &[(&str, &str)] = &[
    // The 6800 family
    ("ldaa", "lda"),
    ("ldab", "ldb"),
    ("ldad", "ldd"),
    ("staa", "sta"),
    ("stab", "stb"),
    ("stad", "std"),
    ("oraa", "ora"),
    ("orab", "orb"),
    ("cpd", "cmpd"),
    ("cpx", "cmpx"),
    ("cpy", "cmpy"),
    ("psha", "pshs a"),
    ("pshb", "pshs b"),
    ("pshx", "pshs x"),
    ("pshy", "pshs y"),
    ("pula", "puls a"),
    ("pulb", "puls b"),
    ("pulx", "puls x"),
    ("puly", "puls y"),
    ("xgdx", "exg d,x"),
    ("xgdy", "exg d,y"),
    ("tsy", "tfr s,y"),
    ("tys", "tfr y,s"),
    // Other processors
    ("call", "jsr"),
    ("ret", "rts"),
    ("push psh", "pshs"),
    ("pop pul", "puls"),
    // Data and space
    ("dw fcw defw dc.w word .fdb", "fdb"),
    ("dd dc.l .long", "fqb"),
    (".fcb", "fcb"),
    (".fcc defm", "fcc"),
    ("ds defs ds.b .rmb", "rmb"),
    ("ds.w .blkw", "rmd"),
    ("ds.l .blk4", "rmq"),
    (".bndry", "align"),
    ("even .even", "align 2"),
    (".org", "org"),
    // Conditions, macros and files
    (".if .ifne", "ifne"),
    ("ifn .ifeq", "ifeq"),
    (".ifgt", "ifgt"),
    (".ifge", "ifge"),
    (".iflt", "iflt"),
    (".ifle", "ifle"),
    ("ifd .ifdef", "ifdef"),
    ("ifnd .ifndef", "ifndef"),
    (".else", "else"),
    (".endif", "endc"),
    (".endm endmacro", "endm"),
    (".include", "include"),
    ("incbin .incbin", "includebin"),
    ("err", "error"),
    ("global public xdef", "export"),
    ("xref", "import"),
    ("//", ";"),
];

/// Words that need more than a new name.
const EXPLAINED: &[(&str, &str)] = &[
    ("db defb dc.b byte", "write `fcb` for numbers, and `fcc` for text"),
    ("rzb", "write `zmb count`, or for another byte `fill byte,count`"),
    ("fcv fci", "nothing here gives the screen's codes for text: write them out with `fcb`"),
    ("direct", "write `setdp`, with the number of the page: `setdp $D0` for $D000"),
    (".setdp", "write `setdp`, with the high byte of the address: `setdp $D0` for $D000"),
    (
        ".equ .set .define",
        "put the name first: `name equ value`, or `name set value` if it changes",
    ),
    (
        ".macro",
        "put the name first: `name macro`; the body calls its arguments `\\1`, `\\2` and so on",
    ),
    (".mexit", "write `exitm`, which needs `pragma asm09`"),
    ("elif elsif elseif", "put `else` and `if` on lines of their own, and add an `endc`"),
    (
        "put",
        "give `org` the address where it is stored and `phase` the one where it runs, and \
         write `dephase` before the next `org`",
    ),
    (
        "code data bss ram auto",
        "place what follows with `org`; in a linked program, write `section` before this word",
    ),
    (
        "rpt rept .rept dup endd endr",
        "nothing here repeats lines: write them out, or for one byte use `fill byte,count`",
    ),
    ("reg", "give the list its mask with `equ`, and write `pshs #name`"),
    (".radix", "numbers are always decimal: remove this, and put `$` before those in hexadecimal"),
    ("name title sttl .title .sbttl", "write `ttl`, or remove it: it makes no bytes"),
    (
        "list nolist .list .nlist .page",
        "remove it: it makes no bytes, and `opt nolist` trims a listing",
    ),
    ("noopt", "remove it: a branch keeps the length that is written"),
];

/// Help for a word that is no operation here.
pub fn operation(word: &[u8]) -> Option<String> {
    let word = if word.starts_with(b"//") { b"//" } else { word };
    let find = |table: &[(&str, &'static str)]| {
        let has_word =
            |names: &str| names.split(' ').any(|it| it.as_bytes().eq_ignore_ascii_case(word));
        table.iter().find(|(names, _)| has_word(names)).map(|&(_, ours)| ours)
    };
    find(RENAMED).map(|ours| format!("write `{ours}`")).or(find(EXPLAINED).map(str::to_owned))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asm::parse::keyword::Keyword;
    use crate::asm::pragma::Pragmas;

    #[test]
    fn each_word_is_foreign_and_each_new_name_is_ours() {
        let is_ours = |word: &str| Keyword::find(word.as_bytes(), Pragmas::default()).is_some();
        for (names, _) in RENAMED.iter().chain(EXPLAINED) {
            assert!(!names.split(' ').any(is_ours), "{names}");
        }
        for (_, ours) in RENAMED.iter().filter(|(_, ours)| *ours != ";") {
            assert!(ours.split(' ').next().is_some_and(is_ours), "{ours}");
        }
    }
}
