//! Stores the RDF terms (IRIs, blank nodes and literals) that a write needs, and records [which
//! vocabularies use each](super::term_users).

use super::bulk::{self, SuspendedIndex};
use super::terms::{find_term, hash_of};
use super::{DatasetRowId, Result, TermId};
use crate::rdf::{Dictionary, Id, Triple};
use rusqlite::Connection;

/// Stores the IRIs, blank nodes and literals that one transaction needs, and maps their ids in the
/// in-memory dictionary to their ids in the file.
pub struct TermWriter {
    /// Maps each id of the in-memory dictionary to the same term's id in the file. The entry is
    /// [`TermId::PLACEHOLDER`] for a term that has not been looked up or stored yet.
    ids: Vec<TermId>,
    /// The dataset that is being written.
    dataset: Option<DatasetRowId>,
    /// For each id of the in-memory dictionary, whether this transaction has already used that IRI,
    /// blank node or literal in the dataset that is being written.
    is_used: Vec<bool>,
    /// Whether the file held any terms when the transaction began. If it held none, any term that
    /// this transaction has not stored must be new, so it need not be looked up.
    had_terms: bool,
}

impl TermWriter {
    pub fn new(connection: &Connection) -> Result<Self> {
        let had_terms = connection.prepare("SELECT 1 FROM terms")?.exists([])?;
        Ok(Self { ids: Vec::new(), dataset: None, is_used: Vec::new(), had_terms })
    }

    /// Returns the stored id of a term that has been given to [`Self::store`].
    pub fn id(&self, id: Id) -> TermId {
        self.ids[id.index()]
    }

    pub fn of(&self, triple: Triple) -> [TermId; 3] {
        triple.ids().map(|id| self.id(id))
    }

    /// Gives each term in `used` an id in the file, by finding the term there or else storing it.
    /// If `dataset` is a vocabulary, this also records that it uses these terms.
    pub fn store(
        &mut self,
        connection: &Connection,
        dataset: DatasetRowId,
        dictionary: &Dictionary,
        used: impl Iterator<Item = Id>,
    ) -> Result<()> {
        if self.dataset != Some(dataset) {
            self.dataset = Some(dataset);
            self.is_used.clear();
        }
        self.ids.resize(dictionary.ids().len(), TermId::PLACEHOLDER);
        self.is_used.resize(dictionary.ids().len(), false);
        let mut ids = Vec::new();
        for id in used {
            let is_used = &mut self.is_used[id.index()];
            if !*is_used {
                *is_used = true;
                ids.push(id);
            }
        }
        // New terms are stored in the order of their dictionary ids. Triples that are sorted in
        // memory then tend to be sorted by their stored ids too, which makes inserting them
        // quicker.
        ids.sort_unstable();

        let mut found = Vec::new();
        let mut new = Vec::new();
        for id in ids {
            let key = dictionary.key(id);
            let mut stored = self.id(id);
            if stored == TermId::PLACEHOLDER && self.had_terms {
                stored = find_term(connection, hash_of(key), key)?.unwrap_or(stored);
            }
            self.ids[id.index()] = stored;
            if stored == TermId::PLACEHOLDER { new.push(id) } else { found.push(stored) }
        }
        let first: i64 =
            connection
                .query_row("SELECT coalesce(max(id), 0) + 1 FROM terms", [], |row| row.get(0))?;
        for (id, stored) in new.iter().zip(first..) {
            self.ids[id.index()] = TermId(stored);
        }
        let index = SuspendedIndex::for_new_rows(
            connection,
            "terms_by_hash",
            new.len(),
            "SELECT coalesce(max(id), 0) FROM terms",
        )?;
        bulk::insert(connection, "terms", 3, new.iter(), |insert, first, &&id| {
            insert.raw_bind_parameter(first, self.id(id).0)?;
            insert.raw_bind_parameter(first + 1, hash_of(dictionary.key(id)))?;
            insert.raw_bind_parameter(first + 2, dictionary.key(id))
        })?;
        index.restore(connection)?;
        super::term_users::record(connection, dataset, first..first + new.len() as i64, &found)
    }
}
