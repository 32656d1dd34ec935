//! The JSON in which a proposal's changes are stored. Its field names are part of the storage
//! format. Each IRI, blank node or literal is written as its [dictionary
//! key](crate::rdf::Dictionary), which is its text with a first character for its kind.

use crate::error::Result;
use crate::model::proposal::PropertyChange;
use crate::rdf::{Dictionary, Graph, Triple, in_text_order};
use crate::registry::RegistrySnapshot;
use crate::sorting::SharedSort;
use crate::store::{Proposal, StoreError};
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StoredPropertyChange<Key> {
    pub term: Key,
    pub subject: Key,
    pub property: Option<Key>,
    pub before: Vec<[Key; 3]>,
    pub after: Vec<[Key; 3]>,
}

pub fn parse(json: &str) -> Result<Vec<StoredPropertyChange<String>>> {
    let damaged = |error| StoreError::Damaged(format!("a proposal: {error}"));
    Ok(serde_json::from_str(json).map_err(damaged)?)
}

/// Writes a proposal's changes as JSON. They are sorted by text and not by id, so the same changes
/// always give the same JSON.
pub fn write(dictionary: &Dictionary, changes: &[PropertyChange]) -> String {
    let statements = |graph: &Graph| {
        in_text_order(dictionary, graph)
            .into_iter()
            .map(|triple| triple.ids().map(|id| dictionary.key(id)))
            .collect()
    };
    let mut stored = Vec::from_iter(changes.iter().map(|change| StoredPropertyChange {
        term: dictionary.key(change.term),
        subject: dictionary.key(change.subject),
        property: change.property.map(|property| dictionary.key(property)),
        before: statements(&change.before),
        after: statements(&change.after),
    }));
    stored.shared_sort_by_key(|change| (change.term, change.subject, change.property));
    serde_json::json!(stored).to_string()
}

/// Reads a proposal's changes. A proposal that has not been stored yet has none.
pub fn of(snapshot: &mut RegistrySnapshot, proposal: &Proposal) -> Result<Vec<PropertyChange>> {
    if proposal.revision == 0 {
        return Ok(Vec::new());
    }
    let json = snapshot.records().proposed_change(proposal.id)?;
    read(snapshot.dictionary_mut(), &json)
}

pub fn read(dictionary: &mut Dictionary, json: &str) -> Result<Vec<PropertyChange>> {
    let stored = parse(json)?;
    let change = |stored: StoredPropertyChange<String>| {
        let mut id = |key: String| dictionary.intern_key(&key);
        let [before, after] = [stored.before, stored.after].map(|statements| {
            statements.into_iter().map(|keys| Triple::from(keys.map(&mut id))).collect()
        });
        PropertyChange {
            term: id(stored.term),
            subject: id(stored.subject),
            property: stored.property.map(id),
            before,
            after,
        }
    };
    Ok(stored.into_iter().map(change).collect())
}
