//! Finding foreign successors that do not exist. A foreign successor is one that lies in the
//! namespace of another list.
//!
//! What a list stores must not depend on the rest of the registry. So a link to a foreign successor
//! that the other list does not have refuses nothing. Publishing gives a note about it, and
//! `verbarium check` gives a warning.

use super::Lists;
use crate::check::{Finding, Rule};
use crate::error::Result;
use crate::rdf::well_known::{IS_REPLACED_BY, IS_VERSION_OF};
use crate::rdf::{Graph, Id, IdSet};
use crate::registry::RegistrySnapshot;
use crate::settings::Settings;
use crate::sorting::SharedSort;
use crate::text::nearest;

/// Returns a finding for each successor that `statements` name in the namespace of another list, if
/// that list has no such term. `own` has the settings of the list that makes the statements.
pub fn undefined(
    snapshot: &mut RegistrySnapshot,
    lists: &mut Lists<'_>,
    own: &Settings,
    statements: &Graph,
) -> Result<Vec<Finding>> {
    let dictionary = snapshot.dictionary();
    let names_a_term = |subject| {
        dictionary.is_in(subject, &own.namespace)
            && statements.about(subject).object(IS_VERSION_OF).is_none()
    };
    let links = statements.iter().filter(|t| {
        t.predicate == IS_REPLACED_BY
            && names_a_term(t.subject)
            && dictionary.is_iri(t.object)
            && !dictionary.is_in(t.object, &own.namespace)
    });
    let links: Vec<_> = links.collect();
    let prepared = lists.prepared.iter().map(|list| list.staging.settings());
    let all = snapshot.vocabularies().iter().map(|list| list.settings()).chain(prepared);
    let mut others: Vec<Settings> = all
        .filter(|other| {
            other.kind.defines_terms()
                && links.iter().any(|link| dictionary.is_in(link.object, &other.namespace))
        })
        .cloned()
        .collect();
    // One namespace can lie inside another, as `terms/attributes/` does in `terms/`. A term belongs
    // to the list with the longest namespace that fits it, so that list is asked first.
    others.shared_sort_by_key(|other| std::cmp::Reverse(other.namespace.len()));

    let mut findings = Vec::new();
    let mut judged = IdSet::default();
    for other in others {
        let Some(position) = lists.position(snapshot, &other.name) else { continue };
        let outline = lists.prepared[position].staging.outline_as_lender(snapshot, None)?;
        let terms: IdSet = outline
            .iter()
            .filter(|t| t.predicate == IS_VERSION_OF)
            .flat_map(|t| [t.subject, t.object])
            .collect();
        let name = |id: Id| other.namespace.name_of(snapshot.dictionary().text(id));
        for link in &links {
            let Some(typed) = name(link.object) else { continue };
            if !judged.insert(link.object) || terms.contains(&link.object) {
                continue;
            }
            let near_names = nearest(typed, terms.iter().filter_map(|&term| name(term)));
            let remedy = match near_names.first() {
                Some(near) => format!("did you mean {near}?"),
                None => "define it there or mend the name".to_owned(),
            };
            let [term, successor] =
                [link.subject, link.object].map(|id| snapshot.dictionary().text(id));
            findings.push(Finding::new(
                Rule::UndefinedTerm,
                successor,
                format!(
                    "is named as the successor of <{term}>, but {} has no such term; {remedy}",
                    other.name
                ),
            ));
        }
    }
    Ok(findings)
}

/// Returns a note for each successor in a command's new releases that does not exist: its IRI is in
/// another list's namespace, but that list has no such term.
pub fn notes(snapshot: &mut RegistrySnapshot, lists: &mut Lists<'_>) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    for position in 0..lists.prepared.len() {
        let staging = &lists.prepared[position].staging;
        let links = staging.new_successor_links();
        if links.is_empty() {
            continue;
        }
        let settings = staging.settings().clone();
        for finding in undefined(snapshot, lists, &settings, &links)? {
            notes.push(format!("<{}> {}", finding.subject, finding.message));
        }
    }
    Ok(notes)
}
