//! Matching texts to terms, for the Reconciliation Service API.

mod candidates;
mod entities;
pub mod messages;
mod properties;
mod spelling;

pub use entities::Entities;
pub use properties::Property;

use super::{Cache, Registry, RegistrySnapshot};
use crate::date::Date;
use crate::error::Result;
use crate::registry::core::cache::Cached;
use std::sync::Arc;

const MOST_KEPT: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct EntitiesKey {
    vocabulary: Option<String>,
    day: Option<Date>,
}

impl Cached for Entities {
    /// The vocabulary and the day that were asked for.
    type Key = EntitiesKey;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(MOST_KEPT)
    }
}

impl Registry {
    /// Returns the terms that a `vocabulary` had on a `day`, or those of the whole registry if no
    /// vocabulary is given.
    pub fn entities(
        &self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: Option<&str>,
        day: Option<Date>,
    ) -> Result<Arc<Entities>> {
        let mut lists = snapshot.vocabularies().to_vec();
        // The terms are the same on every day between two releases, so they are cached under the
        // date of the last release on or before the day.
        let releases = lists.iter().filter_map(|list| list.until(day).last());
        let newest_by_then = releases.map(|release| release.date).max();
        let last_release = day.map(|day| newest_by_then.unwrap_or(day));
        if let Some(name) = vocabulary {
            let chosen = snapshot.vocabulary(name)?;
            // This call is only a check: it fails if the vocabulary had no release on or before
            // `day`.
            chosen.at(day)?;
            lists = snapshot.lists_in(&chosen, day);
        } else if let Some(oldest) = lists.iter().min_by_key(|list| list.releases[0].date) {
            oldest.at(day)?;
        }
        lists.retain(|list| !list.is_group() && !list.until(day).is_empty());
        let key = EntitiesKey { vocabulary: vocabulary.map(str::to_owned), day: last_release };
        let kept = snapshot.cache::<Entities>();
        kept.get_or_make(&key, || Entities::read(snapshot, lists, key.day).map(Arc::new))
    }
}
