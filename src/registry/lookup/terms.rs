//! Whether a subject is a term of a release, or was one before, and whether it is deprecated.

use crate::error::Result;
use crate::model::{Part, View};
use crate::rdf::{Id, IdSet, well_known};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};

/// Returns the name of the term that has this IRI, if the release has such a term.
pub fn term_name<'i>(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    iri: &'i str,
) -> Result<Option<&'i str>> {
    let Some(name) = vocabulary.settings().namespace.name_of(iri) else { return Ok(None) };
    let term = snapshot.dictionary_mut().intern_iri(iri);
    Ok(is_term(snapshot, vocabulary, release, term)?.then_some(name))
}

/// Whether a subject is one of a release's terms.
pub(in crate::registry) fn is_term(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    subject: Id,
) -> Result<bool> {
    let scope = release.scope(snapshot.dictionary_mut());
    if !scope.covers(snapshot.dictionary(), subject) {
        return Ok(false);
    }
    if scope.settings.kind.borrows() {
        let current = vocabulary.view(release, View::Current);
        let named = snapshot
            .matching(&current, [Some(scope.list), Some(well_known::HAS_PART), Some(subject)])?;
        if !named.is_empty() {
            return Ok(true);
        }
        // A borrowing list does not name every term that it borrows with `dcterms:hasPart`.
        // Deprecated terms are not named, and an imported list may omit other terms too. So decide
        // from the subject's own statements whether it is a term.
        let plain = vocabulary.layers(release, &[Part::Plain]);
        let mut statements = snapshot.matching(&plain, [Some(subject), None, None])?;
        // The subject may stand for a label or a note, as in SKOS-XL, and not be a term. That
        // depends on the statements that point to the subject, so those are loaded too.
        if statements
            .iter()
            .any(|triple| matches!(triple.predicate, well_known::VALUE | well_known::LITERAL_FORM))
        {
            statements = statements.union(&snapshot.matching(&plain, [None, None, Some(subject)])?);
        }
        return Ok(scope.inventory(snapshot.dictionary(), &statements).is_term(subject));
    }
    let links = vocabulary.layers(release, &[Part::Links]);
    let has_version = !snapshot
        .matching(&links, [Some(subject), Some(well_known::HAS_VERSION), None])?
        .is_empty();
    if has_version || vocabulary.last_imported().is_none() {
        return Ok(has_version);
    }
    // The subject has no version, but in an imported history it may still be a term. So decide from
    // its statements in the plain view.
    let plain = vocabulary.layers(release, &[Part::Plain]);
    let mut statements = snapshot.matching(&plain, [Some(subject), None, None])?;
    if statements.about(subject).object(well_known::VALUE).is_some() {
        statements = statements.union(&snapshot.matching(&plain, [None, None, Some(subject)])?);
    }
    Ok(scope.inventory(snapshot.dictionary(), &statements).is_term(subject))
}

/// Whether a release says that a term is deprecated.
pub(in crate::registry) fn is_deprecated(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    term: Id,
) -> Result<bool> {
    let pattern = [Some(term), Some(well_known::DEPRECATED), Some(well_known::TRUE)];
    Ok(!snapshot.matching(&vocabulary.view(release, View::Current), pattern)?.is_empty())
}

/// Whether a borrowing list had the term in `release` or in any earlier release. Such a term keeps
/// its page in the list even after it has been dropped.
pub fn was_borrowed(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    term: Id,
) -> Result<bool> {
    if !vocabulary.settings().kind.borrows() {
        return Ok(false);
    }
    for earlier in vocabulary.until(Some(release.date)).iter().rev() {
        if is_term(snapshot, vocabulary, earlier, term)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Returns the terms that a list once borrowed, and no longer does.
pub fn former_terms(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Vec<Id>> {
    if !vocabulary.settings().kind.borrows() {
        return Ok(Vec::new());
    }
    let mut ever = IdSet::default();
    let mut newest = Vec::new();
    for release in &vocabulary.releases {
        let plain = snapshot.load_part(vocabulary, Some(release), Part::Plain)?;
        newest =
            release.scope(snapshot.dictionary_mut()).inventory(snapshot.dictionary(), &plain).terms;
        ever.extend(&newest);
    }
    Ok(ever.into_iter().filter(|term| newest.binary_search(term).is_err()).collect())
}
