//! The cases in `cases/`, whose format `README.md` gives.

use std::fs;
use std::path::Path;

use crate::equivalence::{difference, is_linkable};
use crate::tools::{FileSet, Outcome, Tools, words};

#[derive(Default)]
pub struct Case {
    pub name: String,
    pub commands: Vec<Vec<String>>,
    pub inputs: FileSet,
    pub outputs: FileSet,
    pub fails: bool,
    /// What the errors or warnings must mention.
    pub mentions: Vec<String>,
}

/// Every case of every file, each named `file: title`.
pub fn all() -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let cases = |path: &Path| {
        parse(&path.file_stem().unwrap().to_string_lossy(), &fs::read_to_string(path).unwrap())
    };
    paths.iter().flat_map(|path| cases(path)).collect()
}

fn parse(file: &str, text: &str) -> Vec<Case> {
    let mut blocks: Vec<(&str, &str, String)> = Vec::new();
    for line in text.split_inclusive('\n') {
        match (line.split_at_checked(4), blocks.last_mut()) {
            (Some((mark @ ("=== " | "--- " | ">>> " | "!!! "), title)), _) => {
                blocks.push((mark, title.trim_end(), String::new()));
            }
            (_, Some((.., body))) => body.push_str(line),
            (_, None) => {}
        }
    }
    let mut cases: Vec<Case> = Vec::new();
    for (mark, title, body) in blocks {
        if mark == "=== " {
            let commands =
                body.lines().filter_map(|line| line.strip_prefix("$ ")).map(words).collect();
            cases.push(Case { name: format!("{file}: {title}"), commands, ..Case::default() });
            continue;
        }
        let case = cases.last_mut().expect("a file starts with a case");
        let (name, bytes) = match title.strip_suffix(" (hex)") {
            Some(name) => (name.to_owned(), from_hex(&body)),
            None => (title.to_owned(), body.into_bytes()),
        };
        match mark {
            "--- " => drop(case.inputs.insert(name, bytes)),
            ">>> " => drop(case.outputs.insert(name, bytes)),
            _ => {
                case.fails |= title.starts_with("error");
                case.mentions
                    .extend(words(title).into_iter().skip(usize::from(title.starts_with("error"))));
            }
        }
    }
    cases
}

fn from_hex(text: &str) -> Vec<u8> {
    let digits: Vec<u32> =
        text.split_whitespace().flat_map(str::chars).map(|c| c.to_digit(16).unwrap()).collect();
    digits.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect()
}

impl Case {
    pub fn check(&self, tools: &Tools) -> Result<(), String> {
        if self.outputs.is_empty() && self.mentions.is_empty() && !self.fails {
            return Err("it expects nothing".to_owned());
        }
        let outcome = tools.run(&self.commands, &self.inputs);
        self.check_verdict(&outcome)?;
        self.outputs.keys().try_for_each(|name| self.check_output(name, &outcome))?;
        self.relink(tools).map_err(|fault| format!("from the recorded objects: {fault}"))
    }

    fn check_verdict(&self, outcome: &Outcome) -> Result<(), String> {
        let said = &outcome.stderr;
        let is_unexpected = |name: &&String| *name != "stdout" && !self.outputs.contains_key(*name);
        match outcome.status {
            None | Some(101) => return Err(format!("it crashed or hung: {said}")),
            Some(0) if self.fails => return Err("it succeeded".to_owned()),
            Some(0) => {}
            Some(_) if !self.fails || outcome.commands_run < self.commands.len() => {
                return Err(format!("it failed: {said}"));
            }
            Some(_) => {
                if let Some(name) = outcome.written.keys().find(is_unexpected) {
                    return Err(format!("it failed, yet wrote {name}"));
                }
            }
        }
        match self.mentions.iter().find(|word| !mentions(said, word)) {
            Some(word) => Err(format!("nothing mentions {word}: {said}")),
            None => Ok(()),
        }
    }

    fn check_output(&self, name: &str, outcome: &Outcome) -> Result<(), String> {
        let actual = outcome.written.get(name).ok_or(format!("{name} was not written"))?;
        difference(&self.outputs[name], actual)
            .map_or(Ok(()), |fault| Err(format!("{name}: {fault}")))
    }

    /// Runs the links alone, on the objects and archives that were recorded.
    fn relink(&self, tools: &Tools) -> Result<(), String> {
        let links: Vec<_> =
            self.commands.iter().filter(|words| words[0] == "lwlink").cloned().collect();
        let mut inputs = self.outputs.clone();
        inputs.retain(|_, bytes| is_linkable(bytes));
        if links.is_empty() || inputs.is_empty() || self.fails {
            return Ok(());
        }
        let outcome = tools.run(&links, &self.inputs.clone().into_iter().chain(inputs).collect());
        if outcome.status != Some(0) {
            return Err(outcome.stderr);
        }
        let recorded = |name: &&String| *name != "stdout" && self.outputs.contains_key(*name);
        outcome
            .written
            .keys()
            .filter(recorded)
            .try_for_each(|name| self.check_output(name, &outcome))
    }
}

/// Whether a message mentions `wanted`. A place like `a.asm:3` does not match line 30. Anything
/// else matches in any case.
fn mentions(said: &str, wanted: &str) -> bool {
    match wanted.rsplit_once(':').filter(|(_, line)| line.parse::<u32>().is_ok()) {
        Some(_) => {
            said.split(wanted).skip(1).any(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
        }
        None => said.to_lowercase().contains(&wanted.to_lowercase()),
    }
}
