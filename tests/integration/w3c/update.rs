use super::{graph_of, run, text_of};
use crate::harness::{Rdf, Registry};

const LOAD: &str = "LOAD: the registry never fetches anything";

#[test]
#[ignore = "needs the corpus"]
fn update_evaluation_and_syntax() {
    let site = Registry::temp().site();
    let skips = [("load-silent", LOAD), ("load-into-silent", LOAD)];
    run("manifest-sparql11-update.ttl", 157, &skips, |test| {
        let dataset = site.dataset();
        let action = test.get("action");
        let kind = test.get("type").name();
        let file = action.find("request").unwrap_or(action.clone()).text();
        action.load_into(&dataset);
        let answer = dataset.send(
            "POST",
            "/update",
            &[("Content-Type", "application/sparql-update")],
            &text_of(&file),
        );
        if kind.contains("Syntax") {
            // A syntax error has a place; what is refused for another cause has none.
            return assert_eq!(
                answer.body.starts_with("the update"),
                kind.starts_with("Negative"),
                "{file}: {answer:?}"
            );
        }
        answer.status(204);
        let mut size = 0;
        for (graph, file) in test.get("result").graphs() {
            let expected = graph_of(&file);
            size += expected.len();
            if !expected.is_empty() {
                dataset.graph(&graph).same_as(Rdf(expected));
            }
        }
        assert_eq!(dataset.quads(&[]).len(), size, "{file}");
    });
}
