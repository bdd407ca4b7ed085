//! A tape as sound, in a WAV file.

const SAMPLES_PER_SECOND: u32 = 9600;
/// Half a second. A CoCo waits that long for its motor, and does not listen meanwhile.
const SILENCE: [u8; SAMPLES_PER_SECOND as usize / 2] = [0x80; SAMPLES_PER_SECOND as usize / 2];
/// A cycle of a sine wave for each bit: 1,200 Hz for 0, and 2,400 Hz for 1.
const CYCLES: [&[u8]; 2] =
    [&[0xAE, 0xEF, 0xEF, 0xAE, 0x52, 0x11, 0x11, 0x52], &[0xD5, 0xD5, 0x2B, 0x2B]];

pub fn write(bursts: &[Vec<u8>]) -> Vec<u8> {
    const PCM: u16 = 1;
    let mut samples = SILENCE.to_vec();
    for burst in bursts {
        let bits = burst.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
        bits.for_each(|bit| samples.extend(CYCLES[usize::from(bit)]));
        samples.extend(SILENCE);
    }
    let (channels, bytes_per_sample, bits_per_sample) = (1, 1, 8);
    let format = [
        [PCM, channels].map(u16::to_le_bytes).concat(),
        [SAMPLES_PER_SECOND; 2].map(u32::to_le_bytes).concat(),
        [bytes_per_sample, bits_per_sample].map(u16::to_le_bytes).concat(),
    ];
    let chunks = [b"WAVE".to_vec(), chunk(b"fmt ", &format.concat()), chunk(b"data", &samples)];
    chunk(b"RIFF", &chunks.concat())
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body].concat()
}
