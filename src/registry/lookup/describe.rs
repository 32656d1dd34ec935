//! Loads the statements that describe one term, version, ChangeSet or list, for its page or its RDF
//! document.

use super::terms;
use crate::date::Date;
use crate::error::{Error, NotFound, Result};
use crate::model::labels::{TextKind, Texts};
use crate::model::{Chains, Part, View};
use crate::rdf::{Graph, Id, Iri, well_known};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::text::nearest;

/// A resource, and a graph that describes it.
pub struct ResourceGraph {
    pub subject: Id,
    pub graph: Graph,
}

/// Returns the term that has this name. If the release has no page for such a term, the error
/// suggests names that are spelt similarly.
pub fn existing_term(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    name: &str,
) -> Result<Id> {
    let term = snapshot.dictionary_mut().intern_iri(&vocabulary.settings().namespace.term(name));
    if !terms::is_term(snapshot, vocabulary, release, term)?
        && !terms::was_borrowed(snapshot, vocabulary, release, term)?
    {
        return Err(no_such_term(snapshot, vocabulary, release, name)?);
    }
    Ok(term)
}

/// Describes a term as it was after a release, with all its versions until then.
pub fn term(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    name: &str,
) -> Result<ResourceGraph> {
    let settings = vocabulary.settings();
    let term = existing_term(snapshot, vocabulary, release, name)?;
    let links = vocabulary.layers(release, &[Part::Links]);
    let versions = snapshot.matching(&links, [Some(term), Some(well_known::HAS_VERSION), None])?;

    let mut triples = snapshot.description(&vocabulary.view(release, View::Current), term)?;
    if settings.kind.defines_terms() {
        let layers = vocabulary.layers(release, &[Part::Versions]);
        for link in versions.iter() {
            triples.extend(snapshot.description(&layers, link.object)?);
        }
    }
    Ok(ResourceGraph { subject: term, graph: triples.into() })
}

/// Describes one version of a term, with the status that it has today.
pub fn term_version(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    term: &ResourceGraph,
    date: Date,
) -> Result<ResourceGraph> {
    let chains = Chains::read(snapshot.dictionary(), &term.graph);
    let chain = chains.of(term.subject);
    let version = chain.iter().find(|version| version.date == date).ok_or_else(|| {
        NotFound::TermVersion { date, others: chain.iter().map(|version| version.date).collect() }
    })?;
    derived(snapshot, vocabulary, Part::Versions, version.iri)
}

pub fn list_version(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<ResourceGraph> {
    let iri = release.details.list_version.as_deref().unwrap_or_default();
    let version = snapshot.dictionary_mut().intern_iri(iri);
    derived(snapshot, vocabulary, Part::Versions, version)
}

pub fn change_set(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    hash: &str,
) -> Result<ResourceGraph> {
    let iri =
        format!("{}/changes/{hash}", release.details.list_version.as_deref().unwrap_or_default());
    let change_set = snapshot.dictionary_mut().intern_iri(&iri);
    let described = derived(snapshot, vocabulary, Part::ChangeSets, change_set)?;
    if described.graph.is_empty() {
        return Err(NotFound::ChangeSet { iri: Iri::new_unchecked(iri) }.into());
    }
    Ok(described)
}

/// Describes the list, as the current view has it.
pub fn list(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<ResourceGraph> {
    let subject = snapshot.dictionary_mut().intern_iri(&vocabulary.settings().iri);
    let graph = snapshot.description(&vocabulary.view(release, View::Current), subject)?.into();
    Ok(ResourceGraph { subject, graph })
}

/// Loads the labels of a vocabulary's list, without its other statements.
pub fn list_labels(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<ResourceGraph> {
    let subject = snapshot.dictionary_mut().intern_iri(&vocabulary.settings().iri);
    Ok(ResourceGraph { subject, graph: labels(snapshot, vocabulary, release, subject)? })
}

/// Loads enough statements to find a subject's labels. If the subject is the list, only its labels
/// are loaded, because its full description may have a statement for every term. For any other
/// subject, all of its own statements in the plain view are loaded.
pub(in crate::registry) fn labels(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    subject: Id,
) -> Result<Graph> {
    let current = vocabulary.view(release, View::Current);
    let mut triples = Vec::new();
    if snapshot.dictionary().text(subject) == vocabulary.settings().iri {
        for property in snapshot.text_properties(vocabulary, TextKind::Label) {
            triples
                .extend(snapshot.matching(&current, [Some(subject), Some(property), None])?.iter());
        }
    } else {
        let plain = vocabulary.layers(release, &[Part::Plain]);
        triples.extend(snapshot.matching(&plain, [Some(subject), None, None])?.iter());
    }
    let resources: Vec<Id> = triples
        .iter()
        .filter(|t| t.predicate == well_known::XL_PREF_LABEL)
        .map(|t| t.object)
        .collect();
    for resource in resources {
        triples.extend(snapshot.matching(&current, [Some(resource), None, None])?.iter());
    }
    Ok(triples.into())
}

/// Returns the label that a release gives a resource.
pub fn label(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    id: Id,
    languages: &[&str],
) -> Result<Option<Id>> {
    let graph = labels(snapshot, vocabulary, release, id)?;
    Ok(Texts::new(snapshot.dictionary(), vocabulary.settings(), &graph, TextKind::Label)
        .best(id, languages))
}

/// Returns an IRI's label from the newest release of a list whose namespace contains that IRI.
pub fn newest_label(
    snapshot: &mut RegistrySnapshot,
    iri: &str,
    languages: &[&str],
) -> Result<Option<Id>> {
    let lists = Vec::from_iter(
        snapshot
            .defining_lists()
            .filter(|list| iri.starts_with(list.settings().namespace.as_str()))
            .cloned(),
    );
    let id = snapshot.dictionary_mut().intern_iri(iri);
    for list in lists {
        let languages = [languages, &[&list.settings().language]].concat();
        if let Some(label) = label(snapshot, &list, list.newest(), id, &languages)? {
            return Ok(Some(label));
        }
    }
    Ok(None)
}

/// Returns the names of the terms whose spelling is closest to `name`.
fn near_names(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    name: &str,
) -> Result<Vec<String>> {
    let links = vocabulary.layers(vocabulary.newest(), &[Part::Links]);
    let dated = snapshot.matching(&links, [None, Some(well_known::MODIFIED), None])?;
    let settings = vocabulary.settings();
    let iris = dated.iter().map(|triple| snapshot.dictionary().text(triple.subject));
    let names =
        iris.filter(|&iri| iri != settings.iri).filter_map(|iri| settings.namespace.name_of(iri));
    Ok(nearest(name, names).into_iter().map(str::to_owned).collect())
}

fn no_such_term(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    name: &str,
) -> Result<Error> {
    let near = near_names(snapshot, vocabulary, name)?;
    let vocabulary = vocabulary.name().to_owned();
    let name = name.to_owned();
    Ok(Error::from(if near.contains(&name) {
        NotFound::TermByThen { vocabulary, name, release: release.date }
    } else {
        NotFound::Term { vocabulary, name, near }
    }))
}

/// Describes a version or a ChangeSet. `part` names the stored graph that holds its statements.
fn derived(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    part: Part,
    subject: Id,
) -> Result<ResourceGraph> {
    let graph =
        snapshot.description(&vocabulary.layers(vocabulary.newest(), &[part]), subject)?.into();
    Ok(ResourceGraph { subject, graph })
}
