//! What each version and each revision changed, as patches.

use super::{DatasetIris, DatasetVersion, contents, lookup};
use crate::change::log::{self, LoggedPatch};
use crate::change::{ChangeFormat, Delta};
use crate::error::Result;
use crate::rdf::{Iri, Triple};
use crate::registry::RegistrySnapshot;
use crate::store::{DatasetMember, Revision, VersionNumber};
use std::io::Write;

/// Returns a patch for each version of a dataset after the one numbered `after`, up to and
/// including the version `state`.
pub fn patches(
    snapshot: &mut RegistrySnapshot,
    state: &DatasetVersion,
    after: VersionNumber,
    iris: &DatasetIris,
) -> Result<Vec<LoggedPatch>> {
    let last = state.version.number;
    let mut changes = vec![VersionChanges::default(); last.saturating_sub(after) as usize];
    let members = snapshot.records().members(state.dataset.row)?;
    for members in members.chunk_by(|a, b| a.name == b.name) {
        for (version, adds, triple) in changes_under_one_name(snapshot, members, after + 1, last)? {
            let quad = contents::in_graph(snapshot, &members[0].name, triple);
            let of_version = &mut changes[(version - after - 1) as usize];
            if adds { of_version.added.push(quad) } else { of_version.removed.push(quad) }
        }
    }
    let iri = |number| -> Result<Iri> {
        Ok(iris.of(&lookup::version_numbered(snapshot, state, number)?.info.id))
    };
    let mut patches = Vec::new();
    for (number, VersionChanges { removed, added }) in (after + 1..).zip(changes) {
        let previous = if number > 1 { Some(iri(number - 1)?) } else { None };
        let delta = Delta { removed: removed.into(), added: added.into() };
        patches.push(LoggedPatch { id: iri(number)?, previous, delta });
    }
    Ok(patches)
}

/// The quads that one version removed and added.
#[derive(Clone, Default)]
struct VersionChanges {
    removed: Vec<Triple>,
    added: Vec<Triple>,
}

/// Returns the patch of what one revision changed. The patch names no graph, because copies can
/// share a revision under different graph names.
pub fn revision_patch(
    snapshot: &mut RegistrySnapshot,
    revision: &Revision,
    iris: &DatasetIris,
) -> Result<LoggedPatch> {
    Ok(LoggedPatch {
        id: iris.of(&revision.id),
        previous: revision.previous.as_ref().map(|id| iris.of(id)),
        delta: contents::revision_delta(snapshot, revision)?,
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

/// Returns the changes that the versions from `first` to `last` made to the graph with one name in
/// a dataset. The name can refer to different stored graphs over time, and `members` says which one
/// in each version. Each returned item has the version's number, `true` for an addition or `false`
/// for a removal, and the triple.
///
/// The store records the changes of ordinary edits. It records no changes for a version that drops
/// the graph or replaces it with a copy, so those are found by comparing the graph before and after
/// that version.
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
        if let Some(until) = member.until
            && members.iter().all(|next| next.since != until)
        {
            breaks.push(until);
        }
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
