//! Reading the quads that match a pattern from the file.

use super::pattern::{ORDERS, Pattern, Span, order_for};
use super::residence::Residence;
use super::{GraphId, Result, TermId, VersionNumber};
use rusqlite::{Connection, OptionalExtension};
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

/// The cost of running one SQL statement, as the number of rows that take as long to read.
const STATEMENT_COST: usize = 12;

/// The `SELECT` statements that read the rows which match a pattern. In `SELECTS[i][n]`, `i`
/// chooses the SQL index: 0 is sorted by subject first, and 1 by predicate first. `n` is how many
/// of that index's leading term columns the pattern gives a value for.
static SELECTS: LazyLock<[[String; 4]; 2]> = LazyLock::new(|| {
    let tables = ["quads NOT INDEXED", "quads INDEXED BY quads_pos"];
    std::array::from_fn(|index| {
        std::array::from_fn(|bound| {
            let [a, b, c] = ORDERS[index].map(|position| ["s", "p", "o"][position]);
            let columns = [a, b, c, "since"];
            let values = ["?2", "?3", "?4", "?5"];
            let equal: String =
                (0..bound).map(|at| format!(" AND {} = {}", columns[at], values[at])).collect();
            format!(
                "SELECT s, p, o, since, until FROM {} WHERE graph = ?1{equal} AND ({}) > ({}) \
                 AND +since <= ?6 AND (until IS NULL OR until > ?7) ORDER BY {a}, {b}, {c}, since",
                tables[index],
                columns[bound..].join(", "),
                values[bound..].join(", "),
            )
        })
    })
});

/// An iterator over the rows of one graph in the file that match a pattern.
///
/// It reads the rows in batches that grow, and holds no SQL statement open between batches. So any
/// number of scans can be interleaved, and a scan that is abandoned early costs little.
///
/// No index starts with the object, which makes the file a quarter smaller. Instead, a pattern with
/// an object and no predicate is looked up once for each predicate. That is cheap, because a graph
/// has few predicates.
pub struct Rows<'a> {
    connection: &'a Connection,
    graph: GraphId,
    versions: RangeInclusive<VersionNumber>,
    pattern: Pattern,
    tries_each_predicate: bool,
    /// The row after which the next batch starts, or `None` at the end.
    resume: Option<([TermId; 3], VersionNumber)>,
    batch: std::vec::IntoIter<Span>,
    batch_size: usize,
    /// The running total to which the cost of this read is added, if one is kept. Once the total is
    /// high enough, the graph is loaded into memory.
    account: Option<Arc<Residence>>,
}

/// Returns a triple and a version that sort before every row that matches the pattern.
fn start_of(pattern: Pattern) -> ([TermId; 3], VersionNumber) {
    (pattern.map(|term| term.unwrap_or(TermId(0))), 0)
}

impl<'a> Rows<'a> {
    pub fn new(
        connection: &'a Connection,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
    ) -> Self {
        let tries_each_predicate = matches!(pattern, [_, None, Some(_)]);
        let resume = if tries_each_predicate { None } else { Some(start_of(pattern)) };
        Self {
            connection,
            graph,
            versions,
            pattern,
            tries_each_predicate,
            resume,
            batch: Vec::new().into_iter(),
            batch_size: 64,
            account: None,
        }
    }

    pub(super) fn charged_to(self, account: &Arc<Residence>) -> Self {
        Self { account: Some(Arc::clone(account)), ..self }
    }

    fn fetch(&mut self, triple: [TermId; 3], since: VersionNumber) -> Result<()> {
        let index = order_for(self.pattern);
        let sql = &SELECTS[index][self.pattern.iter().flatten().count()];
        let mut select = self.connection.prepare_cached(sql)?;
        let [a, b, c] = ORDERS[index].map(|position| triple[position].0);
        let first = self.versions.start();
        let last = self.versions.end();
        let rows = select.query_map((self.graph.0, a, b, c, since, last, first), |row| {
            let (s, p, o, since, until) = row.try_into()?;
            Ok(Span { triple: [s, p, o].map(TermId), since, until })
        })?;
        let batch = rows.take(self.batch_size).collect::<rusqlite::Result<Vec<_>>>()?;
        if let Some(account) = &self.account {
            account.charge(STATEMENT_COST + batch.len());
        }
        self.resume = batch.get(self.batch_size - 1).map(|last| (last.triple, last.since));
        self.batch = batch.into_iter();
        self.batch_size = (self.batch_size * 4).min(4096);
        Ok(())
    }

    /// Sets the pattern's predicate to the next one that occurs in the graph, or ends the scan if
    /// there is none. In this way a pattern with an object and no predicate is looked up once for
    /// each predicate.
    fn take_next_predicate(&mut self) -> Result<()> {
        let [subject, predicate, _] = self.pattern.map(|term| term.map_or(0, |id| id.0));
        let mut select = self.connection.prepare_cached(match self.pattern[0] {
            Some(_) => {
                "SELECT p FROM quads NOT INDEXED WHERE graph = ?1 AND s = ?2 AND p > ?3 ORDER BY p"
            }
            None => {
                "SELECT p FROM quads INDEXED BY quads_pos WHERE graph = ?1 AND p > ?3 ORDER BY p"
            }
        })?;
        self.pattern[1] = select
            .query_row((self.graph.0, subject, predicate), |row| row.get(0))
            .optional()?
            .map(TermId);
        self.tries_each_predicate = self.pattern[1].is_some();
        self.resume = if self.tries_each_predicate { Some(start_of(self.pattern)) } else { None };
        Ok(())
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Span>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.batch.len() == 0 {
            let step = match self.resume.take() {
                Some((triple, since)) => self.fetch(triple, since),
                None if self.tries_each_predicate => {
                    // The flag is cleared first so that, if `take_next_predicate` fails, the scan
                    // ends and does not repeat the error.
                    self.tries_each_predicate = false;
                    self.take_next_predicate()
                }
                None => return None,
            };
            if let Err(error) = step {
                return Some(Err(error));
            }
        }
        self.batch.next().map(Ok)
    }
}
