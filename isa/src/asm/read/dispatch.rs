//! From the operation of a line to the code that carries it out.

use std::rc::Rc;

use super::structs::Structure;
use super::{Current, Reader};
use crate::asm::expand::macros::Macro;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::parse::operand;
use crate::asm::porting;
use crate::asm::pragma::Pragma;
use crate::asm::statement::{Operand, Statement};
use crate::asm::symbol::Kind;
use crate::cpu::Row;

const RTS: u16 = 0x39;

pub enum Operation {
    Keyword(Keyword),
    Call(Rc<Macro>),
    Instance(Rc<Structure>),
}

impl Reader<'_> {
    /// What a word in the operation field stands for.
    pub(super) fn operation(&self, word: &[u8]) -> Option<Operation> {
        let pragmas = self.context.pragmas;
        if let [b'?', b'?', word @ ..] = word {
            return Keyword::find(word, pragmas).map(Operation::Keyword);
        }
        let keyword = Keyword::find(word, pragmas);
        if let (Some(keyword), false) = (keyword, pragmas.has(Pragma::Shadow)) {
            return Some(Operation::Keyword(keyword));
        }
        // as9's NAM. Elsewhere it is far likelier to be a label, so it is no keyword.
        if pragmas.has(Pragma::Motorola) && word.eq_ignore_ascii_case(b"name") {
            return Some(Operation::Keyword(Keyword::Directive(Directive::Ignored)));
        }
        let call = self.macros.find(word).map(Operation::Call);
        call.or(keyword.map(Operation::Keyword))
            .or_else(|| self.structs.find(word).map(Operation::Instance))
    }

    pub(super) fn assembled_line(&mut self, line: &mut Current<'_>, label_is_bare: bool) {
        let is_point = self.open_branch_point(line);
        let outcome = if line.operation.is_empty() {
            if label_is_bare { self.check_lone_label(line) } else { Ok(()) }
        } else {
            match self.operation(line.cursor.text(line.operation)) {
                Some(operation) => self.carry_out(operation, line),
                None => Err(self.unknown_operation(line, label_is_bare)),
            }
        };
        if let Err(mistake) = outcome {
            self.mistakes.report(line.place, mistake);
            self.context.warnings.clear();
            self.context.doubts.clear();
        }
        if is_point {
            self.context.previous_point = Some(self.context.here);
        }
    }

    fn carry_out(&mut self, operation: Operation, line: &mut Current<'_>) -> Fallible<()> {
        if let Operation::Keyword(_) = operation
            && let Some(warning) = self.suspicions.check_keyword(line.cursor.line, line.operation)
        {
            self.mistakes.report(line.place, warning);
        }
        match operation {
            Operation::Call(definition) => self.call(&definition, line),
            Operation::Instance(structure) => self.instance(&structure, line),
            Operation::Keyword(keyword) if self.structs.is_defining() && !fits_struct(keyword) => {
                Err(line.error("a structure can only reserve space").with_help(
                    "use `rmb`, `rmd`, `rmq` or another structure, or close it with `endstruct`",
                ))
            }
            Operation::Keyword(keyword) => {
                let outcome = match keyword {
                    Keyword::Instruction(row) => self.instruction(row, line),
                    Keyword::Directive(directive) => self.directive(directive, line),
                };
                let Err(mistake) = outcome else { return Ok(()) };
                Err(match porting::operand(keyword, &line.cursor.line[line.operand_start..]) {
                    Some(help) => mistake.with_help(help),
                    None => mistake,
                })
            }
        }
    }

    fn instruction(&mut self, row: &'static Row, line: &mut Current<'_>) -> Fallible<()> {
        // as9 knows a line's own label while it sizes the line.
        if self.context.pragmas.has(Pragma::Motorola) {
            self.define_label(line);
            line.label = None;
        }
        let instruction = operand::instruction(row, &mut line.cursor, &mut self.context)?;
        match instruction.operand {
            Operand::Inherent(_) | Operand::Sequence if !line.cursor.spaced => {
                self.end_inherent(line)
            }
            _ => self.end_operand(line)?,
        }
        if self.suspicions.has_numbered_line
            || matches!(line.cursor.line[line.operand_start..], [b'0' | b'1', ..])
        {
            self.check_numeric_target(row, line);
        }
        match instruction.operand {
            Operand::Inherent(opcode) if opcode.code == RTS => {
                self.context.last_return = Some(self.context.here);
            }
            Operand::Address(address)
                if instruction.automatic && address.plain() > Some(0xFFFF) =>
            {
                return Err(Mistake::error(line.operand(), "this address is beyond $FFFF"));
            }
            _ => {}
        }
        self.emit(line, Statement::Instruction(instruction));
        Ok(())
    }

    fn directive(&mut self, directive: Directive, line: &mut Current<'_>) -> Fallible<()> {
        match directive {
            Directive::Data(layout) => self.data(layout, line),
            Directive::Text(ending) => self.text(ending, line),
            Directive::Zeros(size) => self.zeros(size, line),
            Directive::Fill => self.fill(line),
            Directive::Align => self.align(line),
            Directive::IncludeBinary => self.include_binary(line),
            Directive::DateText | Directive::DateBytes => self.date(directive, line),
            Directive::Reserve(size) if self.structs.is_defining() => self.field(size, line),
            Directive::Reserve(size) => self.reserve(size, line),
            Directive::Org => self.org(line),
            Directive::Reorg => self.reorg(line),
            Directive::Phase => self.phase(line),
            Directive::Dephase => self.dephase(line),
            Directive::SetDp => self.set_direct_page(line),
            Directive::Equ => self.assign(Kind::Equate, line),
            Directive::Set => self.assign(Kind::Variable, line),
            Directive::Struct => self.begin_struct(line),
            Directive::EndStruct => self.end_struct(line),
            Directive::If(test) => self.condition(test, line),
            Directive::Else | Directive::EndIf => {
                self.continue_condition(directive, line);
                Ok(())
            }
            Directive::Macro => self.begin_macro(line),
            Directive::EndMacro => Err(line.error("there is no macro to end")),
            Directive::ExitMacro => {
                self.exit_macro();
                Ok(())
            }
            Directive::Include => self.include(line),
            Directive::IncludeString => self.include_string(line),
            Directive::SetString => self.set_string(line),
            Directive::End => self.end(line),
            Directive::Section => self.begin_section(line),
            Directive::EndSection => self.end_section(line),
            Directive::Import => self.import(line),
            Directive::Export => self.export(line),
            Directive::ExtDep => self.depend(line),
            Directive::Module => self.begin_module(line),
            Directive::EndModule => self.end_module(line),
            Directive::SystemCall => self.system_call(line),
            Directive::Pragma
            | Directive::LenientPragma
            | Directive::PushPragma
            | Directive::PopPragma => self.pragmas(directive, line),
            Directive::Error | Directive::Warning => self.message(directive, line),
            Directive::Ignored => Ok(()),
        }
    }
}

fn fits_struct(keyword: Keyword) -> bool {
    use Directive::*;
    let Keyword::Directive(directive) = keyword else { return false };
    matches!(directive, Reserve(_) | Struct | EndStruct | If(_) | Else | EndIf | ExitMacro)
        || matches!(directive, Include | IncludeString | SetString | Error | Warning | Ignored)
        || matches!(directive, Pragma | LenientPragma | PushPragma | PopPragma)
}
