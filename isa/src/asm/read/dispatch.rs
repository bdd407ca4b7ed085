//! Dispatches a line to the function that carries it out, with the state that the function needs.

use super::assembler::Assembler;
use super::directives::{addresses, conditions, data, macros, sections, structs, switches, texts};
use super::line::CurrentLine;
use super::vocabulary::{Vocabulary, WordMeaning};
use super::{advice, instruction, labels};
use crate::asm::expand::Stream;
use crate::asm::mistake::Fallible;
use crate::asm::parse::fields::Fields;
use crate::asm::parse::keyword::{DataDirective, Directive, Keyword};
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::space::AddressSpace;
use crate::asm::symbol::SymbolKind;

#[inline(always)]
pub fn line(line: &mut CurrentLine<'_>, fields: Fields, assembler: &mut Assembler<'_>) {
    let Stream { macros, conditions, .. } = &mut assembler.stream;
    if macros.is_defining() {
        macros::body_line(line, fields, macros, conditions, &assembler.names);
    } else if conditions.are_skipping() {
        conditions::skipped_line(line, conditions, macros, &assembler.names);
    } else {
        let is_point = labels::reach_branch_point(line, &mut assembler.names);
        if let Err(error) = operation(line, fields.label_is_bare, assembler) {
            line.report(error);
        }
        if is_point {
            assembler.names.pass_branch_point(line.context.here);
        }
    }
    labels::define_label(line, &mut assembler.names, assembler.stream.input.texts());
}

fn operation(
    line: &mut CurrentLine<'_>,
    label_is_bare: bool,
    assembler: &mut Assembler<'_>,
) -> Fallible<()> {
    let Assembler { stream, space, names, emitter } = assembler;
    let vocabulary = Vocabulary::of(stream, &space.structures);
    if line.operation.is_empty() {
        return match label_is_bare {
            true => advice::check_lone_label(line, vocabulary, &stream.conditions, names),
            false => Ok(()),
        };
    }
    match vocabulary.find(line.text(line.operation)) {
        None => Err(advice::unknown_operation(line, label_is_bare, vocabulary)),
        Some(WordMeaning::Keyword(word)) => keyword(word, line, assembler),
        Some(WordMeaning::Call(definition)) => {
            macros::call(&definition, line, &mut stream.input, &stream.conditions)
        }
        Some(WordMeaning::Instance(inner)) if space.structures.is_defining() => {
            structs::nested_field(&inner, line, &mut space.structures, &mut stream.input)
        }
        Some(WordMeaning::Instance(structure)) => {
            let statement = structs::space_for(&structure, line)?;
            emitter.emit(statement, line, &mut space.counter, &mut names.values);
            structs::name_instance(&structure, line, names, &mut stream.input)
        }
    }
}

fn keyword(
    keyword: Keyword,
    line: &mut CurrentLine<'_>,
    assembler: &mut Assembler<'_>,
) -> Fallible<()> {
    let Assembler { stream, space, names, emitter } = assembler;
    if let Some(warning) = stream.macros.check_keyword(line.cursor.line, line.operation) {
        line.report(warning);
    }
    if space.structures.is_defining() {
        structs::check_allowed(keyword, line)?;
    }
    // as9 defines a line's label before it sizes the instruction.
    if line.context.pragmas.has(Pragma::Motorola) && matches!(keyword, Keyword::Instruction(_)) {
        labels::define_label(line, names, stream.input.texts());
        line.label = None;
    }
    let before_operand = line.effects.mistakes.len();
    let outcome = match keyword {
        Keyword::Instruction(row) => {
            instruction::assemble(row, line, names, &mut space.counter, emitter)
        }
        Keyword::Directive(which) => directive(which, line, assembler),
    };
    let Err(error) = outcome else { return Ok(()) };
    // Warnings about an operand that has an error would only mislead.
    line.effects.mistakes.truncate(before_operand);
    Err(match porting::operand(keyword, line.after_operation()) {
        Some(help) => error.with_help(help),
        None => error,
    })
}

fn directive(
    directive: Directive,
    line: &mut CurrentLine<'_>,
    assembler: &mut Assembler<'_>,
) -> Fallible<()> {
    let Assembler { stream, space, names, emitter } = assembler;
    let Stream { input, finder, macros, conditions, strings } = stream;
    let AddressSpace { counter, sections, structures } = space;
    match directive {
        Directive::Data(which) => data_directive(which, line, assembler),
        Directive::Reserve(size) if structures.is_defining() => {
            structs::field(size, line, structures, names, emitter)
        }
        Directive::Reserve(size) => addresses::reserve(size, line, names, counter, emitter),
        Directive::Org => addresses::org(line, names, counter, sections, emitter),
        Directive::Reorg => addresses::reorg(line, &mut names.values, counter, sections, emitter),
        Directive::Phase => addresses::phase(line, names, counter),
        Directive::Dephase => addresses::dephase(line, &mut names.values, counter),
        Directive::SetDp => addresses::set_direct_page(line, names, counter, emitter),
        Directive::EndModule => addresses::end_module(line, &mut names.values, counter, emitter),
        Directive::Equ => labels::assign(SymbolKind::Equate, line, names, input.texts()),
        Directive::Set => labels::assign(SymbolKind::Variable, line, names, input.texts()),
        Directive::Struct => structs::begin(line, structures),
        Directive::EndStruct => structs::end(line, structures, names, input),
        Directive::If(test) => conditions::open(test, line, conditions, names, emitter),
        Directive::Else | Directive::EndIf => {
            conditions::else_or_end(directive, line, conditions, names);
            Ok(())
        }
        Directive::Macro => macros::begin(line, macros, input),
        Directive::EndMacro => Err(line.error("there is no macro to end")),
        Directive::ExitMacro => {
            macros::exit(input, conditions);
            Ok(())
        }
        Directive::Include => texts::include(line, input, finder),
        Directive::IncludeString => texts::include_string(line, input, strings),
        Directive::SetString => texts::set_string(line, input, strings),
        Directive::End => texts::end(line, names, input, emitter),
        Directive::Section => sections::begin(line, sections, counter, &mut names.values, input),
        Directive::EndSection => sections::end(line, sections, counter, input),
        Directive::Import => sections::import(line, names),
        Directive::Export => sections::export(line, names),
        Directive::ExtDep => sections::depend(line, sections),
        Directive::Pragma
        | Directive::LenientPragma
        | Directive::PushPragma
        | Directive::PopPragma => switches::pragmas(directive, line, input),
        Directive::Error | Directive::Warning => switches::message(directive, line),
        Directive::Ignored => Ok(()),
    }
}

fn data_directive(
    directive: DataDirective,
    line: &mut CurrentLine<'_>,
    assembler: &mut Assembler<'_>,
) -> Fallible<()> {
    let Assembler { stream, space, names, emitter } = assembler;
    let pool = &mut emitter.pool;
    let statement = match directive {
        DataDirective::List(layout) => data::list(layout, line, names, pool)?,
        DataDirective::Text(ending) => data::text(ending, line, names, pool)?,
        DataDirective::Zeros(size) => data::zeros(size, line, names)?,
        DataDirective::Fill => data::fill(line, names)?,
        DataDirective::Align => data::align(line, names, &space.sections)?,
        DataDirective::Date(form) => data::date(form, line, stream.finder.files(), pool)?,
        DataDirective::SystemCall => data::system_call(line, names)?,
        DataDirective::Module => addresses::begin_module(line, names, &mut space.counter, pool)?,
        DataDirective::IncludeBinary => {
            match texts::include_binary(line, names, &stream.input, &mut stream.finder)? {
                Some(statement) => statement,
                None => return Ok(()),
            }
        }
    };
    emitter.emit(statement, line, &mut space.counter, &mut names.values);
    Ok(())
}
