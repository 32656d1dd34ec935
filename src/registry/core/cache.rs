//! Keeping results that are costly to make.

use quick_cache::Weighter;
use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

/// A cache that threads share, which drops the least useful values when it is full.
///
/// It locks for each key. Threads that want the same value wait for the one that makes it, and
/// threads that want other values do not wait at all.
pub struct Cache<K, V>(quick_cache::sync::Cache<K, V, Weigh<K, V>>);

/// The function that gives the size of a cache's entry, which counts against the cache's capacity.
#[derive(Clone)]
struct Weigh<K, V>(fn(&K, &V) -> usize);

impl<K, V> Weighter<K, V> for Weigh<K, V> {
    fn weight(&self, key: &K, value: &V) -> u64 {
        (self.0)(key, value) as u64
    }
}

impl<K: Eq + Hash + Clone, V: Clone> Cache<K, V> {
    /// Makes a cache with room for a number of entries.
    pub fn of_entries(entries: usize) -> Self {
        Self::of_size(entries, entries, |_, _| 1)
    }

    /// Makes a cache in which the entries' sizes, as `size` measures them, add up to at most
    /// `room`.
    ///
    /// The cache is split into shards of equal capacity, about one shard for every 32 of the
    /// `expected_entries`. An entry that is too large for one shard is not kept.
    pub fn of_size(room: usize, expected_entries: usize, size: fn(&K, &V) -> usize) -> Self {
        Self(quick_cache::sync::Cache::with_weighter(expected_entries, room as u64, Weigh(size)))
    }

    /// Returns the cached value of a key. If there is none, calls `make` and caches what it
    /// returns, unless that is an error.
    pub fn get_or_make<E>(&self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        self.0.get_or_insert_with(key, make)
    }

    /// Like [`Self::get_or_make`], but empties the cache before it makes a missing value. Use this
    /// where only the newest value matters. Otherwise the cache might keep an old value that was
    /// used often, and evict the new one.
    pub fn get_or_replace<E>(&self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        self.get_or_make(key, || {
            self.0.retain(|_, _| false);
            make()
        })
    }

    pub fn get(&self, key: &K) -> Option<V> {
        self.0.get(key)
    }

    pub fn insert(&self, key: K, value: V) {
        self.0.insert(key, value);
    }
}

/// A result that stays valid until a vocabulary changes. To cache the results of a type, implement
/// this trait for the type, and get its cache from
/// [`RegistrySnapshot::cache`](super::RegistrySnapshot::cache).
pub trait Cached: Send + Sync + 'static {
    /// The key under which each result is cached.
    type Key: Eq + Hash + Clone + Send + Sync;

    /// Makes the empty cache. Its size decides how many results are kept.
    fn new_cache() -> Cache<Self::Key, Arc<Self>>;
}

/// One cache for each [`Cached`] type that has been asked for.
#[derive(Default)]
pub struct Caches(Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>);

impl Caches {
    pub fn of<T: Cached>(&self) -> Arc<Cache<T::Key, Arc<T>>> {
        let mut caches = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = caches.get(&TypeId::of::<T>()).cloned();
        if let Some(cache) = known.and_then(|cache| cache.downcast().ok()) {
            return cache;
        }
        let cache = Arc::new(T::new_cache());
        caches.insert(TypeId::of::<T>(), cache.clone());
        cache
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc;
    use std::time::Duration;

    #[test]
    fn a_value_that_is_being_made_holds_up_only_its_own_key() {
        let cache = &Cache::<&str, u8>::of_entries(4);
        let (started, has_started) = mpsc::channel();
        let (other_is_made, wait_for_other) = mpsc::channel();
        std::thread::scope(|threads| {
            let slow = threads.spawn(move || {
                cache.get_or_make(&"slow", || {
                    started.send(()).unwrap();
                    wait_for_other.recv_timeout(Duration::from_secs(60)).map(|()| 1)
                })
            });
            has_started.recv().unwrap();
            let same = threads.spawn(|| cache.get_or_make(&"slow", || Err("it is made twice")));
            assert_eq!(cache.get_or_make(&"other", || Ok::<_, ()>(2)), Ok(2));
            other_is_made.send(()).unwrap();
            assert_eq!(slow.join().unwrap(), Ok(1));
            assert_eq!(same.join().unwrap(), Ok(1));
        });
    }

    #[test]
    fn an_error_is_not_kept() {
        let cache = Cache::<&str, u8>::of_entries(4);
        assert_eq!(cache.get_or_make(&"key", || Err("failed")), Err("failed"));
        assert_eq!(cache.get_or_make(&"key", || Ok::<_, ()>(1)), Ok(1));
    }

    #[test]
    fn a_replacement_is_kept_however_often_the_last_value_was_used() {
        let cache = Cache::<u8, u8>::of_entries(1);
        for key in 0..5 {
            assert_eq!(cache.get_or_replace(&key, || Ok::<_, ()>(key)), Ok(key));
            for _ in 0..5 {
                assert_eq!(cache.get(&key), Some(key));
            }
            assert_eq!(cache.get(&key.wrapping_sub(1)), None);
        }
    }

    #[test]
    fn a_small_cache_that_is_full_of_much_used_values_keeps_a_new_one() {
        let cache = Cache::<u8, u8>::of_entries(6);
        for key in 0..30 {
            assert_eq!(cache.get_or_make(&key, || Ok::<_, ()>(key)), Ok(key));
            for _ in 0..5 {
                assert_eq!(cache.get(&key), Some(key));
            }
        }
    }
}
