// The rows of the generated tables. A row is its fields in order, each high byte first.
//
// The `asm6809` crate compiles this text too. Here `rows!` gives each row a writer, and there a
// reader.

rows! {
    /// A run of the program's bytes.
    struct SegmentRow {
        address: u16,
        start: u32,
        end: u32,
    }

    struct SpanRow {
        address: u16,
        length: u32,
    }

    struct BankRow {
        number: u16,
        address: u16,
        start: u32,
        end: u32,
        is_mapped_at_start: u8,
    }

    struct SymbolRow {
        value: i32,
        /// A [`bank_field`].
        bank: u16,
        name_start: u32,
        name_end: u32,
    }

    struct LineRow {
        /// A [`bank_field`].
        bank: u16,
        address: u16,
        length: u32,
        file_index: u32,
        number: u32,
        text_start: u32,
        text_end: u32,
        /// A `Role` of the engine's.
        role: u32,
    }

    /// A line under PHASE.
    struct PhasedRow {
        runs_at: i32,
        line: LineRow,
    }
}

pub const fn bank_field(number: Option<u16>) -> u16 {
    match number {
        Some(number) => number + 1,
        None => 0,
    }
}

#[allow(dead_code, reason = "only a reader needs it")]
pub const fn bank_number(field: u16) -> Option<u16> {
    field.checked_sub(1)
}
