//! The statements of an imported history that belong to no version, so that nothing says when they were made.
//! They are stored with its last release, but pages do not show them as changes of that release.

use crate::change::review::{Review, StatementEdit, Transition};
use crate::error::Result;
use crate::model::{Part, is_replacement_link};
use crate::rdf::well_known::{DEPRECATED, HAS_VERSION};
use crate::rdf::{Id, IdSet};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};

fn has_undated(vocabulary: &Vocabulary, release: &Release) -> bool {
    vocabulary.last_imported().is_some_and(|last| last.date == release.date)
}

/// Takes the undated statements out of the `edits` that lead to a term's state in a `release`. Those are
/// the added values of properties that none of its versions has.
pub fn leave_out_of_edits(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    term: Id,
    edits: &mut Vec<StatementEdit>,
) -> Result<()> {
    if !has_undated(vocabulary, release) || !vocabulary.settings().kind.defines_terms() {
        return Ok(());
    }
    let [links, versions] =
        [Part::Links, Part::Versions].map(|part| vocabulary.layers(release, &[part]));
    let mut versioned = IdSet::default();
    for link in snapshot.matching(&links, [Some(term), Some(HAS_VERSION), None])?.iter() {
        let statements = snapshot.matching(&versions, [Some(link.object), None, None])?;
        versioned.extend(statements.iter().map(|statement| statement.predicate));
    }
    let is_deprecation = edits.iter().any(|edit| edit.prose.predicate == Some(DEPRECATED));
    edits.retain(|edit| match edit.prose.predicate {
        Some(property) if is_replacement_link(property) => is_deprecation || edit.old.is_some(),
        Some(property) => {
            edit.old.is_some() || property == DEPRECATED || versioned.contains(&property)
        }
        None => true,
    });
    Ok(())
}

/// Takes the undated statements out of a review that ends at a `release`, and counts the subjects that have
/// nothing else.
pub fn leave_out_of_review(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    review: &mut Review,
) -> Result<()> {
    if !has_undated(vocabulary, release) {
        return Ok(());
    }
    for subject in review
        .subjects
        .iter_mut()
        .filter(|subject| subject.is_term && subject.transition != Transition::Added)
    {
        let term = snapshot.dictionary_mut().intern_iri(&subject.iri);
        leave_out_of_edits(snapshot, vocabulary, release, term, &mut subject.edits)?;
    }
    let all = review.subjects.len();
    let list = vocabulary.settings().iri.as_str();
    review.subjects.retain(|subject| match subject.transition {
        _ if !subject.is_term => subject.iri == list,
        Transition::Updated => false,
        Transition::Changed => !subject.edits.is_empty(),
        _ => true,
    });
    review.undated_subjects = all - review.subjects.len();
    Ok(())
}
