//! What each version and each revision changed, as patches.

use super::{DatasetIris, DatasetVersion, contents, lookup};
use crate::change::log::{self, LoggedPatch};
use crate::change::{ChangeFormat, Delta};
use crate::error::Result;
use crate::rdf::{Iri, Triple};
use crate::registry::RegistrySnapshot;
use crate::store::{DatasetMember, Revision, VersionNumber};
use std::io::Write;

/// Returns a patch for each version after the one numbered `after`, up to `state`.
pub fn patches(
    snapshot: &mut RegistrySnapshot,
    state: &DatasetVersion,
    after: VersionNumber,
    iris: &DatasetIris,
) -> Result<Vec<LoggedPatch>> {
    let last = state.version.number;
    let mut sides = vec![[Vec::new(), Vec::new()]; last.saturating_sub(after) as usize];
    let members = snapshot.records().members(state.dataset.row)?;
    for members in members.chunk_by(|a, b| a.name == b.name) {
        for (version, adds, triple) in changes_under_one_name(snapshot, members, after + 1, last)? {
            let quad = contents::in_graph(snapshot, &members[0].name, triple);
            sides[(version - after - 1) as usize][usize::from(adds)].push(quad);
        }
    }
    let iri = |number| -> Result<Iri> {
        Ok(iris.of(&lookup::version_numbered(snapshot, state, number)?.info.id))
    };
    let entry = |(number, [removed, added]): (VersionNumber, [Vec<Triple>; 2])| {
        let previous = (number > 1).then(|| iri(number - 1)).transpose()?;
        let delta = Delta { removed: removed.into(), added: added.into() };
        Ok(LoggedPatch { id: iri(number)?, previous, delta })
    };
    (after + 1..).zip(sides).map(entry).collect()
}

/// Returns what one revision changed. A revision belongs to no one graph name, so the patch names
/// no graph.
pub fn revision_patch(
    snapshot: &mut RegistrySnapshot,
    revision: &Revision,
    iris: &DatasetIris,
) -> Result<LoggedPatch> {
    Ok(LoggedPatch {
        id: iris.of(&revision.id),
        previous: revision.previous.as_ref().map(|id| iris.of(id)),
        delta: revision_delta(snapshot, revision)?,
    })
}

pub fn write_patches(
    snapshot: &mut RegistrySnapshot,
    entries: &[LoggedPatch],
    iris: &DatasetIris,
    format: ChangeFormat,
    out: &mut dyn Write,
) -> Result<()> {
    Ok(log::write(snapshot.dictionary_mut(), &iris.skolems, entries, format, out)?)
}

pub(super) fn revision_delta(
    snapshot: &mut RegistrySnapshot,
    revision: &Revision,
) -> Result<Delta> {
    let changes =
        snapshot.load_changes(revision.at.graph, revision.at.version..=revision.at.version)?;
    let side = |wanted| changes.iter().filter(|change| change.1 == wanted).map(|c| c.2).collect();
    Ok(Delta { removed: side(false), added: side(true) })
}

/// Returns the changes to one graph name. The store keeps the changes of a graph that the dataset
/// edits. Where a version drops the graph or replaces it with a copy, they are found by comparing
/// the contents.
fn changes_under_one_name(
    snapshot: &mut RegistrySnapshot,
    members: &[DatasetMember],
    first: VersionNumber,
    last: VersionNumber,
) -> Result<Vec<(VersionNumber, bool, Triple)>> {
    let mut changes = Vec::new();
    let mut breaks = Vec::new();
    for member in members {
        let own = first.max(member.since)..=member.until.map_or(last, |until| last.min(until - 1));
        match member.pinned {
            Some(_) => breaks.push(member.since),
            None if own.is_empty() => {}
            None => changes.extend(snapshot.load_changes(member.graph, own)?),
        }
        breaks.extend(member.until.filter(|&until| members.iter().all(|next| next.since != until)));
    }
    for version in breaks.into_iter().filter(|version| (first..=last).contains(version)) {
        let [old, new] = [version - 1, version]
            .map(|number| snapshot.load_graph(members.iter().find_map(|member| member.at(number))));
        let Delta { removed, added } = Delta::between(&old?, &new?);
        changes.extend(removed.iter().map(|triple| (version, false, triple)));
        changes.extend(added.iter().map(|triple| (version, true, triple)));
    }
    Ok(changes)
}
