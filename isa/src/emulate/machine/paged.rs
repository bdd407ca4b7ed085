//! A sparse map from the 65,536 addresses to values, as a two-level page table.

const PAGE: usize = 0x100;
const PAGES: usize = 0x1_0000 / PAGE;

type Page<T> = [Option<T>; PAGE];
type Pages<T> = [Option<Box<Page<T>>>; PAGES];

/// The table of pages is made when it is first needed, and so is each page, so that a new machine
/// is cheap.
#[derive(Clone)]
pub struct Paged<T: Copy>(Option<Box<Pages<T>>>);

impl<T: Copy> Default for Paged<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Copy> Paged<T> {
    /// Returns a reference to the `Option`, which saves the inner loop a call of `as_ref`.
    #[inline(always)]
    pub fn get(&self, address: u16) -> &Option<T> {
        let Some(pages) = &self.0 else { return &None };
        match &pages[address as usize / PAGE] {
            Some(page) => &page[address as usize % PAGE],
            None => &None,
        }
    }

    #[inline]
    pub fn slot(&mut self, address: u16) -> &mut Option<T> {
        let pages = self.0.get_or_insert_with(|| Box::new([const { None }; PAGES]));
        let page = pages[address as usize / PAGE].get_or_insert_with(|| Box::new([None; PAGE]));
        &mut page[address as usize % PAGE]
    }

    pub fn retain(&mut self, keeps: impl Fn(u16) -> bool) {
        let Some(pages) = &mut self.0 else { return };
        for (high, page) in pages.iter_mut().enumerate() {
            let Some(page) = page else { continue };
            for (low, slot) in page.iter_mut().enumerate() {
                if slot.is_some() && !keeps((high * PAGE + low) as u16) {
                    *slot = None;
                }
            }
        }
    }
}

pub type AddressSet = Paged<()>;

impl AddressSet {
    #[inline]
    pub fn contains(&self, address: u16) -> bool {
        self.get(address).is_some()
    }

    /// Adds an address, and returns whether it is new.
    pub fn insert(&mut self, address: u16) -> bool {
        self.slot(address).replace(()).is_none()
    }
}
