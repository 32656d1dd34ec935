//! The subjects that a group or a borrowing list describes, and that are neither lists nor terms.
//! The usual example is a document that belongs to a standard. The server answers for such a
//! subject's IRI only if it has the same scheme and host as some list, term or version in the
//! registry.

use super::describe::ResourceGraph;
use super::resource::{self, Resolved, Resource};
use crate::error::{NotFound, Result};
use crate::model::View;
use crate::rdf::{Description, Graph, Iri, split_origin, well_known};
use crate::registry::{RegistrySnapshot, Vocabulary};

/// Whether a subject has a type, a label or a title, or is a version. A subject that only has links
/// to other subjects gets no page of its own.
fn has_a_page(about: Description<'_>) -> bool {
    use well_known::{IS_VERSION_OF, LABEL, PREF_LABEL, TITLE, TYPE};
    about
        .iter()
        .any(|triple| matches!(triple.predicate, TYPE | LABEL | PREF_LABEL | TITLE | IS_VERSION_OF))
}

fn is_under(origins: &[String], iri: &str) -> bool {
    split_origin(iri).is_some_and(|(origin, _)| origins.iter().any(|own| own == origin))
}

pub(in crate::registry) fn find(
    snapshot: &mut RegistrySnapshot,
    iri: &str,
) -> Result<Option<Resolved>> {
    if !is_under(&resource::origins(snapshot), iri) {
        return Ok(None);
    }
    for vocabulary in snapshot.vocabularies().to_vec() {
        if let Some(resource) = find_in(snapshot, &vocabulary, iri)? {
            return Ok(Some((vocabulary, resource)));
        }
    }
    Ok(None)
}

fn find_in(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    iri: &str,
) -> Result<Option<Resource>> {
    if vocabulary.settings().kind.defines_terms() {
        return Ok(None);
    }
    let subject = snapshot.dictionary_mut().intern_iri(iri);
    let statements = snapshot.matching(
        &vocabulary.view(vocabulary.newest(), View::History),
        [Some(subject), None, None],
    )?;
    Ok(has_a_page(statements.about(subject))
        .then(|| Resource::Other { iri: Iri::new_unchecked(iri) }))
}

/// Returns the resource to link to for an IRI that is neither a term nor a list, such as that of a
/// document in a standard. Returns `None` unless this group or borrowing list describes the IRI and
/// has a page for it.
pub fn linked(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    iri: &str,
) -> Result<Option<Resource>> {
    match find_in(snapshot, vocabulary, iri)? {
        Some(resource) if is_under(&resource::origins(snapshot), iri) => Ok(Some(resource)),
        _ => Ok(None),
    }
}

/// Returns the sorted IRIs of the subjects that a group or a borrowing list has a page for, apart
/// from lists, terms and their versions. An example is a document of a standard.
pub fn all(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Vec<Iri>> {
    if vocabulary.settings().kind.defines_terms() {
        return Ok(Vec::new());
    }
    let history = snapshot.load_view(vocabulary, vocabulary.newest(), View::History)?;
    let dictionary = snapshot.dictionary();
    let origins = resource::origins(snapshot);
    let subjects = history
        .descriptions()
        .filter(|&(_, about)| has_a_page(about))
        .map(|(subject, _)| subject)
        .filter(|&id| dictionary.is_iri(id));
    let mut candidates: Vec<Iri> =
        subjects.map(|id| dictionary.iri(id)).filter(|iri| is_under(&origins, iri)).collect();
    candidates.sort();
    let mut iris = Vec::new();
    for iri in candidates {
        if resource::resource_in(snapshot, vocabulary, &iri)?.is_none()
            && resource::resource_elsewhere(snapshot, vocabulary, &iri, None)?.is_none()
        {
            iris.push(iri);
        }
    }
    Ok(iris)
}

pub fn describe(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    iri: &str,
) -> Result<ResourceGraph> {
    if find_in(snapshot, vocabulary, iri)?.is_none() {
        return Err(NotFound::Subject {
            vocabulary: vocabulary.name().to_owned(),
            iri: iri.to_owned(),
        }
        .into());
    }
    let subject = snapshot.dictionary_mut().intern_iri(iri);
    let graph: Graph =
        snapshot.description(&vocabulary.view(vocabulary.newest(), View::History), subject)?.into();
    Ok(ResourceGraph { subject, graph })
}
