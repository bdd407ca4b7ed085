//! Runs and cycles for each source line.

use std::borrow::ToOwned;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};
use std::path::PathBuf;
use std::string::String;
use std::vec;
use std::vec::Vec;

use asm6809_isa::base::bank::FarAddress;
use asm6809_isa::base::source::portable;
use asm6809_isa::emulate::machine::{DebugInfo, FarMap};

/// The runs and the cycles of the instructions at each address.
#[derive(Default)]
pub struct Tally {
    counts: Vec<(FarAddress, [u64; 2])>,
    /// The index into `counts` for each address.
    indices: FarMap<usize>,
}

impl Tally {
    pub fn add(&mut self, address: FarAddress, cycles: u64) {
        let index = *self.indices.slot(address).get_or_insert_with(|| {
            self.counts.push((address, [0; 2]));
            self.counts.len() - 1
        });
        let [runs, total] = &mut self.counts[index].1;
        (*runs, *total) = (*runs + 1, *total + cycles);
    }
}

/// Where the time has gone, from [`Machine::profile`](crate::Machine::profile). It prints as a
/// table of the lines that ran, the costliest first.
///
/// ```
/// asm6809::asm6809! {
///     mod demo {
///         r#"
///         delay   ldb #10
///         again   decb
///                 bne again
///                 rts
///         unused  rts
///         table   fcb 1,2,3
///         "#,
///     }
/// }
///
/// let mut machine = asm6809::Machine::new();
/// machine.load(&demo::PROGRAM);
/// machine.start_profile();
/// machine.call(demo::sym::delay)?;
///
/// let profile = machine.profile().unwrap();
/// let counts = Vec::from_iter(profile.lines().map(|line| (line.runs(), line.cycles())));
/// assert_eq!(counts, [(1, 2), (10, 20), (10, 30), (1, 5), (0, 0)]);
/// assert!(profile.to_string().lines().nth(1).unwrap().ends_with("bne again"));
/// # Ok::<(), asm6809::Fault>(())
/// ```
///
/// It counts instructions. Waits, stubs and the entry into an interrupt are not in it.
#[derive(Clone, Debug)]
pub struct Profile {
    lines: Vec<ProfiledLine>,
    /// The runs and cycles of code that has no source.
    elsewhere: [u64; 2],
}

/// A line of a [`Profile`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProfiledLine {
    file: String,
    number: u32,
    text: String,
    runs: u64,
    cycles: u64,
}

impl ProfiledLine {
    /// The file: for inline source, the Rust file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line's number in that file, counted from 1.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// The statement, with the arguments of any macro put in.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How often it has run.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The cycles that all the runs of this line took.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }
}

impl Profile {
    pub(super) fn new(tally: &Tally, debug_info: &DebugInfo) -> Self {
        let (table, mut elsewhere) = (debug_info.lines(), [0; 2]);
        let mut counts = vec![[0; 2]; table.entries.len()];
        for &(address, [runs, cycles]) in &tally.counts {
            match debug_info.owner(address) {
                // A line may be several instructions, which each run once when the line does.
                Some(index) => {
                    counts[index] = [counts[index][0].max(runs), counts[index][1] + cycles]
                }
                None => elsewhere = [elsewhere[0] + runs, elsewhere[1] + cycles],
            }
        }
        let mut merged: BTreeMap<(&str, u32, &str), [u64; 2]> = BTreeMap::new();
        for (entry, [runs, cycles]) in table.entries.iter().zip(counts) {
            if entry.extent.role.is_code() || runs > 0 {
                let key = (&*table.files[entry.file], entry.number, table.text_of(entry));
                let sums = merged.entry(key).or_default();
                *sums = [sums[0] + runs, sums[1] + cycles];
            }
        }
        let lines = merged.into_iter().map(|((file, number, text), [runs, cycles])| ProfiledLine {
            file: file.to_owned(),
            number,
            text: text.to_owned(),
            runs,
            cycles,
        });
        Self { lines: lines.collect(), elsewhere }
    }

    /// Every line of code, run or not, in order of file and line. Data is left out, unless it ran.
    pub fn lines(&self) -> impl Iterator<Item = &ProfiledLine> {
        self.lines.iter()
    }

    /// The runs of each line as an LCOV file, for `genhtml` and other viewers of coverage.
    ///
    /// A viewer needs the source, so each file gets its whole path. It is looked for in the current
    /// folder and in `CARGO_MANIFEST_DIR`, in the folders above them, and in `OUT_DIR`. Text that
    /// was given to `Build::source` is in no file, and is left out.
    pub fn lcov(&self) -> String {
        let mut text = String::new();
        let files = self.lines.chunk_by(|one, other| one.file == other.file);
        for lines in files {
            let name = &lines[0].file;
            let path = match portable::locate(name) {
                Some(path) => path,
                // Text that is in no file has a name like `<source 1>`.
                None if name.starts_with('<') && name.ends_with('>') => continue,
                None => PathBuf::from(name),
            };
            let _ = writeln!(text, "TN:\nSF:{}", path.display());
            let (mut all, mut hit) = (0, 0);
            for line in lines.chunk_by(|one, other| one.number == other.number) {
                let runs: u64 = line.iter().map(ProfiledLine::runs).sum();
                let _ = writeln!(text, "DA:{},{runs}", line[0].number);
                (all, hit) = (all + 1, hit + usize::from(runs > 0));
            }
            let _ = writeln!(text, "LF:{all}\nLH:{hit}\nend_of_record");
        }
        text
    }
}

impl Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = |it: &ProfiledLine| {
            std::format!("{}:{}  {}", it.file, it.number, it.text.replace('\t', " "))
        };
        let mut rows =
            Vec::from_iter(self.lines.iter().map(|it| ([it.runs, it.cycles], source(it))));
        rows.push((self.elsewhere, "(code with no source)".to_owned()));
        rows.retain(|([runs, _], _)| *runs > 0);
        rows.sort_by_key(|([_, cycles], _)| Reverse(*cycles));
        let total: u64 = rows.iter().map(|([_, cycles], _)| cycles).sum();
        write!(f, "{:>12} {:>6} {:>10}  line", "cycles", "share", "runs")?;
        for ([runs, cycles], source) in rows {
            let share = 100.0 * cycles as f64 / total as f64;
            write!(f, "\n{cycles:>12} {share:>5.1}% {runs:>10}  {source}")?;
        }
        Ok(())
    }
}
