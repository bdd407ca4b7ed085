//! The warning `lower-case`.

use asm6809_tests::tools::{FileSet, Outcome, words};

use crate::user_crate::Crate;

fn run(command: &str, text: &str) -> Outcome {
    crate::ours().run(&[words(command)], &FileSet::from([("a.bas".to_owned(), text.into())]))
}

#[test]
fn the_first_lower_case_word_of_a_line_is_named() {
    for (line, column, word) in [
        ("10 print \"HI\"", 4, "print"),
        ("10 CLS:Print", 8, "Print"),
        ("10 rem it is a remark", 4, "rem"),
        ("10 DATA a,\"b:c\":goto 10", 17, "goto"),
        ("10 PRINT \"a\";x", 14, "x"),
        ("10 POKE &Hff22,0", 10, "Hff"),
        ("10 IF A THEN 20 else 30", 17, "else"),
        ("10 IF A THEN 20 ELSE end", 22, "end"),
        ("10 GOSUB 20:cls", 13, "cls"),
        ("10 FOR I=1 TO 9 step 2", 17, "step"),
    ] {
        let Outcome { status, stderr, .. } = run("tape -o A.CAS a.bas", &format!("5 END\n{line}"));
        let phrases =
            [format!("a.bas:2:{column}\n"), format!("`{word}`"), word.to_uppercase() + "`;"];
        assert!(phrases.iter().all(|it| stderr.contains(it)), "{stderr}");
        assert_eq!((status, stderr.matches("warning").count()), (Some(0), 1));
    }
}

#[test]
fn strings_data_and_comments_may_have_lower_case() {
    let text = "10 PRINT \"print\";\"open\n20 DATA to,\"a:b\",it's:REM end:end\n30 CLS'cls\n\
                40 IFA=1THENREMark\n50 GO SUB 10 draw, then wait\n60 gone\n60 END";
    let Outcome { status, stderr, .. } =
        run("tape -o A.CAS a.bas --type=text --name=B a.bas", text);
    assert_eq!((status, &*stderr), (Some(0), ""));
}

#[test]
fn every_command_gives_it_at_its_level() {
    for command in ["disk -c A.DSK", "disk -c A.VDK", "tape -o A.WAV"] {
        for (option, says, files) in
            [("", "warning", 1), ("--no-warn=lower-case", "", 1), ("--deny=lower-case", "error", 0)]
        {
            let Outcome { stderr, written, .. } =
                run(&format!("{command} {option} a.bas"), "1 end");
            assert_eq!((stderr.split(':').next(), written.len()), (Some(says), files));
        }
    }
}

#[test]
fn only_a_build_script_tells_cargo() {
    let dependency = "asm6809 = { path = PATH, features = ['media'] }";
    let user = Crate::new(
        "lower-case",
        &format!("[dependencies]\n{dependency}\n[build-dependencies]\n{dependency}"),
    );
    let program = r#"fn main() {
        asm6809::Disk::new(asm6809::Dos::DiskBasic).add("A.BAS", "1 end").unwrap();
        asm6809::Tape::new().add("B.BAS", "1 CLS\n2 end").unwrap();
    }"#;
    user.write("build.rs", program);
    user.write("src/main.rs", program);
    let stderr = user.assert_prints("");
    for place in ["A.BAS:1:3", "B.BAS:2:3"] {
        assert!(
            stderr.lines().any(|it| it.starts_with("warning:") && it.contains(place)),
            "{stderr}"
        );
    }
}
