//! Which system an image is of, and where its sectors lie. Only its contents tell, since the
//! extension `.dsk` is used for anything.

use std::cmp::Reverse;
use std::sync::Arc;

use super::disk_basic::DiskBasic;
use super::dragon_dos::DragonDos;
use super::foreign;
use super::geometry::{self, Container, FEWEST_TRACKS, Geometry, MOST_TRACKS, SECTOR, TRACK};
use super::system::{Evidence, FileSystem};
use crate::base::diagnostic::Diagnostic;
use crate::output::object::Malformed;

/// Disks that lie one after another in a file, as HDB-DOS and DriveWire keep them.
#[derive(Clone, Copy)]
pub struct Drives {
    pub count: usize,
    /// The offset at which the second drive starts.
    pub second: usize,
}

/// One way to read an image, and what speaks for it.
struct Guess {
    system: Arc<dyn FileSystem>,
    evidence: Evidence,
}

/// The system of an image, or of the first of its drives. `name` is for error messages.
pub fn identify(
    image: &[u8],
    name: &str,
) -> Result<(Arc<dyn FileSystem>, Option<Drives>), Diagnostic> {
    let system = choose_system(image).map_err(|problem| problem.in_file(name))?;
    let geometry = system.geometry();
    let is_beyond_floppy = geometry.container == Container::Jvc && geometry.tracks > MOST_TRACKS;
    match (drives(&*system, image), is_beyond_floppy) {
        (drives, false) => Ok((system, drives)),
        (Some(Drives { count, second }), true) => {
            let problem = format!("this file holds several drives, {count} in all, not one disk");
            let help = format!("split it into files of {} bytes", second - geometry.header);
            Err(Malformed::at(second, problem).in_file(name).with_help(help))
        }
        (None, true) => {
            let problem = format!(
                "the image has the wrong size: it holds {} tracks, and a floppy disk at most \
                 {MOST_TRACKS}",
                geometry.tracks
            );
            Err(Malformed::at(geometry.offset(MOST_TRACKS, 0), problem).in_file(name))
        }
    }
}

/// Weighs the evidence for our systems against the signs of other things. Those come second to a
/// sound directory, since a file on a disk may start with any bytes.
fn choose_system(image: &[u8]) -> Result<Arc<dyn FileSystem>, Malformed> {
    let candidates = Geometry::candidates(image);
    let guess = best_guess(image, &candidates);
    let evidence = guess.as_ref().map(|guess| guess.evidence);
    if evidence < Some(Evidence::Reservation) {
        let start = candidates.first().map_or(0, |geometry| geometry.header);
        if let Some(system) = image.get(start..).and_then(foreign::system) {
            let problem = format!("this is a disk of {system}, and not of Disk BASIC or DragonDOS");
            return Err(Malformed::at(start, problem));
        }
        if let Some(damage) = candidates.iter().find_map(|&it| DragonDos::lost_label(it, image)) {
            return Err(damage);
        }
    }
    if evidence < Some(Evidence::EmptyDirectory)
        && let Some(container) = foreign::container(image)
    {
        let problem = format!("this is {container}, and not a JVC or VDK image of plain sectors");
        return Err(Malformed::at(0, problem));
    }
    guess.map(|guess| guess.system).ok_or_else(|| why_unreadable(image))
}

/// The guess with the best evidence, and of several such the first.
fn best_guess(image: &[u8], candidates: &[Geometry]) -> Option<Guess> {
    // Any blank track looks like an empty directory, so an unlikely geometry must show more.
    let guesses = candidates.iter().enumerate().flat_map(|(rank, &geometry)| {
        guesses(image, geometry).filter(move |it| rank == 0 || it.evidence >= Evidence::Directory)
    });
    guesses.min_by_key(|guess| Reverse(guess.evidence))
}

fn guesses(image: &[u8], geometry: Geometry) -> impl Iterator<Item = Guess> + use<> {
    fn guess((system, evidence): (impl FileSystem + 'static, Evidence)) -> Guess {
        Guess { system: Arc::new(system), evidence }
    }
    let dragon_dos = DragonDos::recognise(geometry, image).map(guess);
    dragon_dos.into_iter().chain(DiskBasic::recognise(geometry, image).map(guess))
}

/// The drives of an image, if it has several. `first` is the system of the first.
fn drives(first: &dyn FileSystem, image: &[u8]) -> Option<Drives> {
    let geometry = first.geometry();
    if geometry.container != Container::Jvc || geometry.sides != 1 {
        return None;
    }
    let length = image.len() - geometry.header;
    let units = first.list(image).into_iter().flat_map(|file| file.units);
    let last_used = units.map(|unit| first.unit_offset(unit)).max().unwrap_or_default();
    let has_second_directory = |&tracks: &usize| {
        let start = geometry.offset(tracks, 0);
        let mut second = guesses(image, Geometry::jvc(image, start, 1));
        last_used < start && second.any(|guess| guess.evidence >= Evidence::Directory)
    };
    // A drive that is still blank shows only in the size.
    let is_multiple =
        geometry.tracks > FEWEST_TRACKS && geometry.tracks.is_multiple_of(FEWEST_TRACKS);
    let by_size = is_multiple.then_some(FEWEST_TRACKS);
    let tracks = [FEWEST_TRACKS, 40, 80].into_iter().find(has_second_directory).or(by_size)?;
    Some(Drives { count: length.div_ceil(tracks * TRACK), second: geometry.offset(tracks, 0) })
}

/// The error for an image in which no directory is found, and that has no other name.
fn why_unreadable(image: &[u8]) -> Malformed {
    let length = image.len();
    if let Some(geometry) = Geometry::vdk(image) {
        let full = geometry.length();
        return match length < full {
            true => Malformed::at(
                length,
                format!("the image is truncated: its header calls for {full} bytes, not {length}"),
            ),
            false => Malformed::at(
                geometry.header,
                "this VDK image has no directory of DragonDOS or of Disk BASIC",
            ),
        };
    }
    let header = geometry::jvc_header(image);
    let mut without_header = guesses(image, Geometry::jvc(image, 0, 1));
    if !header.is_empty() && without_header.any(|guess| guess.evidence >= Evidence::Directory) {
        let problem = format!(
            "the image is truncated, or has the wrong size: {length} bytes are not whole sectors \
             of {SECTOR}"
        );
        return Malformed::at(length, problem);
    }
    let is_odd_jvc = header.len() <= 5 && length > TRACK && Geometry::candidates(image).is_empty();
    let problem = match is_odd_jvc {
        true => "if this is a JVC image, its header is not one for 18 sectors of 256 bytes",
        false => "this file has no directory of Disk BASIC or of DragonDOS",
    };
    Malformed::at(0, problem)
}
