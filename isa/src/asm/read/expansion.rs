//! Directives that start and end texts: macros, includes and END.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Current, Purpose, Reader, State};
use crate::asm::expand::foreign::ForeignParameters;
use crate::asm::expand::include::{FileKind, Found, NotRead};
use crate::asm::expand::macros::{Draft, Macro};
use crate::asm::expand::{Role, SourceLine};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::cursor::{END, is_blank};
use crate::asm::parse::expression::item;
use crate::asm::parse::fields::Fields;
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::parse::strings;
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::program::ListingRole;
use crate::asm::text::{Margin, Origin, Span, Text};
use crate::diagnostic::{Diagnostic, Lint};
use crate::name::{Name, Quoted};
use crate::source::{self, Content, Source, folder_of, path_from_bytes};

impl Reader<'_> {
    /// Opens one of the sources that the options give.
    pub(super) fn open_source(&mut self, source: &Source) -> Result<(), Diagnostic> {
        let tag = source.tag;
        let (bytes, origin, margin, folder) = match &source.content {
            Content::File(path) => {
                let bytes =
                    source::read_text(self.finder.files, path).map_err(|e| e.tagged(tag))?;
                self.contents.files.push(path.clone());
                let written = Name::new(path.as_os_str().as_encoded_bytes());
                let origin = Origin::File { written, path: source::shown(path).into() };
                (bytes, origin, Margin::Labels, folder_of(path))
            }
            Content::Inline(inline) => {
                let lines = inline.lines.iter();
                let bytes = lines.clone().flat_map(|line| [&line.text[..], b"\n"]);
                let starts = lines.map(|line| (line.line, line.column)).collect();
                let origin = Origin::Inline { file: inline.file.as_str().into(), starts };
                (bytes.collect::<Vec<_>>().concat(), origin, self.survey(inline), Path::new("."))
            }
        };
        let text = Text { bytes: Rc::new(bytes), origin, parent: None, margin, tag };
        let opened = self.input.open(text, Role::Root, Some(folder));
        opened.map_err(|excess| Diagnostic::error(excess.message()).tagged(tag))
    }

    /// Opens a text on behalf of the current line.
    fn open_within(
        &mut self,
        (bytes, origin, margin): (Rc<Vec<u8>>, Origin, Margin),
        role: Role,
        folder: Option<&Path>,
        line: &Current<'_>,
    ) -> Fallible<()> {
        let tag = self.input.texts.get(line.place.text).tag;
        let text = Text { bytes, origin, parent: Some(line.place), margin, tag };
        self.input.open(text, role, folder).map_err(|excess| self.abandon(excess, line.operation))
    }

    pub(super) fn include(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let name = strings::quoted_or_bare(&mut line.cursor, b"");
        line.role = ListingRole::Include;
        let Some(Found { path, bytes, .. }) = self.find_file(name, FileKind::Text, line)? else {
            return Ok(());
        };
        let written = Name::new(line.cursor.text(name));
        let origin = Origin::File { written, path: source::shown(&path).into() };
        self.open_within(
            (bytes, origin, Margin::Labels),
            Role::Include,
            Some(folder_of(&path)),
            line,
        )
    }

    /// `None` if the file is missing and the purpose excuses that.
    pub(super) fn find_file(
        &mut self,
        span: Span,
        kind: FileKind,
        line: &Current<'_>,
    ) -> Fallible<Option<Found>> {
        let name = line.cursor.text(span);
        if name.is_empty() {
            return Err(Mistake::error(span, "expected the name of a file"));
        }
        let is_scan = self.purpose != Purpose::Assemble;
        let mistake = match self.finder.find(name, &self.input.folder(), kind) {
            Ok(found) => {
                if found.other_case {
                    let message = format!("the file is named `{}`", source::shown(&found.path));
                    let warning = Mistake::warning(Lint::IncludeCase, span, message);
                    self.context.warnings.push(warning.with_help("spell it in the same case"));
                }
                self.note_file(found.path.clone(), kind);
                return Ok(Some(found));
            }
            Err(NotRead::Missing(_)) if kind == FileKind::Binary && is_scan => {
                self.note_file(self.input.folder().join(path_from_bytes(name)), kind);
                None
            }
            Err(NotRead::Missing(_)) if self.purpose == Purpose::DependOnMissing => {
                self.note_file(path_from_bytes(name), kind);
                None
            }
            Err(NotRead::Missing(folders)) => {
                let shown =
                    |folder: &Path| format!("`{}`", Quoted(folder.as_os_str().as_encoded_bytes()));
                let folders: Vec<String> = folders.iter().map(|folder| shown(folder)).collect();
                let mistake = Mistake::error(span, format!("cannot find `{}`", Quoted(name)));
                Some(mistake.with_help(format!("it was sought in {}", folders.join(", "))))
            }
            Err(NotRead::Unreadable(path, cause)) => Some(Mistake::error(
                span,
                format!("cannot read `{}`: {cause}", source::shown(&path)),
            )),
        };
        self.contents.has_holes |= kind == FileKind::Text;
        if is_scan && mistake.is_some() {
            self.state = State::Abandoned;
        }
        mistake.map_or(Ok(None), Err)
    }

    fn note_file(&mut self, path: PathBuf, kind: FileKind) {
        match kind {
            FileKind::Text => self.contents.files.push(path),
            FileKind::Binary => self.contents.binaries.push(path),
        }
    }

    /// A line that starts with Ctrl-Z.
    pub(super) fn end_of_file(&mut self, source: &SourceLine) {
        self.input.close();
        if source.remainder().iter().any(u8::is_ascii_alphanumeric) {
            let message = "this Ctrl-Z ends the file, and the text after it is ignored";
            self.mistakes.report(
                source.place,
                Mistake::warning(Lint::TextAfterEof, Span::new(0, 1), message),
            );
        }
    }

    pub(super) fn include_string(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        line.role = ListingRole::Include;
        if line.cursor.peek() == END {
            return Ok(());
        }
        let text = strings::interpolated(&mut line.cursor, &self.strings)?;
        line.cursor.expect_operand_end()?;
        self.open_within((Rc::new(text), Origin::String, Margin::Labels), Role::Include, None, line)
    }

    pub(super) fn set_string(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        let name = line.cursor.take_while(|byte| byte != b'=' && !is_blank(byte));
        if name.is_empty() {
            return Err(line.cursor.expected("the name of a string"));
        }
        let text = match line.cursor.eat(b'=') {
            true => strings::interpolated(&mut line.cursor, &self.strings)?,
            false => Vec::new(),
        };
        line.cursor.expect_operand_end()?;
        self.input.spend(0, text.len()).map_err(|excess| self.abandon(excess, line.operation))?;
        self.strings.set(&Name::new(line.cursor.text(name)), text);
        Ok(())
    }

    pub(super) fn begin_macro(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        line.role = ListingRole::Definition;
        let (foreign, option) = (ForeignParameters::new(line.cursor), line.cursor.word());
        let is_noexpand = line.cursor.text(option).eq_ignore_ascii_case(b"noexpand");
        let name = self.take_label(line).and_then(|span| {
            let name = Name::new(line.cursor.text(span));
            match self.macros.find(name.as_bytes()) {
                Some(old) => {
                    Err(Mistake::error(span, format!("the macro `{name}` is already defined"))
                        .with_related("it was first defined", old.place))
                }
                None => Ok(name),
            }
        });
        if let Ok(name) = &name
            && Keyword::find_disabled(name.as_bytes()).is_some()
        {
            self.suspicions.may_be_shadowed(name, line.place);
        }
        // After an error the body is still passed over, so that it causes no more.
        let mut draft =
            Draft::new(name.as_ref().ok().cloned(), line.place, line.margin, is_noexpand);
        draft.foreign = foreign;
        self.draft = Some(draft);
        self.input.end_scope();
        name.map(drop)
    }

    /// A line between MACRO and ENDM. Blank lines are not kept, so they end no scope in the body.
    pub(super) fn definition_line(&mut self, line: &mut Current<'_>, fields: Fields) {
        line.role = if self.conditions.are_skipping() {
            ListingRole::Skipped
        } else {
            ListingRole::Definition
        };
        let keyword = Keyword::find(line.cursor.text(line.operation), self.context.pragmas);
        if let Some(Keyword::Directive(Directive::EndMacro)) = keyword {
            self.draft.take().into_iter().for_each(|draft| self.macros.define(draft));
        } else if let Some(draft @ Draft { name: Some(_), .. }) = &mut self.draft
            && !fields.is_blank
            && !fields.is_remark
        {
            draft.add_line(line.place, line.cursor.line);
            draft.foreign.note(line.place, line.cursor, |name| self.context.is_defined(name));
        }
        if self.draft.is_some() || self.conditions.are_skipping() {
            line.label = None;
        }
    }

    pub(super) fn call(&mut self, definition: &Macro, line: &mut Current<'_>) -> Fallible<()> {
        line.role = ListingRole::Call;
        if line.cursor.spaced && line.cursor.peek() == b';' {
            line.cursor.rest();
        }
        let arguments =
            strings::arguments(&mut line.cursor, self.context.pragmas.has(Pragma::Asm09));
        for suspect in definition.take_suspects(arguments.len()) {
            self.mistakes.report(suspect.place, suspect.warning);
        }
        let bytes =
            definition.expand(&arguments).map_err(|excess| self.abandon(excess, line.operation))?;
        // A listing shows the name as the call spells it.
        let name = match self.options.transcript {
            true => Name::new(line.cursor.text(line.operation)),
            false => definition.name.clone(),
        };
        let origin = Origin::Macro { name, body: definition.lines.clone() };
        let role = Role::Macro {
            open_conditions: self.conditions.depth(),
            is_noexpand: definition.is_noexpand,
        };
        self.open_within((bytes, origin, definition.margin), role, None, line)
    }

    pub(super) fn exit_macro(&mut self) {
        if let Some(depth) = self.input.exit_macro() {
            self.conditions.close_to(depth);
        }
    }

    pub(super) fn end(&mut self, line: &mut Current<'_>) -> Fallible<()> {
        if self.context.pragmas.has(Pragma::M80Ext) && self.input.in_include() {
            return Ok(());
        }
        // as9 reads on.
        if !self.context.pragmas.has(Pragma::Motorola) {
            self.state = State::Ended(line.place);
            if self.input.outer_remainders().any(|text| has_code(text, self.context.pragmas)) {
                let message = "this ends the whole source, so the lines after its include or \
                    macro call are not read";
                let warning = Mistake::warning(Lint::UnreadSource, line.operation, message);
                self.context
                    .warnings
                    .push(warning.with_help("to have them assembled, remove this line"));
            }
        }
        if matches!(line.cursor.peek(), END | b';') || self.options.makes_object() {
            return Ok(());
        }
        let entry = item(&mut line.cursor, &mut self.context)
            .and_then(|entry| line.cursor.expect_operand_end().map(|()| entry));
        match entry {
            Ok(entry) => self.contents.entry = Some((line.place, entry)),
            Err(mistake) if self.options.format.has_entry() => return Err(mistake),
            Err(_) => {}
        }
        Ok(())
    }
}

/// Whether any line before an END or a Ctrl-Z does more than close something.
fn has_code(text: &[u8], pragmas: Pragmas) -> bool {
    use Directive::{End, EndIf, EndSection, Ignored};
    for line in
        text.split(|byte| b"\r\n".contains(byte)).take_while(|line| !line.starts_with(&[0x1A]))
    {
        let Fields { label, operation, .. } = Fields::split(line, pragmas);
        match operation.map(|word| Keyword::find(word.of(line), pragmas)) {
            Some(Some(Keyword::Directive(End))) => return false,
            Some(Some(Keyword::Directive(EndIf | EndSection | Ignored))) => {}
            None if label.is_none() => {}
            _ => return true,
        }
    }
    false
}
