//! What all the tools share: common options, messages, and the delivery of results.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use asm6809_isa::base::diagnostic::{Diagnostic, Diagnostics, Level, Lints, Style};
use asm6809_isa::base::source::HostFiles;
use asm6809_isa::output::save::{Batch, check_distinct};
use lexopt::{Arg, Parser, ValueExt};

use crate::signals;

const COMMON_HELP: &str = "
      --error-format=STYLE    rustc, lwasm, gcc or vs
      --no-warn=NAME,...      Drop the named warnings
      --warn=NAME,...         Turn on warnings that are off by default
      --deny=NAME,...         Make errors of the named warnings; `warnings` is all
  -?, --help                  Show this help
  -V, --version               Show the version
";

/// Why a tool ends early.
pub enum Stop {
    Help,
    Version,
    Usage(String),
    Failed(Diagnostics),
}

pub type OrStop = Result<(), Stop>;

impl Stop {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }
}

impl From<lexopt::Error> for Stop {
    fn from(error: lexopt::Error) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<Diagnostics> for Stop {
    fn from(diagnostics: Diagnostics) -> Self {
        Self::Failed(diagnostics)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Failed(diagnostic.into())
    }
}

/// An option that every tool has.
pub enum Common {
    ErrorFormat,
    Level(Level),
    Debug,
}

impl Common {
    /// Recognises an argument that is none of the tool's own.
    pub fn recognise(argument: Arg<'_>) -> Result<Self, Stop> {
        match argument {
            Arg::Long("error-format") => Ok(Self::ErrorFormat),
            Arg::Long("no-warn") => Ok(Self::Level(Level::Allow)),
            Arg::Long("warn") => Ok(Self::Level(Level::Warn)),
            Arg::Long("deny") => Ok(Self::Level(Level::Deny)),
            Arg::Short('d') | Arg::Long("debug") => Ok(Self::Debug),
            Arg::Short('?' | 'h') | Arg::Long("help" | "usage") => Err(Stop::Help),
            Arg::Short('V') | Arg::Long("version") => Err(Stop::Version),
            other => Err(other.unexpected().into()),
        }
    }
}

pub struct Console {
    style: Style,
    pub levels: Vec<(Level, String)>,
    files: Vec<(PathBuf, Vec<u8>)>,
    printed: Vec<u8>,
}

impl Console {
    pub fn new(aliased: bool) -> Self {
        let style = if aliased { Style::Lwasm } else { Style::Rustc };
        Self { style, levels: Vec::new(), files: Vec::new(), printed: Vec::new() }
    }

    pub fn apply(&mut self, option: Common, parser: &mut Parser) -> OrStop {
        match option {
            Common::ErrorFormat => {
                self.style = match &*parser.value()?.string()?.to_ascii_lowercase() {
                    "rustc" => Style::Rustc,
                    "lwasm" => Style::Lwasm,
                    "gcc" => Style::Gcc,
                    "vs" => Style::VisualStudio,
                    other => {
                        return Err(Stop::usage(format!("there is no error format {other:?}")));
                    }
                }
            }
            Common::Level(level) => {
                let names = parser.value()?.string()?;
                Lints::default().set(level, &names)?;
                self.levels.push((level, names));
            }
            // In LWTOOLS, `--debug` traces the tool itself. It is ignored here, since Makefiles may
            // still pass it.
            Common::Debug => {}
        }
        Ok(())
    }

    pub fn report(&self, diagnostics: &Diagnostics) {
        if diagnostics.iter().len() == 0 {
            return;
        }
        let has_colour = io::stderr().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
        let style =
            if self.style == Style::Rustc && has_colour { Style::RustcColour } else { self.style };
        let text: String = diagnostics.iter().map(|it| it.render(style) + "\n").collect();
        // There is nowhere left to say that this failed.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// The levels that the options have given to the warnings.
    pub fn lints(&self) -> Result<Lints, Diagnostic> {
        let mut lints = Lints::default();
        self.levels.iter().try_for_each(|(level, names)| lints.set(*level, names))?;
        Ok(lints)
    }

    /// Reports warnings of the tool's own, or fails with them if one is denied.
    pub fn warn(&self, warnings: Vec<Diagnostic>) -> OrStop {
        let mut diagnostics = Diagnostics::default();
        diagnostics.warn_all(self.lints()?, warnings);
        self.report(&diagnostics.check()?);
        Ok(())
    }

    /// Queues a file. Nothing is written unless the tool succeeds.
    pub fn write(&mut self, path: impl Into<PathBuf>, bytes: Vec<u8>) {
        self.files.push((path.into(), bytes));
    }

    pub fn print(&mut self, bytes: &[u8]) {
        self.printed.extend_from_slice(bytes);
    }

    /// Queues a report, for which `-` is standard output.
    pub fn write_report(&mut self, path: &OsString, bytes: Vec<u8>) {
        if path == "-" { self.print(&bytes) } else { self.write(path, bytes) }
    }

    /// Refuses to let a queued file replace one that was read, or another that is queued.
    pub fn check_outputs(&self, inputs: &HostFiles) -> OrStop {
        let outputs = self.files.iter().map(|(path, _)| path.as_path());
        Ok(check_distinct(outputs, &inputs.files_read())?)
    }

    /// Writes the queued results. Writing to standard output can fail too, so it comes before any
    /// file is replaced.
    fn deliver(&self) -> Result<(), Diagnostic> {
        let mut batch = Batch::open(&self.files)?;
        if batch.has_streams() || !self.printed.is_empty() {
            signals::deferred(|| batch.rehearse())?;
            write_to_stdout(&self.printed)?;
            batch.write_streams()?;
        }
        signals::deferred(|| batch.stage()?.commit())
    }

    /// Delivers the results of the tool called `name`, or says why there are none.
    pub fn finish(mut self, outcome: OrStop, name: &str, help: &str) -> ExitCode {
        let failure = match outcome {
            Ok(()) => None,
            Err(Stop::Help) => {
                let common = if help.starts_with("COMMAND") { "\n" } else { COMMON_HELP };
                self.print(format!("Usage: {name} {}{common}", help.trim_end()).as_bytes());
                None
            }
            Err(Stop::Version) => {
                let version = env!("CARGO_PKG_VERSION");
                self.print(format!("{name} from asm6809 {version}, for lwtools 4.25\n").as_bytes());
                None
            }
            Err(Stop::Usage(message)) => {
                Some(Diagnostic::error(message).with_help(format!("see `{name} --help`")).into())
            }
            Err(Stop::Failed(diagnostics)) => Some(diagnostics),
        };
        match failure.or_else(|| self.deliver().err().map(Diagnostics::from)) {
            None => ExitCode::SUCCESS,
            Some(diagnostics) => {
                self.report(&diagnostics);
                ExitCode::FAILURE
            }
        }
    }
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no failure.
fn write_to_stdout(bytes: &[u8]) -> Result<(), Diagnostic> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// The value of an option that is an address. `what` names it in the error.
pub fn address(what: &str, text: &str) -> Result<u16, Stop> {
    let digits = ["$", "0x", "0X"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
    u16::from_str_radix(digits.unwrap_or(text), 16).map_err(|_| {
        Stop::usage(format!("the {what} {text:?} is not a hexadecimal address from 0 to FFFF"))
    })
}
