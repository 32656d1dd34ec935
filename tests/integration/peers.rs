//! Other programs read what Verbarium writes. `.ci/run` installs them under `target/peers`.

use crate::harness::{Registry, corpus};

#[test]
#[ignore = "needs the corpus and the Python peers"]
fn rdflib_and_pyoxigraph_keep_a_copy_in_step() {
    for (name, from, to) in
        [("ro", "2024", "2025"), ("dcat", "2018", "2023"), ("dwc", "2026", "2014")]
    {
        let registry = Registry::temp();
        registry.run(&["publish", &corpus(&format!("vocabularies/{name}"))]).ok();
        for (side, date) in [("old", from), ("new", to)] {
            let export = ["export", name, "--at", date, "--format", "nt"];
            registry.save(&format!("{side}.nt"), 0, &export);
            registry.save(
                &format!("{side}-skolemized.nt"),
                0,
                &[&export[..], &["--skolemize"]].concat(),
            );
        }
        for format in ["rdf-patch", "turtle-patch", "konig"] {
            registry.save(
                format,
                0,
                &["changes", name, "--from", from, "--to", to, "--format", format],
            );
        }
        eprintln!("Following {name}.");
        registry.peer("follow.py", &[]);
    }
}
