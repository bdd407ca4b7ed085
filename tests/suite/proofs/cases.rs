//! Proofs as a user writes them, each with what Cargo must say.

use crate::user_crate::{Crate, messages_about};

struct Case {
    title: String,
    code: String,
    /// What the only message must say, in order. If there are no phrases, there must be no message.
    phrases: Vec<String>,
}

fn cases() -> Vec<Case> {
    let lines = include_str!("../../fixtures/proofs.txt").lines().filter(|it| !it.starts_with('#'));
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
                code: format!(
                    "asm6809::asm6809! {{ mod routine {{ r#\"\n{source}\"#, {arguments} }} }}"
                ),
                phrases: pieces.map(|it| it.trim().to_owned()).collect(),
            });
        }
    }
    cases
}

#[test]
fn each_proof_holds_or_says_why_not() {
    let (user, cases) = (Crate::new("proofs", "[dependencies]\nasm6809.path = PATH"), cases());
    let mut modules = String::new();
    for (index, case) in cases.iter().enumerate() {
        user.write(&format!("src/case{index}.rs"), &case.code);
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
