//! Writing the rows that [`layout`](super::layout) declares.

/// A row, or a field of one.
pub trait Put {
    fn put(&self, table: &mut Vec<u8>);
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Put for $ty {
            fn put(&self, table: &mut Vec<u8>) {
                table.extend_from_slice(&self.to_be_bytes());
            }
        }
    )*};
}
integers!(u8 u16 u32 i32);

macro_rules! rows {
    ($($(#[$doc:meta])* struct $row:ident { $($(#[$note:meta])* $field:ident: $ty:ident,)* })*) => {$(
        $(#[$doc])*
        // It is packed so that `offset_of!` gives the place of a field in the table.
        #[derive(Clone, Copy)]
        #[repr(C, packed)]
        pub struct $row {
            $($(#[$note])* pub $field: $ty,)*
        }

        impl super::rows::Put for $row {
            fn put(&self, table: &mut Vec<u8>) {
                let Self { $($field),* } = *self;
                $($field.put(table);)*
            }
        }
    )*};
}
