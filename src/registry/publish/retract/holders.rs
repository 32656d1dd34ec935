//! Finding the IRIs that stop resolving when a release is withdrawn or amended, and the other lists
//! that still hold those IRIs.

use crate::error::{Error, Refusal, Result};
use crate::model::Part;
use crate::rdf::{Graph, IdSet, Iri, well_known};
use crate::registry::publish::staging::iri_owners::{CLAIMING_PARTS, is_claimed};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::sync::Arc;

/// Fails if another list still depends on an IRI that would be removed from `list`. That is so if
/// one of the `others` borrows from `list` or has it as a part, and has a version with a
/// `dcterms:hasPart` link to one of the IRIs in `gone`.
pub fn refuse_if_held(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    others: &[Arc<Vocabulary>],
    gone: &[Iri],
) -> Result<()> {
    for holder in others.iter().filter(|other| has_named(other, list)) {
        let versions = holder.layers(holder.newest(), &[Part::Versions]);
        let links = snapshot.matching(&versions, [None, Some(well_known::HAS_PART), None])?;
        let held: IdSet = links.iter().map(|triple| triple.object).collect();
        let mut gone = gone.iter().filter_map(|iri| snapshot.dictionary().find_iri(iri));
        if gone.any(|id| held.contains(&id)) {
            return Err(held_by(list.name(), holder));
        }
    }
    Ok(())
}

/// Fails if one of the `others` has ever named `list` as its lender or its part. Such a list cannot
/// be removed from the registry.
pub fn refuse_if_named(list: &Vocabulary, others: &[Arc<Vocabulary>]) -> Result<()> {
    match others.iter().find(|other| has_named(other, list)) {
        Some(holder) => Err(held_by(list.name(), holder)),
        None => Ok(()),
    }
}

/// Whether the settings of any release of `holder` name `list` as its lender or as one of its
/// parts.
fn has_named(holder: &Vocabulary, list: &Vocabulary) -> bool {
    let mut named =
        holder.releases.iter().flat_map(|release| release.details.settings.kind.named_lists());
    named.any(|name| name.as_str() == list.name())
}

/// Makes the refusal which says that `holder` depends on what would be removed from a vocabulary.
pub fn held_by(vocabulary: &str, holder: &Vocabulary) -> Error {
    Refusal::HeldByAnother {
        vocabulary: vocabulary.to_owned(),
        holder: holder.name().to_owned(),
        newest: holder.newest().date,
    }
    .into()
}

/// Returns the IRIs that a vocabulary has come to own after the release `since`, such as those of
/// new terms, versions and ChangeSets. If `since` is `None`, returns all the IRIs that it owns.
pub fn iris_since(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    since: Option<&Release>,
) -> Result<Vec<Iri>> {
    let mut iris = Vec::new();
    for part in CLAIMING_PARTS {
        let before = snapshot.load_part(vocabulary, since, part)?;
        let after = snapshot.load_part(vocabulary, Some(vocabulary.newest()), part)?;
        let dictionary = snapshot.dictionary();
        let is_own = |graph: &Graph, id| {
            is_claimed(dictionary, vocabulary.settings(), id, graph.about(id))
                && !graph.about(id).is_empty()
        };
        let subjects = after.descriptions().map(|(subject, _)| subject);
        let gone = subjects
            .filter(|&id| dictionary.is_iri(id) && is_own(&after, id) && !is_own(&before, id));
        iris.extend(gone.map(|id| dictionary.iri(id)));
    }
    Ok(iris)
}
