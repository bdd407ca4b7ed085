//! The assembler's state between lines. Only the main loop and `dispatch` see all of it.

use super::emitter::{Emitted, Emitter};
use super::start;
use crate::asm::context::LineContext;
use crate::asm::expand::Stream;
use crate::asm::expand::input::SourceLine;
use crate::asm::namespace::Namespace;
use crate::asm::options::{Options, Purpose};
use crate::asm::program::{Program, ProgramContents, TranscriptLine};
use crate::asm::size::{SizePolicy, Sizer};
use crate::asm::space::{AddressSpace, LineAddresses};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Files;

pub struct Assembler<'a> {
    pub stream: Stream<'a>,
    pub space: AddressSpace,
    pub names: Namespace,
    pub emitter: Emitter,
}

impl<'a> Assembler<'a> {
    pub fn new(
        files: &'a mut dyn Files,
        options: &'a Options,
        policy: SizePolicy,
        purpose: Purpose,
    ) -> Result<Self, Diagnostic> {
        let mut names = Namespace::default();
        let origin = start::predefine(options, &mut names)?;
        let stream = Stream::new(files, options, purpose);
        Ok(Self { stream, space: AddressSpace::new(origin), names, emitter: Emitter::new(policy) })
    }

    #[inline(always)]
    pub fn context(&mut self, source: &SourceLine, options: &Options) -> LineContext {
        let LineAddresses { load, here, dot } = self.space.addresses(&mut self.names.values);
        LineContext {
            place: source.place,
            pragmas: source.pragmas,
            scope: source.scope,
            section: self.space.sections.current(),
            load,
            here,
            dot,
            direct_page: self.space.counter.direct_page,
            last_return: self.space.counter.last_return,
            makes_object: options.makes_object(),
        }
    }

    pub fn compact(&mut self, options: &Options) {
        if self.emitter.has_full_batch() {
            self.emitter.compact(self.stream.input.texts(), &mut self.names, options);
        }
    }

    pub fn into_program(self, transcript: Vec<TranscriptLine>) -> (Program, Sizer) {
        let (symbols, values, exports) = self.names.close();
        let (sections, dependencies) = self.space.sections.finish();
        let Emitted { lines, pool, entry, sizer } = self.emitter.finish();
        let files = self.stream.finder.into_files_read();
        let contents = ProgramContents {
            lines,
            pool,
            sections,
            exports,
            dependencies,
            entry,
            files,
            transcript,
        };
        (Program { texts: self.stream.input.into_texts(), symbols, values, contents }, sizer)
    }
}
