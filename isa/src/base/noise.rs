//! A seeded pseudorandom number generator.

/// Advances `seed` and returns the next number of SplitMix64.
///
/// The generator is written out here because the inputs of users' tests come from it, and they must
/// stay the same in every release.
pub fn next(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}
