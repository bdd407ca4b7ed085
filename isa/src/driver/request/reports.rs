//! The listing, the map and the symbol dump of a product.

use super::Product;
use crate::asm::Assembled;
use crate::asm::report::{ListingStyle, Locals, dump_line};

impl Product {
    /// The listing of each unit, perhaps with its symbols. The request must have asked for a
    /// listing.
    pub fn listing(&mut self, style: ListingStyle, symbols: Option<Locals>) -> Vec<u8> {
        let mut text = Vec::new();
        for record in &mut self.history.records {
            text.append(&mut record.listing(style));
            if let Some(locals) = symbols {
                text.append(&mut record.symbol_table(locals));
            }
        }
        text
    }

    /// The linker's map, or without a link the assembler's.
    pub fn map(&mut self) -> Vec<u8> {
        match &self.history.link_map {
            Some(map) => map.clone().into_bytes(),
            None => self
                .history
                .records
                .iter_mut()
                .flat_map(|it| it.map(self.name.as_bytes()))
                .collect(),
        }
    }

    /// The global symbols as source. After a link, they are the exports and the script's symbols.
    pub fn symbol_dump(&mut self) -> Vec<u8> {
        let (Some(_), Assembled::Image(image)) = (&self.history.link_map, &self.assembled) else {
            return self.history.records.iter_mut().flat_map(|it| it.symbol_dump()).collect();
        };
        let mut symbols = Vec::from_iter(&image.symbols);
        symbols.sort_by_cached_key(|it| it.name.as_bytes().to_ascii_lowercase());
        symbols
            .iter()
            .flat_map(|it| dump_line(it.name.as_bytes(), "EQU", it.value.known()))
            .collect()
    }
}
