//! What another macro passes on serves wherever its tokens would.

#![allow(clippy::all, reason = "the expressions are odd on purpose")]

use asm6809::asm6809;

struct Pair<const X: u8, const Y: u8>;

impl<const X: u8, const Y: u8> Pair<X, Y> {
    const SUM: u8 = X + Y;
}

const fn same<const N: i8>() -> i8 {
    N
}

/// Compares the constant with what rustc makes of the same tokens outside our macro.
macro_rules! assert_same {
    ($($expression:tt)*) => {
        assert_eq!(asm6809!("fcb X,Y", const X = $($expression)*, const Y = 7), [($($expression)*) as u8, 7])
    };
}

#[test]
fn a_comma_ends_a_constant_only_where_rust_ends_the_expression() {
    assert_same!(1 << <Pair<1, 2>>::SUM);
    assert_same!(Pair::<1, 2>::SUM + (Pair::<3, 4>::SUM < 8) as u8);
    assert_same!(size_of::<fn(u8, u8) -> Result<u8, u16>>());
    assert_same!(if let Some::<Result<u8, u8>>(_) = None { 1 } else { 2 });
    assert_same!(match 3 {
        1..=2 => 0,
        n => n * 2,
    });
}

#[test]
fn a_fragment_in_a_constant_means_what_it_does_to_rustc() {
    macro_rules! with {
        ($n:literal, $sum:expr, $range:expr, $cast:expr, $let:stmt, $v:ident, $ty:ty, $path:path,
         $pattern:pat, $block:block, $item:item, $label:lifetime) => {
            assert_same!(same::<$n>());
            assert_same!($n.abs());
            assert_same!(if let $n..=0 = -1 { 1 } else { 2 });
            assert_same!($sum * 2);
            assert_same!(-$sum);
            assert_same!([$sum * 2, 0][0] + same::<{ $sum * 2 }>());
            assert_same!($range.end);
            assert_same!($cast << 1);
            assert_same!({ $let $v });
            assert_same!({ $let $item $v + INNER });
            assert_same!(<$ty>::SUM + size_of::<$ty>() as u8);
            assert_same!($path - 1);
            assert_same!(if let $pattern = 2 { 1 } else { 2 });
            assert_same!($block * 2);
            assert_same!($label: { break $label 3 });
        };
    }
    with!(-2i8, 1 + 2, 1u8..3, 3 as u8, let v = 4, v, Pair<1, 2>, u8::MAX,
          1 | 2, { 1 + 2 }, const INNER: u8 = 1;, 'a);
}

#[test]
fn a_range_serves_wherever_a_test_takes_one() {
    macro_rules! program {
        ($counts:expr, $screen:expr, $rom:expr, $port:pat, $steps:expr, $low:expr) => {
            asm6809! {
                "org $8000", "go: sta $401", "ldb $FF00", "rts",
                deny = "warnings",
                setup { rom $rom; device $port; }
                test tried {
                    a = any($counts);
                    bytes[$screen] = [0; 4];
                    call go;
                    assert writes_only($screen) && !keeps(bytes[$screen]) && a >= 1 && a <= 32;
                    let mut sum = 0;
                    for n in $counts { sum += n; }
                    for n in $counts.step_by(16) { sum += n; }
                    for n in $steps { sum += n; }
                    for n in $low..$low * 2 { sum += n; }
                    assert sum == 528 + 18 + 4 + 12;
                }
                proof proved { a = any($counts); call go; assert byte[0x401] != 0; }
            }
        };
    }
    let bytes = program!(
        1..=32,
        0x400..0x404,
        0x8000..0x8000 + 7,
        0xFF00..=0xFF01,
        (0..8).step_by(4),
        1 + 2
    );
    assert_eq!(bytes.len(), 7);
}

#[test]
fn places_values_and_statements_serve_in_a_test() {
    macro_rules! program {
        ($place:expr, $bytes:expr, $list:expr, $input:expr, $masked:expr, $ty:ty, $n:literal,
         $name:pat, $v:ident, $claim:path, $holds:expr, $text:expr, $call:stmt, $($statement:stmt),*) => {
            asm6809! {
                "go: rts",
                test t {
                    $place = 3; $place += $n; assert $place == 1 && $n.abs() == 2;
                    $bytes = $list; assert $bytes == $list;
                    $bytes = $masked; assert byte[0x500] < 16;
                    let $name = $input as $ty; $v += 128; assert $v >= 0 && $v < 256, $text;
                    call go; assert $claim($place); assert $holds;
                    $($statement)*
                    assert y == 1;
                    $call;
                    $($statement;)*
                }
            }
        };
    }
    let bytes = program!(
        byte[0x400], bytes[0x500..0x502], [1, 2], any(), any() & 15, i8, -2,
        mut v, v, keeps, !(1 > 2), concat!("a", "b"), assert(x) == 12,
        let k = 1 < 2 && 2 < 3, x = 2 + 1, x *= 2 + 2, if k { y = 1; }
    );
    assert_eq!(bytes, [0x39]);
}

#[test]
fn a_module_and_whole_arguments_may_be_fragments() {
    macro_rules! module {
        (#[$doc:meta] $vis:vis $name:ident $body:block) => {
            asm6809! { #[$doc] $vis mod $name $body }
        };
    }
    module!(#[doc = "One instruction."] pub(crate) code { "rts" });
    assert_eq!(code::BYTES, [0x39]);

    macro_rules! arguments {
        ($($argument:expr),*) => { asm6809!($($argument),*) };
    }
    assert_eq!(
        arguments!("fdb *", size = 1 + 2, origin = code::END + 1, fill = !0u8),
        [0, 2, 0xFF]
    );
}

#[test]
fn a_fragment_that_is_no_plain_expression_keeps_its_grouping() {
    macro_rules! with {
        ($sum:expr, $bytes:expr, $bounds:ty, $generic:ty) => {
            assert_same!($sum * 2);
            assert_same!($bytes[0]);
            assert_same!(size_of::<&$bounds>() + size_of::<$generic>());
        };
    }
    macro_rules! outer {
        ($let:stmt, $v:ident) => { with!({ $let $v } + 1, *b"a", dyn Send + Sync, Option<u8>) };
    }
    outer!(let v = 1, v);
}
