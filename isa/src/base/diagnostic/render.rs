//! Diagnostics as text.

use super::{Diagnostic, Location, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The style of rustc's own diagnostics, with an excerpt and carets.
    Rustc,
    RustcColour,
    /// `Rustc` without the leading severity, for a message that rustc itself will print.
    Embedded,
    /// `file(line) : ERROR : text`
    Lwasm,
    /// `file:line: error: text`
    Gcc,
    /// `file(line): error: text`
    VisualStudio,
}

impl Diagnostic {
    /// The whole diagnostic, ending in a line break.
    pub fn render(&self, style: Style) -> String {
        match style {
            Style::Rustc | Style::RustcColour | Style::Embedded => self.render_block(style),
            Style::Lwasm | Style::Gcc | Style::VisualStudio => self.render_lines(style),
        }
    }

    /// The diagnostic as the text of a message that rustc will print.
    pub fn embedded(&self) -> String {
        self.render(Style::Embedded).trim_end().to_owned()
    }

    fn severity_word(&self) -> &'static str {
        match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }

    fn headline(&self) -> String {
        let (first, rest) =
            self.message.split_at(self.message.find('\n').unwrap_or(self.message.len()));
        match self.lint {
            Some(lint) => format!("{first} [{}]{rest}", lint.name()),
            None => self.message.clone(),
        }
    }

    fn render_block(&self, style: Style) -> String {
        let paint = |colour: &str, text: &str| match style {
            Style::RustcColour => format!("\x1b[{colour}m{text}\x1b[0m"),
            _ => text.to_owned(),
        };
        let alarm = if self.severity == Severity::Error { "1;31" } else { "1;33" };
        let frame = |text: &str| paint("1;34", text);
        let gutter = " ".repeat(self.location.as_ref().map_or(0, |at| at.line.to_string().len()));

        let mut lines = vec![match style {
            Style::Embedded => self.headline(),
            _ => {
                format!("{}: {}", paint(alarm, self.severity_word()), paint("1", &self.headline()))
            }
        }];
        if let Some(at) = &self.location {
            let (indent, length) = at.underline;
            let carets = paint(alarm, &"^".repeat(length.max(1)));
            lines.push(format!("{gutter}{} {at}", frame("-->")));
            lines.push(format!("{} {}", frame(&format!("{} |", at.line)), at.excerpt));
            lines.push(format!("{gutter} {} {}{carets}", frame("|"), " ".repeat(indent)));
        }
        for note in &self.notes {
            let place = note.location.as_ref().map(|at| format!(" at {at}")).unwrap_or_default();
            lines.push(format!("{gutter} {} note: {}{place}", frame("="), note.text));
        }
        if let Some(help) = &self.help {
            lines.push(format!("{gutter} {} help: {help}", frame("=")));
        }
        lines.join("\n") + "\n"
    }

    /// Renders in one of the line-based styles, which editors can parse.
    fn render_lines(&self, style: Style) -> String {
        let line = |location: Option<&Location>, word: &str, text: &str| match (location, style) {
            (None, Style::Lwasm) => format!("{} : {text}\n", word.to_uppercase()),
            (None, _) => format!("{word}: {text}\n"),
            (Some(Location { file, line, .. }), Style::Lwasm) => {
                format!("{file}({line}) : {} : {text}\n", word.to_uppercase())
            }
            (Some(Location { file, line, .. }), Style::Gcc) => {
                format!("{file}:{line}: {word}: {text}\n")
            }
            (Some(Location { file, line, .. }), _) => format!("{file}({line}): {word}: {text}\n"),
        };
        let mut text = line(self.location.as_deref(), self.severity_word(), &self.headline());
        if let Some(at) = &self.location {
            text += &format!("{}:{:05} {}\n", at.file, at.line, at.excerpt);
        }
        for note in &self.notes {
            text += &line(note.location.as_ref(), "note", &note.text);
        }
        if let Some(help) = &self.help {
            text += &line(None, "help", help);
        }
        text
    }
}
