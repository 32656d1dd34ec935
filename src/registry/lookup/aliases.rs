//! Aliases. An alias is an IRI that has no page of its own and leads to another resource's page.
//! For example, a release's `owl:versionIRI` leads to that release.

use super::ontologies::{self, document_of};
use super::resource::{Resolved, Resource};
use super::terms::is_term;
use crate::error::Result;
use crate::model::Part;
use crate::model::text_resources::is_text_resource;
use crate::rdf::{Id, IdSet, Iri, have_same_origin, split_origin, well_known};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::sync::Arc;

/// Finds the resource that an alias leads to, looking in every release. An alias is an IRI with no
/// page of its own. A release's `owl:versionIRI` leads to the first release that stated it. The IRI
/// of a label or a note leads to the term or the list that has it. The IRI of an ontology's header
/// leads to the list.
pub fn target(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    iri: &str,
) -> Result<Option<Resource>> {
    let has_version_iri = |release: &Release| {
        let own = release.details.version_iri.as_deref();
        own.is_some_and(|own| document_of(own) == document_of(iri))
    };
    if vocabulary.releases.iter().any(has_version_iri)
        && let Some(ontology) = ontologies::named_by(vocabulary, iri, None)
    {
        return Ok(Some(ontology.page()));
    }
    let subject = snapshot.dictionary_mut().intern_iri(iri);
    for release in vocabulary.releases.iter().rev() {
        if let Some(resource) = owner(snapshot, vocabulary, release, subject)? {
            return Ok(Some(resource));
        }
    }
    Ok(None)
}

/// Finds the resource that the IRI of a module leads to, or a module's `owl:versionIRI`.
///
/// Several vocabularies may have the same module. One whose list is on the module's host is
/// preferred, since the others have only copied it. Next, one whose namespace has not moved is.
pub fn of_module(snapshot: &RegistrySnapshot, iri: &str) -> Option<Resolved> {
    let holders = snapshot.vocabularies().iter().filter_map(|vocabulary| {
        let ontology = ontologies::named_by(vocabulary, iri, None)?;
        Some((Arc::clone(vocabulary), ontology.page()))
    });
    holders.min_by_key(|(vocabulary, _)| {
        let is_a_copy = !have_same_origin(&vocabulary.settings().iri, iri);
        (is_a_copy, vocabulary.newest().details.succeeded_by.is_some())
    })
}

/// Returns the origin, such as `https://example.org`, of each version IRI and each module. It may
/// differ from the origin of the vocabulary's namespace.
pub fn origins(snapshot: &RegistrySnapshot) -> impl Iterator<Item = &str> {
    let vocabularies = snapshot.vocabularies().iter();
    let iris = vocabularies.flat_map(|vocabulary| ontologies::stated_iris(vocabulary));
    iris.filter_map(|iri| Some(split_origin(iri)?.0))
}

/// Returns the IRIs of the newest release's labels and notes, each with the resource that it leads
/// to.
pub fn of_texts(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Vec<(Iri, Resource)>> {
    let mut aliases = Vec::new();
    let newest = vocabulary.newest();
    let plain = snapshot.load_part(vocabulary, Some(newest), Part::Plain)?;
    let scope = newest.scope(snapshot.dictionary_mut());
    let resources: IdSet = scope.text_resources(snapshot.dictionary(), &plain);
    let mut resources = Vec::from_iter(resources);
    snapshot.dictionary().sort(&mut resources);
    for resource in resources {
        let owner = owner(snapshot, vocabulary, newest, resource)?;
        aliases.extend(owner.map(|owner| (snapshot.dictionary().iri(resource), owner)));
    }
    Ok(aliases)
}

/// If `subject` is a label or a note that is a resource, returns the term or the list that has it
/// in this release. If it is the ontology's header, returns the list.
fn owner(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    subject: Id,
) -> Result<Option<Resource>> {
    let plain = vocabulary.layers(release, &[Part::Plain]);
    let settings = &release.details.settings;
    let statements = snapshot.matching(&plain, [Some(subject), None, None])?;
    let about = statements.about(subject);
    if about.is_empty() {
        return Ok(None);
    }
    if about.has(well_known::TYPE, well_known::ONTOLOGY) {
        let is_ours =
            snapshot.dictionary().is_in(subject, settings.namespace.trim_end_matches(['/', '#']));
        return Ok((is_ours && settings.edition.knows_ontology_headers()).then_some(Resource::List));
    }
    let links = snapshot.matching(&plain, [None, None, Some(subject)])?;
    let links = links.iter().filter(|link| {
        settings.edition.has_text_resources() && is_text_resource(link.predicate, about)
    });
    let mut owners: Vec<Id> = links.map(|link| link.subject).collect();
    snapshot.dictionary().sort(&mut owners);
    for owner in owners {
        let iri = snapshot.dictionary().iri(owner);
        if iri == settings.iri {
            return Ok(Some(Resource::List));
        }
        if let Some(name) = settings.namespace.name_of(&iri)
            && is_term(snapshot, vocabulary, release, owner)?
        {
            return Ok(Some(Resource::Term { name: name.to_owned() }));
        }
    }
    Ok(None)
}
