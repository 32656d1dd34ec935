//! The JSON in which a proposal's changes are stored. Its field names are part of the storage
//! format. Each IRI, blank node or literal is written as its [dictionary
//! key](crate::rdf::Dictionary), which is its text with a first character for its kind.

use crate::confirmation::Confirmation;
use crate::error::Result;
use crate::model::proposal::{Plan, PropertyChange, SeenTerms, Step};
use crate::rdf::{Dictionary, Graph, Id, Iri, Triple, in_text_order};
use crate::registry::RegistrySnapshot;
use crate::sorting::SharedSort;
use crate::store::{Proposal, ProposedJson, StoreError};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StoredPropertyChange<Key> {
    pub term: Key,
    pub subject: Key,
    pub property: Option<Key>,
    pub before: Vec<[Key; 3]>,
    pub after: Vec<[Key; 3]>,
}

/// What a proposal's [`Plan`] has, beyond the changes that it made to the release on which it was saved
/// or published. Those are stored apart, as a list of [`StoredPropertyChange`]s.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredPlan<Key> {
    pub steps: Vec<Step<Iri>>,
    pub seen: Option<SeenTerms<Iri>>,
    /// The plan's own changes, unless they are the same as those that are stored apart.
    pub changes: Option<Vec<StoredPropertyChange<Key>>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<Confirmation>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub implied_claims: Vec<Confirmation>,
}

pub fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    let damaged = |error| StoreError::Damaged(format!("a proposal: {error}"));
    Ok(serde_json::from_str(json).map_err(damaged)?)
}

/// Writes a proposal's `plan`, with `all_changes` that it makes to the newest release.
pub fn write_with_plan(
    dictionary: &Dictionary,
    all_changes: &[PropertyChange],
    plan: &Plan,
) -> ProposedJson {
    let all_changes = in_stored_form(dictionary, all_changes);
    let own_changes = in_stored_form(dictionary, &plan.changes);
    let iri = |id: Id| dictionary.iri(id);
    let stored = StoredPlan {
        steps: plan.steps.iter().map(|step| step.clone().map(iri)).collect(),
        seen: plan.seen.clone().map(|seen| seen.map(iri)),
        changes: Some(own_changes).filter(|own| *own != all_changes),
        claims: plan.claims.clone(),
        implied_claims: plan.implied_claims.clone(),
    };
    ProposedJson {
        change: serde_json::json!(all_changes).to_string(),
        plan: Some(serde_json::json!(stored).to_string()),
    }
}

pub fn write(dictionary: &Dictionary, changes: &[PropertyChange]) -> String {
    serde_json::json!(in_stored_form(dictionary, changes)).to_string()
}

/// The changes are sorted by text and not by id, so the same changes always give the same JSON.
fn in_stored_form<'d>(
    dictionary: &'d Dictionary,
    changes: &[PropertyChange],
) -> Vec<StoredPropertyChange<&'d str>> {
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
    stored
}

/// Reads all that a proposal changed in the release on which it was last saved, or in which it was
/// published.
pub fn of(snapshot: &mut RegistrySnapshot, proposal: &Proposal) -> Result<Vec<PropertyChange>> {
    let json = snapshot.records().proposed_change(proposal.id)?;
    read(snapshot.dictionary_mut(), &json.change)
}

/// Reads a proposal's plan. That of a proposal which has not been stored yet is empty.
pub fn plan_of(snapshot: &mut RegistrySnapshot, proposal: &Proposal) -> Result<Plan> {
    if proposal.revision == 0 {
        return Ok(Plan::default());
    }
    let json = snapshot.records().proposed_change(proposal.id)?;
    let dictionary = snapshot.dictionary_mut();
    let Some(plan) = &json.plan else {
        return Ok(Plan { changes: read(dictionary, &json.change)?, ..Plan::default() });
    };
    let stored: StoredPlan<String> = parse(plan)?;
    let changes = match stored.changes {
        Some(own) => interned(dictionary, own),
        None => read(dictionary, &json.change)?,
    };
    let mut id = |iri: Iri| dictionary.intern_iri(&iri);
    let steps = stored.steps.into_iter().map(|step| step.map(&mut id)).collect();
    Ok(Plan {
        steps,
        changes,
        seen: stored.seen.map(|seen| seen.map(id)),
        claims: stored.claims,
        implied_claims: stored.implied_claims,
    })
}

pub fn read(dictionary: &mut Dictionary, json: &str) -> Result<Vec<PropertyChange>> {
    Ok(interned(dictionary, parse(json)?))
}

fn interned(
    dictionary: &mut Dictionary,
    stored: Vec<StoredPropertyChange<String>>,
) -> Vec<PropertyChange> {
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
    stored.into_iter().map(change).collect()
}
