//! Real vocabularies, in and out again.

use crate::harness::{Registry, corpus};

const OLD_CCO: &str = "http://www.ontologyrepository.com/CommonCoreOntologies/";

#[test]
#[ignore = "needs the corpus"]
fn the_six_vocabularies_are_rebuilt_from_their_dump() {
    let registry = Registry::temp();
    registry.run(&["publish", &corpus("vocabularies")]).ok();
    registry.assert_dump_rebuilds();
}

#[test]
#[ignore = "needs the corpus"]
fn all_of_tdwg_is_rebuilt_from_its_dump() {
    let registry = Registry::temp();
    registry.run(&["import", &corpus("tdwg"), "--all", "--accept-findings"]).ok();
    registry.assert_dump_rebuilds();
}

#[test]
#[ignore = "needs the corpus"]
fn the_vocabularies_as_they_are_published_are_rebuilt_from_their_dumps() {
    for name in ["bibframe", "rico", "edam", "gist", "pato", "sosa", "odrl", "uat-xl"] {
        let registry = Registry::temp();
        let entries = std::fs::read_dir(corpus(&format!("as-published/{name}"))).unwrap();
        let mut paths =
            Vec::from_iter(entries.map(|entry| entry.unwrap().path().display().to_string()));
        paths.sort();
        let dated =
            paths.iter().enumerate().map(|(at, path)| format!("{}-01-01={path}", 2010 + at));
        let dated = Vec::from_iter(dated);
        let sources = dated.iter().map(String::as_str);
        registry.run(&Vec::from_iter(["init", name].into_iter().chain(sources))).ok();
        registry.run(&["publish", name]).ok();
        registry.assert_dump_rebuilds();
    }
}

#[test]
#[ignore = "needs the corpus"]
fn with_its_table_the_old_terms_of_cco_lead_to_their_successors() {
    let registry = Registry::temp();
    let [old, new, table] = ["v1.7-2024-11-03", "v2.0-2024-11-06", "iri-mapping-v2.0.csv"]
        .map(|name| corpus(&format!("living/cco/{name}")));
    registry
        .run(&["init", "cco", &old, &new, "--successors", &table])
        .says("It gives a successor to 1995 of")
        .ok();
    registry.run(&["publish", "cco"]).ok();

    let server = registry.serve(&[]);
    let page = server.browser().open("/CommonCoreOntologies/DeflectingPrism").status(200);
    assert!(page.response.body.contains("ont00000001"));
    registry.write("data.ttl", format!("<urn:x:lens> a <{OLD_CCO}DeflectingPrism> .\n"));
    registry.run(&["migrate", "data.ttl", "--output", "mended.ttl"]).ok();
    let mended = "<urn:x:lens> a <https://www.commoncoreontologies.org/ont00000001> .\n";
    assert_eq!(registry.read("mended.ttl"), mended);
    registry.assert_dump_rebuilds();
}
