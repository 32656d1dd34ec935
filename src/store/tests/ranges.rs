//! Checks that ranges (rows that successive list versions share) read back as the same statements
//! as ordinary rows do, both in a new file and in a migrated one.

use super::*;

const ANCHORS: u8 = 100;

/// Makes random triples mention list versions. The test's terms are numbers. A subject or object of
/// 0 is replaced by the number for the list version of the release `version`, and 1 by the number
/// for the previous list version.
fn with_anchors(triples: &Numbers, version: u8) -> Numbers {
    // A later list version gets a smaller number as its term. This tests that the store does not
    // rely on term ids being in the order of the releases.
    let end = |number| if number < 2 { ANCHORS - version + number } else { number };
    triples.iter().map(|&[s, p, o]| [end(s), 50 + p, end(o)]).collect()
}

/// How the statements about a list version are stored.
enum Storage {
    OrdinaryRows,
    Ranges,
}

/// Creates a store with one release for each item of `releases`. Each release only adds statements.
/// `storage` says whether successive list versions share rows.
fn store_releases(path: &Path, releases: &[Numbers], storage: Storage) -> Store {
    let store = Store::at(path);
    let dictionary = &mut Dictionary::default();
    let mut write = store.write(Generation(0)).unwrap();
    let dataset = write.create_vocabulary("v").unwrap();
    let mut so_far = Graph::default();
    // Storing every term in the first release gives a term the same id in each file, so that the
    // files can be compared row for row.
    let every_term = graph(dictionary, &(0..=ANCHORS).map(|number| [number; 3]).collect());
    for (triples, version) in releases.iter().zip(1..) {
        let added =
            graph(dictionary, &with_anchors(triples, version)).union(&every_term).minus(&so_far);
        let list_version = term(dictionary, ANCHORS - version);
        let change = GraphChange {
            name: GraphName::Named("urn:verbarium:versions".parse().unwrap()),
            removed: &Graph::default(),
            added: &added,
            anchor: match storage {
                Storage::OrdinaryRows => None,
                Storage::Ranges => Some(Anchor { term: list_version, restated: None }),
            },
        };
        let info = VersionInfo::new(crate::ids::VersionId::random(), String::new());
        let stored = write.add_version(dataset, info, dictionary, &[change]).unwrap();
        let details = serde_json::json!({ "list-version": dictionary.text(list_version) });
        write.mark_release(&stored, &details.to_string()).unwrap();
        so_far = so_far.union(&added);
    }
    write.commit().unwrap();
    store
}

fn withdraw(store: &Store) {
    let snapshot = store.read().unwrap();
    let mut write = store.write(snapshot.generation()).unwrap();
    write.remove_head(snapshot.vocabularies().unwrap()[0].dataset, None).unwrap();
    drop(snapshot);
    write.commit().unwrap();
}

fn spans(
    scan: impl Iterator<Item = Result<Span>>,
) -> Vec<([TermId; 3], VersionNumber, Option<VersionNumber>)> {
    scan.map(Result::unwrap).map(|span| (span.triple, span.since, span.until)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn ranges_read_as_the_statements_that_they_stand_for(
        releases in prop::collection::vec(prop::collection::vec([0..5_u8, 0..2, 0..5], 20..50), 6),
        in_memory: bool,
    ) {
        let folder = tempfile::tempdir().unwrap();
        let plain = store_releases(&folder.path().join("a"), &releases, Storage::OrdinaryRows);
        let ranged = store_releases(&folder.path().join("b"), &releases, Storage::Ranges);
        let migrated = store_releases(&folder.path().join("c"), &releases, Storage::OrdinaryRows);
        let to_format_1 = include_str!("../../../tests/formats/to-format-1.sql");
        rusqlite::Connection::open(migrated.path()).unwrap().execute_batch(to_format_1).unwrap();
        [&plain, &ranged, &migrated].into_iter().for_each(withdraw);

        let ranged = if in_memory { Store::for_queries(ranged.path()) } else { ranged };
        let [plain, ranged, migrated] = [plain, ranged, migrated].map(|store| store.read().unwrap());
        let graph = GraphId(1);
        let rows = |snapshot: &Snapshot| spans(snapshot.stored_rows(graph, 0..=5, [None; 3]));
        prop_assert_eq!(rows(&ranged), rows(&migrated));
        prop_assert!(rows(&ranged).len() < rows(&plain).len());

        let id = |number: u8| plain.find_term(&format!("<urn:n:{number}")).unwrap();
        let ends = [None, id(2), id(ANCHORS - 2), id(ANCHORS - 3), id(ANCHORS - 6)];
        for versions in [0..=5, 2..=2, 3..=4, 5..=5] {
            let at = GraphAt { graph, version: *versions.end() };
            prop_assert_eq!(ranged.revision(at).unwrap().size, plain.revision(at).unwrap().size);
            for (subject, object) in ends.into_iter().flat_map(|s| ends.map(|o| (s, o))) {
                for pattern in [[subject, None, object], [subject, id(50), object]] {
                    let scan = |snapshot: &Snapshot| spans(snapshot.scan(graph, versions.clone(), pattern));
                    prop_assert_eq!(scan(&ranged), scan(&plain), "{:?} in {:?}", pattern, versions);
                }
            }
        }
    }
}
