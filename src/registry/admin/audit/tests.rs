//! The check that follows the changes finds the same faults as one that reads every release whole.

use super::*;
use crate::registry::Registry;
use crate::registry::publish::{CommandOutcome, PublishInput, PublishRequest};
use crate::store::LoadedRow;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rusqlite::Connection;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const RELEASES: u32 = 6;
const TERMS: u32 = 5;

/// Each fault is planted in the row `?1` to `?5`, with a release's number as `?6` and the object of
/// another row with the same predicate as `?7`.
const FAULTS: [&str; 7] = [
    "DELETE FROM quads WHERE ROW",
    "UPDATE quads SET until = max(?6, since + 1) WHERE ROW",
    "UPDATE quads SET until = NULL WHERE ROW",
    "UPDATE OR IGNORE quads SET since = ?6 WHERE ROW AND ?6 < coalesce(until, 99)",
    "UPDATE OR IGNORE quads SET o = ?7 WHERE ROW",
    "INSERT OR IGNORE INTO quads SELECT graph, s, p, ?7, ?6, NULL FROM quads WHERE ROW",
    "UPDATE quads SET until = max(?6, since + 1) WHERE graph = ?1 AND s = ?2 AND until IS NULL",
];

/// Writes out every statement of every list version, and compares every release with the last.
fn naive_findings(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Vec<Finding> {
    let all = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Versions).unwrap();
    let written_out = VersionRows {
        single: all.iter().map(|triple| LoadedRow { triple, since: 0, until: None }).collect(),
        shared: Vec::new(),
        placeholder: snapshot.dictionary_mut().fresh_blank(),
        anchors: Vec::new(),
    };
    let mut findings = check_newest(snapshot, vocabulary, &written_out).unwrap().findings;
    for [last, release] in vocabulary.releases.array_windows() {
        findings.extend(compare(snapshot, vocabulary, last, release).unwrap());
    }
    findings.sort();
    findings
}

fn publish_random(random: &mut TestRng, folder: &Path, file: &Path) {
    fs::create_dir(folder).unwrap();
    fs::write(folder.join("vocabulary.toml"), "namespace = 'http://example.org/v/'").unwrap();
    let mut wordings = vec![0; TERMS as usize];
    for release in 1..=RELEASES {
        wordings[random.random_range(0..TERMS) as usize] += 1;
        wordings.push(0);
        let mut text = "@prefix : <http://example.org/v/> .
            @prefix skos: <http://www.w3.org/2004/02/skos/core#> ."
            .to_owned();
        for (term, wording) in wordings.iter().enumerate() {
            text += &format!(":t{term} skos:prefLabel 'T{term} {wording}' ; skos:inScheme : .\n");
        }
        if release > 3 {
            text += ":t0 <http://www.w3.org/2002/07/owl#deprecated> true ;
                <http://purl.org/dc/terms/isReplacedBy> :t1 .";
        }
        fs::write(folder.join(format!("201{release}-01-01.ttl")), text).unwrap();
    }
    let input = PublishInput::Files { path: folder.to_owned(), write_locks: false };
    let report = Registry::at(file).publish(&PublishRequest::new(input)).unwrap();
    assert!(report.verdict == CommandOutcome::Published);
}

fn plant_fault(random: &mut TestRng, file: &Connection) {
    let read_row = |row: &rusqlite::Row<'_>| <(i64, i64, i64, i64, i64)>::try_from(row);
    let mut select = file.prepare("SELECT graph, s, p, o, since FROM quads").unwrap();
    let rows = Vec::from_iter(select.query_map([], read_row).unwrap().map(|row| row.unwrap()));
    // A third of the faults go into the rows that list versions share, which are few.
    let only_shared = random.random_range(0..3) == 0;
    let chosen = Vec::from_iter(rows.iter().filter(|row| !only_shared || row.1 == 0 || row.3 == 0));
    let &(graph, s, p, o, since) = chosen[random.random_range(0..chosen.len())];
    let is_alike = |row: &&(_, _, _, i64, _)| row.2 == p && (row.3 == 0) == (o == 0);
    let alike = Vec::from_iter(rows.iter().filter(is_alike));
    let other = alike[random.random_range(0..alike.len())].3;
    let release = i64::from(random.random_range(1..=RELEASES));

    let fault = FAULTS[random.random_range(0..FAULTS.len())];
    let fault = fault.replace("ROW", "(graph, s, p, o, since) = (?1, ?2, ?3, ?4, ?5)");
    let mut fault = file.prepare(&fault).unwrap();
    let values = [graph, s, p, o, since, release, other];
    let used = &values[..fault.parameter_count()];
    fault.execute(rusqlite::params_from_iter(used)).unwrap();
}

#[test]
fn planted_faults_are_found_as_a_naive_check_finds_them() {
    let work = tempfile::tempdir().unwrap();
    let mut rules = BTreeSet::new();
    let mut faulty = 0;
    for seed in 0..4 {
        let random = &mut TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
        let sound = work.path().join(format!("{seed}.db"));
        publish_random(random, &work.path().join(format!("v{seed}")), &sound);
        for trial in 0..75 {
            let file = work.path().join(format!("{seed}-{trial}.db"));
            fs::copy(&sound, &file).unwrap();
            let connection = Connection::open(&file).unwrap();
            (0..=trial % 3).for_each(|_| plant_fault(random, &connection));
            drop(connection);

            let registry = Registry::at(&file);
            let snapshot = &mut registry.read().unwrap();
            let vocabulary = snapshot.vocabulary(&format!("v{seed}")).unwrap();
            let found = vocabulary_history(snapshot, &vocabulary).unwrap().findings;
            let expected = naive_findings(snapshot, &vocabulary);
            assert_eq!(found, expected, "seed {seed}, trial {trial}");
            faulty += usize::from(found.iter().any(Finding::is_error));
            rules.extend(found.iter().map(|finding| format!("{:?}", finding.rule)));
        }
    }
    assert!(faulty > 100 && rules.len() > 8, "{faulty} histories had errors, under {rules:?}");
}
