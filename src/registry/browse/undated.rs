//! The statements of an imported history that belong to no version, so that nothing says when they were made.
//! They are stored with its last release, but pages do not show them as changes of that release.

use crate::date::Date;
use crate::error::Result;
use crate::model::{Part, is_replacement_link};
use crate::rdf::well_known::{DEPRECATED, HAS_VERSION, ISSUED};
use crate::rdf::{Graph, Id, Triple};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};

pub fn are_in(vocabulary: &Vocabulary, release: &Release) -> bool {
    vocabulary.last_imported().is_some_and(|last| last.date == release.date)
}

/// Returns the undated statements that the terms which were there `before` have gained `after` that, in a
/// `release`. Those are all but a deprecation and what the term's newest version has. A borrowed term
/// has no versions here, so all is undated that does not take the place of an earlier value.
pub fn of_terms(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    [before, after]: [&Graph; 2],
) -> Result<Graph> {
    let mut undated = Vec::new();
    if !are_in(vocabulary, release) || vocabulary.is_group() {
        return Ok(undated.into());
    }
    let lost = before.minus(after);
    for (term, gained) in
        after.minus(before).descriptions().filter(|(term, _)| !before.about(*term).is_empty())
    {
        if vocabulary.settings().kind.borrows()
            && snapshot.dictionary().text(term) != vocabulary.settings().iri.as_str()
        {
            undated.extend(
                gained
                    .iter()
                    .filter(|statement| lost.about(term).object(statement.predicate).is_none()),
            );
            continue;
        }
        let Some((version, statements)) = newest_version(snapshot, vocabulary, release, term)?
        else {
            continue;
        };
        let version = statements.about(version);
        let is_dated = |&Triple { predicate, object, .. }: &Triple| match predicate {
            DEPRECATED => true,
            _ if is_replacement_link(predicate) => gained.object(DEPRECATED).is_some(),
            // A version has blank nodes of its own.
            _ if snapshot.dictionary().is_blank(object) => version.object(predicate).is_some(),
            _ => version.has(predicate, object),
        };
        undated.extend(gained.iter().filter(|statement| !is_dated(statement)));
    }
    Ok(undated.into())
}

fn newest_version(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    term: Id,
) -> Result<Option<(Id, Graph)>> {
    let [links, versions] =
        [Part::Links, Part::Versions].map(|part| vocabulary.layers(release, &[part]));
    let mut all = Vec::new();
    for link in snapshot.matching(&links, [Some(term), Some(HAS_VERSION), None])?.iter() {
        all.push((link.object, snapshot.matching(&versions, [Some(link.object), None, None])?));
    }
    let issued = |(version, statements): &(Id, Graph)| {
        Date::of_literal(snapshot.dictionary(), statements.about(*version).object(ISSUED)?)
    };
    Ok(all.into_iter().max_by_key(issued))
}
