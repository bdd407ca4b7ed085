//! Help for operands and labels that other assemblers write differently.

use crate::asm::parse::cursor::{is_blank, is_symbol_byte};
use crate::asm::parse::keyword::{DataDirective, Directive, Keyword};
use crate::asm::statement::DataFormat;
use crate::base::name::Quoted;
use crate::cpu::DataSize;

pub const NUMERIC_LABEL: &str = "there are no numeric labels, and a number that starts a line is \
    ignored: give the label a name, like `loop@`, and use that for `1b` or `1f`";

pub const NUMBERS_IN_TEXT: &str =
    "put numbers on an `fcb` line, and only the text, in quotes, on this one";

const BYTE_OF_VALUE: &str = "`<` and `>` pick no byte here: write `(value)&$FF` for the low \
    one, and `(value)>>8` for the high";

/// Help for an operand that could not be parsed. `text` is the rest of its line.
pub fn operand(keyword: Keyword, text: &[u8]) -> Option<String> {
    let word = text.split(|&byte| is_blank(byte)).next().unwrap_or_default();
    let items = || word.split(|&byte| byte == b',');
    if is_numeric_reference(word) {
        return Some(numeric_reference(keyword, word));
    }
    let help = match keyword {
        _ if matches!(word, [b'\\', ..] | [b'#', b'\\', ..]) => {
            "an argument of a macro is `\\1` or `{1}`, and not both"
        }
        Keyword::Instruction(_) => match word.strip_prefix(b"[").unwrap_or(word) {
            [b'#', value @ ..] if picks_byte(value) => BYTE_OF_VALUE,
            [b'0', b',', b'-', ..] | [b'0', b',', _, b'+', ..] => {
                "leave out the 0, as in `,x+`; `pragma motorola` reads such source as it is"
            }
            _ => return None,
        },
        Keyword::Directive(Directive::Data(DataDirective::List(_))) if items().any(picks_byte) => {
            BYTE_OF_VALUE
        }
        Keyword::Directive(Directive::Data(DataDirective::List(DataFormat::BigEndian(
            DataSize::Byte,
        )))) if items().any(is_string) => {
            "put text on an `fcc` line, and the numbers around it on `fcb` lines"
        }
        Keyword::Directive(Directive::Data(DataDirective::Text(_)))
            if matches!(word, [b'0'..=b'9' | b'$', ..]) =>
        {
            NUMBERS_IN_TEXT
        }
        Keyword::Directive(Directive::Data(DataDirective::Zeros(DataSize::Byte)))
            if word.contains(&b',') =>
        {
            "for another byte than zero, write `fill byte,count`"
        }
        Keyword::Directive(Directive::Equ) if word.starts_with(b"=") => {
            "write `equ` or one `=`; in an object, `export` makes the symbol global"
        }
        Keyword::Directive(Directive::Include)
            if matches!(word, [b'<', .., b'>'] | [b'/', .., b'/']) =>
        {
            "put the name in double quotes: `include \"name\"`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

/// Help for an operand like `1f`. Outside a jump, it may as well be a hexadecimal number that lacks
/// its `$`.
fn numeric_reference(keyword: Keyword, word: &[u8]) -> String {
    let digits = word.split(|&byte| !is_symbol_byte(byte)).find(|part| !part.is_empty());
    match keyword {
        Keyword::Instruction(row) if row.is_jump() => NUMERIC_LABEL.to_owned(),
        _ => format!(
            "in hexadecimal it is written `${}`; {NUMERIC_LABEL}",
            Quoted(digits.unwrap_or(word))
        ),
    }
}

fn picks_byte(value: &[u8]) -> bool {
    matches!(value, [b'<' | b'>', next, ..] if is_symbol_byte(*next) || *next == b'(')
}

fn is_string(item: &[u8]) -> bool {
    matches!(item, [b'"' | b'/', ..])
        || matches!(item, [b'\'', _, next, ..] if next.is_ascii_alphabetic())
}

/// Whether a line starts with a small number, which other assemblers take as a label.
pub fn has_numeric_label(line: &[u8]) -> bool {
    let (digits, rest) = split_digits(line);
    matches!(digits.len(), 1 | 2) && rest.first().is_none_or(|&next| is_blank(next))
}

/// Whether an operand starts like `1b` or `#2f`.
pub fn is_numeric_reference(operand: &[u8]) -> bool {
    let prefix = operand.iter().take_while(|byte| b"#[<>".contains(byte)).count();
    match split_digits(&operand[prefix..]) {
        ([_] | [b'1'..=b'9', _], [b'b' | b'B' | b'f' | b'F', rest @ ..]) => {
            rest.first().is_none_or(|&next| !is_symbol_byte(next))
        }
        _ => false,
    }
}

/// Whether the operand of FCC starts like `13,` or `$0D,`.
pub fn starts_with_listed_number(operand: &[u8]) -> bool {
    let [b'0'..=b'9' | b'$', rest @ ..] = operand else { return false };
    rest.iter().find(|byte| !byte.is_ascii_hexdigit()) == Some(&b',')
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}
