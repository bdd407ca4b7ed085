//! The tables that the 6809 draws from.

use std::f64::consts::PI;

/// Half the width of the ground, in pixels.
pub const RADIUS: u32 = 96;

/// The 6809 has no square root, so it looks a height up by the square of the distance from the
/// middle, divided by this.
const STEP: usize = 16;

/// The table of heights for a surface. `shape` takes a distance, which is 1 at the edge, and gives
/// a height in pixels.
pub fn heights(shape: fn(f64) -> f64) -> Vec<u8> {
    let distance = |square: u32| f64::from(square).sqrt() / f64::from(RADIUS);
    let squares = (0..=2 * RADIUS * RADIUS).step_by(STEP);
    squares.map(|square| shape(distance(square)).round() as i8 as u8).collect()
}

pub fn ripple(distance: f64) -> f64 {
    let waves = 26.0 * (5.0 * PI * distance).cos() * bell(distance / 0.72);
    waves + 62.0 * bell(distance / 0.26)
}

pub fn crater(distance: f64) -> f64 {
    52.0 * bell((distance - 0.56) / 0.17) + 78.0 * bell(distance / 0.15)
}

pub fn terraces(distance: f64) -> f64 {
    let step = |edge: f64| 23.0 / (1.0 + (45.0 * (distance - edge)).exp());
    [0.2, 0.42, 0.64, 0.86].map(step).iter().sum()
}

fn bell(x: f64) -> f64 {
    (-x * x).exp()
}

/// The bitmap of the banner, with ten bytes for each row of the screen. Each dot here is two pixels
/// square.
pub fn banner() -> Vec<u8> {
    const DOTS: [&[u8; 40]; 7] = [
        b"                  ###   ###   ###   ### ",
        b"                 #     #   # #   # #   #",
        b" ##   ### ## #   #     #   # #  ## #   #",
        b"   # #    # # #  ####   ###  # # #  ####",
        b" ###  ##  # # #  #   # #   # ##  #     #",
        b"#  #    # # # #  #   # #   # #   #     #",
        b" ### ###  # # #   ###   ###   ###   ### ",
    ];
    let byte =
        |dots: &[u8]| dots.iter().fold(0, |byte, &dot| byte << 2 | (3 * u8::from(dot == b'#')));
    DOTS.iter().flat_map(|row| [row; 2]).flat_map(|row| row.chunks(4).map(byte)).collect()
}
