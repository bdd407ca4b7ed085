//! Proofs as a user writes them, each with what Cargo must say.

use crate::user_crate::{Crate, messages_about};

pub struct Case {
    pub title: String,
    pub source: String,
    /// The arguments of the macro that follow the source.
    pub arguments: String,
    /// What the only message must say, in order. If there are no phrases, there must be no message.
    pub phrases: Vec<String>,
}

/// Reads a file in the form of `fixtures/proofs.txt`.
pub fn cases(file: &str) -> Vec<Case> {
    let lines = file.lines().filter(|it| !it.starts_with("# "));
    let text = String::from_iter(lines.flat_map(|line| [line, "\n"]));
    let mut cases = Vec::new();
    for routine in text.split("=== ").skip(1) {
        let (title, rest) = routine.split_once('\n').unwrap();
        let mut parts = rest.split("---\n");
        let source = parts.next().unwrap();
        for part in parts {
            let mut pieces = part.split("!!! ");
            let arguments = pieces.next().unwrap();
            cases.push(Case {
                title: format!("{title}: {arguments}"),
                source: source.to_owned(),
                arguments: arguments.to_owned(),
                phrases: pieces.map(|it| it.trim().to_owned()).collect(),
            });
        }
    }
    cases
}

#[test]
fn each_proof_holds_or_says_why_not() {
    let user = Crate::new("proofs", "[dependencies]\nasm6809.path = PATH");
    let cases = cases(include_str!("../../fixtures/proofs.txt"));
    let mut modules = String::new();
    for (index, Case { source, arguments, .. }) in cases.iter().enumerate() {
        let code =
            format!("asm6809::asm6809! {{ mod routine {{ r#\"\n{source}\"#, {arguments} }} }}");
        user.write(&format!("src/case{index}.rs"), &code);
        modules += &format!("mod case{index};\n");
    }
    user.write("src/lib.rs", &modules);
    let (_, stderr) = user.cargo("check");
    assert!(cases.len() > 80);
    for (index, Case { title, phrases, .. }) in cases.iter().enumerate() {
        let messages = messages_about(&format!("src/case{index}.rs"), &stderr);
        assert_eq!(messages.len(), phrases.len().min(1), "{title}\n{}", messages.concat());
        for message in messages {
            let rest = phrases.iter().try_fold(message, |rest, it| Some(rest.split_once(it)?.1));
            assert!(rest.is_some(), "{title}: not {phrases:#?}\n{message}");
        }
    }
}
