//! A tape as sound, in a WAV file.

use std::time::Duration;

use super::tape::Burst;

const SAMPLES_PER_SECOND: u32 = 9600;
const LEVEL_OF_SILENCE: u8 = 0x80;
/// Half a second. A CoCo waits that long for its motor, and does not listen meanwhile.
const SILENCE: Duration = Duration::from_millis(500);
/// How late a machine may start its motor, and still find the next leader. The silence and the
/// leader take 1.14 s, of which the wait for the motor and locking on to the leader take 0.71 s.
const SLACK: Duration = Duration::from_millis(300);
/// A cycle of a sine wave for each bit: 1,200 Hz for 0, and 2,400 Hz for 1.
const CYCLES: [&[u8]; 2] =
    [&[0xAE, 0xEF, 0xEF, 0xAE, 0x52, 0x11, 0x11, 0x52], &[0xD5, 0xD5, 0x2B, 0x2B]];

pub fn write(bursts: &[Burst]) -> Vec<u8> {
    const PCM: u16 = 1;
    let (mut samples, mut busy) = (Vec::new(), Duration::ZERO);
    for burst in bursts {
        samples.extend(silence(SILENCE + busy.saturating_sub(SLACK)));
        let bits = burst.bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
        bits.for_each(|bit| samples.extend(CYCLES[usize::from(bit)]));
        busy = burst.busy;
    }
    samples.extend(silence(SILENCE));
    let (channels, bytes_per_sample, bits_per_sample) = (1, 1, 8);
    let format = [
        [PCM, channels].map(u16::to_le_bytes).concat(),
        [SAMPLES_PER_SECOND; 2].map(u32::to_le_bytes).concat(),
        [bytes_per_sample, bits_per_sample].map(u16::to_le_bytes).concat(),
    ];
    let chunks = [b"WAVE".to_vec(), chunk(b"fmt ", &format.concat()), chunk(b"data", &samples)];
    chunk(b"RIFF", &chunks.concat())
}

/// It has an even number of samples, since a chunk of an odd length would need padding.
fn silence(time: Duration) -> impl Iterator<Item = u8> {
    let samples = (time * SAMPLES_PER_SECOND).as_secs().next_multiple_of(2);
    std::iter::repeat_n(LEVEL_OF_SILENCE, samples as usize)
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body].concat()
}
