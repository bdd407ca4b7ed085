//! The preprocessor: includes, macros and conditional assembly, which make a stream of lines.

pub mod conditions;
pub mod foreign;
pub mod include;
pub mod input;
pub mod macros;

use self::conditions::Conditions;
use self::include::Finder;
use self::input::InputStack;
use self::macros::Macros;
use super::options::{Options, Purpose};
use super::parse::strings::Variables;
use crate::base::source::Files;

/// The state that decides which line comes next, and whether it is assembled.
pub struct Stream<'a> {
    pub input: InputStack,
    pub finder: Finder<'a>,
    pub macros: Macros,
    pub conditions: Conditions,
    pub strings: Variables,
}

impl<'a> Stream<'a> {
    pub fn new(files: &'a mut dyn Files, options: &'a Options, purpose: Purpose) -> Self {
        Self {
            input: InputStack::new(options.pragmas),
            finder: Finder::new(files, &options.include_folders, purpose),
            macros: Macros::default(),
            conditions: Conditions::new(purpose),
            strings: Variables::default(),
        }
    }
}
