//! The assembler.
//!
//! ```text
//! text -> expand -> parse -> size -> encode -> an image or an object
//!         `------- read -------'
//! ```

mod clock;
mod context;
mod denotation;
mod encode;
mod expand;
mod mistake;
mod namespace;
mod options;
mod outline;
mod parse;
mod porting;
mod pragma;
mod program;
mod read;
#[cfg(feature = "reports")]
pub mod report;
mod size;
mod space;
mod statement;
mod symbol;
mod text;
mod to_image;
mod to_lines;
mod to_object;
mod unresolved;
mod value;

pub use options::{Options, Purpose};
pub use outline::{Outlined, outline};
pub use parse::fields::check_symbol;
pub use parse::keyword::is_operation;
pub use parse::number::defined_value;
pub use pragma::{Pragma, Pragmas};

use self::encode::EncodedProgram;
use self::mistake::Mistakes;
use self::program::Program;
use self::read::Reading;
use self::size::SizePolicy;
use self::text::SourcePlace;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::base::name::Name;
use crate::base::source::{Files, Source};
use crate::output::format::{self, Format, Output, Padding};
use crate::output::object::{self, Object};
use crate::program::image::Image;

/// The result of an assembly. The format in the options decides which kind it is.
#[derive(Clone, Debug)]
pub enum Assembled {
    Image(Box<Image>),
    Object(Object),
}

impl Assembled {
    /// Makes the contents of the output file. `constants` names the Rust constants, for messages.
    pub fn write(
        &self,
        format: Format,
        padding: Padding,
        constants: &[Name],
    ) -> Result<Output, Diagnostic> {
        match self {
            Self::Image(image) => format::write(image, format, padding, constants),
            Self::Object(object) => object::write(object),
        }
    }
}

pub struct Assembly {
    pub assembled: Assembled,
    pub warnings: Diagnostics,
    pub record: Record,
}

/// What an assembly keeps for listings and maps.
#[cfg_attr(not(feature = "reports"), expect(dead_code))]
pub struct Record {
    program: Program,
    code: EncodedProgram,
    warnings: Vec<(SourcePlace, Lint, String)>,
    makes_object: bool,
}

/// Assembles the sources as one, in order.
pub fn assemble(
    sources: &[Source],
    options: &Options,
    files: &mut dyn Files,
) -> Result<Assembly, Diagnostics> {
    let mut policy = SizePolicy::LikeLwasm;
    loop {
        let Reading { mut program, sizer, mut mistakes, abandoned, precedence_matters } =
            read::read(sources, options, files, policy, Purpose::Assemble)?;
        if abandoned {
            return Err(mistakes.into_diagnostics(&program.texts));
        }
        sizer.finish(&mut program.contents.lines, &mut program.values);
        let code = encode::encode(&mut program, options, &mut mistakes);
        // LWASM would emit a wrong address here, so its choice of sizes need not be matched.
        if code.has_wrong_size && policy == SizePolicy::LikeLwasm {
            policy = SizePolicy::WorstCase;
            continue;
        }
        if precedence_matters && mistakes.has_overflows() {
            try_left_to_right(sources, options, files, &mut mistakes);
        }
        let assembled = match options.makes_object() {
            true => {
                Assembled::Object(to_object::to_object(&mut program, &code, options, &mut mistakes))
            }
            false => Assembled::Image(Box::new(to_image::to_image(&mut program, &code, options))),
        };
        let listed = mistakes
            .warnings()
            .map(|(place, lint, text)| (place, lint, text.to_owned()))
            .collect::<Vec<_>>();
        let warnings = mistakes.into_diagnostics(&program.texts).check()?;
        let record =
            Record { program, code, warnings: listed, makes_object: options.makes_object() };
        return Ok(Assembly { assembled, warnings, record });
    }
}

/// Assembles again with expressions read from left to right, and adds help to each overflow that
/// this cures. The value, or an equate far away, may have been written for that order, and the
/// usual advice to mask it would then give a wrong byte.
fn try_left_to_right(
    sources: &[Source],
    options: &Options,
    files: &mut dyn Files,
    mistakes: &mut Mistakes,
) {
    const HELP: &str = "it would fit if expressions were read from left to right: for source that \
        was written so, use `pragma motorola`; or add parentheses where the value is worked out";
    let mut options = Options { lints: Lints::default(), ..options.clone() };
    options.pragmas.set(Pragma::Motorola, true);
    if let Ok(Reading { mut program, sizer, mistakes: mut others, abandoned: false, .. }) =
        read::read(sources, &options, files, SizePolicy::WorstCase, Purpose::Assemble)
    {
        sizer.finish(&mut program.contents.lines, &mut program.values);
        encode::encode(&mut program, &options, &mut others);
        mistakes.advise_overflows_absent_from(&others, HELP);
    }
}
