//! A table whose keys can be given back and used again.

use std::ops::{Index, IndexMut};

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};

/// A key that has been given back stays in bounds, and stands for a vacant value until it is used again.
#[derive(Clone, Debug)]
pub struct Slab<K: EntityRef, V> {
    items: PrimaryMap<K, V>,
    /// The lowest is last.
    free: Vec<K>,
}

impl<K: EntityRef, V> Default for Slab<K, V> {
    fn default() -> Self {
        Slab { items: PrimaryMap::new(), free: Vec::new() }
    }
}

impl<K: EntityRef, V> Slab<K, V> {
    pub fn insert(&mut self, value: V) -> K {
        let Some(key) = self.free.pop() else { return self.items.push(value) };
        self.items[key] = value;
        key
    }

    /// Every key is below this number.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Adds vacant values until a key is in bounds.
    pub fn grow_to(&mut self, key: K, vacant: impl Fn() -> V) {
        while !self.items.is_valid(key) {
            self.items.push(vacant());
        }
    }

    /// The keys in use, lowest first.
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = K> {
        self.items
            .keys()
            .filter(|key| self.free.binary_search_by(|free| key.index().cmp(&free.index())).is_err())
    }

    /// Gives back every key that is not live.
    pub fn sweep(&mut self, live: &EntitySet<K>, vacant: impl Fn() -> V) {
        self.free = self.items.keys().rev().filter(|&key| !live.contains(key)).collect();
        self.free.iter().for_each(|&key| self.items[key] = vacant());
    }
}

impl<K: EntityRef, V> Index<K> for Slab<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.items[key]
    }
}

impl<K: EntityRef, V> IndexMut<K> for Slab<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.items[key]
    }
}
