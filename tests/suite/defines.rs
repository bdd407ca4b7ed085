//! Arithmetic on literals, in `define` and the other arguments that take a number.

use asm6809::asm6809;

macro_rules! defined {
    ($($value:tt)*) => {
        u32::from_be_bytes(asm6809!("fqb X", cpu = 6309, define X = $($value)*))
    };
}

#[test]
#[allow(clippy::all, reason = "the point is what these expressions come to")]
fn a_define_has_the_value_that_rust_gives_it() {
    macro_rules! assert_same {
        ($($value:expr;)*) => {$(
            assert_eq!(defined!($value), i128::from($value) as u32, stringify!($value));
        )*};
    }
    assert_same! {
        0xFFu8 << 4; !b'a'; !0u16; !(1u8 + 1); -128i8; 0x7Fi8 << 1; -1i8 >> 1; 1 << 4u8; 3 << 9u8;
        (3 << 7) + 1u8; 1u8 | 3 << 7; !0 / 2u16; -7 / 2; -7i64 % 3; 0xFF << 28; (1 << 31) >> 31;
        -1i8 as u16; 0x1234 as u16 as i8; 0xFFFF_FFFF as u32 >> 4; (-1i64 as u64 >> 40) as u32;
        (!0u128 >> 100) as u32; (1u64 << 40 >> 20) as u32; (!0usize % 7) as u8; ('a' as u8) << 4;
        ((!false & true) as u8) << 7 << 1; (-1i8).count_ones(); (-5i8).abs() << 5; 2u8.pow(7) << 1;
        (1 < 2) as u8; (!0u128 >= 1 && 0x80u8 << 1 == 0) as u8; (-1 > 1i8) as u8;
        !3u8.min(2); !3.max(4u8);
    }
}

#[test]
fn arithmetic_that_rust_would_refuse_is_exact() {
    assert_eq!(defined!(0xFFFF_0000 >> 4), 0x0FFF_F000);
    assert_eq!(defined!(200u8 + 100), 300);
    assert_eq!(defined!(1u8 + 256u16), 257);
    assert_eq!(defined!('a' + 1), 98);
    assert_eq!(defined!(2.pow(31)), 0x8000_0000);
    assert_eq!(defined!(true), 1);
}

#[test]
fn the_other_numbers_are_worked_out_alike() {
    let bytes = asm6809!(
        "fdb *", "fcb T",
        origin = !0x0FFFu16,
        const T: [u8; 0x81u8 << 1] = [1, 2],
        size = 0x83u8 << 1,
        fill = !b'a',
    );
    assert_eq!(bytes, [0xF0, 0, 1, 2, !b'a', !b'a']);
}

#[test]
fn an_origin_with_a_cast_to_another_type_is_left_to_rustc() {
    type Byte = u8;
    assert_eq!(asm6809!("fdb *", origin = 0x1234u16 as Byte), [0, 0x34]);
    assert_eq!(
        asm6809!("fdb *", origin = ((6 + 1) as f32 / (1 + 1) as f32 * (1 + 1) as f32) as u16),
        [0, 7]
    );
}
