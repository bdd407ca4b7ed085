//! The arguments of both macros, as a request to the engine.

use asm6809_isa::asm::Pragmas;
use asm6809_isa::base::diagnostic::{Level, Lints};
use asm6809_isa::base::limits;
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{Inline, Source};
use asm6809_isa::driver::request::{Caller, Input, Request, Unit};
use asm6809_isa::link::Wanted;
use asm6809_isa::output::format::Format;
use asm6809_isa::program::array::{Array, Elements};
use asm6809_isa::program::formula::{ConstantId, ORIGIN_CONSTANT};
use asm6809_isa::program::image::Address;
use asm6809_isa::testing;
use proc_macro::Delimiter::{Brace, Bracket};
use proc_macro::TokenStream;

use crate::condition::Conditions;
use crate::constant::Constant;
use crate::keyword::{ArgumentList, Keyword, Macro};
use crate::syntax::{
    self, Anchors, Block, Error, Lexeme, LiteralValue, Result, Strings, Tokens, Word,
    is_macro_call, refuse_dollar,
};
use crate::value::{array_type, cpu, defined, literal_value, number};
use crate::{bare, constant, editor, grammar, literal};

pub struct Arguments {
    pub request: Request,
    /// One for each of the request's constants.
    pub constants: Vec<Constant>,
    pub setups: Vec<Block>,
    pub tests: Vec<(testing::TestKind, Block)>,
    pub anchors: Anchors,
    pub strings: Strings,
}

impl Arguments {
    pub fn parse(tokens: TokenStream, called: Macro, conditions: &mut Conditions) -> Result<Self> {
        let mut arguments = Self {
            request: Request { links: called == Macro::Link6809, ..Request::new(Caller::Macro) },
            constants: Vec::new(),
            setups: Vec::new(),
            tests: Vec::new(),
            anchors: Anchors::default(),
            strings: Strings::default(),
        };
        arguments.request.main =
            Tokens::parse(tokens, |input| arguments.list(input, called.list(), conditions))?;
        Ok(arguments)
    }

    /// All the text that was made from the positions of tokens.
    pub fn rebuilt(&self) -> impl Iterator<Item = &Vec<Lexeme>> {
        self.anchors.bare_blocks().chain(&self.strings.stringified)
    }

    fn list(
        &mut self,
        input: &mut Tokens,
        list: ArgumentList,
        conditions: &mut Conditions,
    ) -> Result<Unit> {
        let (mut unit, mut given) = (Unit::default(), Vec::new());
        if !input.is_empty() && !grammar::starts_arguments(input) {
            grammar::check_no_argument_follows(input.clone(), list)?;
            unit.sources.push(self.bare_lines(input)?);
        }
        let mut has_skipped = false;
        while !input.is_empty() {
            let mut needs_comma = true;
            if !conditions.admit(input)? {
                (needs_comma, has_skipped) = (grammar::skip_argument(input)?, true);
            } else if input.peek_word().is_some() && !is_macro_call(input) {
                let word = input.word()?;
                let keyword = list.expect_keyword(&word)?;
                if !keyword.may_repeat() && given.contains(&keyword) {
                    let message = format!("`{}` is given twice", word.written);
                    return Err(Error::new(word.span, &message));
                }
                given.push(keyword);
                needs_comma = !keyword.ends_in_block();
                self.argument(keyword, word, input, &mut unit, conditions)?;
            } else {
                unit.sources.push(self.inline_source(input)?);
            }
            if !input.eat(",") && needs_comma && !input.is_empty() {
                return Err(grammar::missing_comma(input, given.is_empty()));
            }
        }
        // Source that `cfg` has all taken away is an empty program, and no mistake.
        if has_skipped && unit.sources.is_empty() && list != ArgumentList::Link {
            unit.sources.push(Source::inline(Inline::new("", Vec::new())));
        }
        Ok(unit)
    }

    /// What follows `word`, which spells `keyword`.
    fn argument(
        &mut self,
        keyword: Keyword,
        word: Word,
        input: &mut Tokens,
        unit: &mut Unit,
        conditions: &mut Conditions,
    ) -> Result<()> {
        if !keyword.ends_in_block() && !matches!(keyword, Keyword::Define | Keyword::Const) {
            input.expect("=")?;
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
                Pragmas::default()
                    .set_named(&names)
                    .map_err(|error| Error::from_engine(span, &error))?;
                unit.pragmas.push(names);
            }
            Keyword::Allow => unit.levels.push(self.level(Level::Allow, input)?),
            Keyword::Warn => unit.levels.push(self.level(Level::Warn, input)?),
            Keyword::Deny => unit.levels.push(self.level(Level::Deny, input)?),
            Keyword::Define => self.define(input, unit)?,
            Keyword::Const => self.named_constant(input, unit)?,
            Keyword::Origin => self.request.origin = Some(self.origin(input)?),
            Keyword::Format => {
                let name = self.strings.name(input)?;
                self.request.format =
                    Format::named(&name).map_err(|error| Error::from_engine(span, &error))?;
            }
            Keyword::Size => {
                let size = number(input, "`size`", 0..=limits::OUTPUT_BYTES as i64)?;
                self.request.padding.size = Some(size as usize);
            }
            Keyword::Fill => {
                self.request.padding.fill = Some(number(input, "`fill`", 0..=0xFF)? as u8);
            }
            Keyword::Setup => self.setups.push(Block::new(word, input)?),
            Keyword::Test => self.test(testing::TestKind::Test, input)?,
            Keyword::Proof => self.test(testing::TestKind::Proof, input)?,
            Keyword::Unit | Keyword::Script if !input.is_at_brackets(Brace) => {
                let word = word.written;
                let forms = format!("`{word} {{ \"text\" }}` or `{word} {{ file = \"path\" }}`");
                return Err(input.error(&format!("expected braces: write {forms}")));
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

    fn define(&mut self, input: &mut Tokens, unit: &mut Unit) -> Result<()> {
        let (span, name) = (input.span(), self.symbol_name(input, unit)?);
        let value = if input.is_empty() || input.is_at(",") {
            1
        } else if input.eat("=") {
            defined(input)?
        } else {
            return Err(Error::new(span, &format!("expected `{name} = VALUE`, with no type")));
        };
        unit.defines.push((name, value));
        Ok(())
    }

    fn named_constant(&mut self, input: &mut Tokens, unit: &Unit) -> Result<()> {
        let (span, name) = (input.span(), self.symbol_name(input, unit)?);
        if input.is_at(":") && input.after_one().is_at_brackets(Bracket) {
            self.array(name, input)
        } else if input.eat("=") {
            self.constant(name, input).map(drop)
        } else {
            let message = format!(
                "expected `{name} = VALUE`, with no type, or for an array `{name}: [u8; N] = VALUE`"
            );
            Err(Error::new(span, &message))
        }
    }

    fn test(&mut self, kind: testing::TestKind, input: &mut Tokens) -> Result<()> {
        self.tests.push((kind, Block::new(input.word()?, input)?));
        Ok(())
    }

    fn link_input(&mut self, wanted: Wanted, input: &mut Tokens) -> Result<()> {
        let (span, path) = (input.span(), self.strings.read(input)?);
        self.request.inputs.push(Input::File(path.into(), wanted, self.anchors.tag(span)));
        Ok(())
    }

    fn block(
        &mut self,
        input: &mut Tokens,
        list: ArgumentList,
        conditions: &mut Conditions,
    ) -> Result<Unit> {
        let start = input.mark();
        let unit = input.within(Brace, |inside| self.list(inside, list, conditions))?;
        match unit.sources.is_empty() {
            true => Err(Error::new(
                input.range_since(start),
                "expected source: a string, or `file = \"path\"`",
            )),
            false => Ok(unit),
        }
    }

    fn inline_source(&mut self, input: &mut Tokens) -> Result<Source> {
        if input.is_at_brackets(Brace) {
            return input.within(Brace, |inside| self.bare_lines(inside));
        }
        let span = input.span();
        if is_macro_call(input) {
            let text = self.strings.read(input)?;
            return Ok(Source::inline(literal::made_at(span, &text)).tagged(self.anchors.tag(span)));
        }
        let lines = match (input.peek(), input.peek_value()) {
            (Some(token), Some(LiteralValue::Text(text))) => literal::lines(token, text.as_bytes()),
            (Some(token), Some(LiteralValue::Bytes(bytes))) => literal::lines(token, bytes),
            _ => {
                return Err(Error::new(
                    span,
                    "expected a string, lines in braces, or an argument like `file = \"path\"`",
                ));
            }
        };
        input.skip();
        Ok(Source::inline(lines).tagged(self.anchors.tag(span)))
    }

    /// All that is left of the input.
    fn bare_lines(&mut self, input: &mut Tokens) -> Result<Source> {
        let start = input.mark();
        let lexemes = syntax::lexemes(input.rest());
        bare::refuse_cfg(&lexemes)?;
        let source = Source::inline(if editor::lacks_positions() {
            editor::sketch(&lexemes)
        } else {
            bare::lines(&lexemes)?
        });
        Ok(source.tagged(self.anchors.tag_bare(input.range_since(start), lexemes)))
    }

    fn level(&mut self, level: Level, input: &mut Tokens) -> Result<(Level, String)> {
        let (span, names) = (input.span(), self.strings.read(input)?);
        Lints::default().set(level, &names).map_err(|error| Error::from_engine(span, &error))?;
        Ok((level, names))
    }

    fn symbol_name(&mut self, input: &mut Tokens, unit: &Unit) -> Result<Name> {
        let (span, name) = (input.span(), Name::new(self.strings.name(input)?));
        if self.request.constants.contains(&name) || unit.defines.iter().any(|it| it.0 == name) {
            return Err(Error::new(span, &format!("`{name}` is given twice")));
        }
        asm6809_isa::asm::check_symbol(&name).map_err(|error| Error::from_engine(span, &error))?;
        Ok(name)
    }

    fn constant(&mut self, name: Name, input: &mut Tokens) -> Result<ConstantId> {
        refuse_dollar(input)?;
        let equals = input.last_span();
        self.constants.push(Constant { equals, expression: constant::expression(input)? });
        self.request.constants.push(name);
        Ok(ConstantId(self.constants.len() - 1))
    }

    /// From the colon on.
    fn array(&mut self, name: Name, input: &mut Tokens) -> Result<()> {
        input.expect(":")?;
        let (element, count) = array_type(input)?;
        input.expect("=")?;
        let elements = Elements::Deferred { constant: self.constant(name.clone(), input)?, count };
        self.request.arrays.push(Array { name, element, elements });
        Ok(())
    }

    fn origin(&mut self, input: &mut Tokens) -> Result<Address> {
        if literal_value(&mut input.clone()).is_some() {
            return Ok(Address::absolute(number(input, "`origin`", 0..=0xFFFF)? as i32));
        }
        let name = format!(
            "{ORIGIN_CONSTANT}{}",
            syntax::quoted(constant::expression(&mut input.clone())?)
        );
        Ok(Address::from_constant(self.constant(Name::new(name), input)?, 0))
    }
}
