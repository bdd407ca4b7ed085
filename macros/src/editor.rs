//! Working inside rust-analyzer, where tokens have no positions.
//!
//! Without them bare lines cannot be rebuilt, and so cannot be assembled. They are searched for
//! their labels instead, which is enough for an outline of the module.

use asm6809_isa::asm::is_operation;
use asm6809_isa::base::source::Inline;
use asm6809_isa::cpu::Register;
use asm6809_isa::driver::rust;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;

use crate::emit;
use crate::lexeme::Lexeme;

pub fn lacks_positions() -> bool {
    proc_macro::Span::call_site().file().is_empty()
}

/// rust-analyzer passes on a `$x:expr` in parentheses, which no string, argument or place of a test
/// may have. This makes them invisible, as they are under rustc.
pub fn with_fragments_hidden(tokens: TokenStream) -> TokenStream {
    let mut starts_operand = true;
    let hidden = tokens.into_iter().map(|token| match token {
        TokenTree::Group(group) => {
            // Written brackets are in two places, and those of a fragment are both at its `$x`.
            let is_fragment = starts_operand
                && group.delimiter() == Delimiter::Parenthesis
                && is_same_place(group.span_open(), group.span_close());
            let delimiter = if is_fragment { Delimiter::None } else { group.delimiter() };
            starts_operand = delimiter != Delimiter::Parenthesis;
            let mut hidden = Group::new(delimiter, with_fragments_hidden(group.stream()));
            hidden.set_span(group.span());
            hidden.into()
        }
        token => {
            // After a name, a turbofish or the `!` of a macro, parentheses are those of a call.
            starts_operand = match &token {
                TokenTree::Punct(sign) => !">!".contains(sign.as_char()),
                TokenTree::Ident(word) => word == "assert" || word == "if",
                _ => false,
            };
            token
        }
    });
    hidden.collect()
}

/// A span cannot be compared, but its debug form can.
fn is_same_place(one: Span, other: Span) -> bool {
    format!("{one:?}") == format!("{other:?}")
}

/// Source that defines the labels of some bare lines, and includes the files that they include.
pub fn sketch(lexemes: &[Lexeme]) -> Inline {
    let lines = sketch_lines(&Vec::from_iter(lexemes.iter().map(|it| it.text.as_str())));
    Inline::from_text("", &lines.join("\n"))
}

/// A name before an operation is a label, an operand or the end of a comment. The first two are
/// symbols, and the third only adds one that is never asked for.
fn sketch_lines(words: &[&str]) -> Vec<String> {
    let is_name =
        |word: &str| word.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let (mut lines, mut at) = (Vec::new(), 0);
    while at < words.len() {
        let start = at;
        at += 1;
        // `$FF` is a number, and `a$b` is local.
        if !is_name(words[start]) || matches!(words[..start], [.., "$" | "@" | "?"]) {
            continue;
        }
        while let [".", _, ..] = words[at..]
            && is_name(words[at + 1])
            && !is_operation(&words[at..at + 2].concat())
        {
            at += 2;
        }
        let (name, has_colon) = (words[start..at].concat(), words.get(at) == Some(&":"));
        let next = match words[at + usize::from(has_colon)..] {
            [".", word, ..] => format!(".{word}"),
            [word, ..] => word.to_owned(),
            [] => String::new(),
        };
        let is_reserved = is_operation(&name) || Register::named(name.as_bytes()).is_some();
        match next.to_ascii_lowercase().as_str() {
            "macro" | "macr" | "struct" => {}
            // A symbol defined as itself is in the outline, with no value and no type.
            "=" | "equ" | "set" => lines.push(format!("{name}: equ {name}")),
            _ if has_colon || (!is_reserved && is_operation(&next)) => {
                lines.push(format!("{name}:"))
            }
            _ if name.eq_ignore_ascii_case("include") => lines.push(format!("include {next}")),
            _ => {}
        }
    }
    lines
}

/// rustc puts tokens that are lexed from text at the macro call. rust-analyzer gives them offsets
/// into a text that no file has, and panics when it is asked to go there. This moves them to the
/// call, or the name of a constant to the place that `definition` knows for it.
pub fn respanned(tokens: TokenStream, definition: &impl Fn(&str) -> Option<Span>) -> TokenStream {
    let lexed = emit::lex("word").into_iter().next();
    match lexed.is_some_and(|word| is_same_place(word.span(), Span::call_site())) {
        true => tokens,
        false => moved(tokens, definition),
    }
}

fn moved(tokens: TokenStream, definition: &impl Fn(&str) -> Option<Span>) -> TokenStream {
    let mut previous = String::new();
    let tokens = tokens.into_iter().map(|mut token| {
        if let TokenTree::Group(group) = &token {
            // A symbol that is moved to the user's text is linted there.
            let allow =
                (previous == rust::SYMBOLS).then(|| quote!(#![allow(non_upper_case_globals)]));
            let contents = moved(group.stream(), definition);
            token = Group::new(group.delimiter(), quote!(#allow #contents)).into();
        }
        let name =
            if let TokenTree::Ident(name) = &token { name.to_string() } else { String::new() };
        let is_declared = previous == "const";
        let place = is_declared.then(|| definition(name.trim_start_matches("r#"))).flatten();
        token.set_span(place.unwrap_or_else(Span::call_site));
        previous = name;
        token
    });
    tokens.collect()
}

#[cfg(test)]
mod tests {
    fn sketch(tokens: &str) -> String {
        super::sketch_lines(&Vec::from_iter(tokens.split(' '))).join(" | ")
    }

    #[test]
    fn labels_are_found_with_or_without_a_colon() {
        assert_eq!(sketch("start : lda # 1 done rts clr : nop"), "start: | done: | clr:");
        assert_eq!(sketch("io . port . byte 1 n = - 1 b equ 2"), "io.port: | n: equ n | b: equ b");
        assert_eq!(sketch("include \"io.inc\""), "include \"io.inc\"");
    }

    #[test]
    fn registers_numbers_and_local_names_are_no_labels() {
        assert_eq!(sketch("lda , x clrb ldb # $ FF a @ : nop m macro nop endm"), "");
    }
}
