//! Time and memory of whole processes.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::Fallible;

/// Gives what the command wrote to standard error.
pub fn run(command: &mut Command) -> Fallible<String> {
    let output =
        command.stdout(Stdio::null()).output().map_err(|cause| format!("{command:?}: {cause}"))?;
    let said = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() {
        Ok(said)
    } else {
        Err(format!("{command:?} failed:\n{said}").into())
    }
}

pub fn milliseconds(command: &mut Command) -> Fallible<f64> {
    let start = Instant::now();
    run(command)?;
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

/// Measures each side in turn, round after round, and gives their medians.
pub fn medians(
    sides: usize,
    mut measure: impl FnMut(usize) -> Fallible<f64>,
) -> Fallible<Vec<f64>> {
    const ROUNDS: std::ops::RangeInclusive<usize> = 3..=101;
    const ENOUGH: Duration = Duration::from_secs(10);
    let (mut samples, start) = (vec![Vec::new(); sides], Instant::now());
    for round in 0..*ROUNDS.end() {
        if round >= *ROUNDS.start() && start.elapsed() > ENOUGH {
            break;
        }
        for (side, samples) in samples.iter_mut().enumerate() {
            samples.push(measure(side)?);
        }
    }
    samples.iter_mut().for_each(|samples| samples.sort_by(f64::total_cmp));
    Ok(samples.iter().map(|samples| samples[samples.len() / 2]).collect())
}

pub struct Usage {
    pub peak_mib: f64,
    pub cpu_seconds: f64,
    pub stderr: String,
}

/// As GNU `time` reports it.
pub fn usage(command: &Command) -> Fallible<Usage> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M %U %S"]).arg(command.get_program()).args(command.get_args());
    let stderr = run(timed.current_dir(command.get_current_dir().unwrap_or(".".as_ref())))?;
    let fields = stderr.lines().last().unwrap_or_default().split(' ').map(str::parse);
    let [kib, user, system] = fields.collect::<Result<Vec<f64>, _>>()?[..] else {
        return Err(format!("this is not GNU time's report: {stderr}").into());
    };
    Ok(Usage { peak_mib: kib / 1024.0, cpu_seconds: user + system, stderr })
}
