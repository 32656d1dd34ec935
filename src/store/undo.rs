//! Removes a vocabulary's newest version or a whole dataset. Other datasets that were copied from
//! it keep their content.

use super::{DatasetRowId, Result, Revision, Transaction, VersionNumber};
use crate::ids::RevisionId;
use crate::rdf::GraphName;

impl Transaction {
    /// Removes the dataset's newest version. If that was its only version, the dataset is removed
    /// too. `by` is the name of the token or the user that removes it.
    pub fn remove_head(&mut self, dataset: DatasetRowId, by: Option<&str>) -> Result<()> {
        self.changes_a_vocabulary = true;
        let release = self.snapshot.version(dataset, self.head(dataset)?)?;
        let name = self.snapshot.dataset(dataset)?.id;
        self.log_withdrawal(name.as_str(), &release.info.date, by)?;
        self.unpublish_proposals(&release.info.id, by)?;
        if release.number == 1 {
            self.clear_next_settings(name.as_str())?;
        }
        self.remove_newest_version(dataset)
    }

    /// Removes a dataset with all its versions. The dataset must not be a vocabulary.
    pub fn remove_dataset(&mut self, dataset: DatasetRowId) -> Result<()> {
        (0..self.head(dataset)?).try_for_each(|_| self.remove_newest_version(dataset))
    }

    fn remove_newest_version(&mut self, dataset: DatasetRowId) -> Result<()> {
        let head = (dataset.0, self.head(dataset)?);
        for revision in self.snapshot.revisions_where("graphs.dataset = ? AND version = ?", head)? {
            self.move_revision_to_first_copy(&revision)?;
        }
        let ours = "graph IN (SELECT id FROM graphs WHERE dataset = ?1)";
        for statement in [
            &format!("DELETE FROM quads WHERE {ours} AND since = ?2"),
            &format!("UPDATE quads SET until = NULL WHERE {ours} AND until = ?2"),
            &format!("DELETE FROM revisions WHERE {ours} AND version = ?2"),
            &format!("DELETE FROM anchors WHERE {ours} AND version = ?2"),
            "DELETE FROM members WHERE dataset = ?1 AND since = ?2",
            "UPDATE members SET until = NULL WHERE dataset = ?1 AND until = ?2",
            "DELETE FROM versions WHERE dataset = ?1 AND number = ?2",
            "DELETE FROM datasets WHERE id = ?1 AND ?2 = 1",
        ] {
            self.execute(statement, head)?;
        }
        Ok(())
    }

    /// Preserves the content of a revision that is about to be removed, if other datasets have
    /// copied it. Such a copy is stored only as a pointer to the revision. So the first dataset
    /// version that made a copy gets a new revision with the same content, and the other copies are
    /// changed to point to the new revision.
    fn move_revision_to_first_copy(&self, revision: &Revision) -> Result<()> {
        let graph = revision.at.graph.0;
        let pinned = revision.at.version;
        let first = "SELECT dataset, name, since FROM members WHERE graph = ? AND pinned = ?
                     ORDER BY dataset, since LIMIT 1";
        let mut copies: Vec<(i64, GraphName, VersionNumber)> =
            self.snapshot.rows(first, (graph, pinned), |row| row.try_into())?;
        let Some((dataset, name, since)) = copies.pop() else {
            return Ok(());
        };
        let version = self.snapshot.version(DatasetRowId(dataset), since)?;
        let own = self.new_graph(version.dataset, Some(revision.at), since)?.0;
        let id = RevisionId::of(&version.info.id, &name);
        let insert = "INSERT INTO revisions VALUES (?1, ?2, ?3, NULL, ?4, ?4, 0)";
        self.execute(insert, (own, since, &id, revision.size))?;
        let repin = "UPDATE members SET graph = ?, pinned = ? WHERE graph = ? AND pinned = ?";
        self.execute(repin, (own, since, graph, pinned))?;
        self.execute("UPDATE revisions SET previous = ? WHERE previous = ?", (&id, &revision.id))?;
        Ok(())
    }
}
