//! Keeps a few lints quiet in a user's constant expression.
//!
//! Parentheses, a cast to the same type, and a helper that is unused or in lower case all pass
//! there. An `allow` would be an error in a crate that forbids the lint, so the token that the lint
//! would point at is marked as this macro's instead. Other lints, like that of a literal that
//! overflows, still apply. Only where a mark cannot go is there an `allow`.

use std::collections::BTreeSet;

use asm6809_isa::base::limits;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

pub fn quieted(expression: TokenStream) -> TokenStream {
    marked(&expression, limits::EXPRESSION_DEPTH).unwrap_or(expression)
}

/// An `allow` of each lint that [`quieted`] may not keep quiet. Few expressions need any.
pub fn allowance(expression: &TokenStream) -> TokenStream {
    let (mut lints, mut all, mut has_fragment) = (BTreeSet::new(), BTreeSet::new(), false);
    let mut open = vec![(expression.clone(), false)];
    while let Some((tokens, is_in_macro)) = open.pop() {
        let words = Vec::from_iter(tokens.clone().into_iter().map(|token| word(&token)));
        for (index, token) in tokens.into_iter().enumerate() {
            all.extend(lint_at(&words, index));
            lints.extend(lint_at(&words, index).filter(|_| is_in_macro));
            has_fragment |= words[index] == FRAGMENT;
            // `dead_code` points at the variants and the fields too.
            lints.extend(matches!(&*words[index], "enum" | "struct").then_some("dead_code"));
            if let TokenTree::Group(group) = token {
                open.push((group.stream(), is_in_macro || is_macro_input(&words, index)));
            }
        }
    }
    lints.extend(all.into_iter().filter(|_| has_fragment));
    let names = lints.into_iter().map(|name| Ident::new(name, Span::call_site()));
    quote!(#(#[allow(#names)])*)
}

/// The tokens with their marks, or `None` if they are to stay as they are.
fn marked(tokens: &TokenStream, room: usize) -> Option<TokenStream> {
    let mut tokens = Vec::from_iter(tokens.clone());
    let words = Vec::from_iter(tokens.iter().map(word));
    // A fragment keeps its meaning only in brackets that go back to rustc unopened.
    if room == 0 || words.iter().any(|word| word == FRAGMENT) {
        return None;
    }
    let mut has_changed = false;
    for (index, token) in tokens.iter_mut().enumerate() {
        let before = index.checked_sub(1).map_or("", |index| &words[index]);
        let mut needs_mark = lint_at(&words, index).is_some();
        if let TokenTree::Group(group) = token
            && !is_macro_input(&words, index)
            && let Some(contents) = marked(&group.stream(), room - 1)
        {
            let span = group.span();
            *group = Group::new(group.delimiter(), contents);
            group.set_span(span);
            has_changed = true;
            // Rust 1.88 takes a cast in parentheses to be written where those are.
            needs_mark |= words[index] == "()" && !is_name(before);
        }
        if needs_mark {
            mark(token);
            has_changed = true;
        }
    }
    has_changed.then(|| TokenStream::from_iter(tokens))
}

fn mark(token: &mut TokenTree) {
    let place = match token {
        // An expression takes the span of parentheses that cover it, so these cover nothing.
        TokenTree::Group(group) => group.span().unwrap().start().into(),
        _ => token.span(),
    };
    token.set_span(Span::mixed_site().located_at(place));
}

const FRAGMENT: &str = "$fragment";

/// The text of a token, without what brackets hold.
fn word(token: &TokenTree) -> String {
    let TokenTree::Group(group) = token else { return token.to_string() };
    String::from(match group.delimiter() {
        Delimiter::Parenthesis => "()",
        Delimiter::Bracket => "[]",
        Delimiter::Brace => "{}",
        Delimiter::None => FRAGMENT,
    })
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn is_macro_input(words: &[String], index: usize) -> bool {
    matches!(&words[..index], [.., name, sign] if sign == "!" && is_name(name))
}

/// The lint that may point at a word.
fn lint_at(words: &[String], index: usize) -> Option<&'static str> {
    let earlier = Vec::from_iter(words[index.saturating_sub(2)..index].iter().map(String::as_str));
    let (word, after) = (&*words[index], words.get(index + 1).map_or("", String::as_str));
    // A cast ends in its type, which may be a path.
    let is_cast_to =
        || words[..index].iter().rfind(|it| !is_in_path(it)).is_some_and(|it| it == "as");
    match (&earlier[..], word, after) {
        // These parentheses hold a whole operand.
        (
            []
            | ["=", ">"]
            | [
                ..,
                "," | ";" | ":" | "=" | "{}" | "if" | "while" | "match" | "let" | "return"
                | "break",
            ],
            "()",
            "" | "," | ";" | "=" | "{}",
        ) => Some("unused_parens"),
        ([.., "as" | ":"], _, _) if is_name(word) && after != ":" && is_cast_to() => {
            Some("trivial_numeric_casts")
        }
        // The mark would make a keyword of `gen`.
        ([.., "const" | "static"], _, ":") if word != "gen" => Some("non_upper_case_globals"),
        // This lint goes by the first token of an item.
        (_, "const" | "static" | "fn" | "type", _) if is_name(after) => Some("dead_code"),
        _ => None,
    }
}

fn is_in_path(word: &str) -> bool {
    word == ":" || (is_name(word) && word != "as")
}
