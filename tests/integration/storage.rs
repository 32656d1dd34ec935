//! Files of every released format open whole, and a locked folder rebuilds as it was published.
//! `tests/formats/README.md` describes the samples, which are never rewritten.

use crate::editing::users::OPEN_TO_USERS;
use crate::harness::{AT, Registry, corpus};
use std::path::Path;

const SAMPLE_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1-folder");
const SAMPLE_VOCABULARIES: [&str; 3] = ["boats", "knots", "rigging"];
const SAMPLE_RELEASES: usize = 9;

#[test]
fn a_registry_of_format_1_opens_whole() {
    let registry = Registry::temp();
    registry.unpack_sample("1.db.gz");
    registry.run(&["check"]).ok();
    registry.run(&["token", "list"]).says("fixture");
    let mut seen = registry.run(&["export", "v", "--view", "history"]).ok();
    seen += &registry.run(&["changes", "v", "--format", "changeset"]).ok();
    let server = registry.serve(&["--base-url", "https://registry.example"]);
    let draft =
        server.select("/query", "SELECT ?d ?v { ?v es:merged [] ; es:dataset ?d }").remove(0);
    let (dataset, first) =
        draft.strip_prefix("https://registry.example").unwrap().split_once(',').unwrap();
    seen += &server.get(dataset, "text/turtle").body;
    seen += &server.get(&format!("{dataset}/patches?since={first}"), "*/*").body;
    seen += &server.send("GET", &format!("{dataset}/data?default"), &[(AT, first)], "").body;
    insta::assert_snapshot!(seen);

    registry.write("v/verbarium.lock", include_str!("../formats/1.lock"));
    registry
        .publish("2021-01-01", ":a rdfs:label 'Later' . :b rdfs:label 'B' .", &[])
        .says("Published")
        .ok();
}

/// Makes an empty registry with a copy of the sample folder beside it, named `folder`.
fn empty_registry_with_folder() -> Registry {
    let registry = Registry::temp();
    for name in SAMPLE_VOCABULARIES {
        registry.copy_sample(&format!("1-folder/{name}"), &format!("folder/{name}"));
    }
    registry
}

/// Unpacks the registry that was made when the sample folder was locked, beside a copy of that
/// folder.
fn stored_registry_with_folder() -> Registry {
    let registry = empty_registry_with_folder();
    registry.unpack_sample("1-folder.db.gz");
    registry
}

/// Publishes the folder with `--lock`. Every release must be reported as locked and with the given
/// outcome, and every lock file must keep its bytes.
#[track_caller]
fn assert_publishes_as_locked(registry: &Registry, outcome: &str) {
    let run = registry.run(&["publish", "folder", "--lock", "--json"]);
    let report = run.json();
    run.ok();
    let releases = report["releases"].as_array().unwrap();
    assert_eq!(releases.len(), SAMPLE_RELEASES, "{report:#}");
    for release in releases {
        assert_eq!(release["locked"], true, "{release:#}");
        assert_eq!(release["outcome"], outcome, "{release:#}");
    }
    for name in SAMPLE_VOCABULARIES {
        let lock_in = |folder: &Path| {
            std::fs::read_to_string(folder.join(name).join("verbarium.lock")).unwrap()
        };
        assert_eq!(lock_in(&registry.path("folder")), lock_in(Path::new(SAMPLE_FOLDER)), "{name}");
    }
}

/// Returns a vocabulary's history view followed by all its ChangeSets.
fn history_and_change_sets(registry: &Registry, name: &str) -> String {
    let history = registry.run(&["export", name, "--view", "history"]).ok();
    let changes = registry.run(&["changes", name, "--from", "1999", "--format", "changeset"]);
    history + &changes.says("a cs:ChangeSet").ok()
}

#[test]
fn a_locked_folder_of_format_1_rebuilds_the_history_that_was_stored() {
    let rebuilt = empty_registry_with_folder();
    let stored = stored_registry_with_folder();
    assert_publishes_as_locked(&rebuilt, "new");
    for name in SAMPLE_VOCABULARIES {
        assert_eq!(
            history_and_change_sets(&rebuilt, name),
            history_and_change_sets(&stored, name),
            "{name}"
        );
    }
}

#[test]
fn publishing_a_folder_again_onto_its_registry_of_format_1_is_no_change() {
    let registry = stored_registry_with_folder();
    registry.run(&["check"]).ok();
    let histories = || SAMPLE_VOCABULARIES.map(|name| history_and_change_sets(&registry, name));
    let before = histories();
    assert_publishes_as_locked(&registry, "already-published");

    // With no locks, the registry alone has to say how each release was read.
    for name in SAMPLE_VOCABULARIES {
        std::fs::remove_file(registry.path(&format!("folder/{name}/verbarium.lock"))).unwrap();
    }
    let run = registry.run(&["publish", "folder", "--json"]);
    assert_eq!(run.json()["status"], "unchanged", "{run:#?}");
    run.ok();
    assert_eq!(histories(), before);
}

#[test]
fn a_locked_folder_of_format_1_keeps_the_version_iris_that_it_first_minted() {
    let expected: Vec<&str> = include_str!("../formats/1-folder.versions.txt").lines().collect();
    let rebuilt = empty_registry_with_folder();
    rebuilt.run(&["publish", "folder"]).ok();
    for (which, registry) in [("rebuilt", rebuilt), ("stored", stored_registry_with_folder())] {
        let mut versions =
            registry.select("SELECT ?version { ?version dcterms:isVersionOf [] }", &[]);
        versions.sort();
        assert_eq!(versions, expected, "the {which} registry");
    }
}

/// Returns every export, every change and the patch log of some vocabularies.
fn everything(registry: &Registry, names: &[&str]) -> Vec<String> {
    let server = registry.serve(&["--base-url", "https://registry.example"]);
    let mut all = Vec::new();
    for name in names {
        for view in ["plain", "current", "history"] {
            all.push(registry.run(&["export", name, "--view", view]).ok());
        }
        all.push(
            registry
                .run(&["export", name, "--view", "history", "--at", "2021", "--format", "nt"])
                .ok(),
        );
        for format in ["changeset", "rdf-patch"] {
            all.push(registry.run(&["changes", name, "--from", "1999", "--format", format]).ok());
        }
        all.push(server.get(&format!("/datasets/{name}/patches"), "*/*").status(200).body);
    }
    all
}

#[test]
fn a_migrated_registry_and_a_new_one_read_as_the_one_of_format_1_does() {
    let stored = stored_registry_with_folder();
    let rebuilt = empty_registry_with_folder();
    let expected = everything(&stored, &SAMPLE_VOCABULARIES);
    assert_eq!(stored.format(), 1);
    stored.run(&["token", "create", "x"]).ok();
    assert_publishes_as_locked(&rebuilt, "new");
    for registry in [stored, rebuilt] {
        assert_eq!(registry.format(), 6);
        assert_eq!(everything(&registry, &SAMPLE_VOCABULARIES), expected);
        assert_publishes_as_locked(&registry, "already-published");
    }
}

#[test]
fn a_registry_of_format_2_opens_whole_and_is_migrated_by_a_write() {
    let registry = empty_registry_with_folder();
    registry.unpack_sample("2-folder.db.gz");
    registry.run(&["check"]).ok();
    let expected = everything(&stored_registry_with_folder(), &SAMPLE_VOCABULARIES);
    assert_eq!(
        (everything(&registry, &SAMPLE_VOCABULARIES), registry.format()),
        (expected.clone(), 2)
    );
    registry.run(&["token", "create", "x"]).ok();
    assert_eq!((everything(&registry, &SAMPLE_VOCABULARIES), registry.format()), (expected, 6));

    let new = Registry::temp();
    new.run(&["token", "create", "x"]).ok();
    assert_eq!(columns_and_indexes(&registry), columns_and_indexes(&new));
}

#[test]
fn a_registry_of_format_3_keeps_its_roles_proposals_and_waiting_settings() {
    let registry = Registry::temp();
    registry.unpack_sample("3.db.gz");
    registry.run(&["check"]).ok();
    let tokens = registry.run(&["token", "list"]).ok();
    assert!(
        tokens.lines().any(|line| line.contains("Ann") && line.contains("propose")),
        "{tokens}"
    );
    registry
        .run(&["query", "who-changed", "--param", "term=v:a", "--format", "csv"])
        .says("Ann,Clearer")
        .ok();

    let site = registry.site();
    let publisher = site.server.sign_in(&site.token);
    let proposal = |number: u8| publisher.open(&format!("/vocabularies/v/proposals/{number}"));
    proposal(1).says("It is in the release of 2021-01-01");
    proposal(3).says("It was returned by Pat: Use a capital").says("Now published");
    publisher.open("/publish/v/release").press("Publish this release").says("Release of");
    let exported = site.registry.run(&["export", "v"]);
    exported.says("\"Be\"@de").says("owl:Restriction").says("Waiting title").ok();
}

#[test]
fn a_registry_of_format_5_and_its_dump_keep_the_steps_that_a_user_has_proposed() {
    let stored = Registry::temp();
    stored.unpack_sample("5.db.gz");
    stored.run(&["user", "list"]).says("pat").says("publish").ok();
    let rebuilt = Registry::temp();
    rebuilt.run(&["publish", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/5-dump")]).ok();
    for registry in [stored, rebuilt] {
        let site = registry.site_with(&OPEN_TO_USERS, &[]);
        site.server.sign_in_as("ann", "Ann").open("/publish").says("Rename e to ee");
        let accept = "decision=accept&revision=1";
        for number in 1..=3 {
            let address = format!("/vocabularies/v/proposals/{number}/decisions?{accept}");
            site.send("POST", &address, &[], "").status(200);
        }
        site.send("POST", "/vocabularies/v/releases?proposals=accepted", &[], "").status(201);
        site.registry
            .export("plain")
            .has(":a dct:isReplacedBy :x, :y . :b skos:broader :y .")
            .has(":c dct:isReplacedBy :d . :d skos:altLabel 'C'@en .")
            .has(":e dct:isReplacedBy :ee . :ee skos:prefLabel 'E'@en .");
    }
}

#[test]
fn a_dump_with_locks_of_format_2_rebuilds_its_registry() {
    let registry = Registry::temp();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/3-dump");
    registry.run(&["publish", folder]).says("Rebuilt the locked releases. Nothing is new.").ok();
    let mut seen = String::new();
    for name in ["masts", "poles", "spars"] {
        seen += &registry.run(&["export", name, "--view", "history", "--format", "nt"]).ok();
        seen += &registry.run(&["changes", name, "--from", "1999", "--format", "changeset"]).ok();
    }
    assert_eq!(seen, include_str!("../formats/3-dump.history.txt"));

    let server = registry.serve(&[]);
    let open = server.get("/vocabularies/masts/proposals/2", "application/json").status(200);
    assert!(open.body.contains("Define the shroud"), "{}", open.body);
    let module = server
        .get("/vocabularies/masts/export?module=https://example.org/masts/wires", "text/turtle");
    let module = module.status(200).body;
    assert!(module.contains("A wire at the side.") && !module.contains("truck"), "{module}");
}

fn columns_and_indexes(registry: &Registry) -> Vec<String> {
    let file = rusqlite::Connection::open(registry.path("verbarium.db")).unwrap();
    let select = "SELECT concat_ws(' ', s.name, c.name, c.type, c.\"notnull\", c.dflt_value, c.pk)
        FROM sqlite_schema s LEFT JOIN pragma_table_info(s.name) c ORDER BY s.name, c.cid";
    let mut select = file.prepare(select).unwrap();
    select.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_reads_the_same_in_either_format() {
    let registry = Registry::temp();
    let names = ["dwc", "schemaorg", "coar"];
    for name in names {
        registry.run(&["publish", &corpus(&format!("vocabularies/{name}"))]).ok();
    }
    let expected = everything(&registry, &names);
    registry.downgrade();
    assert!(everything(&registry, &names) == expected && registry.format() == 1);
    registry.run(&["token", "create", "x"]).ok();
    assert!(everything(&registry, &names) == expected && registry.format() == 6);
}
