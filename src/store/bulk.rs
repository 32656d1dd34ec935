//! Inserts many rows quickly.

use super::Result;
use crate::progress::{self, Activity};
use rusqlite::{Connection, Statement};

/// How many rows one SQL statement inserts. Each run of a statement has a fixed cost, so inserting
/// rows in batches is quicker than inserting them singly.
const BATCH: usize = 100;

/// An index is dropped and rebuilt only if at least this many rows are to be inserted.
const MANY_ROWS: usize = 50_000;

/// Inserts rows of `columns` values each into a table, and returns how many it inserted. `bind`
/// sets the SQL parameters of one row, and is given the number of that row's first parameter.
pub fn insert<T>(
    connection: &Connection,
    table: &str,
    columns: usize,
    rows: impl Iterator<Item = T>,
    mut bind: impl FnMut(&mut Statement<'_>, usize, &T) -> rusqlite::Result<()>,
) -> Result<usize> {
    let statement = |rows: usize| {
        let row = format!("({})", vec!["?"; columns].join(","));
        connection
            .prepare_cached(&format!("INSERT INTO {table} VALUES {}", vec![row; rows].join(",")))
    };
    let mut for_batch = None;
    let mut batch = Vec::new();
    let mut count = 0;
    for row in rows {
        batch.push(row);
        count += 1;
        if batch.len() == BATCH {
            let insert = match &mut for_batch {
                Some(insert) => insert,
                None => for_batch.insert(statement(BATCH)?),
            };
            for (at, row) in batch.drain(..).enumerate() {
                bind(insert, 1 + at * columns, &row)?;
            }
            insert.raw_execute()?;
        }
    }
    let mut insert = statement(1)?;
    for row in batch {
        bind(&mut insert, 1, &row)?;
        insert.raw_execute()?;
    }
    Ok(count)
}

/// An SQL index that is dropped while its table at least doubles in size, and is then rebuilt.
/// Sorting all the rows once is far quicker than inserting each new row into the index.
#[must_use]
pub struct SuspendedIndex {
    /// The SQL statement that creates the index again, or `None` if the index was not dropped.
    definition: Option<String>,
}

impl SuspendedIndex {
    /// Drops an SQL index before `new` rows are inserted into its table, if they are many and will
    /// at least double the table. `counting` is a query that gives the table's present number of
    /// rows.
    pub fn for_new_rows(
        connection: &Connection,
        index: &str,
        new: usize,
        counting: &str,
    ) -> Result<Self> {
        if new < MANY_ROWS
            || connection.query_row(counting, [], |row| row.get::<_, i64>(0))? > new as i64
        {
            return Ok(Self { definition: None });
        }
        let definition = connection.query_row(
            "SELECT sql FROM sqlite_schema WHERE name = ?",
            [index],
            |row| row.get(0),
        )?;
        connection.execute_batch(&format!("DROP INDEX {index}"))?;
        Ok(Self { definition })
    }

    pub fn restore(self, connection: &Connection) -> Result<()> {
        let Some(definition) = self.definition else { return Ok(()) };
        progress::note(Activity::Indexing, usize::MAX);
        Ok(connection.execute_batch(&definition)?)
    }
}
