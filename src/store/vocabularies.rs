//! The datasets that are vocabularies, and their releases.

use super::{
    DatasetMember, DatasetRowId, GraphAt, Result, Snapshot, StoredVersion, Transaction,
    VersionNumber,
};
use crate::ids::VersionId;
use crate::rdf::GraphName;

#[derive(Debug, Clone)]
pub struct StoredVocabulary {
    pub dataset: DatasetRowId,
    pub name: String,
    /// The releases, oldest first. Each is a version of the dataset, with the release's details as
    /// JSON.
    pub releases: Vec<(StoredVersion, String)>,
    members: Vec<DatasetMember>,
}

impl StoredVocabulary {
    /// Returns the graph that is named `iri` in a version, or the default graph if `iri` is `None`.
    /// Returns `None` if the graph is empty in that version.
    pub fn graph(&self, iri: Option<&str>, version: VersionNumber) -> Option<GraphAt> {
        let is_wanted = |member: &&DatasetMember| match &member.name {
            GraphName::Named(name) => iri == Some(name.as_str()),
            other => iri.is_none() && *other == GraphName::Default,
        };
        self.members.iter().filter(is_wanted).find_map(|member| member.at(version))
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

    /// Returns the settings that have been saved to take effect with a vocabulary's next release,
    /// as JSON, and the name of the token that saved them.
    pub fn next_settings(&self, vocabulary: &str) -> Result<Option<(String, String)>> {
        let select = "SELECT settings, token FROM next_settings WHERE vocabulary = ?";
        Ok(self.rows_of_format_3(select, [vocabulary], |row| row.try_into())?.pop())
    }

    /// Whether the registry has noted that this release is recorded in a `verbarium.lock` file.
    pub fn is_locked(&self, release: &VersionId) -> Result<bool> {
        let select = "SELECT 1 FROM locked_releases WHERE release = ?";
        Ok(!self.rows_of_format_3(select, [release], |_| Ok(()))?.is_empty())
    }

    /// Returns the releases that a file with this `hash` is known to give.
    pub fn releases_of_file(&self, hash: &str) -> Result<Vec<VersionId>> {
        if !self.has_format_4() {
            return Ok(Vec::new());
        }
        self.rows("SELECT release FROM known_files WHERE hash = ?", [hash], |row| row.get(0))
    }
}

impl Transaction {
    pub fn set_next_settings(
        &mut self,
        vocabulary: &str,
        token: &str,
        settings: &str,
    ) -> Result<()> {
        // Another thread or process may be preparing a release with the old settings. Setting this
        // flag makes the commit of that release fail, so that it is prepared again with the new
        // settings.
        self.changes_a_vocabulary = true;
        self.execute("REPLACE INTO next_settings VALUES (?, ?, ?)", [vocabulary, token, settings])
            .map(drop)
    }

    pub fn clear_next_settings(&mut self, vocabulary: &str) -> Result<()> {
        self.changes_a_vocabulary = true;
        self.execute("DELETE FROM next_settings WHERE vocabulary = ?", [vocabulary]).map(drop)
    }

    /// Records that a file with this `hash` gives a release, unless that has been withdrawn.
    pub fn remember_file(&mut self, hash: &str, release: &VersionId) -> Result<()> {
        let insert = "INSERT OR IGNORE INTO known_files SELECT ?, uid FROM versions WHERE uid = ?";
        self.execute(insert, (hash, release)).map(drop)
    }

    pub fn mark_locked(&mut self, release: &VersionId) -> Result<()> {
        self.execute(
            "INSERT OR IGNORE INTO locked_releases SELECT uid FROM versions WHERE uid = ?",
            [release],
        )
        .map(drop)
    }
}
