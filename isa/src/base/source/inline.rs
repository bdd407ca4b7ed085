//! Source that stands inside Rust, indented to suit the code around it.

/// One line of inline text, and where it starts in the Rust file.
#[derive(Clone, Debug)]
pub struct InlineLine {
    pub text: Vec<u8>,
    /// The line and the column are both counted from 1.
    pub line: u32,
    pub column: u32,
}

impl InlineLine {
    /// The lines of a text, numbered from 1.
    pub fn split(text: &[u8]) -> Vec<Self> {
        let (mut start, mut lines) = (0, Vec::new());
        while start <= text.len() {
            let (end, next) = super::line_bounds(text, start);
            lines.push(Self {
                text: text[start..end].to_vec(),
                line: lines.len() as u32 + 1,
                column: 1,
            });
            start = next;
        }
        lines
    }
}

/// The lines of one literal or block, with their margin removed.
#[derive(Clone, Debug)]
pub struct Inline {
    pub file: String,
    pub lines: Vec<InlineLine>,
}

impl Inline {
    /// Removes the margin, which is the indent of the least indented line.
    pub fn new(file: impl Into<String>, mut lines: Vec<InlineLine>) -> Self {
        // The line breaks beside the quotes are layout, and must not end a local scope.
        if lines.len() > 1 && lines.last().is_some_and(|line| is_blank(&line.text)) {
            lines.pop();
        }
        if lines.len() > 1 && is_blank(&lines[0].text) {
            lines.remove(0);
        }
        let filled = lines.iter().filter(|line| !is_blank(&line.text));
        let margin = filled.map(|line| indent(&line.text).last().unwrap_or(0)).min().unwrap_or(0);
        for line in &mut lines {
            let cut = indent(&line.text).take_while(|&width| width <= margin).count();
            line.text.drain(..cut);
            line.column += cut as u32;
        }
        Self { file: file.into(), lines }
    }

    /// Text with no place in a Rust file: its lines are numbered from 1.
    pub fn from_text(name: impl Into<String>, text: &str) -> Self {
        Self::new(name, InlineLine::split(text.as_bytes()))
    }
}

fn is_blank(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_whitespace)
}

/// The width of the indent after each of its characters.
fn indent(text: &[u8]) -> impl Iterator<Item = usize> {
    text.iter().scan(0, |width, byte| {
        *width += match byte {
            b' ' => 1,
            b'\t' => 8 - *width % 8,
            _ => return None,
        };
        Some(*width)
    })
}
