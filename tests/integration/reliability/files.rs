//! Backups, and files that must not be touched.

use crate::harness::Registry;

#[test]
fn a_backup_taken_while_serving_is_a_whole_registry() {
    let site = Registry::temp().release("2020-01-01", ":a :p 1 .").site();
    let draft = site.copy("v");
    let head = draft.edit("INSERT DATA { :b :p 2 }");
    site.registry.run(&["backup", "copy.db"]).ok();
    draft.edit("CLEAR ALL");
    site.registry.run(&["backup", "copy.db"]).refused(2).says("exists");
    site.registry.run(&["backup", "nowhere/copy.db"]).refused(2).says("cannot be written");
    site.registry.run(&["--db", "none.db", "backup", "other.db"]).refused(2).says("does not exist");

    let restored = site.registry.serve(&["--db", "copy.db"]);
    let data = restored
        .get(&format!("{}/data?default", draft.iri.replace(&site.server.origin, "")), "*/*");
    assert_eq!(data.version().replace(&restored.origin, &site.server.origin), head);
    data.rdf().is(":a :p 1 . :b :p 2 .");
    site.registry.publish("2021-01-01", ":a :p 3 .", &["--db", "copy.db"]).ok();
    site.registry.run(&["--db", "copy.db", "check"]).ok();
}

#[test]
fn a_damaged_a_foreign_and_a_newer_file_are_refused_untouched() {
    let registry = Registry::example();
    registry.write("v/2020-01-01.ttl", crate::harness::turtle(":a :p 1 ."));
    let good = std::fs::read(registry.path("verbarium.db")).unwrap();
    let altered =
        |at: usize, bytes: &[u8]| [&good[..at], bytes, &good[at + bytes.len()..]].concat();
    let middle = good.len() / 8192 * 4096;
    let text = good.windows(13).rposition(|bytes| bytes == b"A dried plant").unwrap();
    for (file, cause) in [
        (altered(text, b"A fried"), "has changed"),
        (good[..middle].to_vec(), "damaged"),
        (altered(middle, &[0xff; 4096]), "damaged"),
        (altered(68, b"ELSE"), "not a Verbarium registry"),
        (b"a shopping list".to_vec(), "not a Verbarium registry"),
        (altered(60, &[0, 0, 0, 9]), "format 9"),
    ] {
        registry.write("verbarium.db", file);
        for command in [
            &["publish", "v"][..],
            &["check"],
            &["backup", "copy.db"],
            &["token", "create", "x"],
            &["serve", "--bind", "127.0.0.1:0"],
        ] {
            registry.fails(2, |registry| registry.run(command)).says(cause);
        }
    }
    registry.write("verbarium.db", "");
    registry.fails(2, |registry| registry.run(&["backup", "copy.db"])).says("no registry");
    assert!(!registry.path("copy.db").exists());
}

#[test]
fn a_server_says_when_its_file_is_replaced() {
    let site = Registry::temp().release("2020-01-01", ":a :p 1 .").site();
    site.get("/health", "*/*").status(200);
    site.registry.run(&["backup", "copy.db"]).ok();
    std::fs::rename(site.registry.path("copy.db"), site.registry.path("verbarium.db")).unwrap();
    site.get("/health", "*/*").status(503).says("restart the server");
    site.send("POST", "/datasets", &[], "").status(503).says("restart the server");
}

#[test]
fn a_server_stops_when_it_finds_that_a_large_file_is_damaged() {
    let registry = Registry::example();
    let file = rusqlite::Connection::open(registry.path("verbarium.db")).unwrap();
    file.execute_batch("CREATE TABLE ballast AS SELECT zeroblob(40000000)").unwrap();
    drop(file);
    let mut bytes = std::fs::read(registry.path("verbarium.db")).unwrap();
    let text = bytes.windows(13).rposition(|bytes| bytes == b"A dried plant").unwrap();
    bytes[text + 2] = b'f';
    registry.write("verbarium.db", bytes);
    registry.fails(2, |r| r.run(&["serve", "--bind", "127.0.0.1:0"])).says("has changed");
}
