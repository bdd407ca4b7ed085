//! Random programs. The same seed gives the same program.

mod dialect;
mod instruction;
pub mod relocatable;

pub use dialect::{Program, program};

fn pick<T: Copy>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
