//! Links to a real vocabulary.

use crate::harness::{Registry, corpus};

#[test]
#[ignore = "needs the corpus, rdflib and sssom"]
fn mappings_to_darwin_core_of_2014_get_the_verdicts_that_its_release_files_give() {
    let dwc = corpus("vocabularies/dwc");
    let registry = Registry::temp();
    registry.run(&["publish", &dwc]).ok();
    let registry = registry.release(
        "2026-06-01",
        ":field rdfs:label 'Field' ; rdfs:comment 'It is mapped to everything.' .",
    );
    registry.peer("stale_links.py", &["write", &dwc, "set.sssom.tsv"]);
    registry.run(&["publish", "set.sssom.tsv", "--vocabulary", "v", "--add"]).ok();
    registry.save("links.json", 1, &["links", "v", "--json"]);
    registry.write("migrate.json", registry.run(&["migrate", "set.sssom.tsv", "--json"]).out);
    registry.save("export.sssom.tsv", 0, &["export", "v", "--format", "sssom"]);
    registry.peer(
        "stale_links.py",
        &["compare", &dwc, "links.json", "migrate.json", "export.sssom.tsv"],
    );
}
