//! The arguments of both macros, as a request to the engine.

use asm6809_isa::array::{Array, Elements};
use asm6809_isa::asm::Pragmas;
use asm6809_isa::diagnostic::{Level, Lints};
use asm6809_isa::format::Format;
use asm6809_isa::formula::{ConstantId, ORIGIN_CONSTANT};
use asm6809_isa::image::Address;
use asm6809_isa::limits;
use asm6809_isa::link::Wanted;
use asm6809_isa::name::Name;
use asm6809_isa::request::{Caller, Input, Request, Unit};
use asm6809_isa::source::{Inline, Source};
use asm6809_isa::testing;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Bracket};
use syn::{Error, Lit, Result, Token, braced};

use crate::bare::Word;
use crate::condition::Conditions;
use crate::constant::Constant;
use crate::expression::refuse_dollar;
use crate::grammar::{self, BLOCKS, Kind, SINGLE, Scope};
use crate::sites::{Extent, Sites, refuse};
use crate::string::{Strings, is_macro_call};
use crate::testing::Unread;
use crate::value::{array_type, cpu, folded, number};
use crate::{bare, constant, editor, literal};

pub struct Arguments {
    pub request: Request,
    /// One for each of the request's constants.
    pub constants: Vec<Constant>,
    pub setups: Vec<Unread>,
    pub tests: Vec<(testing::Kind, Unread)>,
    pub sites: Sites,
    pub strings: Strings,
}

impl Arguments {
    pub fn parse(tokens: TokenStream, kind: Kind, conditions: &mut Conditions) -> Result<Self> {
        let mut arguments = Self {
            request: Request { links: kind == Kind::Link, ..Request::new(Caller::Macro) },
            constants: Vec::new(),
            setups: Vec::new(),
            tests: Vec::new(),
            sites: Sites::default(),
            strings: Strings::default(),
        };
        let parser =
            |input: ParseStream<'_>| arguments.list(input, Scope::Program(kind), conditions);
        arguments.request.main = parser.parse2(tokens)?;
        Ok(arguments)
    }

    /// All the text that was made from the positions of tokens.
    pub fn rebuilt(&self) -> impl Iterator<Item = &Vec<Word>> {
        self.sites.bare_blocks().chain(&self.strings.stringified)
    }

    fn list(
        &mut self,
        input: ParseStream<'_>,
        scope: Scope,
        conditions: &mut Conditions,
    ) -> Result<Unit> {
        let (mut unit, mut given) = (Unit::default(), Vec::new());
        if !input.is_empty() && !grammar::starts_arguments(input) {
            grammar::check_no_argument_follows(&input.fork(), scope)?;
            unit.sources.push(self.bare_lines(input)?);
        }
        let mut has_skipped = false;
        while !input.is_empty() {
            let mut needs_comma = true;
            if !conditions.admit(input)? {
                (needs_comma, has_skipped) = (grammar::skip_argument(input)?, true);
            } else if input.peek(Ident::peek_any) && !is_macro_call(input) {
                let word = input.call(Ident::parse_any)?;
                let key = grammar::known_word(&word, scope)?;
                if SINGLE.contains(&key) && given.contains(&key) {
                    return Err(Error::new(word.span(), format!("`{key}` is given twice")));
                }
                given.push(key);
                needs_comma = !BLOCKS.contains(&key);
                self.argument(key, input, &mut unit, conditions)?;
            } else {
                unit.sources.push(self.inline_source(input)?);
            }
            if input.parse::<Option<Token![,]>>()?.is_none() && needs_comma && !input.is_empty() {
                return Err(grammar::missing_comma(input, given.is_empty()));
            }
        }
        // Source that `cfg` has all taken away is an empty program, and no mistake.
        if has_skipped && unit.sources.is_empty() && scope != Scope::Program(Kind::Link) {
            unit.sources.push(Source::inline(Inline::new("", Vec::new())));
        }
        Ok(unit)
    }

    /// What follows the word `key`.
    fn argument(
        &mut self,
        key: &str,
        input: ParseStream<'_>,
        unit: &mut Unit,
        conditions: &mut Conditions,
    ) -> Result<()> {
        match key {
            "unit" | "script" if !input.peek(Brace) => {
                let forms = format!("`{key} {{ \"text\" }}` or `{key} {{ file = \"path\" }}`");
                return Err(input.error(format!("expected braces: write {forms}")));
            }
            "test" | "proof" => {
                let kind = if key == "test" { testing::Kind::Test } else { testing::Kind::Proof };
                self.tests.push((kind, Unread::new(input.call(Ident::parse_any)?, input)?));
            }
            "setup" => {
                let name = Ident::new(key, input.cursor().prev_span());
                self.setups.push(Unread::new(name, input)?);
            }
            "unit" => {
                let unit = self.block(input, Scope::Unit, conditions)?;
                self.request.inputs.push(Input::Unit(unit));
            }
            "script" => {
                let script = self.block(input, Scope::Script, conditions)?;
                self.request.script.extend(script.sources);
            }
            "define" | "const" => {
                let (span, name) = (input.span(), self.symbol_name(input, unit)?);
                if key == "define" && (input.is_empty() || input.peek(Token![,])) {
                    unit.defines.push((name, 1));
                } else if key == "const" && input.peek(Token![:]) && input.peek2(Bracket) {
                    self.array(name, input)?;
                } else if input.parse::<Token![=]>().is_err() {
                    let array = format!(", or for an array `{name}: [u8; N] = VALUE`");
                    let array = if key == "const" { &array } else { "" };
                    let message = format!("expected `{name} = VALUE`, with no type{array}");
                    return Err(Error::new(span, message));
                } else if key == "define" {
                    let value = number(input, "`define`", i32::MIN.into()..=u32::MAX.into())?;
                    unit.defines.push((name, value as i32));
                } else {
                    self.constant(name, input)?;
                }
            }
            _ => {
                input.parse::<Token![=]>()?;
                self.setting(key, input, unit)?;
            }
        }
        Ok(())
    }

    /// What follows `key =`.
    fn setting(&mut self, key: &str, input: ParseStream<'_>, unit: &mut Unit) -> Result<()> {
        let span = input.span();
        let mut text = || self.strings.read(input);
        match key {
            "file" => unit.sources.push(Source::file(text()?).tagged(self.sites.tag(span))),
            "include" => unit.include_folders.push(text()?.into()),
            "cpu" => unit.cpu = Some(cpu(input)?),
            "pragma" => {
                let names = text()?;
                Pragmas::default().set_named(&names).map_err(|error| refuse(span, &error))?;
                unit.pragmas.push(names);
            }
            "allow" => unit.levels.push(self.level(Level::Allow, input)?),
            "warn" => unit.levels.push(self.level(Level::Warn, input)?),
            "deny" => unit.levels.push(self.level(Level::Deny, input)?),
            "origin" => self.request.origin = Some(self.origin(input)?),
            "format" => {
                self.request.format = Format::named(&self.strings.name(input)?)
                    .map_err(|error| refuse(span, &error))?;
            }
            "size" => {
                let size = number(input, "`size`", 0..=limits::OUTPUT_BYTES as i64)?;
                self.request.padding.size = Some(size as usize);
            }
            "fill" => self.request.padding.fill = Some(number(input, "`fill`", 0..=0xFF)? as u8),
            _ => {
                let wanted = if key == "library" { Wanted::OnDemand } else { Wanted::Always };
                self.request.inputs.push(Input::File(text()?.into(), wanted, self.sites.tag(span)));
            }
        }
        Ok(())
    }

    fn block(
        &mut self,
        input: ParseStream<'_>,
        scope: Scope,
        conditions: &mut Conditions,
    ) -> Result<Unit> {
        let content;
        let braces = braced!(content in input);
        let unit = self.list(&content, scope, conditions)?;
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
            let content;
            braced!(content in input);
            return self.bare_lines(&content);
        }
        let span = input.span();
        if is_macro_call(input) {
            let text = self.strings.read(input)?;
            return Ok(Source::inline(literal::made_at(span, &text)).tagged(self.sites.tag(span)));
        }
        let (token, value) = match input.parse() {
            Ok(Lit::Str(text)) => (text.token(), text.value().into_bytes()),
            Ok(Lit::ByteStr(bytes)) => (bytes.token(), bytes.value()),
            _ => {
                return Err(Error::new(
                    span,
                    "expected a string, lines in braces, or an argument like `file = \"path\"`",
                ));
            }
        };
        Ok(Source::inline(literal::lines(&token, &value)).tagged(self.sites.tag(span)))
    }

    /// All that is left of the input.
    fn bare_lines(&mut self, input: ParseStream<'_>) -> Result<Source> {
        let start = input.cursor();
        let words = bare::words(input.parse()?);
        bare::refuse_cfg(&words)?;
        let source = Source::inline(if editor::lacks_positions() {
            editor::sketch(&words)
        } else {
            bare::lines(&words)?
        });
        Ok(source.tagged(self.sites.tag_words(Extent::between(start, input.cursor()), words)))
    }

    fn level(&mut self, level: Level, input: ParseStream<'_>) -> Result<(Level, String)> {
        let (span, names) = (input.span(), self.strings.read(input)?);
        Lints::default().set(level, &names).map_err(|error| refuse(span, &error))?;
        Ok((level, names))
    }

    fn symbol_name(&mut self, input: ParseStream<'_>, unit: &Unit) -> Result<Name> {
        let (span, name) = (input.span(), Name::new(self.strings.name(input)?));
        if self.request.constants.contains(&name) || unit.defines.iter().any(|it| it.0 == name) {
            return Err(Error::new(span, format!("`{name}` is given twice")));
        }
        asm6809_isa::asm::check_symbol(&name).map_err(|error| refuse(span, &error))?;
        Ok(name)
    }

    fn constant(&mut self, name: Name, input: ParseStream<'_>) -> Result<ConstantId> {
        refuse_dollar(input)?;
        let equals = input.cursor().prev_span();
        self.constants.push(Constant { equals, expression: constant::expression(input)? });
        self.request.constants.push(name);
        Ok(ConstantId(self.constants.len() - 1))
    }

    /// From the colon on.
    fn array(&mut self, name: Name, input: ParseStream<'_>) -> Result<()> {
        input.parse::<Token![:]>()?;
        let (element, count) = array_type(input)?;
        input.parse::<Token![=]>()?;
        let elements = Elements::Deferred { constant: self.constant(name.clone(), input)?, count };
        self.request.arrays.push(Array { name, element, elements });
        Ok(())
    }

    fn origin(&mut self, input: ParseStream<'_>) -> Result<Address> {
        if folded(&input.fork()).is_some() {
            return Ok(Address::absolute(number(input, "`origin`", 0..=0xFFFF)? as i32));
        }
        let name =
            format!("{ORIGIN_CONSTANT}{}", bare::quoted(constant::expression(&input.fork())?));
        Ok(Address::from_constant(self.constant(Name::new(name), input)?, 0))
    }
}
