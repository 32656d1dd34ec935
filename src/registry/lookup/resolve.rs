//! Finds what an IRI names anywhere in the registry: a list, a term, a version or a ChangeSet.

use super::resource::{Resolved, Resource, resource_in};
use super::{aliases, other_subjects, terms};
use crate::error::Result;
use crate::model::Part;
use crate::rdf::{Iri, well_known};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use std::collections::HashMap;
use std::sync::Arc;

/// Finds what an IRI names. If several lists have a term, the one that defines it is preferred to
/// one that borrows it.
pub fn resource_of(snapshot: &mut RegistrySnapshot, iri: &str) -> Result<Option<Resolved>> {
    let vocabularies = snapshot.vocabularies().to_vec();
    let mut borrowed = None;
    for vocabulary in vocabularies.iter() {
        match resource_in(snapshot, vocabulary, iri)? {
            Some(term @ Resource::Term { .. }) if vocabulary.settings().kind.borrows() => {
                borrowed.get_or_insert((Arc::clone(vocabulary), term));
            }
            Some(resource) => return Ok(Some((Arc::clone(vocabulary), resource))),
            None => {}
        }
    }
    if let Some(vocabulary) = vocabularies.iter().find(|vocabulary| is_document_of(vocabulary, iri))
    {
        return Ok(Some((Arc::clone(vocabulary), Resource::List)));
    }
    for vocabulary in &vocabularies {
        if let Some(resource) = aliases::target(snapshot, vocabulary, iri)? {
            return Ok(Some((Arc::clone(vocabulary), resource)));
        }
    }
    if let Some(found) = aliases::of_module(snapshot, iri) {
        return Ok(Some(found));
    }
    if borrowed.is_some() {
        return Ok(borrowed);
    }
    for vocabulary in vocabularies.iter().filter(|list| list.settings().kind.borrows()) {
        let term = snapshot.dictionary_mut().intern_iri(iri);
        if let Some(name) = vocabulary.settings().namespace.name_of(iri)
            && terms::was_borrowed(snapshot, vocabulary, vocabulary.newest(), term)?
        {
            return Ok(Some((Arc::clone(vocabulary), Resource::Term { name: name.to_owned() })));
        }
    }
    other_subjects::find(snapshot, iri)
}

/// Returns everything that the vocabulary has a document for: its list, terms, versions and
/// ChangeSets. The list comes first, and the rest follow in order of the day on which they
/// appeared.
pub fn resources(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Vec<(Iri, Resource)>> {
    let mut subjects = |part, property| -> Result<Vec<Iri>> {
        let layers = vocabulary.layers(vocabulary.newest(), &[part]);
        let found = snapshot.matching(&layers, [None, Some(property), None])?;
        let iris =
            found.descriptions().map(|(id, _)| id).filter(|&id| snapshot.dictionary().is_iri(id));
        Ok(iris.map(|id| snapshot.dictionary().iri(id)).collect())
    };
    let mut iris = subjects(Part::Versions, well_known::IS_VERSION_OF)?;
    iris.extend(subjects(Part::ChangeSets, well_known::SUBJECT_OF_CHANGE)?);
    let plain = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let terms = scope.inventory(snapshot.dictionary(), &plain).terms;
    iris.extend(terms.into_iter().map(|id| snapshot.dictionary().iri(id)));
    let mut resources = vec![(vocabulary.settings().iri.clone(), Resource::List)];
    let mut born = HashMap::new();
    for iri in iris {
        let Some(resource) = resource_in(snapshot, vocabulary, &iri)? else { continue };
        if let Resource::TermVersion { name, date } = &resource {
            born.entry(name.clone()).and_modify(|first| *first = *date.min(first)).or_insert(*date);
        }
        resources.push((iri, resource));
    }
    for term in terms::former_terms(snapshot, vocabulary)? {
        let iri = snapshot.dictionary().iri(term);
        let name = vocabulary.settings().namespace.name_of(&iri).unwrap_or_default().to_owned();
        resources.push((iri, Resource::Term { name }));
    }
    resources[1..].shared_sort_by_key(|(iri, resource)| match resource {
        Resource::List | Resource::Other { .. } => (None, iri.clone()),
        Resource::Term { name } => (born.get(name).copied(), iri.clone()),
        Resource::TermVersion { date, .. }
        | Resource::ListVersion { date }
        | Resource::ChangeSet { date, .. } => (Some(*date), iri.clone()),
    });
    Ok(resources)
}

/// Whether an IRI leads to the vocabulary's own page. That is true of the list's IRI and of the
/// namespace, with or without a final slash. If the vocabulary's IRIs contain `#`, it is also true
/// of the text before the `#`, because an HTTP client sends only that text.
fn is_document_of(vocabulary: &Vocabulary, iri: &str) -> bool {
    let trim = |iri: &str| iri.trim_end_matches(['/', '#']).to_owned();
    let settings = vocabulary.settings();
    let namespace = settings.kind.defines_terms().then_some(settings.namespace.as_str());
    let own = [settings.iri.as_str()].into_iter().chain(namespace);
    let patterns = [settings.list_version_iri.fixed_start()]
        .into_iter()
        .chain(namespace.map(|_| settings.term_version_iri.fixed_start()));
    let documents = own.clone().chain(patterns).filter_map(|own| Some(own.split_once('#')?.0));
    // In a history imported from TDWG, each term version has `{namespace}version/` as its
    // `rdfs:isDefinedBy`. That IRI must resolve, so it leads to the vocabulary's page too.
    let is_list_of_versions = vocabulary.last_imported().is_some()
        && namespace.and_then(|namespace| iri.strip_prefix(namespace)) == Some("version/");
    is_list_of_versions || own.chain(documents).any(|own| trim(own) == trim(iri))
}
