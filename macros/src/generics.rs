//! Whether a constant expression may name `Self` or a generic parameter.
//!
//! Only a `const` block can, but only a `const` item is evaluated by `cargo check`. The tokens of
//! `N` do not tell a parameter from a constant, so the file is searched for what looks like the
//! declaration of one. Any doubt chooses the block, which always compiles.

use std::cell::RefCell;
use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// Stands for every name: a `macro_rules!` may declare whichever it is given.
const ANY_NAME: &str = "$";

/// `argument` is where the argument is written, which may be in another file than the expression.
pub fn may_be_named(expression: TokenStream, argument: Span) -> bool {
    let Some(names) = names(expression) else { return true };
    let (mut files, mut spellings) = (Vec::new(), Vec::new());
    for name in &names {
        for place in [name.span(), argument] {
            let Some(file) = place.unwrap().local_file() else { return true };
            if !files.contains(&file) {
                files.push(file);
            }
        }
        spellings.push(name.to_string());
    }
    files.into_iter().any(|file| may_declare(file, &spellings).unwrap_or(true))
}

/// `None` if one is `Self`, or if a macro call may hide some.
fn names(expression: TokenStream) -> Option<Vec<Ident>> {
    let (mut found, mut after_bang) = (Vec::new(), false);
    for token in expression {
        let is_bang = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '!');
        match token {
            TokenTree::Group(_) if after_bang => return None,
            TokenTree::Group(group) => found.extend(names(group.stream())?),
            TokenTree::Ident(name) if name.to_string() == "Self" => return None,
            TokenTree::Ident(name) => found.push(name),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        after_bang = is_bang;
    }
    Some(found)
}

struct SearchedFile {
    path: PathBuf,
    modified: SystemTime,
    parameters: Vec<String>,
}

fn may_declare(path: PathBuf, names: &[String]) -> std::io::Result<bool> {
    thread_local! {
        /// One file may have hundreds of blocks.
        static LAST: RefCell<Option<SearchedFile>> = const { RefCell::new(None) };
    }
    let modified = fs::metadata(&path)?.modified()?;
    let file = match LAST.take() {
        Some(last) if last.path == path && last.modified == modified => last,
        _ => SearchedFile { parameters: parameters(&fs::read_to_string(&path)?), path, modified },
    };
    let is_declared = file.parameters.iter().any(|it| names.contains(it) || it == ANY_NAME);
    LAST.set(Some(file));
    Ok(is_declared)
}

/// Each name that stands as it would in a list of generic parameters.
fn parameters(text: &str) -> Vec<String> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut rest = line.split_once("//").map_or(line, |(code, _)| code).trim_start();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
            let (token, after) = rest.split_at(word.max(first.len_utf8()));
            tokens.push(token);
            rest = after.trim_start();
        }
    }
    // An attribute or a block comment may stand between the comma and the parameter.
    let mut names = Vec::new();
    for at in (0..tokens.len()).filter(|&at| matches!(tokens[at], "<" | "," | "]" | "/")) {
        match tokens[at + 1..] {
            [_, ":", ":", ..] => {}
            ["const", name, ":", ..] | [name, ":" | "," | ">" | "=" | "/", ..] => {
                names.push(name.to_owned())
            }
            ["const", ANY_NAME, ..] | [ANY_NAME, ..] => names.push(ANY_NAME.to_owned()),
            _ => {}
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::parameters;

    #[test]
    fn every_way_to_declare_a_parameter_is_found() {
        let text =
            "struct S<'a, A: Copy, // note\n B, #[attribute] C = u8, /* note */ const D: u8>;";
        assert_eq!(parameters(text), ["A", "B", "C", "D"]);
        assert_eq!(parameters("fn $name<const $n: u8>()"), ["$"]);
    }

    #[test]
    fn an_item_or_an_argument_is_no_parameter() {
        assert!(parameters("const A: u8 = 1; m!(x, const A = A, const B = b::B)").is_empty());
    }
}
