//! Disks that go back and forth between us and other tools.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use asm6809::Disk;
use fastrand::Rng;

use super::noise;

/// Another tool: the environment variable that names it, and its arguments for each operation.
/// `FILE` stands for a name on the disk `D`.
struct Peer {
    variable: &'static str,
    create: String,
    put: String,
    get: String,
    delete: String,
}

impl Peer {
    fn imgtool(format: &str, options: &str) -> Self {
        Self {
            variable: "IMGTOOL",
            create: format!("create {format} D {options}"),
            put: format!("put {format} D host FILE"),
            get: format!("get {format} D FILE host"),
            delete: format!("del {format} D FILE"),
        }
    }

    fn decb(option: &str) -> Self {
        Self {
            variable: "DECB",
            create: format!("dskini D {option}"),
            put: "copy -1 -b host D,FILE".into(),
            get: "copy -r D,FILE host".into(),
            delete: "kill D,FILE".into(),
        }
    }

    fn run(&self, arguments: &str, file: &str, folder: &Path) {
        let mut command = Command::new(std::env::var_os(self.variable).expect(self.variable));
        let output = command
            .args(arguments.replace("FILE", file).split_whitespace())
            .current_dir(folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{arguments} {file}: {output:?}");
    }

    /// Both tools add and delete files, and then both read them all. Returns how many there are.
    fn exchange(&self, seed: u64) -> usize {
        let (scratch, mut rng, mut model) =
            (tempfile::tempdir().unwrap(), Rng::with_seed(seed), BTreeMap::new());
        let (folder, image, host) =
            (scratch.path(), scratch.path().join("D"), scratch.path().join("host"));
        self.run(&self.create, "", folder);
        for _ in 0..60 {
            let (name, mut disk) = (format!("F{}.DAT", rng.u8(..20)), Disk::open(&image).unwrap());
            let bytes = noise(
                rng.choice([1, 256, 2304, 4608, 20_000]).unwrap()
                    + rng.usize(..2) * rng.usize(..600),
            );
            match (model.remove(&name), rng.bool()) {
                (Some(_), true) => disk.remove(&name).unwrap().save(&image).unwrap(),
                (Some(_), false) => self.run(&self.delete, &name, folder),
                (None, _) if disk.free_bytes() < 40_000 => {}
                (None, is_ours) => {
                    fs::write(&host, &bytes).unwrap();
                    // `decb` writes only to the first 35 tracks.
                    match is_ours || model.values().map(Vec::len).sum::<usize>() > 90_000 {
                        true => disk.add(&name, &bytes).unwrap().save(&image).unwrap(),
                        false => self.run(&self.put, &name, folder),
                    }
                    model.insert(name, bytes);
                }
            }
        }
        let disk = Disk::open(&image).unwrap();
        assert_eq!(disk.files().count(), model.len());
        for (name, bytes) in &model {
            self.run(&self.get, name, folder);
            assert!(
                disk.file(name).unwrap().bytes() == bytes,
                "we misread {name}: {}",
                self.create
            );
            assert!(fs::read(&host).unwrap() == *bytes, "it misreads {name}: {}", self.create);
        }
        model.len()
    }
}

#[test]
#[ignore = "it needs IMGTOOL and DECB"]
fn other_tools_and_we_read_what_either_has_written() {
    let mut peers = Vec::from(["-3", "-4", "-8"].map(Peer::decb));
    for format in ["coco_jvc_rsdos", "coco_vdk_dgndos"] {
        let sizes =
            ["", "--tracks=40", "--tracks=80", "--tracks=40 --heads=2", "--tracks=80 --heads=2"];
        peers.extend(sizes.map(|options| Peer::imgtool(format, options)));
    }
    let files: usize = peers.iter().flat_map(|peer| (0..10).map(|seed| peer.exchange(seed))).sum();
    println!("{files} files on {} disks", 10 * peers.len());
}
