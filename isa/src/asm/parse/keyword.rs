//! The words that name instructions and directives.

use std::sync::LazyLock;

use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::statement::DataFormat;
use crate::cpu::DataSize::{self, Byte, Quad, Word};
use crate::cpu::{INSTRUCTIONS, Row, Set};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Data(DataDirective),
    // Addresses
    Reserve(DataSize),
    Org,
    Reorg,
    Phase,
    Dephase,
    SetDp,
    // Symbols
    Equ,
    Set,
    Struct,
    EndStruct,
    // Expansion
    If(ConditionTest),
    Else,
    EndIf,
    Macro,
    EndMacro,
    ExitMacro,
    Include,
    IncludeString,
    SetString,
    End,
    // Objects
    Section,
    EndSection,
    Import,
    Export,
    ExtDep,
    // OS-9
    EndModule,
    // Switches and messages
    Pragma,
    /// Like `Pragma`, but it ignores unknown names.
    LenientPragma,
    PushPragma,
    PopPragma,
    Error,
    Warning,
    Ignored,
}

/// The directives that stand for bytes at the location counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataDirective {
    List(DataFormat),
    Text(Ending),
    Zeros(DataSize),
    Fill,
    Align,
    IncludeBinary,
    Date(DateForm),
    Module,
    SystemCall,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateForm {
    Text,
    Os9,
}

/// How a string is terminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Plain,
    Zero,
    HighBit,
}

/// What a conditional tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConditionTest {
    /// The sign of an expression: whether it may be negative, zero, or positive.
    Sign([bool; 3]),
    Defined,
    Undefined,
    Pragma,
    Strings,
    SameText,
    DifferentText,
    /// IFP1 and IFP2. There is only one pass, and it counts as both.
    Pass,
}

/// Each directive, under all of its names.
const DIRECTIVES: &[(&str, Directive)] = &[
    ("fcb .db .byte", Directive::Data(DataDirective::List(DataFormat::BigEndian(Byte)))),
    ("fdb .dw .word", Directive::Data(DataDirective::List(DataFormat::BigEndian(Word)))),
    ("fqb .quad .4byte", Directive::Data(DataDirective::List(DataFormat::BigEndian(Quad)))),
    ("fdbs", Directive::Data(DataDirective::List(DataFormat::Swapped))),
    ("fcc .ascii .str", Directive::Data(DataDirective::Text(Ending::Plain))),
    ("fcn fcz .asciz .strz", Directive::Data(DataDirective::Text(Ending::Zero))),
    ("fcs .ascis .strs", Directive::Data(DataDirective::Text(Ending::HighBit))),
    ("zmb bsz fzb", Directive::Data(DataDirective::Zeros(Byte))),
    ("zmd", Directive::Data(DataDirective::Zeros(Word))),
    ("zmq", Directive::Data(DataDirective::Zeros(Quad))),
    ("fill", Directive::Data(DataDirective::Fill)),
    ("align", Directive::Data(DataDirective::Align)),
    ("includebin", Directive::Data(DataDirective::IncludeBinary)),
    ("dts", Directive::Data(DataDirective::Date(DateForm::Text))),
    ("dtb", Directive::Data(DataDirective::Date(DateForm::Os9))),
    ("rmb .blkb .ds .rs", Directive::Reserve(Byte)),
    ("rmd rmw", Directive::Reserve(Word)),
    ("rmq", Directive::Reserve(Quad)),
    ("org", Directive::Org),
    ("reorg", Directive::Reorg),
    ("phase", Directive::Phase),
    ("dephase", Directive::Dephase),
    ("setdp", Directive::SetDp),
    ("equ =", Directive::Equ),
    ("set", Directive::Set),
    ("struct", Directive::Struct),
    ("endstruct ends", Directive::EndStruct),
    ("if ifne", Directive::If(ConditionTest::Sign([true, false, true]))),
    ("ifeq", Directive::If(ConditionTest::Sign([false, true, false]))),
    ("ifgt", Directive::If(ConditionTest::Sign([false, false, true]))),
    ("ifge", Directive::If(ConditionTest::Sign([false, true, true]))),
    ("iflt", Directive::If(ConditionTest::Sign([true, false, false]))),
    ("ifle", Directive::If(ConditionTest::Sign([true, true, false]))),
    ("ifdef", Directive::If(ConditionTest::Defined)),
    ("ifndef", Directive::If(ConditionTest::Undefined)),
    ("ifpragma ifopt", Directive::If(ConditionTest::Pragma)),
    ("ifstr", Directive::If(ConditionTest::Strings)),
    ("ifc", Directive::If(ConditionTest::SameText)),
    ("ifnc", Directive::If(ConditionTest::DifferentText)),
    ("ifp1 ifp2", Directive::If(ConditionTest::Pass)),
    ("else", Directive::Else),
    ("endc endif", Directive::EndIf),
    ("macro macr", Directive::Macro),
    ("endm", Directive::EndMacro),
    ("exitm exit", Directive::ExitMacro),
    ("include incl use lib", Directive::Include),
    ("includestr", Directive::IncludeString),
    ("setstr", Directive::SetString),
    ("end .end", Directive::End),
    ("section sect .area", Directive::Section),
    ("endsection endsect", Directive::EndSection),
    ("extern external import", Directive::Import),
    ("export .globl", Directive::Export),
    ("extdep", Directive::ExtDep),
    ("mod", Directive::Data(DataDirective::Module)),
    ("emod", Directive::EndModule),
    ("os9", Directive::Data(DataDirective::SystemCall)),
    ("pragma", Directive::Pragma),
    ("*pragma **pragma opt", Directive::LenientPragma),
    ("*pragmapush **pragmapush", Directive::PushPragma),
    ("*pragmapop **pragmapop", Directive::PopPragma),
    ("error", Directive::Error),
    ("warning msg", Directive::Warning),
    ("nam ttl pag page spc .module .bank", Directive::Ignored),
];

#[derive(Clone, Copy, Debug)]
pub enum Keyword {
    Instruction(&'static Row),
    Directive(Directive),
}

impl Keyword {
    /// The keyword that `word` is under these pragmas, in any case.
    pub fn find(word: &[u8], pragmas: Pragmas) -> Option<Self> {
        INDEX.find(word, Some(pragmas))
    }

    /// The keyword that `word` is under any pragmas, whether or not they are in force.
    pub fn find_ignoring_pragmas(word: &[u8]) -> Option<Self> {
        INDEX.find(word, None)
    }

    /// The name of the pragma that would enable this keyword, or `None` if it is enabled.
    pub fn missing_pragma(self, pragmas: Pragmas) -> Option<&'static str> {
        let (name, pragma, wanted) = match self {
            Self::Instruction(row) => match row.set {
                Set::Both => return None,
                Set::Hd6309 => ("6309", Pragma::Mc6809, false),
                Set::Undocumented => ("6809", Pragma::Mc6809, true),
                Set::Compat6800 if pragmas.has(Pragma::Motorola) => return None,
                Set::Motorola => ("motorola", Pragma::Motorola, true),
                Set::Compat6800 => ("6800compat", Pragma::Compat6800, true),
                Set::Convenience6809 if !pragmas.has(Pragma::Mc6809) => return Some("6809"),
                Set::Convenience6809 => ("6809conv", Pragma::Convenience6809, true),
                Set::Convenience6309 if pragmas.has(Pragma::Mc6809) => return Some("6309"),
                Set::Convenience6309 => ("6309conv", Pragma::Convenience6309, true),
                Set::Emulator => ("emuext", Pragma::EmuExt, true),
            },
            Self::Directive(
                Directive::If(ConditionTest::SameText | ConditionTest::DifferentText)
                | Directive::ExitMacro,
            ) => ("asm09", Pragma::Asm09, true),
            Self::Directive(_) => return None,
        };
        (pragmas.has(pragma) != wanted).then_some(name)
    }

    /// Every name of a keyword, with the keyword.
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let instructions = INSTRUCTIONS.iter().map(|row| (row.mnemonic, Self::Instruction(row)));
        instructions.chain(DIRECTIVES.iter().flat_map(|&(names, directive)| {
            names.split(' ').map(move |name| (name, Self::Directive(directive)))
        }))
    }
}

/// Whether a word names an instruction or a directive, under any pragmas.
pub fn is_operation(word: &str) -> bool {
    Keyword::find_ignoring_pragmas(word.as_bytes()).is_some()
}

/// A hash table with linear probing, keyed by a word's bytes packed into one number. A word may be
/// in it twice, for different pragmas.
struct KeywordIndex {
    /// For each hash, an index into `entries` plus one, or zero.
    slots: [u16; KeywordIndex::SLOTS],
    entries: Vec<(u128, Keyword)>,
}

static INDEX: LazyLock<KeywordIndex> = LazyLock::new(|| {
    let mut index = KeywordIndex { slots: [0; KeywordIndex::SLOTS], entries: Vec::new() };
    for (name, keyword) in Keyword::all() {
        let (key, mut slot) = KeywordIndex::key(name.as_bytes());
        while index.slots[slot] != 0 {
            slot = (slot + 1) % KeywordIndex::SLOTS;
        }
        index.entries.push((key, keyword));
        index.slots[slot] = index.entries.len() as u16;
    }
    index
});

impl KeywordIndex {
    const SLOTS: usize = 2048;

    fn key(mut word: &[u8]) -> (u128, usize) {
        // This runs for every line, so it avoids calls that an unoptimised build would not inline.
        let mut key = 1;
        while let [byte, rest @ ..] = word {
            key = key << 8
                | if *byte >= b'A' && *byte <= b'Z' { *byte | 0x20 } else { *byte } as u128;
            word = rest;
        }
        (key, ((key as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize % Self::SLOTS)
    }

    fn find(&self, word: &[u8], pragmas: Option<Pragmas>) -> Option<Keyword> {
        if word.len() >= size_of::<u128>() {
            return None;
        }
        let (entries, (key, mut slot)) = (self.entries.as_slice(), Self::key(word));
        while self.slots[slot] != 0 {
            let (found, keyword) = entries[self.slots[slot] as usize - 1];
            if found == key {
                match pragmas {
                    Some(pragmas) if keyword.missing_pragma(pragmas).is_some() => {}
                    _ => return Some(keyword),
                }
            }
            slot = (slot + 1) % Self::SLOTS;
        }
        None
    }
}
