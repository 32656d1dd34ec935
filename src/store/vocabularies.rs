//! The datasets that are vocabularies, and their releases.

use super::{DatasetRowId, GraphAt, Member, Result, Snapshot, StoredVersion, VersionNumber};
use crate::rdf::GraphName;

#[derive(Debug, Clone)]
pub struct StoredVocabulary {
    pub dataset: DatasetRowId,
    pub name: String,
    /// The releases, oldest first. Each is a version with the details that `mark_release` stored.
    pub releases: Vec<(StoredVersion, String)>,
    members: Vec<Member>,
}

impl StoredVocabulary {
    /// Returns the graph called `name` in one version, or `None` if it is empty in that version.
    pub fn graph(&self, name: &GraphName, version: VersionNumber) -> Option<GraphAt> {
        self.members.iter().filter(|member| member.name == *name).find_map(|m| m.at(version))
    }
}

impl Snapshot {
    /// Returns every vocabulary, sorted by name.
    pub fn vocabularies(&self) -> Result<Vec<StoredVocabulary>> {
        let select = "SELECT dataset, name FROM vocabularies ORDER BY name";
        let names = self.rows(select, [], |row| Ok((DatasetRowId(row.get(0)?), row.get(1)?)))?;
        let read = |(dataset, name): (DatasetRowId, String)| {
            let select = "SELECT details FROM releases WHERE dataset = ? ORDER BY version";
            let details = self.rows(select, [dataset.0], |row| row.get(0))?;
            let releases = self.versions(dataset)?.into_iter().zip(details).collect();
            Ok(StoredVocabulary { dataset, name, releases, members: self.members(dataset)? })
        };
        names.into_iter().map(read).collect()
    }
}
