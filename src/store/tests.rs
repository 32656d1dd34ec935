mod ranges;

use super::*;
use crate::rdf::{Dictionary, Graph, GraphName, Id, Triple};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Numbers = Vec<[u8; 3]>;

fn term(dictionary: &mut Dictionary, number: u8) -> Id {
    dictionary.intern_iri(&format!("urn:n:{number}"))
}

fn graph(dictionary: &mut Dictionary, triples: &Numbers) -> Graph {
    let triple = |numbers: &[u8; 3]| {
        let [s, p, o] = numbers.map(|number| term(dictionary, number));
        Triple::new(s, p, o)
    };
    triples.iter().map(triple).collect()
}

fn store_with(path: &Path, states: &[Numbers]) -> Store {
    let store = Store::at(path);
    let mut dataset = None;
    let mut before = &Vec::new();
    for state in states {
        let dictionary = &mut Dictionary::default();
        let old = graph(dictionary, before);
        let new = graph(dictionary, state);
        let change = GraphChange {
            name: GraphName::Default,
            removed: &old.minus(&new),
            added: &new.minus(&old),
            anchor: None,
        };
        let mut write = store.write(store.read().unwrap().generation()).unwrap();
        let dataset = *dataset.get_or_insert_with(|| write.create_vocabulary("v").unwrap());
        let info = VersionInfo::new(crate::ids::VersionId::random(), String::new());
        write.add_version(dataset, info, dictionary, &[change]).unwrap();
        write.commit().unwrap();
        before = state;
    }
    store
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// The graphs are large enough for a scan to need several batches.
    #[test]
    fn every_pattern_at_every_version_matches_a_plain_set(
        states in prop::collection::vec(prop::collection::vec([0..12_u8, 0..2, 0..12], 1..400), 4),
        probe in [0..12_u8, 0..2, 0..12],
        in_memory: bool,
    ) {
        let folder = tempfile::tempdir().unwrap();
        let store = store_with(&folder.path().join("db"), &states);
        let mut write = store.write(store.read().unwrap().generation()).unwrap();
        write.remove_head(store.read().unwrap().vocabularies().unwrap()[0].dataset, None).unwrap();
        write.commit().unwrap();

        let store = if in_memory { Store::for_queries(store.path()) } else { store };
        let mut loader = Loader::new(store.read().unwrap());
        let stored = loader.snapshot.vocabularies().unwrap().remove(0);
        let at = |version| stored.graph(None, version).unwrap();
        let only = |version| Layer { graph: at(version), except: None };
        let sets: Vec<Graph> = states.iter().map(|s| graph(&mut loader.dictionary, s)).collect();
        let cases = [
            (vec![only(1)], sets[0].clone()),
            (vec![only(2)], sets[1].clone()),
            (vec![only(4)], sets[2].clone()),
            (
                vec![Layer { graph: at(1), except: Some(at(2)) }, only(3)],
                sets[0].minus(&sets[1]).union(&sets[2]),
            ),
        ];
        (0..40).for_each(|_| drop(loader.graph(Some(at(1)))));
        let segment = loader.snapshot.segment(&[(at(1).graph, None)], 1).unwrap();
        prop_assert_eq!(loader.snapshot.index(&segment).unwrap().is_some(), in_memory);
        let probe = probe.map(|number| term(&mut loader.dictionary, number));
        for (layers, expected) in cases {
            for mask in 0..8 {
                let pattern = [0, 1, 2].map(|at| (mask >> at & 1 == 1).then_some(probe[at]));
                let matches = |t: &Triple| {
                    t.ids().iter().zip(pattern).all(|(&id, wanted)| wanted.is_none_or(|w| w == id))
                };
                let found = loader.matching(&layers, pattern).unwrap();
                prop_assert_eq!(found, expected.iter().filter(matches).collect());
            }
            prop_assert_eq!(loader.snapshot.union(&layers, [None; 3]).count(), expected.len());
        }
    }
}

#[test]
fn a_snapshot_does_not_see_later_writes_and_cannot_base_one() {
    let folder = tempfile::tempdir().unwrap();
    let store = store_with(&folder.path().join("db"), &[vec![[1, 2, 3]]]);
    let before = store.read().unwrap();
    let mut write = store.write(before.generation()).unwrap();
    write.create_vocabulary("w").unwrap();
    write.commit().unwrap();

    assert_eq!(before.vocabularies().unwrap().len(), 1);
    assert_eq!(store.read().unwrap().vocabularies().unwrap().len(), 2);
    assert!(matches!(store.write(before.generation()), Err(StoreError::Conflict)));
}

#[test]
fn a_newer_format_and_a_foreign_file_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let [newer, foreign, text] = ["newer", "foreign", "text"].map(|name| folder.path().join(name));
    drop(store_with(&newer, &[vec![[1, 2, 3]]]));
    let run = |path, sql| rusqlite::Connection::open(path).unwrap().execute_batch(sql).unwrap();
    run(&newer, "PRAGMA user_version = 99");
    run(&foreign, "CREATE TABLE t (x)");
    std::fs::write(&text, "a shopping list").unwrap();

    for (path, cause) in [(newer, "format 99"), (foreign, "not a Verb"), (text, "not a Verb")] {
        let bytes = std::fs::read(&path).unwrap();
        let store = Store::at(&path);
        assert!(store.read().err().unwrap().to_string().contains(cause));
        assert!(store.write(Generation(0)).err().unwrap().to_string().contains(cause));
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
    }
}

/// A dummy that takes the place of a real migration in a test's list of migrations. It should never
/// be called, because a new file already has the newest real format. So it always fails.
fn done_already(_: &rusqlite::Connection) -> Result<()> {
    Err(StoreError::NotOurs)
}

fn add_notes(connection: &rusqlite::Connection) -> Result<()> {
    Ok(connection.execute_batch("CREATE TABLE notes (text); INSERT INTO notes VALUES ('2')")?)
}

fn extend_notes(connection: &rusqlite::Connection) -> Result<()> {
    Ok(connection.execute_batch("UPDATE notes SET text = text || '3'")?)
}

fn notes_and_format(snapshot: &Snapshot) -> (String, i32) {
    let select = "SELECT text, user_version FROM notes, pragma_user_version";
    snapshot.connection().query_row(select, [], |row| row.try_into()).unwrap()
}

#[test]
fn an_older_format_takes_each_missing_step_once_when_it_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    drop(store_with(&path, &[vec![[1, 2, 3]]]));

    let second = Store {
        migrations: &[
            done_already,
            done_already,
            done_already,
            done_already,
            done_already,
            add_notes,
        ],
        ..Store::at(&path)
    };
    let before = second.read().unwrap();
    assert!(before.connection().prepare("SELECT * FROM notes").is_err());
    second.write(before.generation()).unwrap().commit().unwrap();
    let mut loader = Loader::new(second.read().unwrap());
    assert_eq!(notes_and_format(&loader.snapshot), ("2".to_owned(), 7));
    let stored = loader.snapshot.vocabularies().unwrap().remove(0);
    let kept = loader.graph(stored.graph(None, 1)).unwrap();
    assert_eq!(kept, graph(&mut loader.dictionary, &vec![[1, 2, 3]]));

    let third = Store {
        migrations: &[
            done_already,
            done_already,
            done_already,
            done_already,
            done_already,
            add_notes,
            extend_notes,
        ],
        ..Store::at(&path)
    };
    third.write(loader.snapshot.generation()).unwrap().commit().unwrap();
    assert_eq!(notes_and_format(&third.read().unwrap()), ("23".to_owned(), 8));
    assert!(matches!(Store::at(&path).read(), Err(StoreError::Newer(8))));
}

#[test]
fn a_migration_that_fails_or_breaks_a_reference_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    drop(store_with(&path, &[vec![[1, 2, 3]]]));
    let bytes = std::fs::read(&path).unwrap();

    let cases: [(&[Migration], _); 2] = [
        (
            &[
                done_already,
                done_already,
                done_already,
                done_already,
                done_already,
                add_notes,
                |_| Err(StoreError::Full),
            ],
            "the disk is full",
        ),
        (
            &[done_already, done_already, done_already, done_already, done_already, |connection| {
                Ok(connection.execute_batch("DELETE FROM datasets")?)
            }],
            "is missing",
        ),
    ];
    for (migrations, cause) in cases {
        let error = Store { migrations, ..Store::at(&path) }
            .write(Generation(1))
            .err()
            .unwrap()
            .to_string();
        assert!(error.contains("format 6") && error.contains(cause), "{error}");
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
    }
}
