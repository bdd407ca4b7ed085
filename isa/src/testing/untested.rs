//! Coverage: the instructions that no test and no proof has reached.

use super::constants::Constants;
use crate::base::diagnostic::{Diagnostic, Lint};
use crate::emulate::machine::FarSet;
use crate::program::image::Image;
use crate::program::lines::LineEntry;

/// A warning shows this many lines of a longer stretch, and then its last line.
const LINES_SHOWN: usize = 20;

/// A warning for each stretch of instructions that are not `reached`. `bindings` are the values
/// that the constants have had.
pub fn untested(image: &Image, reached: &FarSet, bindings: &[Constants]) -> Vec<Diagnostic> {
    let (lines, origin) = (&image.lines, image.origin().base);
    let is_reached = |entry: &LineEntry| {
        bindings.iter().any(|constants| {
            let Ok(base) = constants.base(origin) else { return false };
            let extent = constants.place(&entry.extent, base);
            reached.contains(extent.stored_at())
                || extent.running_address().is_some_and(|address| reached.contains(address))
        })
    };
    let (mut warnings, mut stretch) = (Vec::new(), Vec::new());
    for entry in &lines.entries {
        match entry.extent.role.is_code() {
            true if is_reached(entry) => finish(&mut stretch, &mut warnings),
            true => stretch.push(lines.show(entry)),
            false => {}
        }
    }
    finish(&mut stretch, &mut warnings);
    warnings
}

/// Warns of a stretch of lines, unless it is empty, and empties it.
fn finish(stretch: &mut Vec<String>, warnings: &mut Vec<Diagnostic>) {
    let mut message = match stretch.len() {
        0 => return,
        1 => "no test reaches this instruction".to_owned(),
        count => format!("no test reaches these {count} instructions"),
    };
    for (index, line) in stretch.iter().enumerate() {
        if index < LINES_SHOWN || index + 1 == stretch.len() {
            message += &format!("\n  {line}");
        } else if index == LINES_SHOWN {
            message += "\n  ...";
        }
    }
    warnings.push(Diagnostic::warning(Lint::Untested, message));
    stretch.clear();
}
