//! The link map, as LWLINK writes it, but with the banks.

use std::fmt::Write;

use super::Link;
use super::select::PartOffset;
use crate::base::name::Name;
use crate::program::image::Address;

impl Link<'_> {
    pub fn map(&self) -> String {
        let (symbols, selection) = (&self.symbols, &self.symbols.selection);
        let constants =
            selection.used_constants.iter().map(|&part| (part, Address::absolute(0), 0));
        let placed = symbols.layout.placed.iter().map(|it| (it.part, it.address, it.length));

        let mut map = self.bank_rows();
        let mut entries: Vec<(&Name, &str, Address)> = symbols
            .every_synthetic
            .iter()
            .rev()
            .map(|(name, value)| (name, "<synthetic>", *value))
            .collect();
        for (part, address, length) in constants.chain(placed) {
            let (section, file) = (selection.section(part), &selection.inputs[part.input].name);
            let (name, offset, bank) = (section.name.escaped(), address.offset, in_bank(address));
            let _ = writeln!(
                map,
                "Section: {name} ({file}) load at {offset:04X}, length {length:04X}{bank}"
            );
            entries.extend(section.locals.iter().filter_map(|symbol| {
                let value = symbols.address(PartOffset { part, offset: symbol.offset }).ok()?;
                Some((&symbol.name, file.as_str(), value))
            }));
        }
        entries.sort_by_key(|&(name, file, _)| (name, file));
        for (name, file, value) in entries {
            let (name, bank) = (name.escaped(), in_bank(value));
            let _ = writeln!(map, "Symbol: {name} ({file}) = {:04X}{bank}", value.offset);
        }
        map
    }

    fn bank_rows(&self) -> String {
        let rows = self.image.banks.in_image().map(|(bank, range)| {
            let pieces = self.image.pieces.iter().filter(|it| it.address.bank == Some(bank.id));
            let free = bank.size.saturating_sub(pieces.map(|piece| piece.length).sum());
            let (number, address, size) = (bank.id.number(), bank.address, bank.size);
            format!(
                "Bank: {number:X} at {address:04X}, size {size:04X}, free {free:04X}, \
                 offset {:04X}\n",
                range.start
            )
        });
        rows.collect()
    }
}

fn in_bank(address: Address) -> String {
    address.bank.map(|bank| format!(", bank {:X}", bank.number())).unwrap_or_default()
}
