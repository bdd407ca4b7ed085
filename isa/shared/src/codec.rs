//! Reading and writing the rows of a table.

/// A row that can be read from a table.
pub trait Row: Sized {
    /// The row that `table` starts with, if the table is long enough.
    fn first(table: &[u8]) -> Option<Self>;

    fn all(table: &[u8]) -> impl DoubleEndedIterator<Item = Self> + Clone {
        table.chunks_exact(size_of::<Self>()).filter_map(Self::first)
    }
}

/// A row, or a field of one, that can be written to the end of a table.
pub trait Put {
    fn put(&self, table: &mut impl for<'a> Extend<&'a u8>);
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Put for $ty {
            fn put(&self, table: &mut impl for<'a> Extend<&'a u8>) {
                table.extend(self.to_be_bytes().as_slice());
            }
        }
    )*};
}
integers!(u8 u16 u32 i32);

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

/// Declares rows, each with its reader and its writer.
macro_rules! rows {
    ($($(#[$doc:meta])* struct $row:ident { $($(#[$note:meta])* $field:ident: $ty:ident,)* })*) => {$(
        $(#[$doc])*
        // The struct is packed so that `size_of` and `offset_of!` describe its bytes in the table.
        #[derive(Clone, Copy)]
        #[repr(C, packed)]
        pub struct $row {
            $($(#[$note])* pub $field: $ty,)*
        }

        impl $row {
            pub const fn split_first(mut table: &[u8]) -> Option<(Self, &[u8])> {
                Some((Self { $($field: take!(table, $ty),)* }, table))
            }
        }

        impl $crate::Put for $row {
            fn put(&self, table: &mut impl for<'a> Extend<&'a u8>) {
                let Self { $($field),* } = *self;
                $($field.put(table);)*
            }
        }

        impl $crate::Row for $row {
            fn first(table: &[u8]) -> Option<Self> {
                Some(Self::split_first(table)?.0)
            }
        }
    )*};
}
