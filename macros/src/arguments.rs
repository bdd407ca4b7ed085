//! The arguments of both macros, as a request to the engine.

use asm6809_isa::asm::Pragmas;
use asm6809_isa::base::diagnostic::{Diagnostic, Level, Lints};
use asm6809_isa::base::limits;
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{Inline, Source};
use asm6809_isa::driver::request::{Caller, Input, Request, Unit};
use asm6809_isa::link::Wanted;
use asm6809_isa::output::format::Format;
use asm6809_isa::program::array::{Array, Elements};
use asm6809_isa::program::formula::{ConstantId, ORIGIN_CONSTANT};
use asm6809_isa::program::image::Address;
use asm6809_isa::testing::TestKind;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Bracket};
use syn::{Error, Lit, Result, Token, braced};

use crate::anchors::{Anchors, SpanRange};
use crate::condition::Conditions;
use crate::constant::Constant;
use crate::gaps::{Gaps, Guess};
use crate::invocation::Invocation;
use crate::keyword::{ArgumentList, Keyword, Macro};
use crate::lexeme::{self, Lexeme};
use crate::string::{self, Strings, is_macro_call};
use crate::testing::Tests;
use crate::value::{array_type, cpu, defined, number, refuse_dollar};
use crate::{arithmetic, bare, editor, grammar, literal};

pub struct Arguments {
    pub request: Request,
    /// The expression of each of the request's constants.
    pub constants: Vec<Constant>,
    pub tests: Tests,
    pub anchors: Anchors,
    pub strings: Strings,
    pub gaps: Gaps,
}

impl Arguments {
    pub fn parse(
        invocation: &Invocation,
        called: Macro,
        guess: Guess,
        conditions: &mut Conditions,
    ) -> Result<Self> {
        let mut arguments = Self {
            request: Request { links: called == Macro::Link6809, ..Request::new(Caller::Macro) },
            constants: Vec::new(),
            tests: Tests::default(),
            anchors: Anchors::default(),
            strings: Strings::default(),
            gaps: Gaps::new(guess),
        };
        let tokens = match editor::lacks_positions() {
            true => editor::with_fragments_hidden(invocation.body.clone()),
            false => invocation.body.clone(),
        };
        let list = |input: ParseStream<'_>| {
            arguments.list(input, invocation.enclosure, called.list(), conditions)
        };
        arguments.request.main = list.parse2(tokens)?;
        Ok(arguments)
    }

    /// All the text that was made from the positions of tokens.
    pub fn rebuilt(&self) -> impl Iterator<Item = &Vec<Lexeme>> {
        self.anchors.bare_blocks().chain(&self.strings.stringified)
    }

    /// `enclosure` covers the input, if any span does.
    fn list(
        &mut self,
        input: ParseStream<'_>,
        enclosure: Option<Span>,
        list: ArgumentList,
        conditions: &mut Conditions,
    ) -> Result<Unit> {
        let (mut unit, mut given) = (Unit::default(), Vec::new());
        if !input.is_empty() && !grammar::starts_arguments(input) {
            grammar::check_no_argument_follows(input, list)?;
            unit.sources.push(self.bare_lines(input, enclosure)?);
        }
        let mut has_skipped = false;
        while !input.is_empty() {
            let mut needs_comma = true;
            if !conditions.admit(input)? {
                (needs_comma, has_skipped) = (grammar::skip_argument(input)?, true);
            } else if input.peek(Ident::peek_any) && !is_macro_call(input) {
                let word = string::word(input)?;
                let keyword = list.expect_keyword(&word)?;
                if !keyword.may_repeat() && given.contains(&keyword) {
                    return Err(Error::new(word.span(), format!("`{word}` is given twice")));
                }
                given.push(keyword);
                needs_comma = !keyword.ends_in_block();
                self.argument(keyword, &word, input, &mut unit, conditions)?;
            } else {
                unit.sources.push(self.inline_source(input)?);
            }
            if input.parse::<Option<Token![,]>>()?.is_none() && needs_comma && !input.is_empty() {
                return Err(grammar::missing_comma(input, given.is_empty()));
            }
        }
        // Source that `cfg` has all taken away is an empty program, and no mistake.
        if has_skipped && unit.sources.is_empty() && list != ArgumentList::Link {
            unit.sources.push(Source::inline(Inline::new("", Vec::new())));
        }
        Ok(unit)
    }

    /// Reads the rest of an argument that began with `word`, which spells `keyword`.
    fn argument(
        &mut self,
        keyword: Keyword,
        word: &Ident,
        input: ParseStream<'_>,
        unit: &mut Unit,
        conditions: &mut Conditions,
    ) -> Result<()> {
        if !keyword.ends_in_block() && !matches!(keyword, Keyword::Define | Keyword::Const) {
            input.parse::<Token![=]>()?;
        }
        let span = input.span();
        match keyword {
            Keyword::File => {
                let file = Source::file(self.strings.read(input)?);
                unit.sources.push(file.tagged(self.anchors.tag(span)));
            }
            Keyword::Include => unit.include_folders.push(self.strings.read(input)?.into()),
            Keyword::Cpu => unit.cpu = Some(cpu(input)?),
            Keyword::Pragma => {
                let names = self.strings.read(input)?;
                Pragmas::default().set_named(&names).map_err(|error| rejected(span, &error))?;
                unit.pragmas.push(names);
            }
            Keyword::Allow => unit.levels.push(self.level(Level::Allow, input)?),
            Keyword::Warn => unit.levels.push(self.level(Level::Warn, input)?),
            Keyword::Deny => unit.levels.push(self.level(Level::Deny, input)?),
            Keyword::Define => self.define(input, unit)?,
            Keyword::Const => self.named_constant(input, unit)?,
            Keyword::Origin => self.request.origin = Some(self.origin(word.span(), input)?),
            Keyword::Format => {
                let name = self.strings.name(input)?;
                self.request.format =
                    Format::named(&name).map_err(|error| rejected(span, &error))?;
            }
            Keyword::Size => {
                let size = number(input, "`size`", 0..=limits::OUTPUT_BYTES as i128)?;
                self.request.padding.size = Some(size as usize);
            }
            Keyword::Fill => {
                self.request.padding.fill = Some(number(input, "`fill`", 0..=0xFF)? as u8);
            }
            Keyword::Setup => {
                let block = self.tests.block(word, input, conditions, &mut self.strings)?;
                self.tests.setups.push(block);
            }
            Keyword::Test => self.test(TestKind::Test, input, conditions)?,
            Keyword::Proof => self.test(TestKind::Proof, input, conditions)?,
            Keyword::Unit | Keyword::Script if !input.peek(Brace) => {
                let forms = format!("`{word} {{ \"text\" }}` or `{word} {{ file = \"path\" }}`");
                return Err(input.error(format!("expected braces: write {forms}")));
            }
            Keyword::Unit => {
                let unit = self.block(input, ArgumentList::Unit, conditions)?;
                self.request.inputs.push(Input::Unit(unit));
            }
            Keyword::Script => {
                let script = self.block(input, ArgumentList::Script, conditions)?;
                self.request.script.extend(script.sources);
            }
            Keyword::Object => self.link_input(Wanted::Always, input)?,
            Keyword::Library => self.link_input(Wanted::OnDemand, input)?,
        }
        Ok(())
    }

    fn define(&mut self, input: ParseStream<'_>, unit: &mut Unit) -> Result<()> {
        let (span, name) = (input.span(), self.symbol_name(input, unit)?);
        let value = if grammar::is_at_end_of_argument(input) {
            1
        } else if input.parse::<Token![=]>().is_ok() {
            defined(input)?
        } else {
            return Err(Error::new(span, format!("expected `{name} = VALUE`, with no type")));
        };
        unit.defines.push((name, value));
        Ok(())
    }

    fn named_constant(&mut self, input: ParseStream<'_>, unit: &Unit) -> Result<()> {
        let (span, name) = (input.span(), self.symbol_name(input, unit)?);
        if input.peek(Token![:]) && input.peek2(Bracket) {
            self.array(name, input)
        } else if let Ok(equals) = input.parse::<Token![=]>() {
            self.constant(name, equals.span, input).map(drop)
        } else {
            let message = format!(
                "expected `{name} = VALUE`, with no type, or for an array `{name}: [u8; N] = VALUE`"
            );
            Err(Error::new(span, message))
        }
    }

    fn test(
        &mut self,
        kind: TestKind,
        input: ParseStream<'_>,
        conditions: &mut Conditions,
    ) -> Result<()> {
        let name = string::word(input)?;
        let block = self.tests.block(&name, input, conditions, &mut self.strings)?;
        self.tests.tests.push((kind, block));
        Ok(())
    }

    fn link_input(&mut self, wanted: Wanted, input: ParseStream<'_>) -> Result<()> {
        let (span, path) = (input.span(), self.strings.read(input)?);
        self.request.inputs.push(Input::File(path.into(), wanted, self.anchors.tag(span)));
        Ok(())
    }

    fn block(
        &mut self,
        input: ParseStream<'_>,
        list: ArgumentList,
        conditions: &mut Conditions,
    ) -> Result<Unit> {
        let inside;
        let braces = braced!(inside in input);
        let unit = self.list(&inside, Some(braces.span.join()), list, conditions)?;
        match unit.sources.is_empty() {
            true => Err(Error::new(
                braces.span.join(),
                "expected source: a string, or `file = \"path\"`",
            )),
            false => Ok(unit),
        }
    }

    fn inline_source(&mut self, input: ParseStream<'_>) -> Result<Source> {
        if input.peek(Brace) {
            let inside;
            let braces = braced!(inside in input);
            return self.bare_lines(&inside, Some(braces.span.join()));
        }
        let span = input.span();
        if is_macro_call(input) {
            let text = self.strings.read(input)?;
            return Ok(Source::inline(literal::made_at(span.unwrap(), &text))
                .tagged(self.anchors.tag(span)));
        }
        let lines = match input.parse() {
            Ok(Lit::Str(text)) => literal::lines(&text.token(), text.value().as_bytes()),
            Ok(Lit::ByteStr(bytes)) => literal::lines(&bytes.token(), &bytes.value()),
            _ => {
                return Err(Error::new(
                    span,
                    "expected a string, lines in braces, or an argument like `file = \"path\"`",
                ));
            }
        };
        Ok(Source::inline(lines).tagged(self.anchors.tag(span)))
    }

    /// Takes all that is left of the input as bare lines.
    fn bare_lines(&mut self, input: ParseStream<'_>, enclosure: Option<Span>) -> Result<Source> {
        let first = input.span();
        let lexemes = lexeme::lexemes(input.parse()?);
        let tokens = SpanRange { first, last: lexemes.last().map_or(first, |last| last.span) };
        bare::refuse_cfg(&lexemes)?;
        let source = Source::inline(if editor::lacks_positions() {
            editor::sketch(&lexemes)
        } else {
            bare::lines(&lexemes, &self.gaps.after_blanks(&lexemes, enclosure))?
        });
        Ok(source.tagged(self.anchors.tag_bare(tokens, lexemes)))
    }

    fn level(&mut self, level: Level, input: ParseStream<'_>) -> Result<(Level, String)> {
        let (span, names) = (input.span(), self.strings.read(input)?);
        Lints::default().set(level, &names).map_err(|error| rejected(span, &error))?;
        Ok((level, names))
    }

    fn symbol_name(&mut self, input: ParseStream<'_>, unit: &Unit) -> Result<Name> {
        let (span, name) = (input.span(), Name::new(self.strings.name(input)?));
        if self.request.constants.contains(&name) || unit.defines.iter().any(|it| it.0 == name) {
            return Err(Error::new(span, format!("`{name}` is given twice")));
        }
        asm6809_isa::asm::check_symbol(&name).map_err(|error| rejected(span, &error))?;
        Ok(name)
    }

    /// `argument` is where the argument is written.
    fn constant(
        &mut self,
        name: Name,
        argument: Span,
        input: ParseStream<'_>,
    ) -> Result<ConstantId> {
        refuse_dollar(input)?;
        self.constants.push(Constant { argument, expression: grammar::expression(input)? });
        self.request.constants.push(name);
        Ok(ConstantId(self.constants.len() - 1))
    }

    /// Reads an array from its colon on.
    fn array(&mut self, name: Name, input: ParseStream<'_>) -> Result<()> {
        input.parse::<Token![:]>()?;
        let (element, count) = array_type(input)?;
        let constant = self.constant(name.clone(), input.parse::<Token![=]>()?.span, input)?;
        let elements = Elements::Deferred { constant, count };
        self.request.arrays.push(Array { name, element, elements });
        Ok(())
    }

    fn origin(&mut self, argument: Span, input: ParseStream<'_>) -> Result<Address> {
        let expression = grammar::expression(&input.fork())?;
        if arithmetic::is_literal_origin(expression.clone()) {
            return Ok(Address::absolute(number(input, "`origin`", 0..=0xFFFF)? as i32));
        }
        let written = lexeme::quoted(expression);
        let name = Name::new(format!("{ORIGIN_CONSTANT}{written}"));
        Ok(Address::from_constant(self.constant(name, argument, input)?, 0))
    }
}

/// The engine's complaint about the argument at `span`.
fn rejected(span: Span, diagnostic: &Diagnostic) -> Error {
    Error::new(span, diagnostic.embedded())
}
