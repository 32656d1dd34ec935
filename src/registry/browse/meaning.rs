//! Tells whether a term has changed in meaning, which is to say in its preferred label, its definition or its parents.
//!
//! Only the texts in the vocabulary's own language count. Neither their white space nor the property that holds them does.

use super::undated;
use crate::date::Date;
use crate::error::Result;
use crate::language::{Fit, distance};
use crate::model::Part;
use crate::model::labels::{TextKind, literals_of};
use crate::rdf::well_known::{BROADER, NARROWER, SUB_CLASS_OF, SUB_PROPERTY_OF};
use crate::rdf::{Dictionary, Graph, Id, OWL, Triple};
use crate::registry::lookup::describe;
use crate::registry::lookup::terms::is_term;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::Settings;
use crate::text::collapse_whitespace;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A value that was added, removed or reworded.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct ValueChange {
    /// The property as a CURIE, and in words.
    pub property: String,
    pub heading: String,
    pub before: Option<String>,
    pub after: Option<String>,
}

/// The values of one part of a meaning, each with the property that gives it.
type Values = BTreeMap<String, Id>;

/// Returns the release in which someone would have seen a term on a `day`. If the term or the vocabulary came later,
/// that is the first release that has it.
pub fn release_seen<'v>(
    snapshot: &mut RegistrySnapshot,
    list: &'v Vocabulary,
    term: Id,
    day: Date,
) -> Result<&'v Release> {
    for release in &list.releases[list.until(Some(day)).len().saturating_sub(1)..] {
        if is_term(snapshot, list, release, term)? {
            return Ok(release);
        }
    }
    Ok(list.newest())
}

/// Returns how a term's meaning in the newest release differs from that in an `earlier` one.
pub fn changes(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    term: Id,
    earlier: &Release,
) -> Result<Vec<ValueChange>> {
    let newest = list.newest();
    let [before, after] =
        [earlier, newest].map(|release| statements(snapshot, list, release, term));
    let (before, after) = (before?, after?);
    if before == after {
        return Ok(Vec::new());
    }
    let undated = match list.last_imported().filter(|imported| imported.date > earlier.date) {
        Some(imported) => {
            let at_import = statements(snapshot, list, imported, term)?;
            undated::of_terms(snapshot, list, imported, [&before, &at_import])?
        }
        None => Graph::default(),
    };
    // An imported history does not say when these came, so they may have been there all along.
    let before = before.union(&undated);

    let mut changes = Vec::new();
    let prefixes = list.prefixes(newest);
    let mut compare = |dictionary: &Dictionary, heading: &str, [before, after]: [Values; 2]| {
        let [mut lost, mut gained] = [(&before, &after), (&after, &before)]
            .map(|(own, other)| own.iter().filter(|(value, _)| !other.contains_key(*value)));
        loop {
            let (old, new) = (lost.next(), gained.next());
            let Some((_, &property)) = new.or(old) else { break };
            let [before, after] = [old, new].map(|side| side.map(|(value, _)| value.clone()));
            changes.push(ValueChange {
                property: prefixes.show(dictionary, property),
                heading: heading.to_owned(),
                before,
                after,
            });
        }
    };
    for (kind, heading) in [(TextKind::Label, "Label"), (TextKind::Definition, "Definition")] {
        let properties = snapshot.text_properties(list, kind);
        let sides = [&before, &after]
            .map(|graph| texts(snapshot.dictionary(), list.settings(), graph, term, &properties));
        compare(snapshot.dictionary(), heading, sides);
    }
    let [before, after] = [&before, &after].map(|graph| parents(snapshot, list, graph, term));
    compare(snapshot.dictionary(), "Broader", [before?, after?]);
    Ok(changes)
}

/// Returns a term's description. A parent that names the term as narrower is given as `skos:broader`.
fn statements(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
    term: Id,
) -> Result<Graph> {
    let plain = list.layers(release, &[Part::Plain]);
    let mut statements = snapshot.description(&plain, term)?;
    let from_above = snapshot.matching(&plain, [None, Some(NARROWER), Some(term)])?;
    statements.extend(from_above.iter().map(|link| Triple::new(term, BROADER, link.subject)));
    Ok(statements.into())
}

/// Returns the texts of the first of some `properties` that has any in the vocabulary's language.
fn texts(
    dictionary: &Dictionary,
    settings: &Settings,
    graph: &Graph,
    term: Id,
    properties: &[Id],
) -> Values {
    let is_native = |&text: &Id| {
        dictionary
            .language(text)
            .is_none_or(|tag| distance(&[&settings.language], Some(tag)).1 < Fit::OtherLanguage)
    };
    let values = |&property: &Id| {
        let literals = graph
            .about(term)
            .objects(property)
            .flat_map(|value| literals_of(dictionary, graph, value));
        Values::from_iter(
            literals
                .filter(is_native)
                .map(|text| (collapse_whitespace(dictionary.text(text)), property)),
        )
    };
    properties.iter().map(values).find(|values| !values.is_empty()).unwrap_or_default()
}

/// Returns a term's named parents. Each is written with its present label, so that a parent's new label is no change.
fn parents(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    graph: &Graph,
    term: Id,
) -> Result<Values> {
    let prefixes = list.prefixes(list.newest());
    let mut parents = Values::new();
    for link in graph
        .about(term)
        .iter()
        .filter(|link| matches!(link.predicate, SUB_CLASS_OF | SUB_PROPERTY_OF | BROADER))
    {
        // `owl:Thing` and the top properties are above everything, whether or not that is stated.
        if snapshot.dictionary().is_iri(link.object)
            && !snapshot.dictionary().is_in(link.object, OWL)
        {
            let label = describe::label(
                snapshot,
                list,
                list.newest(),
                link.object,
                &[&list.settings().language],
            )?;
            let dictionary = snapshot.dictionary();
            let name = prefixes.show(dictionary, link.object);
            let name = label.map_or(name.clone(), |label| {
                format!("{} ({name})", collapse_whitespace(dictionary.text(label)))
            });
            parents.insert(name, link.predicate);
        }
    }
    Ok(parents)
}
