//! Files of every released format open whole. `tests/formats/N.db.gz` is never rewritten.

use crate::harness::{AT, Registry};
use std::io::Read;

#[test]
fn a_registry_of_format_1_opens_whole() {
    let (registry, mut file) = (Registry::temp(), Vec::new());
    flate2::read::GzDecoder::new(&include_bytes!("../formats/1.db.gz")[..])
        .read_to_end(&mut file)
        .unwrap();
    registry.write("verbarium.db", file);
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
