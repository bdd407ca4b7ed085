//! A map from names, in the order of their first use.
//!
//! The order makes every output repeatable. And as only the list is generic, the hash table is
//! compiled once in a user's build, not once for each kind of value.

use std::collections::HashMap;

use crate::name::Name;

pub struct Table<V> {
    indices: HashMap<Name, usize>,
    entries: Vec<(Name, V)>,
}

pub type NameSet = Table<()>;

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self { indices: HashMap::new(), entries: Vec::new() }
    }
}

impl<V> Table<V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn get(&self, name: &[u8]) -> Option<&V> {
        Some(&self.entries[*self.indices.get(name)?].1)
    }

    pub fn get_mut(&mut self, name: &[u8]) -> Option<&mut V> {
        Some(&mut self.entries[*self.indices.get(name)?].1)
    }

    pub fn contains(&self, name: &Name) -> bool {
        self.indices.contains_key(name)
    }

    /// The value under `name`, which is `first` if the name is new.
    pub fn entry(&mut self, name: &Name, first: V) -> &mut V {
        let index = *self.indices.entry(name.clone()).or_insert(self.entries.len());
        if index == self.entries.len() {
            self.entries.push((name.clone(), first));
        }
        &mut self.entries[index].1
    }

    pub fn set(&mut self, name: &Name, value: V) {
        match self.get_mut(name.as_bytes()) {
            Some(old) => *old = value,
            None => _ = self.entry(name, value),
        }
    }

    pub fn iter(&self) -> std::slice::Iter<'_, (Name, V)> {
        self.entries.iter()
    }
}

impl NameSet {
    /// Whether the name is new.
    pub fn insert(&mut self, name: &Name) -> bool {
        let before = self.len();
        self.entry(name, ());
        self.len() > before
    }
}
