//! A value for some of the 65,536 addresses.

const PAGE: usize = 0x100;
const PAGES: usize = 0x1_0000 / PAGE;

type Page<T> = [Option<T>; PAGE];

/// A page is made when it is first needed, so that a new machine is cheap.
#[derive(Clone)]
pub struct Paged<T: Copy>([Option<Box<Page<T>>>; PAGES]);

impl<T: Copy> Default for Paged<T> {
    fn default() -> Self {
        Self([const { None }; PAGES])
    }
}

impl<T: Copy> Paged<T> {
    /// The slot itself, since `as_ref` is a call where the macros run unoptimised.
    #[inline(always)]
    pub fn get(&self, address: u16) -> &Option<T> {
        match &self.0[address as usize / PAGE] {
            Some(page) => &page[address as usize % PAGE],
            None => &None,
        }
    }

    pub fn slot(&mut self, address: u16) -> &mut Option<T> {
        let page = &mut self.0[address as usize / PAGE];
        &mut page.get_or_insert_with(|| Box::new([None; PAGE]))[address as usize % PAGE]
    }
}

pub type AddressSet = Paged<()>;

impl AddressSet {
    pub fn contains(&self, address: u16) -> bool {
        self.get(address).is_some()
    }

    /// Whether it is new.
    pub fn insert(&mut self, address: u16) -> bool {
        self.slot(address).replace(()).is_none()
    }
}
