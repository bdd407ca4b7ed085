//! Statements whose size does not depend on the symbols that they use.
//!
//! The build script includes this file too, so it uses nothing else from the crate.

use fastrand::Rng;

/// A statement that uses some of `symbols`, whose values may be any address.
pub fn statement(rng: &mut Rng, symbols: &[String]) -> String {
    let [a, b] = [(); 2].map(|()| &symbols[rng.usize(..symbols.len())]);
    let n = rng.u8(1..);
    match rng.u8(..16) {
        0 => format!("lda >{a}"),
        1 => format!("sty >{a}+{n}"),
        2 => format!("ldx #{a}-{b}"),
        3 => format!("leax >{a},pcr"),
        4 => format!("ldd [>{a},u]"),
        5 => format!("jmp [{a}]"),
        6 => format!("lbsr {a}"),
        7 => format!("lbne {a}+{n}"),
        8 => format!("inc <{a}"),
        9 => format!("fdb {a},({a}+{b})/2"),
        10 => format!("fcb {a}/256,{b}&$FF"),
        11 => format!("fdb ({a}*{n})&$FFFF,{a}%{n}"),
        12 => format!("fdb ({a}^{b})|{n},-{a}"),
        13 => format!("ldb #({a}>{b})+({a}!={b})"),
        14 => format!("fill {n},{}", n % 40 + 1),
        _ => "rts".to_owned(),
    }
}
