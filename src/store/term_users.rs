//! Records and finds the *users* of an RDF term (an IRI, a blank node or a literal), which are the
//! vocabularies that have ever used it. A pattern needs to be looked up only in the vocabularies
//! that use its terms.
//!
//! The new terms of a vocabulary get consecutive ids, so one row of `term_blocks` records a whole
//! *block* of them. A term needs a row of its own, in `shared_terms`, only when a vocabulary uses
//! it after another dataset has stored it.

use super::known_users::Users;
use super::{DatasetRowId, GraphId, Pattern, Result, Snapshot, TermId};
use rusqlite::Connection;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// How many consecutive term ids make one *page*. The records of which vocabularies use a term are
/// read and cached a page at a time.
const PAGE: i64 = 128;

/// The most pages that a connection caches. A *page* covers [`PAGE`] consecutive term ids, and says
/// which vocabularies use each of those terms. A full cache takes about 25 MB.
const MOST_PAGES: usize = 8192;

impl Snapshot {
    #[inline]
    pub(super) fn users_of(&self, term: TermId) -> Result<Users> {
        let page = term.0 / PAGE;
        let place = (term.0 % PAGE) as usize;
        if let Some(users) = self.layout().users.pages.get(&page) {
            return Ok(users[place].clone());
        }
        let users = self.read_users(page * PAGE)?;
        let pages = &mut self.layout().users.pages;
        if pages.len() == MOST_PAGES {
            pages.clear();
        }
        Ok(pages.entry(page).or_insert(users)[place].clone())
    }

    fn read_users(&self, start: i64) -> Result<Vec<Users>> {
        let select = "SELECT max(first, ?1), min(last, ?2), dataset FROM term_blocks WHERE first BETWEEN
                          coalesce((SELECT max(first) FROM term_blocks WHERE first <= ?1), 0) AND ?2
                      UNION ALL SELECT term, term, dataset FROM shared_terms WHERE term BETWEEN ?1 AND ?2";
        let mut page = vec![Vec::new(); PAGE as usize];
        let blocks =
            self.rows(select, [start, start + PAGE - 1], |row| <(i64, i64, _)>::try_from(row))?;
        for (first, last, user) in blocks {
            for term in first..=last {
                page[(term - start) as usize].push(DatasetRowId(user));
            }
        }
        let users = |mut users: Vec<DatasetRowId>| {
            users.sort_unstable();
            match users[..] {
                [] => Users::None,
                [user] => Users::One(user),
                _ => Users::Many(users.into()),
            }
        };
        Ok(page.into_iter().map(users).collect())
    }

    /// Returns the vocabulary that each graph belongs to. Other datasets' graphs are left out.
    pub(super) fn vocabularies_of_graphs(&self) -> Result<Arc<FxHashMap<GraphId, DatasetRowId>>> {
        if let Some(graphs) = &self.layout().users.graphs {
            return Ok(Arc::clone(graphs));
        }
        let select = "SELECT id, dataset FROM graphs JOIN vocabularies USING (dataset)";
        let graphs =
            self.rows(select, [], |row| Ok((GraphId(row.get(0)?), DatasetRowId(row.get(1)?))))?;
        let graphs = Arc::new(FxHashMap::from_iter(graphs));
        self.layout().users.graphs = Some(Arc::clone(&graphs));
        Ok(graphs)
    }

    /// Returns false if a graph cannot match a pattern, because the graph's vocabulary has never
    /// used the pattern's subject. If the subject is unbound, the object is checked instead.
    pub(super) fn may_match(&self, graph: GraphId, [s, _, o]: Pattern) -> Result<bool> {
        if !self.has_format_2() {
            return Ok(true);
        }
        let Some(term) = s.or(o) else { return Ok(true) };
        let Some(&vocabulary) = self.vocabularies_of_graphs()?.get(&graph) else { return Ok(true) };
        Ok(self.users_of(term)?.as_slice().contains(&vocabulary))
    }
}

/// Records that a vocabulary uses some terms. `new` has the ids of the terms that it has just
/// stored, and `found` has those that were in the file already. Nothing is recorded if `dataset` is
/// not a vocabulary.
pub(super) fn record(
    connection: &Connection,
    dataset: DatasetRowId,
    new: Range<i64>,
    found: &[TermId],
) -> Result<()> {
    let is_vocabulary = connection
        .prepare_cached("SELECT 1 FROM vocabularies WHERE dataset = ?")?
        .exists([dataset.0])?;
    if !is_vocabulary {
        return Ok(());
    }
    let mut share = connection.prepare_cached(
        "INSERT OR IGNORE INTO shared_terms SELECT ?1, ?2 WHERE true IS NOT
         (SELECT last >= ?1 AND dataset = ?2 FROM term_blocks WHERE first <= ?1 ORDER BY first DESC)",
    )?;
    for term in found {
        share.execute((term.0, dataset.0))?;
    }
    if new.is_empty() {
        return Ok(());
    }
    let block = (new.start, new.end - 1, dataset.0);
    let extend = "UPDATE term_blocks SET last = ?2
                  WHERE first = (SELECT max(first) FROM term_blocks) AND last = ?1 - 1 AND dataset = ?3";
    let extended_blocks = connection.prepare_cached(extend)?.execute(block)?;
    if extended_blocks == 0 {
        connection.prepare_cached("INSERT INTO term_blocks VALUES (?, ?, ?)")?.execute(block)?;
    }
    Ok(())
}
