//! The command line against LWASM, and against itself on ten times the input.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use asm6809::{Build, Format};
use asm6809_tests::equivalence::difference;
use asm6809_tests::tools::{Tools, words};

use crate::measure::{medians, milliseconds, usage};
use crate::{Bench, Fallible, workload};

pub struct Job {
    pub name: String,
    pub folder: PathBuf,
    pub commands: Vec<Vec<String>>,
}

impl Job {
    pub fn generated(bench: &Bench, name: &str, source: &str, pragma: &str) -> Fallible<Self> {
        let file = format!("{}.asm", source.len());
        fs::write(bench.scratch.join(&file), source)?;
        let commands = vec![words(&format!("lwasm --raw --pragma={pragma} {file}"))];
        Ok(Self { name: format!("{name}, {pragma}"), folder: bench.scratch.clone(), commands })
    }

    /// The last `-o` wins, so the job's own folder is left alone.
    fn command(&self, index: usize, tools: &Tools, bench: &Bench) -> Command {
        let (program, arguments) =
            (tools.words(&self.commands[index][0]), &self.commands[index][1..]);
        let mut command = Command::new(&program[0]);
        command
            .args(&program[1..])
            .args(arguments)
            .arg(format!("-o{}", output(bench, index).display()));
        command.current_dir(&self.folder);
        command
    }

    pub fn time(&self, tools: &Tools, bench: &Bench) -> Fallible<f64> {
        (0..self.commands.len())
            .map(|index| milliseconds(&mut self.command(index, tools, bench)))
            .sum()
    }

    /// Takes away what the last run wrote, and checks it against the first.
    fn check_outputs(&self, first: &mut Vec<Vec<u8>>, bench: &Bench) -> Fallible {
        for (index, command) in self.commands.iter().enumerate() {
            let bytes = fs::read(output(bench, index))?;
            fs::remove_file(output(bench, index))?;
            match first.get(index).map(|first| difference(first, &bytes)) {
                None => first.push(bytes),
                Some(None) => {}
                Some(Some(fault)) => return Err(format!("`{}`: {fault}", command.join(" ")).into()),
            }
        }
        Ok(())
    }

    pub fn compare(&self, bench: &Bench) -> Fallible {
        let sides = Vec::from_iter(
            [&bench.optimised, &bench.unoptimised].into_iter().chain(&bench.reference),
        );
        let mut first = Vec::new();
        let times = medians(sides.len(), |side| {
            let time = self.time(sides[side], bench)?;
            self.check_outputs(&mut first, bench).map(|()| time)
        })?;
        print!("{}: release {:.2} ms, unoptimised {:.2} ms", self.name, times[0], times[1]);
        match times[..] {
            [release, unoptimised, lwasm] => {
                println!(
                    ", LWASM {lwasm:.2} ms; {:.1}x and {:.2}x as fast",
                    lwasm / release,
                    lwasm / unoptimised
                );
            }
            _ => println!(),
        }
        Ok(())
    }

    fn peak_mib(&self, tools: &Tools, bench: &Bench) -> Fallible<f64> {
        Ok(usage(&self.command(0, tools, bench))?.peak_mib)
    }
}

fn output(bench: &Bench, index: usize) -> PathBuf {
    bench.scratch.join(format!("{index}.out"))
}

pub fn generated_jobs(bench: &Bench) -> Fallible<Vec<Job>> {
    Ok(vec![
        Job::generated(bench, "generated ROM", &workload::rom(), "forwardrefmax")?,
        Job::generated(bench, "1,500 lines", &workload::program_of_lines(1500), "noforwardrefmax")?,
    ])
}

pub fn scaling(bench: &Bench) -> Fallible {
    for pragma in ["forwardrefmax", "noforwardrefmax"] {
        let job = |lines| {
            Job::generated(
                bench,
                &format!("{lines} lines"),
                &workload::program_of_lines(lines),
                pragma,
            )
        };
        grow(&[job(20_000)?, job(200_000)?], bench)?;
    }
    if let Some(reference) = &bench.reference {
        let sources = [
            ("commented", workload::program_of_lines(200_000)),
            ("terse", workload::terse_program_of_lines(200_000)),
        ];
        for (style, source) in sources {
            let job =
                Job::generated(bench, &format!("200000 {style} lines"), &source, "forwardrefmax")?;
            let mut first = Vec::new();
            let mut peak = |tools| {
                job.peak_mib(tools, bench)
                    .and_then(|peak| job.check_outputs(&mut first, bench).map(|()| peak))
            };
            let (ours, theirs) = (peak(&bench.optimised)?, peak(reference)?);
            println!(
                "{}: {ours:.1} MiB, LWASM {theirs:.1} MiB; {:.2} of it",
                job.name,
                ours / theirs
            );
        }
    }
    grow(&[link_job(bench, 400)?, link_job(bench, 4000)?], bench)
}

fn grow(jobs: &[Job; 2], bench: &Bench) -> Fallible {
    let times = medians(2, |side| jobs[side].time(&bench.optimised, bench))?;
    let peaks =
        [jobs[0].peak_mib(&bench.optimised, bench)?, jobs[1].peak_mib(&bench.optimised, bench)?];
    println!("{}: {:.1} ms, {:.1} MiB", jobs[0].name, times[0], peaks[0]);
    let (time, memory) = (times[1] / times[0], peaks[1] / peaks[0]);
    println!(
        "{}: {:.1} ms, {:.1} MiB; {time:.1}x the time, {memory:.1}x the memory",
        jobs[1].name, times[1], peaks[1]
    );
    Ok(())
}

fn link_job(bench: &Bench, count: usize) -> Fallible<Job> {
    let mut command = words("lwlink --decb");
    for n in 0..count {
        let object =
            Build::new().source(workload::unit(n, count)).format(Format::Obj).assemble()?;
        command.push(format!("{count}-{n}.o"));
        fs::write(bench.scratch.join(format!("{count}-{n}.o")), object.bytes())?;
    }
    Ok(Job {
        name: format!("a link of {count} objects"),
        folder: bench.scratch.clone(),
        commands: vec![command],
    })
}
