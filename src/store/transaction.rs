//! Writes to the file. Nothing is stored until [`Transaction::commit`], and then all of it is.

use super::bulk::{self, SuspendedIndex};
use super::snapshot::CachingConnection;
use super::term_writer::TermWriter;
use super::vacuum;
use super::{
    Anchor, DatasetRowId, DraftBasis, Generation, GraphAt, GraphId, Layer, Result, Revision,
    Snapshot, StoreError, StoredVersion, TermId, VersionInfo, VersionNumber, is_range,
};
use crate::ids::{DatasetId, RevisionId};
use crate::progress::{self, Activity};
use crate::rdf::{Dictionary, Graph, GraphName, Triple};
use rusqlite::{Connection, Params};
use std::cell::Cell;

/// What a new version of a dataset does to one graph. `added` must have only triples that the graph
/// lacks, and `removed` only triples that it has.
pub struct GraphChange<'a> {
    pub name: GraphName,
    pub removed: &'a Graph,
    pub added: &'a Graph,
    /// The release's list version. It is set only for the stored graph that holds a vocabulary's
    /// term versions and list versions.
    pub anchor: Option<Anchor<'a>>,
}

/// A write to the registry's file that is stored either completely or not at all.
///
/// [`Store::write`](super::Store::write) starts one, and other writers wait until it ends. Add
/// datasets and versions to it, and then call [`Transaction::commit`]. Dropping it without a commit
/// discards everything that it wrote.
pub struct Transaction {
    /// A snapshot of the file that includes what this transaction has written so far.
    pub snapshot: Snapshot,
    pub(super) terms: TermWriter,
    /// The progress of the version that is being added: the number of statements written so far,
    /// and the number that the version adds in all.
    progress: Cell<(usize, usize)>,
    pub(super) changes_a_vocabulary: bool,
    /// Whether the file is to be [rewritten](super::vacuum) after the commit.
    pub(super) erases: bool,
    /// The event of each release that this transaction has removed.
    pub(super) withdrawals: Vec<i64>,
}

impl Transaction {
    pub(super) fn begin(connection: Connection, seen: Option<Generation>) -> Result<Self> {
        let terms = TermWriter::new(&connection)?;
        let snapshot = Snapshot::begin(CachingConnection::new(connection), None)?;
        if seen.is_some_and(|seen| seen != snapshot.generation()) {
            return Err(StoreError::Conflict);
        }
        Ok(Self {
            snapshot,
            terms,
            progress: Cell::default(),
            changes_a_vocabulary: false,
            erases: false,
            withdrawals: Vec::new(),
        })
    }

    /// Creates a dataset. The caller must add a version to it before the commit.
    pub fn create_dataset(
        &mut self,
        id: &DatasetId,
        basis: Option<&DraftBasis>,
    ) -> Result<DatasetRowId> {
        let row = (id, basis.map(|basis| &basis.vocabulary), basis.map(|basis| &basis.version));
        self.insert("INSERT INTO datasets VALUES (NULL, ?, ?, ?, 0)", row).map(DatasetRowId)
    }

    pub fn create_vocabulary(&mut self, name: &str) -> Result<DatasetRowId> {
        let dataset = self.create_dataset(&name.into(), None)?;
        self.execute("INSERT INTO vocabularies VALUES (?, ?)", (dataset.0, name))?;
        self.changes_a_vocabulary = true;
        Ok(dataset)
    }

    /// Adds a version after the dataset's head. Every call in one transaction must pass the same
    /// dictionary.
    pub fn add_version(
        &mut self,
        dataset: DatasetRowId,
        info: VersionInfo,
        dictionary: &Dictionary,
        changes: &[GraphChange<'_>],
    ) -> Result<StoredVersion> {
        let number = self.head(dataset)? + 1;
        let VersionInfo { id, date, creator, title, description, merged, patch, token } = &info;
        let row = (dataset.0, number, id, date, creator, title, description, merged, patch, token);
        self.execute("INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)?;
        let version = StoredVersion { dataset, number, info };
        let changes = changes.iter().filter(|c| !c.removed.is_empty() || !c.added.is_empty());
        let graphs = changes.clone().flat_map(|change| {
            [change.removed, change.added]
                .into_iter()
                .chain(change.anchor.and_then(|anchor| anchor.restated))
        });
        let connection = self.snapshot.connection();
        self.terms.store(
            connection,
            dataset,
            dictionary,
            graphs.flat_map(Graph::iter).flat_map(Triple::ids),
        )?;

        let added = changes.clone().map(|change| change.added.len()).sum();
        self.progress.set((0, added));
        // The SQL index `quads_pos` may be dropped to speed up a large insert. That is allowed only
        // for a dataset's first version, because writing a later version can involve reading that
        // index.
        let stored = "SELECT coalesce(sum(asserted), 0) FROM revisions";
        let index = SuspendedIndex::for_new_rows(
            connection,
            "quads_pos",
            if number == 1 { added } else { 0 },
            stored,
        )?;
        for change in changes {
            self.change_graph(&version, change)?;
        }
        index.restore(connection)?;
        Ok(version)
    }

    /// Makes the graph `name` refer to an existing revision, so that it has that revision's triples
    /// without copying them. This applies from `version` on, which must have just been added.
    pub fn adopt(
        &mut self,
        version: &StoredVersion,
        name: &GraphName,
        revision: &Revision,
    ) -> Result<()> {
        self.name_graph(version, name, revision.at.graph, Some(revision.at.version))
    }

    /// Records on `version` the id of an RDF Patch that changed nothing, and so made no new
    /// version. The next patch can then name that id in its `prev` header, as the patch that it
    /// follows.
    pub fn note_patch(&mut self, version: &StoredVersion, id: &str) -> Result<()> {
        self.execute("UPDATE versions SET patch = ? WHERE uid = ?", (id, &version.info.id))
            .map(drop)
    }

    /// Adds `bytes` to the count of what proposers have written to a dataset, and returns the new
    /// total.
    pub fn count_written(&mut self, dataset: DatasetRowId, bytes: usize) -> Result<usize> {
        let update = "UPDATE datasets SET written = written + ? WHERE id = ? RETURNING written";
        let sum: i64 =
            self.snapshot
                .connection()
                .query_row(update, (bytes as i64, dataset.0), |row| row.get(0))?;
        Ok(sum as usize)
    }

    pub fn mark_release(&mut self, version: &StoredVersion, details: &str) -> Result<()> {
        self.changes_a_vocabulary = true;
        let row = (version.dataset.0, version.number, details);
        self.execute("INSERT INTO releases VALUES (?, ?, ?)", row)?;
        let vocabulary = self.snapshot.dataset(version.dataset)?.id;
        let VersionInfo { date, token, .. } = &version.info;
        self.log_publication(vocabulary.as_str(), date, token.as_deref())
    }

    pub fn commit(self) -> Result<()> {
        let connection = self.snapshot.connection();
        if !self.changes_a_vocabulary && !self.erases {
            return Ok(connection.execute_batch("COMMIT")?);
        }
        let has_unerased_text = self.snapshot.has_unerased_text()?;
        connection.execute_batch("UPDATE generation SET value = value + 1; COMMIT")?;
        if has_unerased_text && let Err(cause) = vacuum::rewrite_file(connection) {
            tracing::warn!(%cause, "text that was taken back is not erased from the file yet");
        }
        // This checkpoint moves the release from the write-ahead log into the main file. Without
        // it, the release would stay in the log while a server holds the file open, and a copy of
        // the main file would lack it. The release is durable either way, so a failure is ignored.
        let _ =
            connection.execute_batch("PRAGMA busy_timeout = 2000; PRAGMA wal_checkpoint(TRUNCATE)");
        Ok(())
    }

    /// Returns the number of the dataset's newest version, or 0 if it has none.
    pub fn head(&self, dataset: DatasetRowId) -> Result<VersionNumber> {
        let select = "SELECT coalesce(max(number), 0) FROM versions WHERE dataset = ?";
        Ok(self.snapshot.connection().query_row(select, [dataset.0], |row| row.get(0))?)
    }

    pub(super) fn execute(&self, statement: &str, values: impl Params) -> Result<usize> {
        Ok(self.snapshot.connection().prepare_cached(statement)?.execute(values)?)
    }

    /// Runs an SQL statement that changes a proposal or a token. It also raises
    /// [`Snapshot::editing_count`], so that cached pages which show proposals or tokens are made
    /// again.
    pub(super) fn edit(&self, statement: &str, values: impl Params) -> Result<usize> {
        self.execute("UPDATE generation SET editing = editing + 1", [])?;
        self.execute(statement, values)
    }

    pub(super) fn insert(&self, statement: &str, values: impl Params) -> Result<i64> {
        Ok(self.snapshot.connection().prepare_cached(statement)?.insert(values)?)
    }

    fn change_graph(&self, version: &StoredVersion, change: &GraphChange<'_>) -> Result<()> {
        let current = "dataset = ? AND name = ? AND until IS NULL";
        let member = self.snapshot.members_where(current, (version.dataset.0, &change.name))?.pop();
        let last = member.as_ref().and_then(|member| member.at(version.number));
        let last = last.map(|at| self.snapshot.revision(at)).transpose()?;
        let before = last.as_ref().map_or(0, |last| last.size);
        let retracted = change.removed.len() as u32;
        if change.added.is_empty() && before <= retracted {
            return self.end_member(version, &change.name);
        }
        let graph = match member.filter(|member| member.pinned.is_none()) {
            Some(own) => own.graph,
            None => {
                let base = last.as_ref().map(|last| last.at);
                let graph = self.new_graph(version.dataset, base, version.number - 1)?;
                self.name_graph(version, &change.name, graph, None)?;
                graph
            }
        };
        let at = GraphAt { graph, version: version.number };
        self.retract(at, change.removed.iter().map(|triple| self.terms.of(triple)))?;
        let is_ordinary =
            |&triple: &Triple| change.anchor.is_none_or(|anchor| !is_range(anchor.term, triple));
        let ordinary = change.added.iter().filter(is_ordinary);
        let mut asserted = self.assert(at, ordinary.map(|triple| self.terms.of(triple)))?;
        if let Some(anchor) = change.anchor {
            asserted += self.write_ranges(at, anchor, change.added.iter())?;
        }
        let size = before + asserted - retracted;
        let id = RevisionId::of(&version.info.id, &change.name);
        let previous = last.map(|last| last.id);
        let row = (graph.0, version.number, id, previous, size, asserted, retracted);
        self.execute("INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?)", row).map(drop)
    }

    /// Marks some triples as no longer holding from `at` on. They must hold in the version before.
    pub(super) fn retract(
        &self,
        at: GraphAt,
        triples: impl IntoIterator<Item = [TermId; 3]>,
    ) -> Result<()> {
        let mut update = self.snapshot.connection().prepare_cached(
            "UPDATE quads SET until = ?5
             WHERE graph = ?1 AND s = ?2 AND p = ?3 AND o = ?4 AND until IS NULL",
        )?;
        for [s, p, o] in triples {
            if update.execute((at.graph.0, s.0, p.0, o.0, at.version))? != 1 {
                return Err(StoreError::Damaged("a statement to be removed is missing".into()));
            }
        }
        Ok(())
    }

    /// Adds a row for each triple, which holds from `at` on. Returns the number of rows added.
    pub(super) fn assert(
        &self,
        at: GraphAt,
        triples: impl IntoIterator<Item = [TermId; 3]>,
    ) -> Result<u32> {
        let count = bulk::insert(
            self.snapshot.connection(),
            "quads (graph, s, p, o, since)",
            5,
            triples.into_iter(),
            |insert, first, [s, p, o]| {
                let (done, all) = self.progress.get();
                self.progress.set((done + 1, all));
                if done.is_multiple_of(10_000) {
                    progress::note(Activity::Storing(done, all), all);
                }
                let row = [at.graph.0, s.0, p.0, o.0, at.version.into()];
                (first..)
                    .zip(row)
                    .try_for_each(|(parameter, value)| insert.raw_bind_parameter(parameter, value))
            },
        );
        Ok(count? as u32)
    }

    /// Creates a stored graph that starts at version `since`. It is a copy of `base`, or is empty
    /// if `base` is `None`.
    pub(super) fn new_graph(
        &self,
        dataset: DatasetRowId,
        base: Option<GraphAt>,
        since: VersionNumber,
    ) -> Result<GraphId> {
        let graph = GraphId(self.insert("INSERT INTO graphs (dataset) VALUES (?)", [dataset.0])?);
        // In `base`, several list versions may share one row. The copy has a separate row for each
        // statement, so that a later write can remove any one of them.
        let triples: Vec<_> = self
            .snapshot
            .union(base.map(Layer::from).as_slice(), [None; 3])
            .collect::<Result<_>>()?;
        self.assert(GraphAt { graph, version: since }, triples)?;
        Ok(graph)
    }

    /// Makes the graph name `name` refer to the stored graph `graph`, from `version` on. If that
    /// stored graph belongs to another dataset, `pinned` says at which of that dataset's versions
    /// to read it.
    fn name_graph(
        &self,
        version: &StoredVersion,
        name: &GraphName,
        graph: GraphId,
        pinned: Option<VersionNumber>,
    ) -> Result<()> {
        self.end_member(version, name)?;
        let row = (version.dataset.0, name, version.number, graph.0, pinned);
        self.execute("INSERT INTO members VALUES (?, ?, ?, NULL, ?, ?)", row).map(drop)
    }

    /// Removes the graph `name` from the dataset, from `version` on. Earlier versions still have
    /// it.
    fn end_member(&self, version: &StoredVersion, name: &GraphName) -> Result<()> {
        let close = "UPDATE members SET until = ? WHERE dataset = ? AND name = ? AND until IS NULL";
        self.execute(close, (version.number, version.dataset.0, name)).map(drop)
    }
}
