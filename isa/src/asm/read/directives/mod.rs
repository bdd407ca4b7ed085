//! The directives. Each has a function that takes the line and only the state that it works on.

pub mod addresses;
pub mod conditions;
pub mod data;
pub mod macros;
pub mod sections;
pub mod structs;
pub mod switches;
pub mod texts;
