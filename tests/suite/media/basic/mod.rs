//! BASIC programs on their way to the machine. `tests/README.md` says where the fixtures are from.

mod dropped;
mod lower_case;
mod pauses;
mod tokens;

use asm6809::{Basic, Tape};

/// The bytes of all the data blocks of a tape.
fn payload(tape: &Tape) -> Vec<u8> {
    let (cas, mut payload) = (tape.to_cas(), Vec::new());
    let mut rest = &cas[..];
    while let Some(sync) = rest.iter().position(|&byte| byte == 0x3C) {
        let (kind, length) = (rest[sync + 1], usize::from(rest[sync + 2]));
        let (data, after) = rest[sync + 3..].split_at(length);
        if kind == 0x01 {
            payload.extend(data);
        }
        rest = &after[1..];
    }
    payload
}

fn tokenised(basic: Basic, text: impl AsRef<[u8]>) -> Vec<u8> {
    payload(Tape::for_basic(basic).add("A.BAS", text).unwrap())
}
