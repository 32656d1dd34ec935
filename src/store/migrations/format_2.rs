//! The migration from storage format 1 to format 2. It merges the statements that successive list
//! versions repeat into single rows, called [ranges](crate::store::anchors). It also records which
//! vocabularies use each term.

use crate::rdf::Dictionary;
use crate::store::anchors::{CHAIN_PROPERTIES, position_of};
use crate::store::terms::{find_term, hash_of};
use crate::store::{Result, TermId, VersionNumber};
use rusqlite::{Connection, Params, Row};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn migrate(connection: &Connection) -> Result<()> {
    connection.execute_batch(include_str!("format_2.sql"))?;
    let graphs = "SELECT dataset, graph FROM vocabularies JOIN members USING (dataset)
                  WHERE members.name = 'urn:verbarium:versions'";
    for (dataset, graph) in all(connection, graphs, [])? {
        store_ranges(connection, dataset, graph)?;
    }
    record_term_users(connection)
}

fn all<T>(connection: &Connection, select: &str, values: impl Params) -> Result<Vec<T>>
where
    T: for<'a> TryFrom<&'a Row<'a>, Error = rusqlite::Error>,
{
    let mut select = connection.prepare(select)?;
    Ok(select.query_map(values, |row| row.try_into())?.collect::<rusqlite::Result<_>>()?)
}

fn term_id(connection: &Connection, key: &str) -> Result<Option<i64>> {
    Ok(find_term(connection, hash_of(key), key)?.map(|term| term.0))
}

/// Replaces the rows that each release added about its own list version with *ranges*. A range is
/// one row, with a placeholder for the list version, that stands for the same statement in several
/// successive releases.
fn store_ranges(connection: &Connection, dataset: i64, graph: i64) -> Result<()> {
    let known = Dictionary::default();
    let mut chain_properties = Vec::new();
    for property in CHAIN_PROPERTIES {
        chain_properties.extend(term_id(connection, known.key(property))?);
    }
    let minted = "SELECT version, details ->> 'list-version' AS iri FROM releases
                  WHERE dataset = ? AND iri IS NOT NULL AND details ->> 'imported' IS NULL";
    // For each release, `anchors` has the id of its list version's IRI, and a count of the
    // statements about that list version which will be stored with a placeholder.
    let mut anchors = FxHashMap::<VersionNumber, (i64, u32)>::default();
    for (version, iri) in all::<(_, String)>(connection, minted, [dataset])? {
        anchors.extend(term_id(connection, &format!("<{iri}"))?.map(|term| (version, (term, 0))));
    }

    // In each key of `releases`, a placeholder has replaced the list version that a statement
    // mentions. The value lists the releases for whose list versions the statement is true.
    let mut releases = FxHashMap::<[i64; 3], Vec<VersionNumber>>::default();
    let mut select =
        connection.prepare("SELECT s, p, o, since FROM quads WHERE graph = ? AND until IS NULL")?;
    for row in select.query_map([graph], |row| row.try_into())? {
        let (s, p, o, since) = row?;
        let mut triple = [s, p, o];
        if let Some((anchor, size)) = anchors.get_mut(&since)
            && let Some(end) = position_of(*anchor, triple)
            && !chain_properties.contains(&p)
        {
            triple[end] = TermId::PLACEHOLDER.0;
            releases.entry(triple).or_default().push(since);
            *size += 1;
        }
    }

    for (version, (term, size)) in &anchors {
        connection
            .execute("INSERT INTO anchors VALUES (?, ?, ?, ?)", (graph, version, term, size))?;
    }
    let delete = "DELETE FROM quads WHERE graph = ?1 AND until IS NULL
                  AND p NOT IN (SELECT value FROM json_each(?2))
                  AND (SELECT (term = s) + (term = o) FROM anchors
                       WHERE anchors.graph = ?1 AND version = since) = 1";
    connection.execute(delete, (graph, serde_json::json!(chain_properties).to_string()))?;
    let head = anchors.keys().max().copied();
    let mut insert = connection.prepare("INSERT INTO quads VALUES (?, ?, ?, ?, ?, ?)")?;
    for ([s, p, o], mut versions) in releases {
        versions.sort_unstable();
        for run in versions.chunk_by(|a, b| a + 1 == *b) {
            let until = run.last().filter(|&&last| Some(last) != head).map(|last| last + 1);
            insert.execute((graph, s, p, o, run[0], until))?;
        }
    }
    Ok(())
}

/// Records which vocabularies use each stored term. A term's first vocabulary is recorded in
/// `term_blocks`, where one row covers consecutive term ids. Each further vocabulary gets a row in
/// `shared_terms`.
fn record_term_users(connection: &Connection) -> Result<()> {
    let mut taken = FxHashSet::default();
    let mut quads = connection.prepare(
        "SELECT s, p, o FROM quads WHERE graph IN (SELECT id FROM graphs WHERE dataset = ?1)
         UNION ALL SELECT term, term, term FROM anchors JOIN graphs ON graph = id WHERE dataset = ?1",
    )?;
    let mut share = connection.prepare("INSERT INTO shared_terms VALUES (?, ?)")?;
    let mut add_block = connection.prepare("INSERT INTO term_blocks VALUES (?, ?, ?)")?;
    for (dataset,) in all::<(i64,)>(connection, "SELECT dataset FROM vocabularies ORDER BY 1", [])?
    {
        let mut used = FxHashSet::<i64>::default();
        for row in quads.query_map([dataset], |row| row.try_into())? {
            let (s, p, o): (i64, i64, i64) = row?;
            used.extend([s, p, o]);
        }
        used.remove(&TermId::PLACEHOLDER.0);
        let (mut own, shared): (Vec<i64>, Vec<i64>) =
            used.into_iter().partition(|&term| taken.insert(term));
        own.sort_unstable();
        for block in own.chunk_by(|a, b| a + 1 == *b) {
            add_block.execute((block[0], block[block.len() - 1], dataset))?;
        }
        for term in shared {
            share.execute((term, dataset))?;
        }
    }
    Ok(())
}
