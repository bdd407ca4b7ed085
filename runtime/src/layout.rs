//! Reading the rows of the generated tables, which the engine declares.

/// Takes a field from the front of a table. rustc interprets this for each row that a constant
/// reads, and there a pattern costs far less than a call of `from_be_bytes`.
macro_rules! take {
    ($table:ident, u8) => {{
        let [byte, ref rest @ ..] = *$table else { return None };
        $table = rest;
        byte
    }};
    ($table:ident, u16) => {{
        let [high, low, ref rest @ ..] = *$table else { return None };
        $table = rest;
        (high as u16) << 8 | low as u16
    }};
    ($table:ident, u32) => {{
        let [a, b, c, d, ref rest @ ..] = *$table else { return None };
        $table = rest;
        (a as u32) << 24 | (b as u32) << 16 | (c as u32) << 8 | d as u32
    }};
    ($table:ident, i32) => {
        take!($table, u32) as i32
    };
    ($table:ident, $row:ident) => {{
        let Some((row, rest)) = $row::split_first($table) else { return None };
        $table = rest;
        row
    }};
}

macro_rules! rows {
    ($($(#[$doc:meta])* struct $row:ident { $($(#[$note:meta])* $field:ident: $ty:ident,)* })*) => {$(
        $(#[$doc])*
        // It is packed so that `size_of` gives its size in the table.
        #[derive(Clone, Copy)]
        #[repr(C, packed)]
        #[allow(dead_code, reason = "some fields are only for a `Machine`")]
        pub struct $row {
            $($(#[$note])* pub $field: $ty,)*
        }

        impl $row {
            pub const fn split_first(mut table: &[u8]) -> Option<(Self, &[u8])> {
                Some((Self { $($field: take!(table, $ty),)* }, table))
            }
        }

        impl Row for $row {
            fn first(table: &[u8]) -> Option<Self> {
                Some(Self::split_first(table)?.0)
            }
        }
    )*};
}

asm6809_macros::layout!();

pub trait Row: Sized {
    fn first(table: &[u8]) -> Option<Self>;

    fn all(table: &[u8]) -> impl DoubleEndedIterator<Item = Self> + Clone {
        table.chunks_exact(size_of::<Self>()).filter_map(Self::first)
    }
}
