//! Aliases. An alias is an IRI that has no page of its own and leads to another resource's page.
//! For example, a release's `owl:versionIRI` leads to that release.

use super::resource::Resource;
use super::terms::is_term;
use crate::error::Result;
use crate::model::Part;
use crate::model::text_resources::is_text_resource;
use crate::rdf::{Id, IdSet, Iri, split_origin, well_known};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};

/// Finds the resource that an alias leads to, looking in every release. An alias is an IRI with no
/// page of its own. A release's `owl:versionIRI` leads to that release. The IRI of a label or a
/// note leads to the term or the list that has it. The IRI of an ontology's header leads to the
/// list.
pub fn target(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    iri: &str,
) -> Result<Option<Resource>> {
    let has_version_iri = |release: &&Release| {
        let own = release.details.version_iri.as_deref();
        own.is_some_and(|own| own.trim_end_matches(['/', '#']) == iri.trim_end_matches('/'))
    };
    if let Some(release) = vocabulary.releases.iter().rfind(has_version_iri) {
        return Ok(Some(Resource::ListVersion { date: release.date }));
    }
    let subject = snapshot.dictionary_mut().intern_iri(iri);
    for release in vocabulary.releases.iter().rev() {
        if let Some(resource) = owner(snapshot, vocabulary, release, subject)? {
            return Ok(Some(resource));
        }
    }
    Ok(None)
}

/// Returns the origin, such as `https://example.org`, of each release's `owl:versionIRI`. It may
/// differ from the origin of the vocabulary's namespace.
pub fn origins(snapshot: &RegistrySnapshot) -> impl Iterator<Item = &str> {
    let releases = snapshot.vocabularies().iter().flat_map(|vocabulary| &vocabulary.releases);
    releases.filter_map(|release| Some(split_origin(release.details.version_iri.as_deref()?)?.0))
}

/// Returns IRIs that have no page of their own, each with the resource that it leads to. They are
/// the `owl:versionIRI` of each release, and the IRIs of the newest release's labels and notes.
pub fn all(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Vec<(Iri, Resource)>> {
    let version = |release: &Release| {
        Some((release.details.version_iri.clone()?, Resource::ListVersion { date: release.date }))
    };
    let mut aliases: Vec<_> = vocabulary.releases.iter().rev().filter_map(version).collect();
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
