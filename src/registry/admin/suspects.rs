//! Finds the releases that may have left out a term or altered a published version.
//!
//! Comparing a whole release with the one before takes time for every term. The stored rows say when
//! each statement came and went, and that clears nearly every release without such a comparison.

use super::stored_history::VersionRows;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::well_known::{IS_VERSION_OF, STATUS};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::store::{LoadedRow, VersionNumber};
use std::collections::{BTreeMap, BTreeSet};

/// Returns the numbers of the releases that must be compared with the ones before them.
pub fn releases(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    versions: &VersionRows,
) -> Result<BTreeSet<VersionNumber>> {
    let mut suspects = altering_versions(versions);
    // The rows tell nothing of a release whose graph is another than the newest release's. And in an
    // imported history, subjects are terms by other signs.
    let graph_of = |release, part| vocabulary.graph(release, part).map(|at| at.graph);
    let is_apart = |release| {
        let parts = [Part::Plain, Part::Versions].into_iter();
        parts
            .map(|part| (part, graph_of(release, part)))
            .any(|(part, own)| own != graph_of(vocabulary.newest(), part))
    };
    for [last, release] in vocabulary.releases.array_windows() {
        if last.details.imported.is_some() || is_apart(last) || is_apart(release) {
            suspects.insert(release.version);
        }
    }
    if vocabulary.settings().kind.defines_terms()
        && vocabulary.releases.len() > 1
        && let Some(plain) = vocabulary.graph(vocabulary.newest(), Part::Plain)
    {
        let rows = snapshot.load_rows(plain, versions.placeholder)?;
        suspects.extend(losing_terms(snapshot.dictionary_mut(), vocabulary, rows));
    }
    Ok(suspects)
}

/// Finds the releases that take a statement from a version, or give one to a subject that was there
/// before. A status may change, and a link to a version may be added.
fn altering_versions(rows: &VersionRows) -> BTreeSet<VersionNumber> {
    let mut first_described = IdMap::<VersionNumber>::default();
    let mut owner_rows = IdMap::<Vec<&LoadedRow>>::default();
    for row in rows.single.iter().chain(&rows.shared) {
        let first = first_described.entry(row.triple.subject).or_insert(row.since);
        *first = row.since.min(*first);
        if row.triple.predicate == IS_VERSION_OF {
            owner_rows.entry(row.triple.subject).or_default().push(row);
        }
    }
    let is_old = |id, release| first_described.get(&id).is_some_and(|&first| first < release);
    let is_version =
        |id, release| owner_rows.get(&id).into_iter().flatten().any(|row| row.holds_in(release));

    let mut suspects = BTreeSet::new();
    for row in rows.single.iter().filter(|row| row.triple.predicate != STATUS) {
        suspects.extend(row.until);
        if is_old(row.triple.subject, row.since) && !is_version(row.triple.object, row.since) {
            suspects.insert(row.since);
        }
    }
    // A shared row adds statements about the new list version, or links to it, and takes none away.
    let mut list_versions = IdSet::default();
    for &(release, list_version) in &rows.anchors {
        let is_new = list_versions.insert(list_version) && !is_old(list_version, release);
        if !is_new || !is_version(list_version, release) {
            suspects.extend(rows.anchors.iter().map(|&(release, _)| release));
            break;
        }
    }
    suspects
}

/// Finds the releases that take statements from a term, and leave it none but links to successors.
/// `rows` are all that the plain view has had.
fn losing_terms(
    dictionary: &mut Dictionary,
    vocabulary: &Vocabulary,
    mut rows: Vec<LoadedRow>,
) -> Vec<VersionNumber> {
    let scopes =
        Vec::from_iter(vocabulary.releases.iter().map(|release| release.scope(dictionary)));
    let dictionary = &*dictionary;
    let mut links = IdSet::from_iter(rows.iter().map(|row| row.triple.predicate));
    links.retain(|&property| {
        scopes.iter().any(|scope| scope.is_replacement_link(dictionary, property))
    });

    // For each release, the subjects that it leaves undescribed, and whether they have any statement left.
    let mut emptied = BTreeMap::<VersionNumber, Vec<(Id, bool)>>::new();
    rows.sort_by_key(|row| row.triple.subject);
    for about in rows.chunk_by(|a, b| a.triple.subject == b.triple.subject) {
        let subject = about[0].triple.subject;
        if !scopes[0].covers(dictionary, subject) {
            continue;
        }
        let describing =
            Lifetimes::of(about.iter().filter(|row| !links.contains(&row.triple.predicate)));
        for release in BTreeSet::from_iter(about.iter().filter_map(|row| row.until)) {
            if !describing.any_in(release) {
                let has_links = about.iter().any(|row| row.holds_in(release));
                emptied.entry(release).or_default().push((subject, has_links));
            }
        }
    }

    // A label or a note with an IRI of its own may vanish. The statements that a release removes show
    // which of its vanished subjects are of that kind.
    let mut removed = BTreeMap::<VersionNumber, Vec<_>>::new();
    for row in &rows {
        if let Some(release) = row.until.filter(|release| emptied.contains_key(release)) {
            removed.entry(release).or_default().push(row.triple);
        }
    }
    let mut suspects = Vec::new();
    for (scope, Release { version, .. }) in scopes.iter().zip(&vocabulary.releases[1..]) {
        let Some(subjects) = emptied.get(version) else { continue };
        let removed = Graph::from(removed.remove(version).unwrap_or_default());
        let inventory = scope.inventory(dictionary, &removed);
        if subjects.iter().any(|&(subject, has_links)| has_links || inventory.is_term(subject)) {
            suspects.push(*version);
        }
    }
    suspects
}

/// When some rows begin and end, each in order.
struct Lifetimes {
    beginnings: Vec<VersionNumber>,
    ends: Vec<VersionNumber>,
}

impl Lifetimes {
    fn of<'a>(rows: impl Iterator<Item = &'a LoadedRow> + Clone) -> Self {
        let mut beginnings = Vec::from_iter(rows.clone().map(|row| row.since));
        let mut ends = Vec::from_iter(rows.filter_map(|row| Some(row.until?.max(row.since))));
        beginnings.sort_unstable();
        ends.sort_unstable();
        Self { beginnings, ends }
    }

    /// Whether any of the rows holds in a release.
    fn any_in(&self, release: VersionNumber) -> bool {
        let begun = self.beginnings.partition_point(|&since| since <= release);
        begun > self.ends.partition_point(|&until| until <= release)
    }
}
