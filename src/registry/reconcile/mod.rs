//! Matching texts to terms, for the Reconciliation Service API.

mod candidates;
mod entities;
pub mod messages;
mod properties;
mod spelling;

pub use entities::Entities;
pub use properties::Property;

use super::{Registry, RegistrySnapshot};
use crate::date::Date;
use crate::error::Result;
use crate::store::Generation;
use std::sync::{Arc, Mutex, PoisonError};

const MOST_KEPT: usize = 6;

/// The entities that were last asked for, the newest first, each under its vocabulary and its day.
#[derive(Default)]
pub(super) struct KeptEntities(Mutex<Vec<(EntitiesKey, Arc<Entities>)>>);

#[derive(PartialEq)]
struct EntitiesKey {
    generation: Generation,
    vocabulary: Option<String>,
    day: Option<Date>,
}

impl Registry {
    /// Returns the terms that a vocabulary, or else the whole registry, had on a day.
    pub fn entities(
        &self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: Option<&str>,
        day: Option<Date>,
    ) -> Result<Arc<Entities>> {
        let mut lists = snapshot.vocabularies().to_vec();
        // All the days between two releases share their entities.
        let releases = lists.iter().filter_map(|list| list.until(day).last());
        let last_release = day.and(releases.map(|release| release.date).max().or(day));
        if let Some(name) = vocabulary {
            let chosen = snapshot.vocabulary(name)?;
            lists = chosen.at(day).map(|_| snapshot.lists_in(&chosen, day))?;
        } else if let Some(oldest) = lists.iter().min_by_key(|list| list.releases[0].date) {
            oldest.at(day)?;
        }
        lists.retain(|list| !list.is_group() && !list.until(day).is_empty());
        let key = EntitiesKey {
            generation: snapshot.generation(),
            vocabulary: vocabulary.map(str::to_owned),
            day: last_release,
        };
        // The lock is held during the reading, so that requests which come meanwhile share it.
        let mut kept = self.entities.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.retain(|(known, _)| known.generation == key.generation);
        let entities = match kept.iter().position(|(known, _)| *known == key) {
            Some(at) => kept.remove(at).1,
            None => Arc::new(Entities::read(snapshot, lists, key.day)?),
        };
        kept.insert(0, (key, Arc::clone(&entities)));
        kept.truncate(MOST_KEPT);
        Ok(entities)
    }
}
