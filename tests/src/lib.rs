//! What the tests, the fuzz targets and the benchmark share.

pub mod blocks;
pub mod case;
pub mod equivalence;
pub mod generate;
#[cfg(doctest)]
mod manual;
pub mod robust;
pub mod tools;
