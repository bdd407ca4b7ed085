//! Seeded chains of casts and operators over every integer type, against Rust's own.

use asm6809_isa::cpu::Cpu;
use fastrand::Rng;

use super::seeds;
use super::statements::{Verdict, parsed, verdict, with_subject};

const INPUTS: [i128; 6] = [-3, -2, -1, 0, 1, 2];
const OPERATORS: [&str; 14] =
    ["+", "-", "*", "/", "%", "&", "|", "^", ">>", "<", "min", "max", "count_ones", "!"];

/// An integer type of Rust. Its values are passed as they are after `as u128`.
struct Type {
    name: &'static str,
    bits: u32,
    cast: fn(u128) -> u128,
    show: fn(u128) -> String,
    /// Gives `None` where Rust would panic.
    apply: fn(&str, u128, u128) -> Option<u128>,
}

macro_rules! types {
    ($($ty:ident)*) => { [$(Type {
        name: stringify!($ty),
        bits: $ty::BITS,
        cast: |value| value as $ty as u128,
        show: |value| format!("({})", value as $ty),
        apply: |operator, left, right| {
            let (left, right) = (left as $ty, right as $ty);
            Some(match operator {
                "+" => left.checked_add(right)?,
                "-" => left.checked_sub(right)?,
                "*" => left.checked_mul(right)?,
                "/" => left.checked_div(right)?,
                "%" => left.checked_rem(right)?,
                "&" => left & right,
                "|" => left | right,
                "^" => left ^ right,
                ">>" => left >> right,
                "<" => (left < right) as $ty,
                "min" => left.min(right),
                "max" => left.max(right),
                "count_ones" => left.count_ones() as $ty,
                _ => !left,
            } as u128)
        },
    }),*] };
}

const TYPES: [Type; 12] = types!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// An expression in `n`, and its value for each of [`INPUTS`].
struct Chain {
    text: String,
    values: [u128; INPUTS.len()],
    ty: &'static Type,
}

impl Chain {
    fn new(rng: &mut Rng, depth: usize) -> Self {
        let ty = &TYPES[rng.usize(..TYPES.len())];
        if depth == 0 {
            let values = INPUTS.map(|it| it as u128);
            return Self { text: "n".to_owned(), values, ty }.cast(ty);
        }
        let left = Self::new(rng, depth - 1).cast(ty);
        let operator = rng.choice(OPERATORS).unwrap();
        let right = match rng.u8(..3) {
            _ if operator == ">>" => Self::literal(rng.u32(..ty.bits).into(), ty),
            0 => Self::new(rng, depth - 1).cast(ty),
            _ => Self::literal(rng.u128(..) >> rng.choice([0, 64, 120, 126]).unwrap(), ty),
        };
        left.combined(operator, &right).unwrap_or(left)
    }

    fn literal(value: u128, ty: &'static Type) -> Self {
        Self { text: (ty.show)(value), values: [(ty.cast)(value); INPUTS.len()], ty }
    }

    fn cast(self, ty: &'static Type) -> Self {
        let text = format!("({} as {})", self.text, ty.name);
        Self { text, values: self.values.map(ty.cast), ty }
    }

    fn combined(&self, operator: &str, right: &Self) -> Option<Self> {
        let mut values = self.values;
        for (value, &right) in values.iter_mut().zip(&right.values) {
            *value = (self.ty.apply)(operator, *value, right)?;
        }
        let text = match operator {
            "!" => format!("(!{})", self.text),
            "count_ones" => format!("{}.count_ones()", self.text),
            "min" | "max" => format!("{}.{operator}({})", self.text, right.text),
            _ => format!("({} {operator} {})", self.text, right.text),
        };
        Some(Self { text, values, ty: self.ty })
    }
}

#[test]
fn a_test_and_a_proof_compute_what_rust_does() {
    with_subject(" rts", Cpu::Mc6809, |subject, _| {
        for seed in seeds(300) {
            let mut rng = Rng::with_seed(seed);
            let Chain { text, values, ty } = Chain::new(&mut rng, 1 + seed as usize % 3);
            let is_input = |index: usize| format!("n == {}", INPUTS[index]);
            let has_value = |index: usize| format!("value == {}", (ty.show)(values[index]));
            let each = |index| format!("if {} {{ assert {}; }}", is_input(index), has_value(index));
            let one = rng.usize(..INPUTS.len());
            let right = String::from_iter((0..INPUTS.len()).map(each));
            let wrong = format!("assert !({} && {});", is_input(one), has_value(one));
            for kind in ["test", "proof"] {
                let outcome = |claims: &str| {
                    let text =
                        format!("{kind} it {{ let n = any(-3..3); let value = {text}; {claims} }}");
                    verdict(subject, &parsed(subject, &text))
                };
                assert!(matches!(outcome(&right), Verdict::Holds(_)), "{kind}: {text} {right}");
                assert!(matches!(outcome(&wrong), Verdict::Fails(_)), "{kind}: {text} {wrong}");
            }
        }
    });
}
