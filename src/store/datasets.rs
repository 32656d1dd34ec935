//! Reads the records of datasets, of their versions and of their graphs' revisions from the
//! registry's file.

use super::{DatasetRowId, GraphAt, GraphId, Result, Snapshot, StoreError, VersionNumber};
use crate::ids::{DatasetId, RevisionId, VersionId};
use crate::rdf::GraphName;
use rusqlite::Params;
use rusqlite::types::{Assign, FromSql, FromSqlResult, ToSql, ValueRef};

/// The start of an SQL query that finds the releases that were published from a given draft. The
/// caller appends an SQL expression for the draft's row id.
const RELEASES_FROM: &str = "SELECT 1 FROM vocabularies JOIN versions AS release USING (dataset)
    JOIN versions AS draft ON draft.uid = release.merged WHERE draft.dataset =";

#[derive(Debug, Clone)]
pub struct StoredDataset {
    pub row: DatasetRowId,
    pub id: DatasetId,
    pub head: VersionNumber,
    pub is_vocabulary: bool,
    /// The release that the dataset descends from, if the dataset is a draft.
    pub basis: Option<DraftBasis>,
}

/// The release from which a draft was copied, directly or by way of other drafts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DraftBasis {
    pub vocabulary: String,
    pub version: VersionId,
}

#[derive(Debug, Clone)]
pub struct VersionInfo {
    pub id: VersionId,
    pub date: String,
    pub creator: Option<String>,
    pub title: Option<String>,
    pub description: Option<String>,
    /// The version from which this version's content was taken. For a release, that is the version
    /// of the draft that was published. For a copy of a dataset, it is the version that was copied.
    /// For a copy of one graph's revision, it is the version that made that revision.
    pub merged: Option<VersionId>,
    /// The id of the last RDF Patch that was applied to reach this version. The next patch in a log
    /// names this id as its predecessor.
    pub patch: Option<String>,
    /// The name of the token that wrote this version, if it came over HTTP.
    pub token: Option<String>,
}

impl VersionInfo {
    /// Makes the record of a version from its id and its date, and leaves the other fields empty.
    pub fn new(id: VersionId, date: String) -> Self {
        Self {
            id,
            date,
            creator: None,
            title: None,
            description: None,
            merged: None,
            patch: None,
            token: None,
        }
    }
}

#[derive(Debug, Clone)]
pub struct StoredVersion {
    pub dataset: DatasetRowId,
    pub number: VersionNumber,
    pub info: VersionInfo,
}

/// Says which stored graph a graph name stands for in a dataset, from version `since` up to but not
/// including version `until`.
#[derive(Debug, Clone)]
pub struct DatasetMember {
    pub name: GraphName,
    pub since: VersionNumber,
    pub until: Option<VersionNumber>,
    pub graph: GraphId,
    /// An unchanged copy of another dataset's graph shares that dataset's stored graph. This is
    /// then the version of the other dataset at which to read it. It is `None` if the graph is not
    /// shared.
    pub pinned: Option<VersionNumber>,
}

impl DatasetMember {
    /// Returns the stored graph that this graph name stands for in a version of the dataset.
    /// Returns `None` if that version is outside `since..until`.
    pub fn at(&self, version: VersionNumber) -> Option<GraphAt> {
        let holds = self.since <= version && self.until.is_none_or(|until| version < until);
        holds.then(|| GraphAt { graph: self.graph, version: self.pinned.unwrap_or(version) })
    }
}

/// One state of one graph, with its number of triples and how many it added and removed.
#[derive(Debug, Clone)]
pub struct Revision {
    pub at: GraphAt,
    pub id: RevisionId,
    pub previous: Option<RevisionId>,
    /// The dataset version that made this revision.
    pub made_in: VersionId,
    pub size: u32,
    pub asserted: u32,
    pub retracted: u32,
}

impl Snapshot {
    /// Returns every dataset, oldest first.
    pub fn datasets(&self) -> Result<Vec<StoredDataset>> {
        self.datasets_where("true ORDER BY id", [])
    }

    pub fn find_dataset(&self, id: &DatasetId) -> Result<Option<StoredDataset>> {
        Ok(self.datasets_where("uid = ?", [id])?.pop())
    }

    /// Counts the datasets that a token has created and from which no release has been made.
    pub fn unpublished_datasets_of(&self, token: &str) -> Result<usize> {
        let select = format!(
            "SELECT 1 FROM versions AS first WHERE number = 1 AND token = ?
             AND NOT EXISTS (SELECT 1 FROM vocabularies WHERE dataset = first.dataset)
             AND NOT EXISTS ({RELEASES_FROM} first.dataset)"
        );
        Ok(self.rows_of_format_3(&select, [token], |_| Ok(()))?.len())
    }

    /// Whether a release was made from one of a dataset's versions.
    pub fn is_published(&self, dataset: DatasetRowId) -> Result<bool> {
        Ok(!self.rows(&format!("{RELEASES_FROM} ?"), [dataset.0], |_| Ok(()))?.is_empty())
    }

    pub fn dataset(&self, id: DatasetRowId) -> Result<StoredDataset> {
        self.datasets_where("id = ?", [id.0])?.pop().ok_or_else(|| missing("a dataset"))
    }

    /// Returns the versions of a dataset, oldest first.
    pub fn versions(&self, dataset: DatasetRowId) -> Result<Vec<StoredVersion>> {
        self.versions_where("dataset = ? ORDER BY number", [dataset.0])
    }

    pub fn version(&self, dataset: DatasetRowId, number: VersionNumber) -> Result<StoredVersion> {
        let mut found = self.versions_where("dataset = ? AND number = ?", (dataset.0, number))?;
        found.pop().ok_or_else(|| missing("a version"))
    }

    pub fn find_version(&self, id: &VersionId) -> Result<Option<StoredVersion>> {
        Ok(self.versions_where("uid = ?", [id])?.pop())
    }

    /// Returns a record for each graph that a dataset has or once had, sorted by the graph's name
    /// and then oldest first.
    pub fn members(&self, dataset: DatasetRowId) -> Result<Vec<DatasetMember>> {
        self.members_where("dataset = ? ORDER BY name, since", [dataset.0])
    }

    /// Returns the newest revision of a graph that was made in or before the given version.
    pub fn revision(&self, at: GraphAt) -> Result<Revision> {
        let newest = "graph = ? AND version <= ? ORDER BY version DESC LIMIT 1";
        let mut found = self.revisions_where(newest, (at.graph.0, at.version))?;
        found.pop().ok_or_else(|| missing("a revision"))
    }

    pub fn find_revision(&self, id: &RevisionId) -> Result<Option<Revision>> {
        Ok(self.revisions_where("revisions.uid = ?", [id])?.pop())
    }

    /// Returns every revision in the registry, sorted by graph and then oldest first.
    pub fn revisions(&self) -> Result<Vec<Revision>> {
        self.revisions_where("true ORDER BY graph, version", [])
    }

    fn datasets_where(&self, condition: &str, values: impl Params) -> Result<Vec<StoredDataset>> {
        let select = format!(
            "SELECT id, uid, (SELECT max(number) FROM versions WHERE dataset = id),
                    EXISTS (SELECT 1 FROM vocabularies WHERE dataset = id), draft_of, basis
             FROM datasets WHERE {condition}"
        );
        self.rows(&select, values, |row| {
            let (row_id, id, head, is_vocabulary, vocabulary, version) = row.try_into()?;
            let basis = Option::zip(vocabulary, version)
                .map(|(vocabulary, version)| DraftBasis { vocabulary, version });
            Ok(StoredDataset { row: DatasetRowId(row_id), id, head, is_vocabulary, basis })
        })
    }

    fn versions_where(&self, condition: &str, values: impl Params) -> Result<Vec<StoredVersion>> {
        let token = if self.has_format_3() { "token" } else { "NULL" };
        let select = format!(
            "SELECT dataset, number, uid, date, creator, title, description, merged, patch, {token}
             FROM versions WHERE {condition}"
        );
        self.rows(&select, values, |row| {
            let (dataset, number, id, date, creator, title, description, merged, patch, token) =
                row.try_into()?;
            let info = VersionInfo { id, date, creator, title, description, merged, patch, token };
            Ok(StoredVersion { dataset: DatasetRowId(dataset), number, info })
        })
    }

    pub(super) fn members_where(
        &self,
        condition: &str,
        values: impl Params,
    ) -> Result<Vec<DatasetMember>> {
        let select =
            format!("SELECT name, since, until, graph, pinned FROM members WHERE {condition}");
        self.rows(&select, values, |row| {
            let (name, since, until, graph, pinned) = row.try_into()?;
            Ok(DatasetMember { name, since, until, graph: GraphId(graph), pinned })
        })
    }

    pub(super) fn revisions_where(
        &self,
        condition: &str,
        values: impl Params,
    ) -> Result<Vec<Revision>> {
        let select = format!(
            "SELECT graph, version, revisions.uid, previous, versions.uid, size, asserted, retracted
             FROM revisions CROSS JOIN graphs ON id = graph
             CROSS JOIN versions ON versions.dataset = graphs.dataset AND number = version
             WHERE {condition}"
        );
        self.rows(&select, values, |row| {
            let (graph, version, id, previous, made_in, size, asserted, retracted) =
                row.try_into()?;
            let at = GraphAt { graph: GraphId(graph), version };
            Ok(Revision { at, id, previous, made_in, size, asserted, retracted })
        })
    }
}

fn missing(what: &str) -> StoreError {
    StoreError::Damaged(format!("{what} is missing"))
}

macro_rules! stored_as_text {
    ($($id:ty),*) => {$(
        impl ToSql for $id {
            fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
                self.as_str().to_sql(to)
            }
        }

        impl FromSql for $id {
            fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
                value.as_str().map(Self::from)
            }
        }
    )*};
}

stored_as_text!(DatasetId, VersionId, RevisionId);

impl ToSql for GraphName {
    fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
        self.stored_text().to_sql(to)
    }
}

impl FromSql for GraphName {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        value.as_str().map(Self::from_stored_text)
    }
}
