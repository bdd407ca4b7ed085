//! Disks and tapes.

mod basic;
mod capacity;
mod command_line;
mod contents;
mod damage;
mod foreign;
mod identity;
mod names;
mod peers;
mod pinned;

use asm6809::{Disk, Dos};

const SYSTEMS: [Dos; 2] = [Dos::DiskBasic, Dos::DragonDos];
const TRACK: usize = 18 * 256;

fn noise(length: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(length as u64);
    (0..length).map(|_| rng.u8(..)).collect()
}

fn files(disk: &Disk) -> Vec<(&str, &[u8])> {
    disk.files().map(|file| (file.name(), file.bytes())).collect()
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(outcome: Result<T, asm6809::Error>, phrase: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(phrase), "{message}");
}
