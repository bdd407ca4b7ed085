//! The rows of the generated tables, which the engine writes and `asm6809::Program` reads.
//!
//! A row is its fields in order, each high byte first.

rows! {
    /// A run of the program's bytes: its address, and its range in the table of bytes.
    struct SegmentRow {
        address: u16,
        start: u32,
        end: u32,
    }

    /// A stretch of memory.
    struct SpanRow {
        address: u16,
        length: u32,
    }

    /// A bank: the address of its window, and its range in the output.
    struct BankRow {
        number: u16,
        address: u16,
        start: u32,
        end: u32,
        is_mapped_at_start: u8,
    }

    /// A symbol, with the range of its name in the text of all names.
    struct SymbolRow {
        value: i32,
        /// The bank, as [`bank_field`] gives it.
        bank: u16,
        name_start: u32,
        name_end: u32,
    }

    /// A source line, with the range of its statement in the text of all lines.
    struct LineRow {
        /// The bank, as [`bank_field`] gives it.
        bank: u16,
        address: u16,
        length: u32,
        file_index: u32,
        number: u32,
        text_start: u32,
        text_end: u32,
        /// What the line's bytes are for, as the engine's `Role` packs it.
        role: u32,
    }

    /// A line under PHASE.
    struct PhasedRow {
        runs_at: i32,
        line: LineRow,
    }
}

/// The number of a bank as a row holds it. Zero stands for no bank.
pub const fn bank_field(number: Option<u16>) -> u16 {
    match number {
        Some(number) => number + 1,
        None => 0,
    }
}

/// The inverse of [`bank_field`].
pub const fn bank_number(field: u16) -> Option<u16> {
    field.checked_sub(1)
}
